import type { Choice, ChoicesLink } from '../model/controls.js';
import { isRecord } from '../support/values.js';
import type { Document } from './document.js';
import { toChoices } from './field.js';

/** The choices in a JSON list, or in a document's embedded resources. */
export function choicesIn(document: Document, names: ChoicesLink): Choice[] {
  const { embedded, links } = document.relations;
  if (embedded.length === 0) {
    return links
      .filter(({ rel }) => rel === 'item')
      .flatMap((link) => toChoices([{ value: document.addressOf(link), title: link.attributes.title }]));
  }
  const members = embedded.map((item) => {
    const data = item.copyData();
    return isRecord(data) ? { title: item.title, ...data, _links: { self: { href: item.self } } } : data;
  });
  return toChoices(members, names);
}

/** The choices in CSV: one value a line, or a title and a value, or columns under a header that names them. */
export function choicesInCsv(text: string, { valueField = 'value', titleField = 'prompt' }: ChoicesLink): Choice[] {
  const rows = parseCsv(text).filter((row) => row.some(Boolean));
  const header = rows[0]?.includes(valueField) ? rows.shift() : undefined;
  return rows.flatMap((row) => {
    if (header) return toChoices([{ value: row[header.indexOf(valueField)], title: row[header.indexOf(titleField)] }]);
    return toChoices([row.length > 1 ? { title: row[0], value: row[1] } : row[0]]);
  });
}

function parseCsv(text: string): string[][] {
  const rows: string[][] = [[]];
  for (const [, quoted, bare = '', end] of text.matchAll(/(?:"([^"]*(?:""[^"]*)*)"|([^,\r\n]*))(,|\r\n?|\n|$)/g)) {
    rows.at(-1)?.push(quoted?.replaceAll('""', '"') ?? bare.trim());
    if (end !== ',') rows.push([]);
  }
  return rows;
}
