import type { Action, Field, Link, Resource } from '../../index.js';
import { essenceOf } from '../../support/http-syntax.js';
import { isSelfRel } from '../../support/rel-names.js';
import { before, parseUrl, tryRequestUrl } from '../../support/url.js';
import { isEmpty, isRecord, own, withoutUndefined } from '../../support/values.js';
import { isTooDeepToEnter } from '../embedding.js';
import { flag, groupBy, pickSpread } from '../lists.js';
import { byName } from '../map/graph.js';
import type { MappedField } from '../map/model.js';
import { withoutIds } from '../map/names.js';
import { OPTIONAL_FORMATS } from '../optional-formats.js';
import { outlineOf } from './outline.js';
import type { LinkTarget, Sample, SeenAction, SeenRel } from './sample.js';
import { stateOf } from './states.js';
import { labelOf, type Scope, targetAt, targetOfAction, targetOfLink, withoutOwnOrigin } from './targets.js';
import { isPlural, looksLikeData, slug } from './words.js';

// How many copies and links under one rel are looked at. A resource that is itself embedded gets the third limit.
const MAX_COPIES = 30;
const MAX_LINKS = 200;
const MAX_NESTED_TARGETS = 6;
/** A page is huge if it has more links and embedded resources than this. */
const HUGE_PAGE_CONTROLS = 2000;

/** Makes the sample of a resource, which includes samples of the resources embedded in it. */
export function observe(resource: Resource, scope: Scope, depth = 0): Sample {
  const { data, isEmbedded, headers } = resource;
  const values = isRecord(data) ? Object.entries(data) : [];
  const words = wordsIn([
    resource.title,
    ...values.map(([key, value]) => (/^_?(?:type|kind)$/.test(key) ? '' : value)),
  ]);
  const sunset = headers.get('sunset');
  return {
    addresses: [resource.self, isEmbedded ? undefined : resource.url].flatMap((url) => url ?? []),
    isCopy: isEmbedded,
    format: resource.format,
    label: labelOf(resource.classes, profileOf(resource, words), scope),
    data: outlineOf(data),
    words,
    state: stateOf(values),
    rels: relsOf(resource, scope, depth),
    actions: new Map(
      resource.actions
        .toReversed()
        .map((one) => [withoutIds(one.name, one.href.split(/[/?=&]/)), observeAction(one, resource, scope)]),
    ),
    unreadFormat: unreadFormatOf(resource),
    warnings: resource.warnings.filter(({ code }) => code === 'BROKEN_CONTROL' || code === 'SPEC_VIOLATION'),
    deprecation: sunset ? `it ends on ${sunset}` : headers.has('deprecation') ? 'true' : undefined,
  };
}

function unreadFormatOf({ format, headers }: Resource): string | undefined {
  const mediaType = essenceOf(headers.get('content-type') ?? '');
  return format === 'json' ? OPTIONAL_FORMATS.find((one) => one.mediaType === mediaType)?.name : undefined;
}

function wordsIn(values: unknown[]): Set<string> {
  const flat = values.flatMap((value) => (isRecord(value) ? Object.values(value).slice(0, 50) : [value]));
  return new Set(flat.flatMap((value) => (typeof value === 'string' && value.length <= 100 ? slug(value) : [])));
}

function profileOf(resource: Resource, words: Set<string>): string | undefined {
  const inType = /;\s*profile="?([^";]+)/i.exec(resource.headers.get('content-type') ?? '')?.[1];
  if (inType !== undefined || !resource.rels.includes('profile')) return inType;
  // Many APIs use this rel for a person's profile, which names one resource and not its kind.
  const href = resource.links.find(({ rel }) => rel === 'profile')?.href;
  const segments = parseUrl(href ?? '')?.pathname.split('/');
  const isPersonal =
    segments?.some((segment) => looksLikeData(segment) || (segment !== '' && words.has(slug(segment)))) ||
    href?.startsWith(`${resource.self ?? resource.url}/`);
  return segments && !isPersonal ? href : undefined;
}

function relsOf(resource: Resource, scope: Scope, depth: number): Map<string, SeenRel> {
  const links = groupBy(resource.links, ({ rel }) => rel);
  // Reading `raw` copies the document, so it is skipped for a huge one, whose lists are evident from their length.
  const isHuge = resource.links.length + resource.embedded().length > HUGE_PAGE_CONTROLS;
  const raw = isHuge ? undefined : resource.raw;
  const lists = writtenAsLists(raw);
  const subEntities = subEntityRels(raw);
  const isTooDeep = isTooDeepToEnter(resource, depth);
  const rels = new Map<string, SeenRel>();
  const present = new Set(resource.rels);
  for (const [name, written] of groupBy(new Set([...present, ...lists]), (rel) => withoutIds(rel))) {
    if (name === '') continue;
    const [rel] = written as [string];
    const linked = written.flatMap((one) => links.get(one) ?? []);
    const copies = pickSpread(written, MAX_COPIES).flatMap((one) => (present.has(one) ? resource.embedded(one) : []));
    const uri = present.has(rel) && /^[^:/]+:(?!\/\/)/.test(rel) ? resource.docs(rel) : undefined;
    const isWrittenAsList = lists.has(rel) || isArrayIn(resource.data, rel);
    const isMany = isWrittenAsList || rel === 'item' || name !== rel || Math.max(linked.length, copies.length) > 1;
    rels.set(withoutOwnOrigin(name, scope), {
      targets: targetsOf(linked, isTooDeep ? [] : copies, resource, scope, depth),
      isList: isMany && !isSelfRel(rel),
      isSubEntity: copies.length > 0 || subEntities.has(rel),
      uri: uri && withoutOwnOrigin(withoutIds(uri), scope),
    });
  }
  return rels;
}

