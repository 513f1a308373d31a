import type { Format, FormatProblem, FormatSource } from '../../formats/custom.js';
import type { Fault } from '../../model/errors.js';
import { asList, isPlain, type Values } from '../../support/values.js';
import { isIdentified } from './compound.js';
import { MEDIA_TYPE } from './links.js';
import { TopLevel } from './top-level.js';
import { writeResource } from './write.js';

/**
 * JSON:API 1.1. A resource's `data` is its `type`, its `id` and its attributes, and each relationship is a rel.
 * A collection has the action `create`, and a resource has `update` and `delete`.
 *
 * @example
 * ```ts
 * import { createClient } from 'relway';
 * import { jsonApi } from 'relway/formats';
 *
 * const library = createClient('https://library.example/', { formats: [jsonApi] });
 * for await (const book of library.follow('books').items()) console.log(book.data.title);
 * ```
 */
export const jsonApi: Format = {
  name: 'json-api',
  mediaTypes: [MEDIA_TYPE],
  preference: 'equal',

  matches(source) {
    const body = source.json();
    if (!isPlain(body) || '_links' in body || Array.isArray(body.links)) return false;
    if (source.mediaType === MEDIA_TYPE)
      return ['data', 'errors', 'meta', 'links', 'jsonapi'].some((key) => key in body);
    const [first] = asList(body.data);
    return isPlain(body.jsonapi) || (isIdentified(first) && isPlain(first.attributes ?? first.relationships));
  },

  read: (source) => new TopLevel(source.json() as Values, source),
  write: writeResource,
  readProblem,
};

function readProblem(source: FormatSource): FormatProblem | undefined {
  const errors = asList((source.json() as Values).errors).filter(isPlain);
  if (errors.length === 0) return undefined;
  const faults: Fault[] = [];
  const general = new Set<string>();
  for (const error of errors) {
    const field = fieldOf(error);
    const message = textOf(error.detail) ?? textOf(error.title) ?? textOf(error.code);
    if (message !== undefined && field) faults.push({ field, message });
    else if (message !== undefined) general.add(message);
  }
  const [{ title, code } = {}] = errors;
  return { title: textOf(title), detail: [...general].join(' ') || undefined, code: textOf(code), faults };
}

/** The name that a caller gave the value: `/data/attributes/address/city` is `address.city`. */
function fieldOf({ source }: Values): string | undefined {
  if (!isPlain(source)) return undefined;
  const path = /^\/?data\/(?:attributes\/(.+)|relationships\/([^/]+)|(type|id)$)/.exec(textOf(source.pointer) ?? '');
  const keys = (path?.[1] ?? path?.[2] ?? path?.[3])?.split('/');
  return (
    keys?.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~')).join('.') ??
    textOf(source.parameter) ??
    textOf(source.header)
  );
}

function textOf(value: unknown): string | undefined {
  return (typeof value === 'string' && value !== '') || typeof value === 'number' ? String(value) : undefined;
}
