import type { Warn } from '../model/warning.js';
import { essenceOf, HEADER_VALUE, isSafeMethod, TOKEN } from '../support/http-syntax.js';
import type { Values } from '../support/values.js';
import { toNames, toText } from './coerce.js';
import { readFields } from './field.js';
import type { WrittenForm } from './reader.js';

/** The parts of a form that each format spells in its own way. */
interface Spelled {
  name: string;
  href: string | undefined;
  type: unknown;
  defaultType: string;
  fields: unknown;
  /** `false` where a list of `{ value }` objects is a default, not a list of choices. */
  hasValueLists?: boolean;
}

const HTML_ENCODING = /^(?:application\/x-www-form-urlencoded|multipart\/form-data|text\/plain|)$/;

/** One form, or none when it is broken. */
export function readForm(node: Values, { name, href, fields, ...spelled }: Spelled, warn: Warn): WrittenForm[] {
  const method = toText(node.method)?.trim().toUpperCase() ?? 'GET';
  const usesQuery = isSafeMethod(method) || method === 'DELETE';
  const type = toText(spelled.type)?.trim() || (usesQuery ? undefined : spelled.defaultType);
  if (!TOKEN.test(method) || method === 'CONNECT' || !HEADER_VALUE.test(type ?? '')) {
    warn('BROKEN_CONTROL', `The action "${name}" has an unusable method or type and was skipped.`);
    return [];
  }
  const classes = toNames(node.class ?? node.classes);
  const hasHtmlEncoding = isSafeMethod(method) || HTML_ENCODING.test(essenceOf(type));
  const traits = { name, hasHtmlEncoding, hasValueLists: spelled.hasValueLists ?? true };
  return [{ name, method, href, type, title: toText(node.title), classes, fields: readFields(fields, traits, warn) }];
}