/**
 * The rels that HAL writes as arrays, which are lists even with one member or none. Some servers wrap every link in an
 * array, and then the array says nothing.
 */
function writtenAsLists(raw: unknown): Set<string> {
  const sectionOf = (key: string): [string, unknown][] => {
    const section = isRecord(raw) ? own(raw, key) : undefined;
    return isRecord(section) ? Object.entries(section).filter(([rel]) => rel !== 'curies') : [];
  };
  const links = sectionOf('_links');
  const isWrapped = ([, written]: [string, unknown]): boolean => Array.isArray(written) && written.length === 1;
  const others = links.filter(([rel]) => rel !== 'self');
  const wrapsSelf = links.some((link) => link[0] === 'self' && Array.isArray(link[1]));
  const wrapsAll = others.length > 1 && others.every(isWrapped);
  const listed = wrapsSelf ? [] : others.filter(([rel]) => !wrapsAll || isPlural(rel));
  const entries = [...sectionOf('_embedded'), ...listed];
  const lists = entries.filter(([, written]) => Array.isArray(written)).map(([rel]) => rel);
  return new Set(Array.isArray(raw) ? ['item'] : lists);
}

/** Whether a convention has made a rel of an array, which is a list even with one member. Redfish has them in `Links`. */
function isArrayIn(data: unknown, rel: string): boolean {
  if (!isRecord(data)) return false;
  return [data, own(data, 'Links')].some((holder) => isRecord(holder) && Array.isArray(own(holder, rel)));
}

function subEntityRels(raw: unknown): Set<unknown> {
  const entities = isRecord(raw) && Array.isArray(raw.entities) ? raw.entities : [];
  return new Set(entities.flatMap((entity) => (isRecord(entity) ? entity.rel : [])));
}

/** The targets of one rel. A resource that is both linked and embedded counts once. */
function targetsOf(links: Link[], copies: Resource[], source: Resource, scope: Scope, depth: number): LinkTarget[] {
  const embedded = new Set(links.length > 0 ? copies.map(({ self }) => self) : []);
  const byHref = new Map(copies.length > 0 ? links.map((link) => [link.href, link]) : []);
  const linked = links.filter(({ href }) => !embedded.has(href));
  const copyTarget = (resource: Resource): LinkTarget => {
    const copy = observe(resource, scope, depth + 1);
    const { self } = resource;
    const target = targetAt(self ?? source.url, source.url, copy.label, scope);
    // A copy with no URL of its own is only a part of its document, so there is nothing to fetch.
    const isPart = self === undefined || [source.self, source.url].includes(tryRequestUrl(before('#', self)));
    const place = isPart ? { url: undefined, skipReason: undefined, segments: undefined } : {};
    return { ...target, ...place, copy, deprecation: byHref.get(self ?? '')?.deprecation };
  };
  return [
    ...choose(copies, source.isEmbedded ? MAX_NESTED_TARGETS : MAX_COPIES).map(copyTarget),
    ...choose(linked, source.isEmbedded ? MAX_NESTED_TARGETS : MAX_LINKS).map((link) =>
      targetOfLink(link, source.url, scope),
    ),
  ];
}

/** Members from all over a list, and one of each class, however rare. */
function choose<T extends Link | Resource>(members: T[], count: number): T[] {
  const firsts = new Map<string, T>();
  for (const member of members) {
    const key = member.classes.join(' ');
    if (firsts.size < count && !firsts.has(key)) firsts.set(key, member);
  }
  return [...new Set([...pickSpread(members, count), ...firsts.values()])];
}

function observeAction(action: Action, source: Resource, scope: Scope): SeenAction {
  return {
    method: action.method,
    encoding: action.method === 'GET' ? undefined : essenceOf(action.type) || undefined,
    fields: [...byName(action.fields.map(observeField)).values()],
    isOpen: action.isOpen === true,
    target: targetOfAction(action, source, scope),
  };
}

function observeField(field: Field): MappedField {
  const { name, type, value, readOnly, multiple, choices, choicesLink } = field;
  const required = field.required && !field.disabled;
  return withoutUndefined({
    name: withoutIds(name),
    type,
    required: flag(required),
    // Only a required field's default matters to a client. An optional field's often varies with the data.
    prefilled: flag(required && (readOnly || !isEmpty(value))),
    multiple: flag(multiple),
    choices: flag(choices ?? choicesLink),
  });
}
