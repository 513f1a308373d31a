import { type CallOptions, HttpError, type RelStep, type Resource } from '../../index.js';
import { essenceOf } from '../../support/http-syntax.js';
import { tryRequestUrl } from '../../support/url.js';
import { UsageError } from '../errors.js';
import type { Pair, Word } from '../input/pairs.js';
import { stepByName } from './steps.js';

/** A rel of the command line, with the pairs that come after it. */
export interface Hop {
  rel: string;
  pairs: Pair[];
}

export function takeStep(from: Resource, { rel, ...step }: RelStep, options?: CallOptions): Promise<Resource> {
  return from.follow(rel, step).get(options);
}

/** Whether a resource is an embedded copy whose whole can be read. */
export const hasWhole = ({ isEmbedded, self }: Resource): boolean => isEmbedded && tryRequestUrl(self) !== undefined;

/** The resource, or the whole of it when it is an embedded copy that lacks what is wanted. */
export async function wholeUnless(hasWanted: boolean, resource: Resource, options?: CallOptions): Promise<Resource> {
  if (hasWanted || !hasWhole(resource)) return resource;
  return resource.refresh(options).catch((error: unknown) => {
    // What the copy lacks is the more useful complaint.
    if (error instanceof HttpError) return resource;
    throw error;
  });
}

export function toHops(words: Word[]): Hop[] {
  const hops: Hop[] = [];
  for (const { text, pair } of words) {
    // A rel may be a URL with a query.
    if (!pair || pair.name.includes('://')) hops.push({ rel: text, pairs: [] });
    else if (hops.length > 0) hops.at(-1)?.pairs.push(pair);
    else throw new UsageError(`"${pair.name}=…" must come after the rel that it belongs to.`);
  }
  return hops;
}

/** With `fetch`, embedded copies are passed over for the real thing. */
export async function followHops(start: Resource, hops: Hop[], fetch: boolean | undefined): Promise<Resource> {
  let here = start;
  for (const { rel, pairs } of hops) {
    const from = await wholeUnless(here.has(rel), here);
    here = await takeStep(from, { ...stepByName(from, rel, pairs), embedded: !fetch });
  }
  return here;
}

export const mediaTypeOf = ({ headers }: Resource): string => essenceOf(headers.get('content-type') ?? undefined);

export const isWebPage = (resource: Resource): boolean =>
  resource.format === 'text' && /^(?:text\/html|application\/xhtml\+xml)$/.test(mediaTypeOf(resource));

/** A login page must not pass for the API's answer. */
export function refuseWebPage(resource: Resource, redact: (text: string) => string): void {
  if (!isWebPage(resource) || resource.rels.length > 0) return;
  const answer = `${redact(resource.url)} answered ${resource.status} with an HTML page (${mediaTypeOf(resource)})`;
  throw new Error(`${answer}. It may be a login page, or not the API's address.`);
}
