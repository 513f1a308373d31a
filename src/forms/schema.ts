import * as z from 'zod/mini';
import type { Field, Form } from '../model/controls.js';
import { hasCode } from '../model/errors.js';
import { variablesOf } from '../support/uri-template.js';
import { tryRequestUrl } from '../support/url.js';
import { asList, copy, isEmpty, own, setOwn, type Values, withoutUndefined } from '../support/values.js';
import { isCheckbox, isTicked } from './checkbox.js';
import { type Encoding, encodingOf, type FormContext } from './context.js';
import { encodeForm, findEncoder } from './encode.js';
import { type Entry, toPairs } from './entries.js';
import { faultsOf } from './faults.js';
import { complaintsAbout, isMissing, isRequired, memberType, valueSchema } from './field-schema.js';
import { byFieldName, fill, fillWith, prefixesOf } from './fill.js';
import { pathOf } from './json-body.js';
import type { JsonSchema } from './rules.js';
import { requiredTargetVariables } from './target.js';

/** A zod schema of a form's values. It is also a Standard Schema. */
export type FormSchema = z.ZodMiniObject<Record<string, z.ZodMiniType>, z.core.$strict>;

/** One value that `submit` takes: a field, or a variable of the target. */
interface Input {
  field: Field;
  /** Neither a default nor the client's autofill stands in for it. */
  isNeeded: boolean;
  /** Its zod schema, which carries its JSON Schema as metadata. */
  schema: z.ZodMiniType;
}

/** Accepts the values that `submit` accepts, and gives them back unchanged. */
export function formSchema(form: Form, context: FormContext): FormSchema {
  const inputs = inputsOf(form, context);
  const prefixes = [...prefixesOf(form.fields)];
  const mayBeNested = ({ name }: Field): boolean => prefixes.some((prefix) => name.startsWith(`${prefix}.`));
  const shape = Object.fromEntries([
    ...prefixes.map((prefix) => [prefix, z.optional(z.unknown())]),
    ...inputs.map(({ field, isNeeded, schema }) => [
      field.name,
      isNeeded && !mayBeNested(field) ? schema : z.optional(schema),
    ]),
  ]);
  const object = form.isOpen ? (z.looseObject(shape) as unknown as FormSchema) : z.strictObject(shape);
  if (prefixes.length === 0) return object;

  const nested = inputs.filter(({ field }) => mayBeNested(field));
  return object.check(({ value, issues }) => {
    for (const [name, message] of nestedComplaints(value, nested, form)) {
      issues.push({ code: 'custom', message, input: value, path: [name] });
    }
  });
}

/** A dotted field may be given by its name or inside an object, so it is judged with the values as a whole. */
function nestedComplaints(
  values: Values,
  inputs: Input[],
  { fields, isOpen }: Form,
): [name: string, message: string][] {
  try {
    const given = byFieldName(values, fields);
    const unknown = [...given.keys()].filter((name) => !isOpen && !fields.some((field) => field.name === name));
    const prefixes = prefixesOf(fields);
    return [
      ...unknown
        .filter((name) => prefixes.has(name) || !Object.hasOwn(values, name))
        .map((name): [string, string] => [name, 'is not a field of this form']),
      ...inputs.flatMap(({ field: { name }, isNeeded, schema }) => {
        const issues = isNeeded || given.has(name) ? schema.safeParse(given.get(name)).error?.issues : undefined;
        return (issues ?? []).map(({ message }): [string, string] => [name, message]);
      }),
    ];
  } catch (error) {
    return faultsOf(error).map(({ field, message }) => [field, message]);
  }
}

/** The form as JSON Schema, in which dotted names nest. */
export function formJsonSchema(form: Form, context: FormContext): JsonSchema {
  const objectSchema = (): ObjectSchema => ({
    type: 'object',
    properties: {},
    required: [],
    additionalProperties: form.isOpen === true,
  });
  const root = objectSchema();
  const prefixes = prefixesOf(form.fields);
  for (const { field, isNeeded, schema } of inputsOf(form, context)) {
    if (field.disabled) continue;
    const dotted = pathOf(field.name);
    const isNestable = dotted.every((_, length) => length === 0 || prefixes.has(dotted.slice(0, length).join('.')));
    const path = isNestable ? dotted : [field.name];
    let parent = root;
    for (const [index, key] of path.entries()) {
      const isLast = index === path.length - 1;
      const child = isLast ? copy(z.globalRegistry.get(schema)) : (own(parent.properties, key) ?? objectSchema());
      setOwn(parent.properties, key, child as JsonSchema);
      if (isNeeded && !parent.required.includes(key)) parent.required.push(key);
      parent = child as ObjectSchema;
    }
  }
  return withoutUndefined({ $schema: 'https://json-schema.org/draft/2020-12/schema', title: form.title, ...root });
}

