import { toNames } from '../../formats/coerce.js';
import type { Format } from '../../formats/custom.js';
import { Document } from '../../formats/document.js';
import { classesOf } from '../../formats/link.js';
import { bestByType } from '../../formats/negotiation.js';
import type { WrittenLink } from '../../formats/reader.js';
import { membersOf } from '../../formats/rels.js';
import { RelwayError } from '../../model/errors.js';
import { essenceOf } from '../../support/http-syntax.js';
import { ExactNumber, stringifyJson } from '../../support/json.js';
import { listed } from '../../support/nearest.js';
import { before } from '../../support/url.js';
import { append, isRecord, own, type Values, valueAt } from '../../support/values.js';
import type { Snapshot } from '../snapshot.js';
import type { RelStep } from '../step.js';
import { relNotFound } from './rels.js';

/** One thing under a rel: linked, embedded, or both. */
export interface Candidate {
  link: WrittenLink | undefined;
  embedded: Document | undefined;
}

/** Under a link to a collection whose members are embedded, `follow` wants the collection and `items` its members. */
export type Wanted = 'target' | 'members';

/** What a step could mean, by the selectors that need no request. `where` and `index` come later. */
export function findCandidates(document: Document, step: RelStep, wanted: Wanted = 'target'): Candidate[] {
  const members = membersOf(document, step.rel);
  const wantsMembers = wanted === 'members' || (step.index !== undefined && isOneCollection(members));
  const candidates = merge(document, wantsMembers ? ownMembersIn(members, step) : targetsIn(members));
  const hasSelector = (step.name ?? step.class ?? step.type ?? step.profile) !== undefined;
  return hasSelector ? candidates.filter((candidate) => fits(candidate, step)) : candidates;
}

type Member = WrittenLink | Document;

function targetsIn(members: Member[]): Member[] {
  return members.filter((member) => !(member instanceof Document && member.memberOf));
}

/** Where a rel's only link leads to a collection, an index can only mean one of its members. */
function isOneCollection(members: Member[]): boolean {
  const [only, ...others] = targetsIn(members);
  return others.length === 0 && !(only instanceof Document) && only?.isCollection === true;
}

/** All but the links to collections, and the copies of members that must be read from those collections. */
function ownMembersIn(members: Member[], step: RelStep): Member[] {
  return members.filter((member) =>
    member instanceof Document ? !member.memberOf || !skipsCopies(step) : !member.isCollection,
  );
}

/** The links to collections whose members have to be fetched, because no copies of them answer the step. */
export function findCollections(document: Document, step: RelStep): Candidate[] {
  const members = membersOf(document, step.rel);
  const links = members.filter((member) => !(member instanceof Document) && member.isCollection);
  if (links.length === 0) return [];
  const copied = new Set(
    skipsCopies(step) ? [] : members.map((member) => member instanceof Document && member.memberOf),
  );
  return links
    .filter((link) => !copied.has(link as WrittenLink))
    .map(toCandidate)
    .filter((one) => fits(one, step));
}

export function skipsCopies({ embedded, query }: RelStep): boolean {
  return embedded === false || query !== undefined;
}

/** Of several links that are one thing in different media types or for different methods, the best one to read. */
export function preferReadable(candidates: Candidate[], step: RelStep, formats: readonly Format[]): Candidate[] {
  if (candidates.length < 2 || step.type !== undefined || candidates.some(({ embedded }) => embedded))
    return candidates;
  const links = candidates.map(({ link }) => link as WrittenLink);
  const reads = links.filter(({ attributes: { method = 'GET' } }) => String(method).toUpperCase() === 'GET');
  const best = reads.length === 1 ? reads[0] : bestByType(reads, formats);
  return best ? [toCandidate(best)] : candidates;
}

function toCandidate(member: WrittenLink | Document): Candidate {
  return member instanceof Document ? { link: undefined, embedded: member } : { link: member, embedded: undefined };
}

/** Counts a thing once, however often it is linked and whether or not it is embedded too. */
function merge(document: Document, members: (WrittenLink | Document)[]): Candidate[] {
  const all = members.map(toCandidate);
  if (all.length < 2 || !all.some(({ link }) => link)) return all;

  const dropped = new Set<Candidate>();
  const seen = new Set<string>();
  const linksTo = new Map<string, Candidate[]>();
  for (const candidate of all) {
    if (!candidate.link) continue;
    const { href, attributes } = candidate.link;
    const key = stringifyJson([
      href,
      attributes.name,
      attributes.type,
      attributes.hreflang,
      attributes.profile,
      attributes.class,
      attributes.method,
    ]);
    if (seen.has(key)) dropped.add(candidate);
    seen.add(key);
  }
  const links = all.filter((candidate) => candidate.link && !dropped.has(candidate));
  const copies = all.filter(({ embedded }) => embedded);
  if (copies.length === 0) return links;
  for (const link of links) append(linksTo, before('#', document.addressOf(link.link as WrittenLink) ?? ''), link);

  const byLink = new Map(links.map((candidate) => [candidate.link, candidate]));
  // Copies with no `self` can be told from their links only by position.
  const byPosition = copies.length === links.length && copies.every(({ embedded }) => !embedded?.selfLink);
  for (const [position, copy] of copies.entries()) {
    const { self, copyOf } = copy.embedded as Document;
    const bySelf = (): Candidate | undefined =>
      self === undefined ? undefined : linksTo.get(before('#', self))?.shift();
    const twin = copyOf ? byLink.get(copyOf) : byPosition ? links[position] : bySelf();
    if (!twin) continue;
    copy.link = twin.link;
    twin.embedded = copy.embedded;
    // The longer list is the one whose order means something.
    dropped.add(copies.length > links.length ? twin : copy);
  }
  return all.filter((candidate) => !dropped.has(candidate));
}

