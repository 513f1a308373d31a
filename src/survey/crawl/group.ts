import type { TrailStep } from '../../index.js';
import { localPart } from '../../model/nearest.js';
import { compareText } from '../lists.js';
import { isPagingRel, isSelfRel, stepText } from '../map/graph.js';
import type { Failure } from './reader.js';
import { type Label, labelKey, type Sample, type Target } from './sample.js';
import { isGenericRel, isPlural, stem } from './words.js';

/** One rel or action of a group, and what is known of where it leads. */
export class Edge {
  readonly from: Group;
  readonly step: TrailStep;
  readonly name: string;
  /** Each target, with the sample that offered it. */
  readonly holders = new Map<Target, Sample>();
  /** The targets that have come since the edge was last explored. */
  pending: Target[] = [];
  /** The outcome of each target that was read. */
  readonly read = new Map<Target, Sample>();
  readonly failures = new Map<Target, Failure>();
  /** By label. */
  readonly groups = new Map<string, Group>();
  isList = false;

  constructor(from: Group, step: TrailStep) {
    this.from = from;
    this.step = step;
    this.name = (step.rel ?? step.action) as string;
  }

  get isPaging(): boolean {
    return this.step.rel !== undefined && isPagingRel(this.name);
  }

  get isSelf(): boolean {
    return this.step.rel !== undefined && isSelfRel(this.name);
  }

  /** What its targets are called. A rel such as `item` takes that from the collection. */
  get topic(): string {
    return isGenericRel(this.name) ? (this.from.origin?.topic ?? '') : stem(this.name);
  }

  offer(targets: Target[], holder: Sample): void {
    for (const target of targets) this.holders.set(target, holder);
    if (!this.isSelf) this.pending.push(...targets);
  }
}

/** The samples of one kind, while a crawl is under way. */
export class Group {
  readonly label: Label;
  readonly key: string;
  /** The edge that it was first found along. The root has none. */
  readonly origin: Edge | undefined;
  readonly depth: number;
  readonly samples = new Set<Sample>();
  readonly addresses = new Set<string>();
  /** Every edge that leads here. */
  readonly entrances = new Set<Edge>();
  readonly #edges = new Map<string, Edge>();

  constructor(label: Label, origin?: Edge) {
    this.label = label;
    this.key = labelKey(label);
    this.origin = origin;
    this.depth = origin ? origin.from.depth + 1 : 0;
  }

  /** In an order that the server's cannot change. Pages come first, since they bring more members to choose from. */
  get edges(): Edge[] {
    return [...this.#edges.values()].sort(
      (a, b) => Number(b.isPaging) - Number(a.isPaging) || compareText(stepText(a.step), stepText(b.step)),
    );
  }

  /** The resources that were fetched, or else the embedded copies. */
  get witnesses(): Sample[] {
    const whole = [...this.samples].filter(({ isCopy }) => !isCopy);
    return whole.length > 0 ? whole : [...this.samples];
  }

  edge(step: TrailStep): Edge {
    const key = JSON.stringify(step);
    const edge = this.#edges.get(key) ?? new Edge(this, step);
    this.#edges.set(key, edge);
    return edge;
  }

  add(sample: Sample): void {
    if (this.samples.has(sample)) return;
    this.samples.add(sample);
    for (const address of sample.addresses) this.addresses.add(address);
    for (const [rel, { targets, isList, isSubEntity }] of sample.rels) {
      const edge = this.edge({ rel });
      edge.isList ||= !edge.isPaging && (isList || (isSubEntity && this.#namesMembers(rel)));
      edge.offer(targets, sample);
    }
    for (const [action, { target }] of sample.actions) this.edge({ action }).offer([target], sample);
  }

  /** A list that has one member today looks like a single thing, so the names must tell. */
  #namesMembers(rel: string): boolean {
    const names = [...this.label.classes, this.origin?.name ?? ''];
    return (
      isPlural(localPart(rel)) ||
      names.some((name) => /collection|list$|^paged?$/i.test(name) || (isPlural(name) && stem(name) === stem(rel)))
    );
  }
}
