import type { TrailStep } from '../../index.js';
import { localPart } from '../../support/nearest.js';
import { compareText } from '../lists.js';
import { isPagingRel, isSelfRel, stepText } from '../map/graph.js';
import type { Failure } from './reader.js';
import { type Label, labelKey, type Sample, type SeenRel, type Target } from './sample.js';
import { isGenericRel, isPlural, stem } from './words.js';

const COLLECTION = /collection|list$|^paged?$/i;

type Offer = Pick<SeenRel, 'targets'> & Partial<SeenRel>;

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
  #showsList = false;
  #soundsLikeList = false;
  #leadsToCollection = false;

  constructor(from: Group, step: TrailStep) {
    this.from = from;
    this.step = step;
    this.name = (step.rel ?? step.action) as string;
  }

  /** `orders` may hold the one order there is today, or the collection of them. */
  get isList(): boolean {
    return !this.isPaging && (this.#showsList || (this.#soundsLikeList && !this.#leadsToCollection));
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

  offer({ targets, isList, isSubEntity }: Offer, holder: Sample): void {
    this.#showsList ||= isList === true;
    this.#soundsLikeList ||= isSubEntity === true && this.#namesMembers();
    for (const target of targets) {
      this.holders.set(target, holder);
      this.#inspect(target, target.copy);
    }
    if (!this.isSelf) this.pending.push(...targets);
  }

  arrive(target: Target, whole: Sample): void {
    this.read.set(target, whole);
    this.#inspect(target, whole);
  }

  /** A list that has one member today looks like a single thing, so the names must tell. */
  #namesMembers(): boolean {
    const names = [...this.from.label.classes, this.from.origin?.name ?? ''];
    return isPlural(localPart(this.name)) || names.some((name) => COLLECTION.test(name) || this.#isPluralOfName(name));
  }

  #isPluralOfName(name: string): boolean {
    return isPlural(name) && stem(name) === stem(this.name);
  }

  #inspect({ label, segments }: Target, sample: Sample | undefined): void {
    if (!this.#soundsLikeList || this.#showsList) return;
    const { classes } = sample?.label ?? label;
    const holdsMembers = ([rel, { isList }]: [string, SeenRel]): boolean =>
      isList && (isGenericRel(rel) || stem(rel) === stem(this.name));
    this.#leadsToCollection ||=
      classes.some((name) => COLLECTION.test(name) && stem(name) !== stem(this.name)) ||
      [...classes, segments?.at(-1) ?? ''].some((name) => this.#isPluralOfName(name)) ||
      [...(sample?.rels ?? [])].some(holdsMembers);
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
    for (const [rel, seen] of sample.rels) this.edge({ rel }).offer(seen, sample);
    for (const [action, { target }] of sample.actions) this.edge({ action }).offer({ targets: [target] }, sample);
  }
}
