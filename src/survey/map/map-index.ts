import type { TrailStep } from '../../index.js';
import { localPart } from '../../support/nearest.js';
import { groupBy } from '../lists.js';
import { byName, targetsOf } from './graph.js';
import type { ApiMap, MappedAction, MappedKind, MappedProperty, MappedRel, Transition } from './model.js';

/** The members of one kind, by name. Rels are also listed by the other names under which a client finds them. */
interface Members {
  properties: Map<string, MappedProperty>;
  actions: Map<string, MappedAction>;
  rels: Map<string, MappedRel>;
  relsByUri: Map<string, MappedRel[]>;
  relsByLowerCase: Map<string, MappedRel[]>;
  relsByLocalPart: Map<string, MappedRel[]>;
}

/** Looks up the kinds of a map and their members without searching, so that work on a map is linear in its size. */
export class MapIndex {
  readonly root: MappedKind;
  readonly kinds: Map<string, MappedKind>;
  readonly #members = new Map<MappedKind, Members>();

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
    const { rels, relsByUri, relsByLowerCase, relsByLocalPart } = this.membersOf(kind);
    const respelled = name.includes(':') ? relsByUri.get(name) : relsByLowerCase.get(name.toLowerCase());
    const local = relsByLocalPart.get(name);
    return rels.get(name) ?? respelled?.[0] ?? (local?.length === 1 ? local[0] : undefined);
  }
}

function indexMembers({ data, rels, actions }: MappedKind): Members {
  return {
    properties: byName(data.properties),
    actions: byName(actions),
    rels: byName(rels),
    relsByUri: groupBy(rels, ({ uri = '' }) => uri),
    relsByLowerCase: groupBy(rels, ({ name }) => name.toLowerCase()),
    relsByLocalPart: groupBy(rels, ({ name }) => localPart(name)),
  };
}
