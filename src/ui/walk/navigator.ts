import { hasCode } from '../../explore/error-code.js';
import { hasWhole } from '../../explore/follow.js';
import type { Target } from '../../explore/groups.js';
import { lineage } from '../../explore/journal.js';
import type { Place } from '../../explore/place.js';
import { pageStep } from '../../explore/steps.js';
import type { Walk } from '../../explore/walk.js';
import { type CallOptions, HttpError, type RelStep, type Resource } from '../../index.js';
import { isSafeMethod } from '../../support/http-syntax.js';
import { Lru } from '../../support/lru.js';
import { before, originOf, requestUrl } from '../../support/url.js';
import { own, type Values } from '../../support/values.js';
import { extend, parseAddress, type Segment } from './address.js';
import { earlierPage, isAnswer, type Stop, trailOf } from './stop.js';

const MAX_STOPS = 200;
/** How many later pages are searched for an item that has left its page. */
export const MAX_LATER_PAGES = 10;

/** How far a route could be walked. */
export type Arrival = { stop: Stop; error?: undefined } | { stop: Stop | undefined; error: unknown; address: string };

/** Walks routes, and holds the stops that the page may still refer to. */
export class Navigator {
  readonly walk: Walk;
  readonly #stops = new Lru<Stop>(MAX_STOPS);
  #count = 0;
  /** Stops up to this id are not gone on from. */
  #lastOutdated = 0;

  constructor(walk: Walk) {
    this.walk = walk;
  }

  find(id: string | undefined): Stop | undefined {
    return id === undefined ? undefined : this.#stops.get(id);
  }

  /** After a reload or a change of the API, each route is walked again before it is shown. */
  outdateAll(): void {
    this.#lastOutdated = this.#count;
  }

  /** Holds a place, as the stop that a way leads to. Paging back shortens the route, instead of adding to it. */
  hold(place: Place, taken: Stop['way']): Stop {
    const { way } = earlierPage(place, taken) ?? { way: taken };
    const address = way ? this.addressAfter(way.from, way.segment) : '';
    const id = String(++this.#count);
    return this.#stops.set(id, { id, place, address, way });
  }

  addressAfter({ address }: Stop, segment: Segment): string {
    return extend(address, segment, this.walk.redact);
  }

  /** Walks to an address. It starts from the last stop on the way to `near` that is also on the way there. */
  async open(address: string, near: Stop | undefined, call: CallOptions): Promise<Arrival> {
    let stop: Stop | undefined;
    try {
      const segments = parseAddress(address);
      const shared = (near ? trailOf(near) : []).filter((one) => `${address}/`.startsWith(`${one.address}/`));
      const last = shared.at(-1);
      // The answer to a write cannot be had again, so it is kept however old it is.
      const held = last && (Number(last.id) > this.#lastOutdated || isAnswer(last)) ? last : undefined;
      stop = held && shared.length > segments.length ? await this.#upToDate(held, call) : held;
      const skipped = stop ? shared.length - 1 : 0;
      stop ??= this.hold(await this.walk.start(call), undefined);
      for (const [i, segment] of segments.entries()) {
        if (i < skipped) continue;
        const place = await this.#take(stop.place, segment, call);
        stop = this.hold(this.#keepingWrites(place, shared[i + 1]?.place), { from: stop, segment });
      }
      return { stop };
    } catch (error) {
      return { stop, error, address };
    }
  }

  async advance(from: Stop, segment: Segment, call: CallOptions): Promise<Arrival> {
    try {
      return { stop: this.hold(await this.#take(from.place, segment, call), { from, segment }) };
    } catch (error) {
      return { stop: from, error, address: this.addressAfter(from, segment) };
    }
  }

  segmentTo(from: Stop, target: Target, values: Values = {}): Extract<Segment, { kind: 'rel' }> {
    return { kind: 'rel', step: this.walk.planStep(from.place, target, values).step };
  }

  /** The URL of a path that the user typed. Another origin is reached only by the API's own links. */
  urlOnRootOrigin(typed: string): string {
    const root = this.walk.connection.url;
    const url = requestUrl(typed, root);
    if (originOf(url) === originOf(root)) return url;
    throw new Error(`${originOf(url)} is not this API's origin. Another origin is reached only by a link of the API.`);
  }

  /** A stop, read again if a write may have changed it. Undefined if its route must be walked anew. */
  async #upToDate(stop: Stop, call: CallOptions): Promise<Stop | undefined> {
    const { walk } = this;
    if (isAnswer(stop) || stop.place.writes === walk.trace.writes) return this.#stops.set(stop.id, stop);
    const place = await walk.upToDate(stop.place, call);
    return place && place !== stop.place ? this.hold(place, stop.way) : undefined;
  }

  /** What a write of the walk created has another id in each run, so the program must go on from that write's result. */
  #keepingWrites(place: Place, earlier: Place | undefined): Place {
    if (!earlier || ![...lineage(earlier.move)].some(({ kind }) => kind === 'write')) return place;
    const isUnchanged = earlier.writes === place.writes || earlier.resource.self === undefined;
    return isUnchanged ? { ...place, move: earlier.move } : this.walk.refreshedTo(earlier, place.resource);
  }

  async #take(from: Place, segment: Segment, call: CallOptions): Promise<Place> {
    const { walk } = this;
    switch (segment.kind) {
      case 'rel':
        return this.#followOnAnyPage(from, segment.step, call);
      case 'search': {
        const action = from.resource.action(segment.action);
        // Opening an address must never write.
        if (!isSafeMethod(action.method)) throw new Error(`"${action.name}" is a ${action.method}, so it is no route.`);
        const { place } = await walk.write(from, { kind: 'submit', action, values: segment.values, options: {} }, call);
        return place as Place;
      }
      case 'data':
        return this.#go(from, urlInData(from.resource, segment.path), call);
      case 'path':
        return this.#go(from, this.urlOnRootOrigin(segment.path), call);
      case 'answer':
        throw new Error(`This was the answer to "${segment.action}", which has no address to be read from again.`);
    }
  }

  #go(from: Place, url: string, call: CallOptions): Promise<Place> {
    this.walk.places.splice(0, Infinity, from);
    return this.walk.go(url, call);
  }

  /** An item moves to a later page when others are added before it, and its address must still find it. */
  async #followOnAnyPage(from: Place, step: RelStep, call: CallOptions): Promise<Place> {
    let [page, firstError]: [Place, unknown] = [from, undefined];
    for (let turned = 0; turned <= MAX_LATER_PAGES; turned++) {
      try {
        return await this.#followToWhole(page, step, call);
      } catch (error) {
        if (!hasCode(error, 'LINK_NOT_FOUND')) throw error;
        firstError ??= error;
      }
      const next = step.where && pageStep(page.resource, ['next']);
      if (!next) break;
      page = await this.walk.follow(page, next, call);
    }
    throw firstError;
  }

  /** An embedded copy may lack data and forms, so the whole is shown where the server gives it. */
  async #followToWhole(from: Place, step: RelStep, call: CallOptions): Promise<Place> {
    const place = await this.walk.follow(from, step, call);
    const { resource } = place;
    if (!hasWhole(resource) || before('#', resource.self as string) === resource.url) return place;
    return this.walk.follow(from, { ...step, embedded: false }, call).catch((error: unknown) => {
      if (error instanceof HttpError) return place;
      throw error;
    });
  }
}

function urlInData({ data }: Resource, path: string[]): string {
  const value = path.reduce<unknown>((inside, key) => own(Object(inside), key), data);
  if (typeof value !== 'string') throw new Error(`The data has no URL at ${path.join('.')}.`);
  return requestUrl(value);
}
