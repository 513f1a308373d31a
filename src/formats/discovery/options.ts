import { asList, isPlain, type Values } from '../../support/values.js';
import { toNames, toText } from '../coerce.js';
import { type Input, inputOf } from './json-schema.js';

/** What the body of an answer to OPTIONS says. */
export interface OptionsBody {
  methods: readonly string[];
  /** The fields of each method that the body describes. */
  inputs: Map<string, Input[]>;
  /** POST changes the resource here, as PUT does, and creates nothing. */
  postsUpdate?: boolean;
}

export function readOptionsBody(body: unknown): OptionsBody {
  if (!isPlain(body)) return { methods: [], inputs: new Map() };
  if (Array.isArray(body.endpoints)) return readWordPress(body.endpoints.filter(isPlain));
  // The JSON:API plug-in of Django REST Framework wraps the description in `data`.
  return readDjango(isPlain(body.data) ? body.data : body);
}

function readDjango({ actions, allowed_methods: allowed }: Values): OptionsBody {
  const inputs = new Map<string, Input[]>();
  for (const [method, fields] of Object.entries(isPlain(actions) ? actions : {})) {
    if (isPlain(fields))
      inputs.set(
        method,
        Object.entries(fields).flatMap(([name, field]) => djangoInput(name, field)),
      );
  }
  const methods = [...toNames(allowed), ...inputs.keys()];
  // It describes only PUT, and takes the same fields in a PATCH.
  const put = inputs.get('PUT');
  if (put && !inputs.has('PATCH')) inputs.set('PATCH', put);
  return { methods, inputs };
}

/** Types that are not here, such as `field` for a relation and `nested object`, take any value. */
const DJANGO_TYPES = new Map(
  Object.entries({
    text: ['string', 'slug', 'regex', 'datetime', 'time', 'duration'],
    number: ['integer', 'float', 'decimal'],
    boolean: ['boolean'],
    date: ['date'],
    email: ['email'],
    url: ['url'],
    select: ['choice', 'multiplechoice'],
    file: ['fileupload', 'imageupload', 'file', 'image'],
  }).flatMap(([type, names]) => names.map((name) => [name, type] as const)),
);

function djangoInput(name: string, field: unknown): Input[] {
  if (!isPlain(field) || field.read_only === true) return [];
  const kind = toText(field.type)?.toLowerCase().replaceAll(' ', '') ?? '';
  const choices = asList(field.choices).filter(isPlain);
  const input = {
    name,
    type: DJANGO_TYPES.get(kind) ?? 'any',
    required: field.required === true,
    title: field.label,
    placeholder: field.help_text,
    min: field.min_value,
    max: field.max_value,
    step: kind === 'integer' ? 1 : undefined,
    multiple: kind === 'list' || kind === 'multiplechoice' || /ToMany$/.test(String(field.relationship_type)),
    options: choices.length > 0 ? choices.map(({ value, display_name: title }) => ({ value, title })) : undefined,
    // The JSON:API format reads these two classes to write the value as a relationship.
    class: kind === 'relationship' ? ['relationship', field.relationship_resource] : undefined,
  };
  return [input.type === 'any' ? input : { ...input, minLength: field.min_length, maxLength: field.max_length }];
}

/** Each endpoint of a route has its methods, and its arguments in a dialect of JSON Schema. */
function readWordPress(endpoints: Values[]): OptionsBody {
  const inputs = new Map<string, Input[]>();
  let postsUpdate = false;
  for (const endpoint of endpoints) {
    const methods = toNames(endpoint.methods);
    const args = Object.entries(isPlain(endpoint.args) ? endpoint.args : {});
    const fields = args.flatMap(([name, arg]) =>
      isPlain(arg) && arg.readonly !== true ? [wordPressInput(name, arg)] : [],
    );
    for (const method of methods) inputs.set(method, fields);
    postsUpdate ||= methods.includes('POST') && methods.includes('PUT');
  }
  return { methods: [...inputs.keys()], inputs, postsUpdate };
}

function wordPressInput(name: string, arg: Values): Input {
  return { ...inputOf(name, arg, arg.required === true), placeholder: arg.description };
}
