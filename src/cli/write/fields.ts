import { basename, extname } from 'node:path';
import type { Action, Choice, Field } from '../../index.js';
import { requiredVariables } from '../../support/href.js';
import { essenceOf, isJsonType } from '../../support/http-syntax.js';
import { stringifyJson } from '../../support/json.js';
import { looksSecret } from '../../support/secrets.js';
import { parseTemplate, variablesOf } from '../../support/uri-template.js';
import { isPlain, type Values } from '../../support/values.js';
import { readBytes, toText } from '../input/files.js';
import { gather, literalOf, type Pair } from '../input/pairs.js';

const FILE_TYPES = new Map(
  Object.entries({
    'application/json': '.json',
    'application/pdf': '.pdf',
    'application/xml': '.xml',
    'application/zip': '.zip',
    'image/gif': '.gif',
    'image/jpeg': '.jpg .jpeg',
    'image/png': '.png',
    'image/svg+xml': '.svg',
    'image/webp': '.webp',
    'text/csv': '.csv',
    'text/html': '.html',
    'text/plain': '.txt',
  }).flatMap(([type, endings]) => endings.split(' ').map((ending) => [ending, type] as const)),
);

/** A value that came from a file. It remembers the path, for curl commands and exported programs. */
export class FileValue {
  readonly path: string;
  readonly content: File | string;

  constructor(path: string, content: File | string) {
    this.path = path;
    this.content = content;
  }
}

export async function readUpload(path: string): Promise<FileValue> {
  const type = FILE_TYPES.get(extname(path).toLowerCase());
  return new FileValue(path, new File([await readBytes(path)], basename(path), { type }));
}

/** A value as the library takes it. */
export function withContents<T>(value: T): T {
  if (value instanceof FileValue) return value.content as T;
  if (Array.isArray(value)) return value.map(withContents) as T;
  if (!isPlain(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, withContents(member)])) as T;
}

/** The variables of a URI template, as fields to ask for. */
export function variableFields(href: string): Field[] {
  const names = variablesOf(href);
  const required = names.length > 0 ? requiredVariables(parseTemplate(href) ?? []) : [];
  return names.map((name) => ({ name, type: 'text', required: required.includes(name), readOnly: false, classes: [] }));
}

/** An action's fields, and the variables of its target that no field fills. */
export function fieldsOf({ fields, href }: Action): Field[] {
  return [...variableFields(href).filter(({ name }) => !fields.some((field) => field.name === name)), ...fields];
}

/** Servers often leave a password's type out, so the name counts too. */
export const isSecretField = ({ type, name, choices }: Field): boolean =>
  type === 'password' || (looksSecret(name) && !choices && type !== 'checkbox');

export const spellValue = (value: unknown): string =>
  typeof value === 'object' ? stringifyJson(value) : String(value);

export function findChoice(choices: readonly Choice[], text: string): Choice | undefined {
  const titled = choices.filter(({ title }) => title?.toLowerCase() === text.toLowerCase());
  return choices.find(({ value }) => spellValue(value) === text) ?? (titled.length === 1 ? titled[0] : undefined);
}

/** Typed text as the kind of value that its field takes. */
export function fromText(text: string, field: Field | undefined, action: Action): unknown {
  if (!field) return text;
  const choice = findChoice(field.choices ?? [], text);
  if (choice) return choice.value;
  const kind = field.type === 'text' || field.type === 'hidden' ? typeof field.value : field.type;
  if (kind === 'checkbox' || kind === 'boolean') return toBoolean(text) ?? text;
  if (!/^(?:array\[)?(?:number|integer|range|bigint)\]?$/.test(kind)) return text;
  const number = toNumber(text);
  // Only JSON tells a number from text. Elsewhere `1.50` is best left as it was typed.
  return number !== undefined && (isJsonType(essenceOf(action.type)) || String(number) === text) ? number : text;
}

function toBoolean(text: string): boolean | undefined {
  if (/^(?:true|y|yes)$/i.test(text)) return true;
  return /^(?:false|n|no)$/i.test(text) ? false : undefined;
}

function toNumber(text: string): number | bigint | undefined {
  if (/^-?\d+$/.test(text) && !Number.isSafeInteger(Number(text))) return BigInt(text);
  return /^-?\d*\.?\d+(?:e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

/** A file is uploaded where the form can carry one. Elsewhere its text is the value. */
export async function fromFile(path: string, field: Field | undefined, action: Action): Promise<FileValue> {
  const type = essenceOf(action.type);
  const carriesOnlyText = isJsonType(type) || /^(?:|text\/plain|text\/uri-list|.*urlencoded)$/.test(type);
  if (!carriesOnlyText && field?.type !== 'textarea' && field?.type !== 'password') return readUpload(path);
  return new FileValue(path, toText(await readBytes(path), path));
}

export async function valuesFrom(pairs: Pair[], action: Action): Promise<Values> {
  const entries: [string, unknown][] = [];
  for (const pair of pairs) {
    const { name, kind, value } = pair;
    const field = action.fields.find((one) => one.name === name);
    if (kind === 'file') entries.push([name, await fromFile(value, field, action)]);
    else entries.push([name, kind === 'json' ? literalOf(pair) : fromText(value, field, action)]);
  }
  return gather(entries);
}
