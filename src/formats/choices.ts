import type { Choice, ChoicesLink } from '../model/controls.js';
import { RelwayError } from '../model/errors.js';
import { isRecord, setOwn, type Values } from '../support/values.js';
import { toChoices } from './choice.js';
import { Document } from './document.js';
import { listsOf } from './lists.js';
import { membersOf } from './rels.js';

/** The choices in a JSON list, or in a document's embedded resources. */
export function choicesIn(document: Document, names: ChoicesLink): Choice[] {
  const { embedded: declared, links } = document.relations;
  const listed = declared.length > 0 ? declared : listsOf(document).flatMap((rel) => membersOf(document, rel));
  const embedded = listed.filter((member) => member instanceof Document);
  if (embedded.length === 0) {
    return links
      .filter(({ rel }) => rel === 'item')
      .flatMap((link) => toChoices([{ value: document.addressOf(link), title: link.attributes.title }]));
  }
  const choices = toChoices(embedded.map(asMember), names);
  if (choices.length > 0 || names.valueField === undefined) return choices;
  const { url } = document.source;
  const message = `None of the choices at ${url} has "${names.valueField}", which the form names as their value.`;
  throw new RelwayError('MALFORMED_DOCUMENT', message, { url });
}

/** An item's data, with its links under `_links` as in HAL, so that `valueField` can name one. */
function asMember(item: Document): unknown {
  const data = item.copyData();
  if (!isRecord(data)) return data;
  const links: Values = {};
  for (const link of item.allRelations.links.toReversed()) {
    setOwn(links, link.rel, { ...link.attributes, href: item.addressOf(link) });
  }
  return { title: item.title, ...(isRecord(item.node) && { _embedded: item.node._embedded }), ...data, _links: links };
}

const VALUE_HEADING = /^(?:values?|id|code|key)$/;
const TITLE_HEADING = /^(?:prompt|title|label|name|text|description)$/;

/** The choices in CSV: one value a line, or a title and a value, or columns under a header that names them. */
export function choicesInCsv(text: string, names: ChoicesLink): Choice[] {
  const rows = readTable(text);
  // A caption with a delimiter in it looks like a row, so the header may be the second one.
  const second = readHeader(rows[1] ?? [], names);
  const start = second && second.title >= 0 && !readHeader(rows[0] ?? [], names) ? 1 : 0;
  const header = readHeader(rows[start] ?? [], names);
  if (header) {
    return toChoices(rows.slice(start + 1).map((row) => ({ value: row[header.value], title: row[header.title] })));
  }
  return toChoices(rows.map(([title, value]) => (value === undefined ? title : { title, value })));
}

/** The columns of the value and the title, if the row is a header. */
function readHeader(
  row: string[],
  { valueField = 'value', titleField = 'prompt' }: ChoicesLink,
): { value: number; title: number } | undefined {
  const cells = row.map((cell) => cell.toLowerCase());
  const namedValue = cells.indexOf(valueField.toLowerCase());
  const namedTitle = cells.indexOf(titleField.toLowerCase());
  const value = namedValue >= 0 ? namedValue : cells.findIndex((cell) => VALUE_HEADING.test(cell));
  const title =
    namedTitle >= 0 ? namedTitle : cells.findIndex((cell, column) => column !== value && TITLE_HEADING.test(cell));
  // One usual word alone proves nothing: `id` may well be a choice.
  return namedValue >= 0 || (value >= 0 && title >= 0) ? { value, title } : undefined;
}

/** The rows, split at the delimiter that most of them have, without the captions above them. */
function readTable(text: string): string[][] {
  const tables = ['\t', ';', ','].map((delimiter) => parseCsv(text, delimiter).filter((row) => row.some(Boolean)));
  const splitCounts = tables.map((rows) => rows.filter((row) => row.length > 1).length);
  const best = Math.max(...splitCounts);
  const rows = tables[splitCounts.indexOf(best)] ?? [];
  if (best * 2 < rows.length) return parseCsv(text, '\n').filter((row) => row.some(Boolean));
  // A caption, like Excel's `sep=;`, fills only the first cell of a row that has room for more.
  const start = rows.findIndex((row) => row.slice(1).some(Boolean));
  return rows.slice(Math.max(start, 0));
}

/** RFC 4180, with any delimiter. */
function parseCsv(text: string, delimiter: string): string[][] {
  const cells = new RegExp(`(?: *"([^"]*(?:""[^"]*)*)" *|([^${delimiter}\\r\\n]*))(\\r\\n?|\\n|${delimiter}|$)`, 'g');
  const rows: string[][] = [[]];
  for (const [, quoted, bare = '', end] of text.matchAll(cells)) {
    rows.at(-1)?.push(quoted?.replaceAll('""', '"') ?? bare.trim());
    if (end !== delimiter || end === '\n') rows.push([]);
  }
  return rows;
}