function attributeOf({ link, embedded }: Candidate, name: string): unknown {
  return own(link?.attributes, name) ?? own(embedded?.attributes, name) ?? own(embedded?.selfLink?.attributes, name);
}

function fits(candidate: Candidate, { name, type, profile, class: wanted }: RelStep): boolean {
  const { link, embedded } = candidate;
  if (name !== undefined && String(attributeOf(candidate, 'name') ?? '') !== name) return false;
  if (type !== undefined && essenceOf(String(attributeOf(candidate, 'type') ?? '')) !== essenceOf(type)) return false;
  if (profile !== undefined) {
    const linked = embedded?.relations.links.filter(({ rel }) => rel === 'profile').map(({ href }) => href) ?? [];
    if (![...toNames(attributeOf(candidate, 'profile')), ...linked].includes(profile)) return false;
  }
  const classes = [...(link ? classesOf(link) : []), ...(embedded?.classes ?? [])];
  return toNames(wanted).every((name) => classes.includes(name));
}

/** Judges by the target's data, and by the link's attributes for a name that the data lacks. */
export function satisfies(target: Document | undefined, candidate: Candidate, where: Values): boolean {
  const data = target?.copyData();
  return Object.entries(where).every(([path, wanted]) => isSame(propertyOf(data, candidate, path), wanted));
}

/** The names in `where` for which a candidate's embedded copy has no value. */
export function lacksKeys(candidate: Candidate, where: Values): string[] {
  const data = candidate.embedded?.copyData();
  return Object.keys(where).filter((path) => propertyOf(data, candidate, path) === undefined);
}

function propertyOf(data: unknown, candidate: Candidate, path: string): unknown {
  const found = valueAt(data, path);
  return found === undefined ? attributeOf(candidate, path) : found;
}

/** `7`, `7n` and `"7"` are one id: servers change their minds about that, and a command line has only text. */
function isSame(found: unknown, wanted: unknown): boolean {
  if (wanted instanceof ExactNumber) return isSame(found, wanted.digits) || found === Number(wanted.digits);
  if (wanted instanceof URL) return found === wanted.href;
  if (wanted instanceof Date) return Date.parse(String(found)) === wanted.getTime();
  if (Array.isArray(wanted))
    return (
      Array.isArray(found) && found.length === wanted.length && wanted.every((member, i) => isSame(found[i], member))
    );
  if (isRecord(wanted))
    return isRecord(found) && Object.entries(wanted).every(([key, member]) => isSame(own(found, key), member));
  if (wanted === null || wanted === undefined) return found === null || found === undefined;
  return found !== undefined && typeof found !== 'object' && String(found) === String(wanted);
}

export function atIndex<T>(matches: T[], { index }: RelStep): T[] {
  if (index === undefined) return matches;
  const match = matches.at(index);
  return match === undefined ? [] : [match];
}

/** The one match. Several are an error, since the first today may not be the first tomorrow. */
export function onlyOne<T>(matches: T[], snapshot: Snapshot, step: RelStep): T {
  if (matches.length === 1) return matches[0] as T;
  const { url } = snapshot.visit.reply;
  const { rel, params: _params, query: _query, embedded: _embedded, ...selectors } = step;
  const all = findCandidates(snapshot.document, { rel });
  if (all.length === 0) throw relNotFound(snapshot, rel);

  const selector = step.where ? 'where' : step.index === undefined ? undefined : 'index';
  if (matches.length === 0 && selector && findCollections(snapshot.document, { rel }).length > 0) {
    const message = `"${rel}" at ${url} links to a collection, and "${selector}" does not look into its pages.`;
    const advice = `Use items("${rel}"), or follow "${rel}" and then select among its items.`;
    throw new RelwayError('LINK_NOT_FOUND', message, {
      url,
      available: snapshot.document.rels,
      remedy: 'select',
      advice,
    });
  }

  const names = all.map((candidate) => attributeOf(candidate, 'name')).filter((name) => typeof name === 'string');
  const hint = names.length > 0 ? ` Their names are: ${listed(names)}.` : '';
  if (matches.length === 0) {
    const message = `None of the ${all.length} under "${rel}" at ${url} fits ${stringifyJson(selectors)}.${hint}`;
    const isOneLink = selector !== undefined && all.length === 1 && !all[0]?.embedded;
    const advice = isOneLink
      ? { advice: `If "${rel}" leads to a collection, follow it and then select among its items.` }
      : {};
    throw new RelwayError('LINK_NOT_FOUND', message, { url, available: snapshot.document.rels, ...advice });
  }
  const message = `"${rel}" has ${matches.length} matches at ${url}.${hint}`;
  const advice = 'Select one with where, name, class, type, profile or index, or use followAll.';
  throw new RelwayError('AMBIGUOUS_LINK', message, { url, remedy: 'select', advice });
}
