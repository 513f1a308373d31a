import type { TrailStep } from '../../index.js';
import { localPart } from '../../support/nearest.js';
import { isPagingRel, isSelfRel } from '../../support/rel-names.js';
import { compareText } from '../lists.js';
import { stepText } from '../map/graph.js';
import type { ReadFailure } from './page-reader.js';
import { type Label, type LinkTarget, labelKey, type Sample, type SeenRel } from './sample.js';
import { isGenericRel, isPlural, stem } from './words.js';

const COLLECTION = /collection|list$|^paged?$/i;

type EdgeTargets = Pick<SeenRel, 'targets'> & Partial<SeenRel>;

/** One rel or action of a group, and what is known of where it leads. */
export class Edge {
  readonly from: Group;
  readonly step: TrailStep;
  readonly name: string;
  /** Each target, with the sample that links or embeds it. */
  readonly sources = new Map<LinkTarget, Sample>();
  /** The targets that have come since the edge was last explored. */
  pending: LinkTarget[] = [];
  /** The whole resource of each target that was fetched. */
  readonly read = new Map<LinkTarget, Sample>();
  readonly failures = new Map<LinkTarget, ReadFailure>();
  /** The groups that its targets belong to. */
  readonly groups = new Set<Group>();
  #isWrittenAsList = false;
  #isNamedLikeList = false;
  #leadsToCollection = false;

  constructor(from: Group, step: TrailStep) {
    this.from = from;
    this.step = step;
    this.name = (step.rel ?? step.action) as string;
  }

  /** Whether it holds any number of resources. A rel `orders` that leads to one collection of them does not. */
  get isList(): boolean {
    return !this.isPaging && (this.#isWrittenAsList || (this.#isNamedLikeList && !this.#leadsToCollection));
  }

  get isPaging(): boolean {
    return this.step.rel !== undefined && isPagingRel(this.name);
  }

  get isSelf(): boolean {
    return this.step.rel !== undefined && isSelfRel(this.name);
  }

  /** The stem of what its targets are called. A generic rel such as `item` uses the rel that led to its collection. */
  get topic(): string {
    return isGenericRel(this.name) ? (this.from.parentEdge?.topic ?? '') : stem(this.name);
  }

  addTargets({ targets, isList, isSubEntity }: EdgeTargets, source: Sample): void {
    this.#isWrittenAsList ||= isList === true;
    this.#isNamedLikeList ||= isSubEntity === true && this.#hasListName();
    for (const target of targets) {
      this.sources.set(target, source);
      this.#checkForCollection(target, target.copy);
    }
    if (!this.isSelf) this.pending.push(...targets);
  }

  addRead(target: LinkTarget, whole: Sample): void {
    this.read.set(target, whole);
    this.#checkForCollection(target, whole);
  }

  /** A list with one member looks like a single resource, so this judges by the names of the rel and of its source. */
  #hasListName(): boolean {
    const names = [...this.from.label.classes, this.from.parentEdge?.name ?? ''];
    return isPlural(localPart(this.name)) || names.some((name) => COLLECTION.test(name) || this.#isPluralOfName(name));
  }

  #isPluralOfName(name: string): boolean {
    return isPlural(name) && stem(name) === stem(this.name);
  }

  #checkForCollection({ label, segments }: LinkTarget, sample: Sample | undefined): void {
    if (!this.#isNamedLikeList || this.#isWrittenAsList) return;
    const { classes } = sample?.label ?? label;
    const holdsMembers = ([rel, { isList }]: [string, SeenRel]): boolean =>
      isList && (isGenericRel(rel) || stem(rel) === stem(this.name));
    this.#leadsToCollection ||=
      classes.some((name) => COLLECTION.test(name) && stem(name) !== stem(this.name)) ||
      [...classes, segments?.at(-1) ?? ''].some((name) => this.#isPluralOfName(name)) ||
      [...(sample?.rels ?? [])].some(holdsMembers);
  }
}

/** The samples that a crawl takes for one kind. Each group becomes a kind of the map. */
export class Group {
  readonly label: Label;
  /** The label as text, for comparing. */
  readonly key: string;
  /** The edge that it was first found along. The root has none. */
  readonly parentEdge: Edge | undefined;
  readonly depth: number;
  readonly samples = new Set<Sample>();
  readonly addresses = new Set<string>();
  /** Every edge that leads here. */
  readonly incoming = new Set<Edge>();
  readonly #edges = new Map<string, Edge>();

  constructor(label: Label, parentEdge?: Edge) {
    this.label = label;
    this.key = labelKey(label);
    this.parentEdge = parentEdge;
    this.depth = parentEdge ? parentEdge.from.depth + 1 : 0;
  }

  /** Sorted by name, so the server's order cannot change the map. Paging comes first, as it brings more samples. */
  get edges(): Edge[] {
    return [...this.#edges.values()].sort(
      (a, b) => Number(b.isPaging) - Number(a.isPaging) || compareText(stepText(a.step), stepText(b.step)),
    );
  }

  /** The resources that were fetched, or else the embedded copies. */
  get bestSamples(): Sample[] {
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
    for (const [rel, seen] of sample.rels) this.edge({ rel }).addTargets(seen, sample);
    for (const [action, { target }] of sample.actions) this.edge({ action }).addTargets({ targets: [target] }, sample);
  }
}
