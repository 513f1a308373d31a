import {
  type CallOptions,
  type Client,
  HttpError,
  NotFoundError,
  type RelStep,
  RelwayError,
  type Resource,
} from '../index.js';
import { hideValues } from '../support/secrets.js';
import { tryRequestUrl } from '../support/url.js';
import type { Values } from '../support/values.js';
import type { ConnectionFacts } from './connection.js';
import { refuseWebPage, takeStep, takeStepOrHeal, wholeOf } from './follow.js';
import { addressOf, findGroup, isLink } from './groups.js';
import { Journal, lineage, type Move } from './journal.js';
import type { PagedTarget, Place, PlaceRoute } from './place.js';
import { targetsOf } from './screen.js';
import { labelOf, stepToTarget } from './steps.js';
import { Trace } from './trace.js';
import { type Preview, previewWrite } from './write/preview.js';
import { isDelete, isReadOnly, nameOfWrite, sendWrite, type Write } from './write/write.js';

/** What a write led to. */
export interface WriteResult {
  answer: Resource;
  /** Undefined if the answer is no place to go to: it has no body, or it is what has just been deleted. */
  place: Place | undefined;
}

/**
 * One user's way through an API: the places so far, the journal that `exportWalk` reads, and the requests made.
 * Its methods give the place that a move leads to, and the front end decides whether to add it to `places`.
 */
export class Walk {
  readonly api: Client;
  readonly connection: ConnectionFacts;
  readonly trace: Trace;
  readonly journal = new Journal();
  /** The places to go back to, and last the current one. */
  readonly places: Place[] = [];
  /** Headers for each request from now on, besides the client's own. */
  headers: Record<string, string> = {};

  constructor(api: Client, connection: ConnectionFacts) {
    this.api = api;
    this.connection = connection;
    this.trace = new Trace(api);
  }

  get place(): Place {
    return this.places.at(-1) as Place;
  }

  readonly redact = (text: string): string => hideValues(this.api.redact(text), this.connection.secrets ?? []);

  /** Call options with the walk's headers added. */
  withHeaders(call: CallOptions = {}): CallOptions {
    return Object.keys(this.headers).length > 0 ? { ...call, headers: this.headers } : call;
  }

  /** Notes a move in the journal, with the headers that it was made with. */
  note(move: Move, url?: string): Move {
    if (Object.keys(this.headers).length > 0) this.journal.headers.set(move, this.headers);
    return this.journal.record(move, url);
  }

  /** The root. A 401 counts too if it has links or forms, since it may carry the form to sign in with. */
  async start(call?: CallOptions): Promise<Place> {
    try {
      const root = await this.openRoot(call);
      refuseWebPage(root.resource, this.redact);
      return root;
    } catch (error) {
      if (!(error instanceof HttpError) || error.status !== 401) throw error;
      if (error.resource.actions.length + error.resource.rels.length === 0) throw error;
      return this.#placeOf({ kind: 'root', wasRefused: true }, error.resource, { trail: ['root'], route: undefined });
    }
  }

  openRoot(call?: CallOptions): Promise<Place> {
    return this.open({ steps: [] }, ['root'], call);
  }

  /** What a route leads to now. It is no move. */
  read(route: PlaceRoute, call?: CallOptions): Promise<Resource> {
    return this.api.route({ version: 1, ...route }).get(this.withHeaders(call));
  }

  async open(route: PlaceRoute, trail: string[], call?: CallOptions): Promise<Place> {
    const { start, steps } = route;
    const resource = await this.read(route, call);
    const first: Move = start === undefined ? { kind: 'root' } : { kind: 'go', url: start };
    const move: Move = steps.length > 0 ? { kind: 'follow', from: this.note(first), steps } : first;
    return this.#placeOf(move, resource, { trail, route });
  }

  /** Goes to a URL, by a link from a place on the way if there is one. That keeps the URL out of bookmarks and programs. */
  async go(url: string, call?: CallOptions): Promise<Place> {
    if (url === this.connection.url) return this.openRoot(call);
    for (const place of this.places.toReversed()) {
      const step = stepToUrl(place.resource, url);
      if (!step) continue;
      const resource = await takeStep(place.resource, step, this.withHeaders(call));
      return this.#after(place, [step], resource, [labelOf(step, findGroup(place.resource, step.rel))]);
    }
    const { origin, host, pathname } = new URL(url);
    const label = origin === new URL(this.connection.url).origin ? pathname : host;
    return this.open({ start: url, steps: [] }, [this.redact(label)], call);
  }

  async follow(from: Place, step: RelStep, call?: CallOptions): Promise<Place> {
    const resource = await takeStepOrHeal(from.resource, step, this.withHeaders(call));
    return this.#after(from, [step], resource, [labelOf(step, findGroup(from.resource, step.rel))]);
  }

