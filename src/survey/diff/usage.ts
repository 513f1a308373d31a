import { type Format, RelwayError, type Resource, type TrailStep } from '../../index.js';
import { isPagingRel, isSelfRel } from '../../support/rel-names.js';
import type { Entry } from '../../testing/har/entry.js';
import { readHar } from '../../testing/har/read.js';
import { routesOf, type Trail, transitionsOf } from '../map/graph.js';
import { kindsLike } from '../map/kinds-like.js';
import { MapIndex } from '../map/map-index.js';
import type { ApiMap, MappedKind } from '../map/model.js';
import type { Finding } from './change.js';
import { namesSent, redirectOf, resourceOf } from './recorded.js';
import { type KindTransition, resolveStep, SeenControls } from './seen-controls.js';

/** The rels and actions of a map, each as the route to it, by whether a recording exercises them. */
export interface Coverage {
  exercised: TrailStep[][];
  /** The recording cannot tell, as with a step to an embedded resource. They are judged as if used. */
  possibly: TrailStep[][];
  notExercised: TrailStep[][];
}

/** The requests that a client made with one action. */
interface Submissions {
  count: number;
  /** How many of them have a body that does not show its names. */
  unreadable: number;
  /** How many of them carried each name. */
  countsByName: Map<string, number>;
}

const keyOf = (kind: string, { rel, action }: TrailStep): string => JSON.stringify([kind, rel, action]);

/** Finds which parts of a map the client of a recording uses. */
export async function readUsage(map: ApiMap, recording: string | URL, formats?: readonly Format[]): Promise<Usage> {
  const usage = new Usage(map);
  for (const entry of await readHar(recording)) usage.addEntry(entry, await resourceOf(entry, formats));
  if (!usage.isEmpty) return usage;
  const message = `No request in ${recording} fits the old map. It may be of another API, or saved without its content.`;
  throw new RelwayError('INVALID_OPTION', message, { option: 'used' });
}

class Usage {
  readonly #map: MapIndex;
  readonly #routes: Map<MappedKind, Trail>;
  readonly #controls: SeenControls;
  readonly #received = new Set<MappedKind>();
  // These three have the `keyOf` of a rel or an action as their keys.
  readonly #exercised = new Set<string>();
  readonly #possible = new Set<string>();
  readonly #submissions = new Map<string, Submissions>();
  /** For the target of each redirect, the transitions behind the request that was redirected. */
  readonly #redirected = new Map<string, KindTransition[]>();

  constructor(map: ApiMap) {
    this.#map = new MapIndex(map);
    this.#routes = routesOf(map);
    this.#controls = new SeenControls(this.#map);
  }

  get isEmpty(): boolean {
    return this.#received.size === 0;
  }