type ObjectSchema = JsonSchema & Required<Pick<JsonSchema, 'properties' | 'required'>>;

function inputsOf(form: Form, context: FormContext): Input[] {
  const encoding = encodingOf(form, context);
  const url = tryRequestUrl(form.href, context.base);
  const clientAutofill = url !== undefined && context.isTrusted(url) ? context.autofill : undefined;
  const prefilled = fill(form.fields, { given: new Map(), clientAutofill, convert: encoding.convert });
  const presets = new Map(prefilled.map(({ field, value }) => [field.name, value]));

  return fieldsAndVariables(form).map((field) => {
    const isNeeded = isRequired(field) && isMissing(presets.get(field.name), field);
    const schema = z.unknown().check(({ value: input, issues }) => {
      // zod reads an absent `constructor` or `toString` from the prototype.
      const isAbsent = input === undefined || (typeof input === 'function' && input === ({} as Values)[field.name]);
      if (isAbsent && !isNeeded) return;
      const messages = isAbsent ? ['is required'] : judge(input, field, encoding, context);
      for (const message of messages) issues.push({ code: 'custom', message, input, continue: true });
    });
    z.globalRegistry.add(schema, describeField(field, encoding));
    return { field, isNeeded, schema };
  });
}

/** A form's fields, and a text field for each other variable of its target. */
function fieldsAndVariables(form: Form): Field[] {
  const required = requiredTargetVariables(form);
  const variables = variablesOf(form.href)
    .filter((name) => !form.fields.some((field) => field.name === name))
    .map((name): Field => ({ name, type: 'text', required: false, readOnly: false, classes: [] }));
  return [...form.fields, ...variables].map((field) =>
    required.includes(field.name) ? { ...field, required: true } : field,
  );
}

/** Takes one value through the steps of `submit`: fill, check and encode. */
function judge(input: unknown, field: Field, encoding: Encoding, { encoders }: FormContext): string[] {
  if (field.disabled) return [];
  const { value, faults } = fillWith(field, input, 'caller', encoding.convert);
  if (faults) return faults.map(({ message }) => message);
  const complaints = complaintsAbout(value, field, encoding);
  if (complaints.length > 0 || value === undefined) return complaints;
  // A user's encoder may need all the values together.
  if (findEncoder(encoding.bodyType ?? '', encoders)) return [];
  try {
    const entries: Entry[] = [[field.name, value]];
    if (encoding.bodyType === undefined) toPairs(entries);
    else encodeForm(entries, encoding.bodyType, encoders);
    return [];
  } catch (error) {
    // A type with no encoder is no fault of the value.
    return hasCode(error, 'UNSUPPORTED_MEDIA_TYPE') ? [] : faultsOf(error).map(({ message }) => message);
  }
}

function describeField(field: Field, encoding: Encoding): JsonSchema {
  const { title, readOnly, multiple, minItems = 0, maxItems, value } = field;
  const { keywords } = valueSchema(field, encoding);
  const type = field.choices?.length ? sampleType(field) : (keywords.type ?? sampleType(field));
  let schema: JsonSchema = withoutUndefined({ ...keywords, type });
  if (multiple || Array.isArray(value) || minItems > 1) {
    const least = Math.max(minItems, isRequired(field) ? 1 : 0);
    schema = { type: 'array', items: schema, minItems: least || undefined, maxItems };
  } else if (isRequired(field)) {
    // `required` also refuses empty text and an unticked box, which JSON Schema's keyword of that name lets through.
    if (type === 'string') schema.minLength ||= 1;
    if (field.checkedValue !== undefined) schema.const = true;
  }
  const preset = isCheckbox(field) && value !== undefined ? isTicked(value, field) : value;
  if (!isEmpty(preset) && !field.templated) schema.default = preset;
  return withoutUndefined({ title, ...schema, readOnly: readOnly || undefined });
}

/** A field's JSON type as its choices or its default show it, since a field with no type reads as `text`. */
function sampleType(field: Field): string | undefined {
  const samples = field.choices?.length ? field.choices.map(({ value }) => value) : asList(field.value);
  const types = new Set(samples.map((sample) => (typeof sample === 'bigint' ? 'number' : typeof sample)));
  if (types.size > 0) return types.size === 1 && !samples.some(Array.isArray) ? [...types][0] : undefined;
  const type = memberType(field);
  if (type === 'object') return type;
  return /^(?:any|array|json)$/.test(type) ? undefined : 'string';
}