  /** The step to a link or an item, and the place to take it from. `values` fill a template or go into the query. */
  planStep(from: Place, target: PagedTarget, values: Values = {}): { from: Place; step: RelStep } {
    const { group } = target;
    const pageSteps = target.pageSteps?.() ?? [];
    const avoidsIds = [...lineage(from.move)].some((move) => move.kind === 'write' && !isReadOnly(move.write));
    const page =
      pageSteps.length > 0 ? this.#after(from, pageSteps, group.from, []) : { ...from, resource: group.from };
    return { from: page, step: stepToTarget(target, values, { avoidsIds }) };
  }

  /** The whole of a place that is an embedded copy, if it can be read. Otherwise it gives the place as it is. */
  async whole(place: Place, call?: CallOptions): Promise<Place> {
    const resource = await wholeOf(place.resource, this.withHeaders(call));
    return resource === place.resource ? place : this.refreshedTo(place, resource);
  }

  /** A place as it is now, from its own URL. Actions that were discovered there are discovered again. */
  async refresh(place: Place, call?: CallOptions): Promise<Place> {
    const fresh = this.refreshedTo(place, await place.resource.refresh(this.withHeaders(call)));
    return place.move.kind === 'discover' ? this.discover(fresh, call) : fresh;
  }

  /** A place with the actions that the server describes elsewhere, such as in answer to OPTIONS. */
  async discover(place: Place, call?: CallOptions): Promise<Place> {
    const resource = await place.resource.discover(this.withHeaders(call));
    return { ...this.#placeOf({ kind: 'discover', from: place.move }, resource, place), writes: place.writes };
  }

  /** A place with a newer state of its resource. */
  refreshedTo({ resource, move, trail, route }: Place, fresh: Resource): Place {
    const steps = route?.steps.map((step, i, all) =>
      resource.isEmbedded && i === all.length - 1 ? { ...step, embedded: false } : step,
    );
    return this.#placeOf({ kind: 'refresh', from: move }, fresh, {
      trail,
      route: route && steps && { ...route, steps },
    });
  }

  /** A place that a write may have changed, read again. Undefined if it is gone; as it was if it cannot be read. */
  async upToDate(place: Place, call?: CallOptions): Promise<Place | undefined> {
    if (place.writes === this.trace.writes) return place;
    try {
      return await this.refresh(place, call);
    } catch (error) {
      if (!(error instanceof RelwayError) || error.code === 'ABORTED') throw error;
      return error instanceof NotFoundError ? undefined : place;
    }
  }

  /** The request that `write` would make. */
  preview({ resource }: Place, write: Write, call?: CallOptions): Promise<Preview> {
    return previewWrite(this.api, resource, this.#withWalkHeaders(write), call);
  }

  async write(from: Place, given: Write, call?: CallOptions): Promise<WriteResult> {
    const write = this.#withWalkHeaders(given);
    const answer = await sendWrite(this.api, from.resource, write, call);
    const move: Move = { kind: 'write', from: from.move, write };
    // Some servers answer a DELETE with what they deleted.
    const isDeleted = isDelete(write) && answer.self !== undefined && answer.self === from.resource.self;
    if (isDeleted || (answer.format === 'empty' && !isReadOnly(write))) {
      this.journal.record(move);
      return { answer, place: undefined };
    }
    const url = isReadOnly(write) ? answer.url : tryRequestUrl(answer.self);
    // The answer is often a resource of the walk in its new state, which keeps its trail and its route.
    const known = isReadOnly(write) ? undefined : this.places.findLast(({ resource }) => url && resource.self === url);
    const trail = known?.trail ?? [...from.trail, nameOfWrite(write)];
    const route = known?.route ?? (url === undefined ? undefined : { start: url, steps: [] });
    const place = this.#placeOf(move, answer, { trail, route });
    refuseWebPage(answer, this.redact);
    if (known?.move.kind !== 'discover') return { answer, place };
    // The write has been made, so a failure to find the actions again must not pass for its own.
    return { answer, place: await this.discover(place, call).catch(() => place) };
  }

  #withWalkHeaders<T extends Write>(write: T): T {
    const headers = { ...this.headers, ...write.options.headers };
    return Object.keys(headers).length > 0 ? { ...write, options: { ...write.options, headers } } : write;
  }

  #placeOf(move: Move, resource: Resource, { trail, route }: Pick<Place, 'trail' | 'route'>): Place {
    this.note(move, resource.self ?? (resource.isEmbedded ? undefined : resource.url));
    return { resource, move, trail, route, writes: this.trace.writes };
  }

  #after(
    { move, trail, route }: Place,
    steps: RelStep[],
    resource: Resource,
    labels = steps.map(({ rel }) => rel),
  ): Place {
    const longer = route && { ...route, steps: [...route.steps, ...steps] };
    return this.#placeOf({ kind: 'follow', from: move, steps }, resource, {
      trail: [...trail, ...labels],
      route: longer,
    });
  }
}

/** The step along a resource's link to a URL, if it has such a link. */
function stepToUrl(from: Resource, url: string): RelStep | undefined {
  const target = targetsOf(from).find(({ member }) => (isLink(member) ? addressOf(member, from) : member.self) === url);
  if (!target) return undefined;
  if (!isLink(target.member)) return { ...stepToTarget(target, {}), embedded: false };
  return /\{\w/.test(target.member.href) ? undefined : stepToTarget(target, {});
}
