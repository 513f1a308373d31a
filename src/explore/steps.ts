import { type Link, type RelStep, RelwayError, type Resource } from '../index.js';
import { looksSecret } from '../support/secrets.js';
import { before } from '../support/url.js';
import { isRecord, own, type Values, withoutUndefined } from '../support/values.js';
import { addressOf, findGroup, type Group, isLink, isSingle, linkKey, sizeOfGroup, type Target } from './groups.js';
import { spellValue } from './write/fields.js';
import { isSecretName } from './write/secrets.js';

const ID_KEYS = ['id', 'uuid', 'slug'];
const NAME_KEYS = ['name', 'title', 'label'];

/** The variables of the templates under a rel. */
export function variablesIn({ links, items, from, rel }: Group): string[] {
  const own = items.length === 1 ? [...from.links.filter((link) => link.rel === rel), ...selfLinks(items[0])] : [];
  return [...new Set([...links, ...own].flatMap(({ variables }) => variables))];
}

const selfLinks = (item: Resource | undefined): Link[] => item?.links.filter(({ rel }) => rel === 'self') ?? [];

/** Whether `name=value` under this rel picks among things, rather than adding to a query. */
export const isSelectable = (group: Group): boolean => !isSingle(group) || group.items.length > 0;

/** The step for a typed rel. A value fills a variable of its name, else selects, else goes into the query. */
export function stepByName(from: Resource, typed: string, values: Values): RelStep {
  const group = findGroup(from, typed);
  const variables = group ? variablesIn(group) : [];
  const [params, others] = splitValues(values, variables);
  // `type=text/html` picks among the media types of one thing, and any other value is for its query.
  const picksVariant =
    group &&
    sizeOfGroup(group) > 1 &&
    Object.keys(others ?? {}).some(
      (key) => key === 'index' || key === 'class' || group.links.some((link) => own(link, key) !== undefined),
    );
  if (!group || !others || !(isSelectable(group) || picksVariant))
    return withoutUndefined({ rel: group?.name ?? typed, params, query: others });
  return withoutUndefined({ rel: group.name, params, ...selectorsOf(group, others) });
}

function splitValues(values: Values, variables: readonly string[]): [params?: Values, others?: Values] {
  const entries = Object.entries(values);
  const recordOf = (some: typeof entries): Values | undefined =>
    some.length > 0 ? Object.fromEntries(some) : undefined;
  return [
    recordOf(entries.filter(([name]) => variables.includes(name))),
    recordOf(entries.filter(([name]) => !variables.includes(name))),
  ];
}

function selectorsOf({ links, items }: Group, wanted: Values): Omit<RelStep, 'rel'> {
  const selectors: Omit<RelStep, 'rel'> = {};
  const where = Object.entries(wanted).filter(([key, value]) => {
    const text = String(value);
    if (items.some((item) => own(dataOf(item), key) !== undefined)) return true;
    if (key === 'index' && /^-?\d+$/.test(text)) selectors.index = Number(text);
    else if (key === 'class') selectors.class = text;
    else if ((key === 'name' || key === 'type') && links.some((link) => link[key] === text)) selectors[key] = text;
    else return true;
    return false;
  });
  return where.length > 0 ? { ...selectors, where: Object.fromEntries(where) } : selectors;
}

interface MarkOptions {
  /** Below something that the walk itself created, ids will differ next time. */
  avoidsIds?: boolean;
}

/** The step to a numbered thing, by what is most likely to find it again another day. */
export function stepToTarget({ group, member }: Target, values: Values, options: MarkOptions = {}): RelStep {
  const variables = isLink(member) ? member.variables : selfLinks(member).flatMap((link) => link.variables);
  const [params, query] = splitValues(values, variables);
  const selector = sizeOfGroup(group) > 1 && (markOf(group, member, options) ?? { index: indexOf(group, member) });
  return withoutUndefined({ rel: group.name, ...selector, params, query });
}

