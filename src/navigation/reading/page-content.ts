import { Document } from '../../formats/document.js';
import { listsOf } from '../../formats/lists.js';
import { membersOf } from '../../formats/rels.js';
import { stringifyJson } from '../../support/json.js';
import { isEmpty, isRecord } from '../../support/values.js';

// Properties that tell where a page is in its collection, and so are there on an empty page too.
const ABOUT_PAGING = /page|paging|cursor|token|total|count|size|limit|offset|next|prev|more|number|meta|links?$|^@|^_/i;

/** What a page offers: the members under `rel`, or with no rel its embedded resources, linked items and data. */
function contentOf(document: Document, rel: string | undefined): readonly unknown[] {
  if (rel !== undefined) return membersOf(document, rel);
  const lists = listsOf(document);
  if (lists.length > 0) return lists.flatMap((list) => membersOf(document, list));
  if (document.embedded.length > 0) return document.embedded;
  const data = document.copyData();
  if (!isRecord(data)) return isEmpty(data) ? [] : [data].flat();
  const arrays = Object.values(data).filter(Array.isArray);
  if (arrays.length > 0) return arrays.flat();
  if (document.source.isOpaque) return [document];
  return Object.entries(data).filter(([name, value]) => !ABOUT_PAGING.test(name) && !isEmpty(value));
}

export function isEmptyPage(document: Document, rel: string | undefined): boolean {
  return contentOf(document, rel).length === 0;
}

/** A number that is the same for two pages with the same content, and almost surely differs otherwise. */
export function fingerprintOf(document: Document, rel: string | undefined): number {
  const identities = contentOf(document, rel).map((member) =>
    member instanceof Document ? (member.self ?? member.raw) : member,
  );
  const text = stringifyJson(identities);
  // Two rolling hashes with different factors fill the 53 bits of a number.
  let [low, high] = [0, 0];
  for (let i = 0; i < text.length; i++) {
    low = (Math.imul(low, 16_777_619) + text.charCodeAt(i)) >>> 0;
    high = (high * 257 + text.charCodeAt(i)) % 2_097_143;
  }
  return high * 2 ** 32 + low;
}
