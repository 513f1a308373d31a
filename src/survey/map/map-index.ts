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

/** A kind's rels by the other names under which a client finds them. */
type RelAliases = Record<'byUri' | 'byLowerCase' | 'byLocalPart', Map<string, MappedRel[]>>;

/** Looks up the kinds of a map and their members without searching, so that work on a map is linear in its size. */
export class MapIndex {
  readonly root: MappedKind;
  readonly kinds: Map<string, MappedKind>;
  readonly #members = new Map<MappedKind, Members>();
  readonly #relAliases = new Map<MappedKind, RelAliases>();

  constructor(map: ApiMap) {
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
    const asWritten = this.membersOf(kind).rels.get(name);
    if (asWritten) return asWritten;
    const aliases = this.#relAliases.get(kind) ?? indexRelAliases(kind);
    this.#relAliases.set(kind, aliases);
    const respelled = name.includes(':') ? aliases.byUri.get(name) : aliases.byLowerCase.get(name.toLowerCase());
    const local = aliases.byLocalPart.get(name);
    return respelled?.[0] ?? (local?.length === 1 ? local[0] : undefined);
  }
}

function indexMembers({ data, rels, actions }: MappedKind): Members {
  return { properties: byName(data.properties), actions: byName(actions), rels: byName(rels) };
}

function indexRelAliases({ rels }: MappedKind): RelAliases {
  return {
    byUri: groupBy(rels, ({ uri = '' }) => uri),
    byLowerCase: groupBy(rels, ({ name }) => name.toLowerCase()),
    byLocalPart: groupBy(rels, ({ name }) => localPart(name)),
  };
}
