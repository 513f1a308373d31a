import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { ConnectionFacts } from '../explore/connection.js';
import { BUILT_IN_FORMATS, type FormatImport, formatsOf } from '../explore/formats.js';
import type { ClientOptions, Format } from '../index.js';
import { messageOf } from '../support/printable.js';
import { isRecord, type Values } from '../support/values.js';
import { UsageError } from './errors.js';
import { expandHome } from './input/files.js';

/** The exports of `relway/formats`, by the names that `--formats` takes. */
const EXPORTS = {
  all: 'allFormats',
  'json-api': 'jsonApi',
  'collection-json': 'collectionJson',
  html: 'html',
} as const;

/** `JSON:API`, `jsonApi` and `json-api` are one name. */
const simplified = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, '');

export const isModulePath = (word: string): boolean => /[/\\]|\.[cm]?[jt]s$/.test(word);

const isFormat = (value: unknown): value is Format =>
  isRecord(value) && typeof value.read === 'function' && Array.isArray(value.mediaTypes);

async function importBuiltIn(word: string): Promise<FormatImport> {
  const [, name] = Object.entries(EXPORTS).find(([known]) => simplified(known) === simplified(word)) ?? [];
  if (!name) {
    const names = Object.keys(EXPORTS).join(', ');
    throw new UsageError(`There is no format "${word}". --formats takes ${names}, none, or the path of a module.`);
  }
  return { module: BUILT_IN_FORMATS, name, value: (await import('../extra-formats/index.js'))[name] };
}

/** Every export of a module that is a format or a list of formats. */
async function importModule(path: string): Promise<FormatImport[]> {
  const module = resolve(expandHome(path));
  if (!existsSync(module)) throw new UsageError(`The module ${path} of --formats does not exist.`);
  const exported: Values = await import(pathToFileURL(module).href).catch((cause: unknown) => {
    throw new Error(`The module ${path} could not be loaded: ${messageOf(cause)}`, { cause });
  });
  const imports = Object.entries(exported).flatMap(([name, value]) => {
    const isUsable = isFormat(value) || (Array.isArray(value) && value.length > 0 && value.every(isFormat));
    return isUsable && /^[\w$]+$/.test(name) ? [{ module, name, value }] : [];
  });
  if (imports.length > 0) return imports;
  throw new Error(`The module ${path} exports no format. A format is an object with name, mediaTypes and read.`);
}

/** The formats that the words of `--formats` name. Undefined words give undefined, and `none` an empty list. */
export async function loadFormats(words: string[] | undefined): Promise<FormatImport[] | undefined> {
  if (!words) return undefined;
  const names = new Set(words.filter((word) => word !== 'none'));
  return (
    await Promise.all([...names].map((word) => (isModulePath(word) ? importModule(word) : importBuiltIn(word))))
  ).flat();
}

/** For a person who explores: every built-in format is on besides their own, unless `--formats none` was given. */
export async function withAllFormats<T extends Pick<ConnectionFacts, 'formats'> & { options: ClientOptions }>(
  connection: T,
): Promise<T> {
  if (connection.formats?.length === 0) return connection;
  const own = connection.formats?.filter(({ module }) => module !== BUILT_IN_FORMATS) ?? [];
  const formats = [...own, await importBuiltIn('all')];
  return { ...connection, formats, options: { ...connection.options, formats: formatsOf(formats) } };
}
