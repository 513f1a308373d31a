import type { Resource, TrailStep } from '../../index.js';
import { variablesOf } from '../../support/uri-template.js';
import { before, parseUrl } from '../../support/url.js';
import { append } from '../../support/values.js';
import { byName, findRel, targetsOf } from '../map/graph.js';
import type { MappedKind, Transition } from '../map/model.js';
import { withoutIds } from '../map/names.js';

/** A rel or an action of one kind. */
export interface Move {
  kind: MappedKind;
  step: TrailStep;
  transition: Transition;
}

/** What a step means on a kind. A recording may spell a rel otherwise than the map does. */
export function moveOn(kind: MappedKind, { rel, action }: TrailStep): Move[] {
  // The map leaves the API's own origin out of its rels.
  const byRel = (name: string): Transition | undefined =>
    findRel(kind.rels, name) ?? findRel(kind.rels, name.replace(/^https?:\/\/[^/]+/, ''));
  const actions = byName(kind.actions);
  const byAction = (name: string): Transition | undefined =>
    actions.get(name) ?? actions.get(withoutIds(name, name.match(/\d+/g) ?? []));
  const transition = rel === undefined ? byAction(action ?? '') : byRel(withoutIds(rel));
  if (!transition) return [];
  return [{ kind, step: rel === undefined ? { action: transition.name } : { rel: transition.name }, transition }];
}

interface Offer {
  move: Move;
  href: string;
  /** A link has none: a write with no form may go to it too. */
  method: string | undefined;
  /** Counts the responses, so that the latest offer can be told. */
  turn: number;
}

const withoutQuery = (url: string): string => before('?', before('#', url));

/** The links and forms of the responses so far, to tell which of them a request came from. */
export class Offers {
  readonly #kinds: Map<string, MappedKind>;
  readonly #byPath = new Map<string, Offer[]>();
  readonly #templated: [RegExp, Offer][] = [];
  #turn = 0;

  constructor(kinds: Map<string, MappedKind>) {
    this.#kinds = kinds;
  }

  learn(resource: Resource, kinds: MappedKind[]): void {
    this.#turn++;
    this.#collect(resource, kinds);
  }

  /** The moves that could have made a request, the likeliest first. */
  explain(method: string, url: string): Move[] {
    const path = withoutQuery(url);
    const templated = this.#templated.filter(([pattern]) => pattern.test(path)).map(([, offer]) => offer);
    const offers = [...(this.#byPath.get(path) ?? []), ...templated];
    const links = offers.filter((offer) => offer.method === undefined);
    const forms = offers.filter((offer) => offer.method === method);
    const exact = links.filter(({ href }) => href === url);
    const open = links.filter(({ href }) => variablesOf(href).length > 0);
    const ranks = method === 'GET' ? [exact, [...forms, ...open], links] : [forms, exact, links];
    const best = ranks.find(({ length }) => length > 0) ?? [];
    return best.toSorted((a, b) => b.turn - a.turn).map(({ move }) => move);
  }

  #collect(resource: Resource, kinds: MappedKind[]): void {
    const movesOf = (step: TrailStep): Move[] => kinds.flatMap((kind) => moveOn(kind, step));
    for (const { rel, href } of resource.links) {
      if (rel !== 'self') this.#add(movesOf({ rel }), href, undefined, resource.url);
    }
    for (const { name, href, method } of resource.actions)
      this.#add(movesOf({ action: name }), href, method, resource.url);
    for (const rel of resource.rels.filter(Boolean)) {
      const moves = movesOf({ rel });
      const targets = moves.flatMap(({ transition }) => targetsOf(transition, this.#kinds));
      for (const copy of resource.embedded(rel)) {
        if (copy.self !== undefined) this.#add(moves, copy.self, undefined, resource.url);
        this.#collect(copy, targets);
      }
    }
  }

  #add(moves: Move[], href: string, method: string | undefined, base: string): void {
    // A stand-in for each variable lets the template be resolved as a URL.
    const marked = href.replace(/\{[?&#][^}]*\}/g, '').replace(/\{[^}]*\}/g, '-relway-any-');
    const path = withoutQuery(parseUrl(marked, base)?.href ?? marked);
    const literals = path.split('-relway-any-').map((text) => text.replace(/\W/g, '\\$&'));
    for (const move of moves) {
      const offer = { move, href, method, turn: this.#turn };
      if (literals.length === 1) append(this.#byPath, path, offer);
      else this.#templated.push([new RegExp(`^${literals.join('/?[^/]*')}$`), offer]);
    }
  }
}
