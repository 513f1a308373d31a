import {
  type CallOptions,
  type Client,
  HttpError,
  NotFoundError,
  type RelStep,
  type Resource,
  type Route,
} from '../index.js';
import { essenceOf } from '../support/http-syntax.js';
import { tryRequestUrl } from '../support/url.js';

export function takeStep(from: Resource, { rel, ...step }: RelStep, options?: CallOptions): Promise<Resource> {
  return from.follow(rel, step).get(options);
}

/** Whether a resource is an embedded copy whose whole can be read. */
export const hasWhole = ({ isEmbedded, self }: Resource): boolean => isEmbedded && tryRequestUrl(self) !== undefined;

/** The whole of an embedded copy, if it can be read. Otherwise it gives the resource as it is. */
export async function wholeOf(resource: Resource, options?: CallOptions): Promise<Resource> {
  if (!hasWhole(resource)) return resource;
  return resource.refresh(options).catch((error: unknown) => {
    // What the copy lacks is the more useful complaint.
    if (error instanceof HttpError) return resource;
    throw error;
  });
}

/** Like `takeStep`. A screen can be minutes old, so a dead link gets one more try from a fresh copy of its document. */
export async function takeStepOrHeal(from: Resource, step: RelStep, options?: CallOptions): Promise<Resource> {
  try {
    return await takeStep(from, step, options);
  } catch (error) {
    // On a fresh page, the same index may be another thing.
    if (!(error instanceof NotFoundError) || step.index !== undefined) throw error;
    const fresh = await from.refresh(options).catch(() => from);
    if (fresh.text() === from.text() || !fresh.has(step.rel)) throw error;
    return takeStep(fresh, step, options);
  }
}

/** Where a request goes from a resource: along one of its rels, or to a URL. */
export type Destination = RelStep | string;

export function routeTo(api: Client, from: Resource, destination: Destination): Route {
  if (typeof destination === 'string') return api.go(destination);
  const { rel, ...step } = destination;
  return from.follow(rel, step);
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
