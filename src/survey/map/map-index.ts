import type { TrailStep } from '../../index.js';
import { localPart } from '../../support/nearest.js';
import { groupBy } from '../lists.js';
import { byName, targetsOf } from './graph.js';
import type { ApiMap, MappedAction, MappedKind, MappedProperty, MappedRel, Transition } from './model.js';

/** The members of one kind, by name. */
interface Members {
  properties: Map<string, MappedProperty>;
  actions: Map<string, MappedAction>;
  rels: Map<string, MappedRel>;
}

/** A kind's rels by the other names under which a client finds them. An alias that is the name itself is left out. */
type RelAliases = Record<'byUri' | 'byLowerCase' | 'byLocalPart', Map<string, MappedRel[]>>;

/** Looks up the kinds of a map and their members without searching, so that work on a map is linear in its size. */
export class MapIndex {
  readonly root: MappedKind;
  readonly hasConventions: boolean;
  /** The names of the kinds that were read as plain JSON, because their format was off. */
  readonly unreadKinds: Set<string>;
  readonly kinds: Map<string, MappedKind>;
  readonly #members = new Map<MappedKind, Members>();
  readonly #relAliases = new Map<MappedKind, RelAliases>();

  constructor(map: ApiMap) {
    this.hasConventions = map.conventions === true;
    this.unreadKinds = new Set(map.problems.flatMap(({ code, kind }) => (code === 'format-off' ? kind : [])));
    this.kinds = byName(map.kinds);
    this.root = this.kinds.get(map.root) as MappedKind;
  }

  targetsOf(transition: Transition): MappedKind[] {
    return targetsOf(transition, this.kinds);
  }

  membersOf(kind: MappedKind): Members {
    const members = this.#members.get(kind) ?? indexMembers(kind);
    this.#members.set(kind, members);
    return members;
  }

  findTransition(kind: MappedKind, { rel, action = '' }: TrailStep): Transition | undefined {
    return rel === undefined ? this.membersOf(kind).actions.get(action) : this.findRel(kind, rel);
  }

  /** The rel that a client finds under a name: as written, by its CURIE's URI, in another case, or by its local part. */
  findRel(kind: MappedKind, name: string): MappedRel | undefined {
    const { rels } = this.membersOf(kind);
    if (rels.has(name)) return rels.get(name);
    const aliases = this.#relAliases.get(kind) ?? indexRelAliases(kind);
    this.#relAliases.set(kind, aliases);
    const lowerCase = name.toLowerCase();
    const respelled = name.includes(':')
      ? aliases.byUri.get(name)?.[0]
      : (aliases.byLowerCase.get(lowerCase)?.[0] ?? rels.get(lowerCase));
    const local = aliases.byLocalPart.get(name);
    return respelled ?? (local?.length === 1 ? local[0] : undefined);
  }
}

function indexMembers({ data, rels, actions }: MappedKind): Members {
  return { properties: byName(data.properties), actions: byName(actions), rels: byName(rels) };
}

function indexRelAliases({ rels }: MappedKind): RelAliases {
  const by = (aliasOf: (rel: MappedRel) => string): Map<string, MappedRel[]> =>
    groupBy(
      rels.filter((rel) => aliasOf(rel) !== rel.name),
      aliasOf,
    );
  return {
    byUri: by(({ name, uri = name }) => uri),
    byLowerCase: by(({ name }) => name.toLowerCase()),
    byLocalPart: by(({ name }) => localPart(name)),
  };
}
