import type { Resource } from '../index.js';
import { before } from '../support/url.js';
import { isPlain, isRecord } from '../support/values.js';

const LEADING = ['id', 'name', 'title'];
const MAX_COLUMNS = 40;

/** One row of a table: its values by column name. */
export type Columns = Map<string, unknown>;

/** The values in a record under dotted names, as deep as `levels` goes. */
export function flatten(value: unknown, levels: number, name = ''): [string, unknown][] {
  const entries = isPlain(value) && levels > 0 ? Object.entries(value) : [];
  if (entries.length === 0) return [[name, value]];
  return entries.flatMap(([key, member]) => flatten(member, levels - 1, name ? `${name}.${key}` : key));
}

export function columnsOf(data: unknown): Columns {
  if (!isRecord(data)) return new Map([['value', data]]);
  return new Map(Object.keys(data).length > 0 ? flatten(data, 2) : []);
}

/** An item's row in a table. One with little data is told apart by its title, its class or its URL. */
export function itemColumns(item: Resource, showUrl: (url: string) => string): Columns {
  const values = columnsOf(item.data);
  const { title, self, classes } = item;
  if (title !== undefined && !values.has('title') && ![...values.values()].includes(title)) values.set('title', title);
  if (values.size === 0 && classes.length > 0) values.set('class', classes.join(' '));
  if (values.size < 2 && self !== undefined) values.set('self', showUrl(self));
  return values;
}

/** Columns that name a row come first, and URLs, annotations such as `@odata.type`, and nested or no values last. */
export function rankedNames(rows: Columns[]): string[] {
  const names = new Set<string>();
  for (const values of rows) for (const name of values.keys()) if (names.size < MAX_COLUMNS) names.add(name);
  const isScalar = (value: unknown): boolean => value !== undefined && value !== '' && typeof value !== 'object';
  const rank = (name: string): number => {
    if (!rows.some((values) => isScalar(values.get(name)))) return LEADING.length + 1;
    if (name.includes('@') || rows.every((values) => /^https?:\/\//.test(String(values.get(name)))))
      return LEADING.length + 1;
    const place = LEADING.indexOf(before('.', name).toLowerCase());
    return place < 0 ? LEADING.length : place;
  };
  return [...names]
    .map((name) => ({ name, rank: rank(name) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ name }) => name);
}
