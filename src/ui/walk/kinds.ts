import { findGroup } from '../../explore/groups.js';
import type { CallOptions, TrailStep } from '../../index.js';
import type { ApiMap, MappedAction, MappedKind, MappedRel } from '../../survey/index.js';
import { byName, kindsLike, routesOf, targetsOf } from '../survey.js';
import type { Segment } from './address.js';
import type { Arrival, Navigator } from './navigator.js';
import { type Stop, trailOf } from './stop.js';

// One rel may lead to several kinds, and each try is a request.
const MAX_TRIES = 20;

function transitionFor(kind: MappedKind, { place }: Stop, segment: Segment): MappedRel | MappedAction | undefined {
  if (segment.kind === 'search') return kind.actions.find(({ name }) => name === segment.action);
  const rel = segment.kind === 'rel' ? findGroup(place.resource, segment.step.rel)?.rel : undefined;
  return kind.rels.find(({ name }) => name === rel);
}

/** The kind that a stop's route leads to in the map. Where the map lacks the route, it is the kind that looks alike. */
export function kindAt(map: ApiMap, stop: Stop): MappedKind | undefined {
  const kinds = byName(map.kinds);
  let kind = kinds.get(map.root);
  for (const { place, way } of trailOf(stop)) {
    if (!way) continue;
    const transition = kind && transitionFor(kind, way.from, way.segment);
    const targets = transition ? targetsOf(transition, kinds) : [];
    kind = kindsLike(place.resource, targets.length > 0 ? targets : map.kinds)[0] ?? targets[0];
  }
  return kind;
}

function* segmentsFor(navigator: Navigator, from: Stop, { rel, action }: TrailStep): Generator<Segment> {
  if (action !== undefined) yield { kind: 'search', action, values: {} };
  const group = rel === undefined ? undefined : findGroup(from.place.resource, rel);
  if (!group) return;
  for (const member of [...group.links, ...group.items].slice(0, MAX_TRIES))
    yield navigator.segmentTo(from, { group, member });
}

/** Walks the shortest route to a resource of a kind. A route that only some items of a list offer is tried on each. */
export async function visitKind(navigator: Navigator, map: ApiMap, name: string, call: CallOptions): Promise<Arrival> {
  const [wanted, trail] = [...routesOf(map)].find(([kind]) => kind.name === name) ?? [];
  if (!trail) throw new Error(`The map has no kind called "${name}".`);
  let tries = 0;
  const search = async (from: Stop, [step, ...rest]: readonly TrailStep[]): Promise<Stop | undefined> => {
    if (!step) return kindAt(map, from) === wanted ? from : undefined;
    for (const segment of segmentsFor(navigator, from, step)) {
      if (++tries > MAX_TRIES + trail.length) break;
      const { stop, error } = await navigator.advance(from, segment, call);
      const found = stop && error === undefined ? await search(stop, rest) : undefined;
      if (found) return found;
    }
    return undefined;
  };
  const root = await navigator.open('', undefined, call);
  if (!root.stop) return root;
  const stop = await search(root.stop, trail);
  if (!stop)
    throw new Error(`No resource of the kind "${name}" was found along its route. The map may be out of date.`);
  return { stop };
}