  addEntry(entry: Entry, resource: Resource | undefined): void {
    if (entry.method === 'OPTIONS') return;
    const sources = this.#sourcesOf(entry);
    for (const source of sources) this.#countSubmission(source, entry);
    const redirect = redirectOf(entry);
    if (redirect !== undefined) this.#redirected.set(redirect, sources);

    const targets = this.#targetsOf(sources);
    const kinds = targets.length > 0 || !resource ? targets : kindsLike(resource, [...this.#routes.keys()]);
    for (const kind of kinds) this.#markReceived(kind);
    if (resource) this.#controls.addResponse(resource, kinds);
  }

  /** Whether a finding about a kind concerns this client. */
  isAffected(kindName: string, { step, subject, name, change, verdict }: Finding): boolean {
    const kind = this.#map.kinds.get(kindName) as MappedKind;
    if (!this.#received.has(kind)) return false;
    // Reading a property or `self` makes no request, so each one that the client received counts as used.
    if (!step || isSelfRel(step.rel ?? '')) return verdict !== 'added';
    const key = keyOf(kindName, step);
    if (!this.#exercised.has(key) && !this.#possible.has(key)) return false;
    const submissions = this.#submissions.get(key);
    if (subject !== 'field' || verdict !== 'breaking' || !submissions) return true;

    const timesSent = submissions.countsByName.get(name) ?? 0;
    if (change === 'required') return timesSent < submissions.count;
    // A field that fills a variable in the path leaves no name in the request.
    const mayBeInPath = this.#map.findTransition(kind, step)?.variables?.includes(name);
    return mayBeInPath || timesSent > 0 || submissions.unreadable > 0;
  }

  coverage(): Coverage {
    const coverage: Coverage = { exercised: [], possibly: [], notExercised: [] };
    for (const [kind, route] of this.#routes) {
      for (const { step } of transitionsOf(kind)) {
        if (isSelfRel(step.rel ?? '')) continue;
        const key = keyOf(kind.name, step);
        const list = this.#exercised.has(key) ? 'exercised' : this.#possible.has(key) ? 'possibly' : 'notExercised';
        coverage[list].push([...route, step]);
      }
    }
    return coverage;
  }

  #countSubmission({ kind, step }: KindTransition, entry: Entry): void {
    const action = step.action === undefined ? undefined : this.#map.membersOf(kind).actions.get(step.action);
    // The GET that follows a write's redirect has the same step, but submits nothing.
    if (!action || (entry.method === 'GET' && !action.methods.includes('GET'))) return;
    const key = keyOf(kind.name, step);
    const submissions = this.#submissions.get(key) ?? { count: 0, unreadable: 0, countsByName: new Map() };
    const names = namesSent(entry);
    submissions.count++;
    if (!names) submissions.unreadable++;
    for (const name of new Set(names))
      submissions.countsByName.set(name, (submissions.countsByName.get(name) ?? 0) + 1);
    this.#submissions.set(key, submissions);
  }

  /**
   * Finds and marks the transitions behind a request. relway's own entries have a trail, which is followed from the
   * root. The URL decides for other entries, and for a trail that turns out to have started somewhere else.
   */
  #sourcesOf({ method, url, trail }: Entry): KindTransition[] {
    const byUrl = this.#controls.sourcesOf(method, url.href);
    if (!trail) return this.#markLikeliest(this.#redirected.get(url.href) ?? byUrl);
    const lastStep = trail.at(-1);
    if (!lastStep) return [];
    const byTrail = this.#followTrail(trail);
    const byUrlAndStep = byUrl.filter(
      ({ kind, transition }) => resolveStep(this.#map, kind, lastStep)[0]?.transition === transition,
    );
    const doAgree = byUrlAndStep.some(({ transition }) => byTrail.some((other) => other.transition === transition));
    return doAgree || byUrlAndStep.length === 0 ? byTrail : this.#markLikeliest(byUrlAndStep);
  }

  /** Marks each step of a trail, and returns the transitions of the last. */
  #followTrail(trail: Trail): KindTransition[] {
    let kinds = [this.#map.root];
    let taken: KindTransition[] = [];
    for (const step of trail) {
      const resolve = (kind: MappedKind): KindTransition[] => resolveStep(this.#map, kind, step);
      taken = kinds.flatMap(resolve);
      // If the crawl saw only one page, the map has no paging rels. The next page is then of the same kind.
      if (taken.length === 0 && isPagingRel(step.rel ?? '')) continue;
      for (const transition of taken) this.#mark(transition, this.#exercised);
      // A map does not know what a write returns or where `go` starts, so any kind received so far may have the step.
      if (taken.length === 0) taken = this.#markLikeliest([...this.#received].reverse().flatMap(resolve));
      kinds = this.#targetsOf(taken);
    }
    return taken;
  }

  /** Marks one candidate as exercised, and the others as possible. One that is exercised already is preferred. */
  #markLikeliest(candidates: KindTransition[]): KindTransition[] {
    const likeliest = candidates.find(({ kind, step }) => this.#exercised.has(keyOf(kind.name, step))) ?? candidates[0];
    for (const candidate of candidates)
      this.#mark(candidate, candidate === likeliest ? this.#exercised : this.#possible);
    return candidates;
  }

  #mark({ kind, step }: KindTransition, marks: Set<string>): void {
    marks.add(keyOf(kind.name, step));
    this.#markReceived(kind);
  }

  /** A step to an embedded resource makes no request, so the client may have taken each one. */
  #markReceived(kind: MappedKind): void {
    if (this.#received.has(kind)) return;
    this.#received.add(kind);
    for (const rel of kind.rels.filter(({ as }) => as?.includes('embedded'))) {
      this.#possible.add(keyOf(kind.name, { rel: rel.name }));
      for (const target of this.#map.targetsOf(rel)) this.#markReceived(target);
    }
  }

  #targetsOf(sources: KindTransition[]): MappedKind[] {
    return [...new Set(sources.flatMap(({ transition }) => this.#map.targetsOf(transition)))];
  }
}
