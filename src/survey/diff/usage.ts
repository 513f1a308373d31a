import { RelwayError, type Resource, type TrailStep } from '../../index.js';
import { append, isRecord } from '../../support/values.js';
import { type HarEntry, readHar } from '../../testing/har.js';
import { likeness } from '../lists.js';
import { byName, isPagingRel, isSelfRel, routesOf, type Trail, targetsOf, transitionsOf } from '../map/graph.js';
import type { ApiMap, MappedKind } from '../map/model.js';
import type { Finding } from './change.js';
import { type Move, moveOn, Offers } from './offers.js';
import { namesSent, redirectOf, resourceOf } from './recorded.js';

/** The rels and actions of a map, each as the route to it, by whether a recording exercises them. */
export interface Coverage {
  exercised: TrailStep[][];
  /** The recording cannot tell, as with a step to an embedded resource. They are judged as if used. */
  possibly: TrailStep[][];
  notExercised: TrailStep[][];
}

const keyOf = (kind: string, { rel, action }: TrailStep): string => JSON.stringify([kind, rel, action]);

/** What the client of a recording uses of a map. */
export async function readUsage(map: ApiMap, recording: string | URL): Promise<Usage> {
  const usage = new Usage(map);
  for (const entry of (await readHar(recording)).log.entries) await usage.learn(entry);
  if (!usage.isEmpty) return usage;
  const message = `No request in ${recording} fits the old map. It may be of another API, or saved without its content.`;
  throw new RelwayError('INVALID_OPTION', message, { option: 'used' });
}

class Usage {
  readonly #kinds: Map<string, MappedKind>;
  readonly #routes: Map<MappedKind, Trail>;
  readonly #offers: Offers;
  readonly #received = new Set<MappedKind>();
  readonly #exercised = new Set<string>();
  readonly #possible = new Set<string>();
  /** For each action, the names that each of its requests carried. */
  readonly #sent = new Map<string, (string[] | undefined)[]>();
  readonly #redirected = new Map<string, Move[]>();

  constructor(map: ApiMap) {
    this.#kinds = byName(map.kinds);
    this.#routes = routesOf(map);
    this.#offers = new Offers(this.#kinds);
  }

  get isEmpty(): boolean {
    return this.#received.size === 0;
  }

  async learn(entry: HarEntry): Promise<void> {
    const { request } = entry;
    if (request.method === 'OPTIONS') return;
    const moves = this.#movesOf(entry);
    for (const { kind, step } of moves) {
      const action = kind.actions.find(({ name }) => name === step.action);
      const isSubmission = request.method !== 'GET' || action?.methods.includes('GET');
      if (action && isSubmission) append(this.#sent, keyOf(kind.name, step), namesSent(request));
    }
    const redirect = redirectOf(entry);
    if (redirect !== undefined) this.#redirected.set(redirect, moves);

    const resource = await resourceOf(entry);
    const targets = this.#targetsOf(moves);
    const kinds = targets.length > 0 || !resource ? targets : this.#recognise(resource);
    for (const kind of kinds) this.#receive(kind);
    if (resource) this.#offers.learn(resource, kinds);
  }

  isAffected(kind: string, { step, subject, name, change, verdict }: Finding): boolean {
    if (!this.#received.has(this.#kinds.get(kind) as MappedKind)) return false;
    // Reading data makes no request, so every property that the client received counts. So does `self`.
    if (!step || isSelfRel(step.rel ?? '')) return verdict !== 'added';
    const key = keyOf(kind, step);
    if (!this.#exercised.has(key) && !this.#possible.has(key)) return false;
    const requests = this.#sent.get(key);
    if (subject !== 'field' || verdict !== 'breaking' || !requests) return true;
    if (change === 'required') return requests.some((names) => !names?.includes(name));
    // A field that fills the path leaves no name in the request.
    const inPath = this.#kinds
      .get(kind)
      ?.actions.some((one) => one.name === step.action && one.variables?.includes(name));
    return inPath || requests.some((names) => names?.includes(name) ?? true);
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

  /** A trail says how a request came about. Where there is none, or it does not start at the root, the URL must. */
  #movesOf({ request, _relway }: HarEntry): Move[] {
    const byUrl = this.#offers.explain(request.method, request.url);
    if (!_relway) return this.#take(this.#redirected.get(request.url) ?? byUrl);
    if (_relway.trail.length === 0) return [];
    const byTrail = this.#walk(_relway.trail);
    const last = _relway.trail.at(-1) as TrailStep;
    const namesakes = byUrl.filter(({ kind, transition }) => moveOn(kind, last)[0]?.transition === transition);
    const agree = namesakes.some(({ transition }) => byTrail.some((move) => move.transition === transition));
    return agree || namesakes.length === 0 ? byTrail : this.#take(namesakes);
  }

  #walk(trail: Trail): Move[] {
    let here = [...this.#routes.keys()].slice(0, 1);
    let moves: Move[] = [];
    for (const step of trail) {
      moves = here.flatMap((kind) => moveOn(kind, step));
      if (moves.length > 0) for (const move of moves) this.#mark(move, this.#exercised);
      // The map may have seen a single page.
      else if (isPagingRel(step.rel ?? '')) continue;
      // A map does not know what a write leads to, nor where `go` started.
      else moves = this.#take([...this.#received].reverse().flatMap((kind) => moveOn(kind, step)));
      here = this.#targetsOf(moves);
    }
    return moves;
  }

  /** Of several explanations, one that is known to be exercised will do, or else the first. The others may be too. */
  #take(moves: Move[]): Move[] {
    const likeliest = moves.find(({ kind, step }) => this.#exercised.has(keyOf(kind.name, step))) ?? moves[0];
    for (const move of moves) this.#mark(move, move === likeliest ? this.#exercised : this.#possible);
    return moves;
  }

  #mark({ kind, step }: Move, marks: Set<string>): void {
    marks.add(keyOf(kind.name, step));
    this.#receive(kind);
  }

  #targetsOf(moves: Move[]): MappedKind[] {
    return [...new Set(moves.flatMap(({ transition }) => targetsOf(transition, this.#kinds)))];
  }

  #receive(kind: MappedKind): void {
    if (this.#received.has(kind)) return;
    this.#received.add(kind);
    for (const rel of kind.rels.filter(({ as }) => as?.includes('embedded'))) {
      this.#possible.add(keyOf(kind.name, { rel: rel.name }));
      for (const target of targetsOf(rel, this.#kinds)) this.#receive(target);
    }
  }

  /** The kinds that look most like a document that no known move led to. */
  #recognise({ data, rels, actions }: Resource): MappedKind[] {
    const featuresOf = (names: string[]): Set<string> =>
      new Set(names.filter((name) => !isPagingRel(name) && !isSelfRel(name)));
    const seen = featuresOf([...Object.keys(isRecord(data) ? data : {}), ...rels, ...actions.map(({ name }) => name)]);
    const scores = [...this.#routes.keys()].map((kind) => {
      const names = [...(kind.data.properties ?? []), ...kind.rels, ...kind.actions].map(({ name }) => name);
      return { kind, score: seen.size > 0 ? likeness(seen, featuresOf(names)) : 0 };
    });
    const best = Math.max(0.4, ...scores.map(({ score }) => score));
    return scores.filter(({ score }) => score === best).map(({ kind }) => kind);
  }
}