export const dataOf = ({ data }: Resource): Values => (isRecord(data) ? data : {});

function markOf(
  { links, items }: Group,
  member: Link | Resource,
  { avoidsIds }: MarkOptions,
): Omit<RelStep, 'rel'> | undefined {
  if (isLink(member)) {
    const { name } = member;
    const isUnique =
      name !== undefined && items.length === 0 && links.filter((link) => link.name === name).length === 1;
    return isUnique ? { name } : undefined;
  }
  // `where` would fetch every link.
  if (links.length > 0) return undefined;
  const data = dataOf(member);
  const firstText = Object.keys(data)
    .filter((key) => !ID_KEYS.includes(key))
    .slice(0, 1)
    .filter((key) => typeof data[key] === 'string');
  const key = [...(avoidsIds ? [] : ID_KEYS), ...NAME_KEYS, ...firstText].find((one) => {
    const value = own(data, one);
    if (!isMark(one, value)) return false;
    return items.filter((item) => spelled(own(dataOf(item), one)) === spelled(value)).length === 1;
  });
  return key === undefined ? undefined : { where: { [key]: data[key] } };
}

const spelled = (value: unknown): string | undefined => (typeof value === 'object' ? undefined : String(value));

function isMark(key: string, value: unknown): boolean {
  if (looksSecret(key)) return false;
  if (typeof value === 'string') return value.length > 0 && value.length <= 60 && !/^\/|:\/\//.test(value);
  return typeof value === 'number' || typeof value === 'bigint';
}

/** The library counts links and embedded items in one list, so where they mix it is asked which place is whose. */
function indexOf(group: Group, member: Link | Resource): number {
  const { from, rel, links, items } = group;
  const position = isLink(member) ? links.indexOf(member) : items.indexOf(member);
  if (items.length === 0 || !from.links.some((link) => link.rel === rel)) return position;
  const self = isLink(member) ? undefined : member.self;
  if (!isLink(member) && self === undefined && links.length === 0) return position;

  const fits = (link: Link | undefined): boolean => {
    if (isLink(member)) return link !== undefined && linkKey(link) === linkKey(member);
    return link === undefined ? self === undefined : addressOf(link, from) === before('#', self ?? '');
  };
  if ((isLink(member) || self !== undefined) && fits(linkAt(group, position))) return position;
  // Items with no `self` can be told apart only by their order.
  let toSkip = isLink(member) ? 0 : items.slice(0, position).filter((item) => item.self === self).length;
  for (let index = 0; index < sizeOfGroup(group); index++)
    if (fits(linkAt(group, index)) && toSkip-- === 0) return index;
  return position;
}

function linkAt({ from, rel }: Group, index: number): Link | undefined {
  try {
    return from.link(rel, { index });
  } catch (error) {
    if (error instanceof RelwayError) return undefined;
    throw error;
  }
}

/** The step to another page. The body and the `Link` header may both have one, and then the first that is JSON counts. */
export function pageStep(page: Resource, rels: string[]): RelStep | undefined {
  const group = rels.map((rel) => findGroup(page, rel)).find(Boolean);
  return (
    group && {
      rel: group.name,
      ...(sizeOfGroup(group) > 1 && {
        index: Math.max(
          0,
          group.links.findIndex(({ type = 'json' }) => type.includes('json')),
        ),
      }),
    }
  );
}

/** `choices[yes]`: the rel, and what picked the one thing under it. */
export function labelOf({ rel, where, name, index, params }: RelStep, group?: Group): string {
  const [first, ...others] = Object.entries({ ...where, ...params }).filter(([key]) => !isSecretName(key));
  // A variable keeps its name, or `size=3` would read as the third.
  const spelled = first && others.length === 0 ? `${params ? `${first[0]}=` : ''}${spellValue(first[1])}` : undefined;
  const pick = name ?? spelled ?? index;
  return pick === undefined || (group && sizeOfGroup(group) === 1 && !params) ? rel : `${rel}[${pick}]`;
}
