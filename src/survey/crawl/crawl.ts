import { RelwayError } from '../../index.js';
import { groupBy } from '../lists.js';
import { isHypermedia } from '../map/graph.js';
import { type Edge, Group } from './group.js';
import type { PageReader } from './page-reader.js';
import { recognise } from './recognise.js';
import { type Label, type LinkTarget, labelKey, membersOf, type Sample } from './sample.js';
import { planSampling, sampleSize } from './sampling.js';
import { splitByKind } from './split.js';

interface CrawlSettings {
  /** How many resources to fetch of each kind. */
  samples: number;
  /** Embedded resources cost no request, so the page budget alone would not limit the number of kinds. */
  maxKinds: number;
}

/** A target of which there is a whole resource, an embedded copy, or both. */
interface SampledTarget {
  target: LinkTarget;
  label: Label;
  /** The whole resource comes first. */
  samples: [Sample, ...Sample[]];
}

/** Explores an API breadth first. Along each rel of each group it fetches a few targets, and puts them into groups. */
export class Crawl {
  /** The root's group is the first. */
  readonly groups: Group[] = [];
  readonly #reader: PageReader;
  readonly #settings: CrawlSettings;

  constructor(reader: PageReader, settings: CrawlSettings) {
    this.#reader = reader;
    this.#settings = settings;
  }

  async run(): Promise<void> {
    const root = await this.#readRoot();
    this.#addGroup(root.label).add(root);
    for (let edges = this.#pendingEdges(); edges.length > 0; edges = this.#pendingEdges()) {
      // Edges are explored one by one in a fixed order, so that timing cannot change the map. Reading can overlap.
      for (const edge of edges) this.#readAhead(edge);
      for (const edge of edges) await this.#explore(edge);
    }
  }

  async #readRoot(): Promise<Sample> {
    const { root, scope } = this.#reader;
    const { sample, failure } = await this.#reader.read(root);
    if (!sample) throw failure.error;
    if (isHypermedia(sample.format) || sample.rels.size > 0) return sample;
    const message = `${root} answered with a body that is ${sample.format}, not hypermedia. It may be a login page, or not the API's address.`;
    throw new RelwayError('UNSUPPORTED_MEDIA_TYPE', scope.redact(message));
  }

  #pendingEdges(): Edge[] {
    return this.groups.flatMap((group) => group.edges).filter(({ pending }) => pending.length > 0);
  }

  /** Starts to fetch the first target of an edge that has not been explored yet. */
  #readAhead({ read, failures, pending }: Edge): void {
    const url = pending.find((target) => target.url)?.url;
    if (url && read.size === 0 && failures.size === 0) void this.#reader.read(url);
  }

  async #explore(edge: Edge): Promise<void> {
    const targets = edge.pending.splice(0);
    for (const [key, labelled] of groupBy(targets, ({ label }) => labelKey(label)))
      await this.#fetchSamples(edge, key, labelled);
    for (const labelled of groupBy(sampledTargets(edge, targets, this.#reader.root), ({ label }) =>
      labelKey(label),
    ).values()) {
      for (const ofOneKind of splitByKind(labelled, ({ samples }) => samples[0])) this.#assignToGroup(edge, ofOneKind);
    }
  }

  /** Fetches targets with one label in rounds, since each round's samples decide how many more are needed. */
  async #fetchSamples(edge: Edge, key: string, targets: LinkTarget[]): Promise<void> {
    const hasLabel = ({ label }: LinkTarget): boolean => labelKey(label) === key;
    const triedUrls = new Set([...edge.read.keys(), ...edge.failures.keys()].filter(hasLabel).map(({ url }) => url));
    const { queue, variants } = planSampling(targets, triedUrls);
    const limits = { variants, perKind: this.#settings.samples, groups: this.groups };

    for (let tried = triedUrls.size; queue.length > 0; ) {
      const samples = [...edge.read].filter(([target]) => hasLabel(target)).map(([, sample]) => sample);
      const wanted = tried === 0 ? 1 : sampleSize(edge, samples, limits);
      if (wanted <= tried) return;
      const round = queue.splice(0, wanted - tried);
      tried += round.length;
      await this.#fetchAll(edge, round);
    }
  }

  async #fetchAll(edge: Edge, targets: LinkTarget[]): Promise<void> {
    const results = await Promise.all(targets.map(({ url }) => this.#reader.read(url as string)));
    for (const [index, { sample, failure }] of results.entries()) {
      const target = targets[index] as LinkTarget;
      if (sample) edge.addRead(target, sample);
      else edge.failures.set(target, failure);
    }
  }

  /** Adds targets of one kind to the group that they are recognised as, or else to a new one. */
  #assignToGroup(edge: Edge, targets: SampledTarget[]): void {
    const { label, target } = targets[0] as SampledTarget;
    const samples = targets.flatMap((one) => one.samples);
    const wholes = samples.filter(({ isCopy }) => !isCopy);
    const known = recognise({ samples: wholes.length > 0 ? wholes : samples, key: labelKey(label), edge }, this.groups);
    if (!known && this.groups.length >= this.#settings.maxKinds) {
      this.#reader.isOverBudget = true;
      edge.failures.set(target, { reason: 'budget' });
      return;
    }
    const group = known ?? this.#addGroup(label, edge);
    edge.groups.add(group);
    group.incoming.add(edge);
    for (const sample of samples) group.add(sample);
  }

  #addGroup(label: Label, parentEdge?: Edge): Group {
    const group = new Group(label, parentEdge);
    this.groups.push(group);
    return group;
  }
}

function sampledTargets(edge: Edge, targets: LinkTarget[], root: string): SampledTarget[] {
  // A copy may lack its resource's class or profile. It then gets the label that a copy like it had once fetched.
  const fetchedLabels = new Map([...edge.read].map(([{ label }, whole]) => [labelKey(label), whole.label]));
  return targets.flatMap((target): SampledTarget[] => {
    const whole = edge.read.get(target);
    const label = whole?.label ?? fetchedLabels.get(labelKey(target.label)) ?? target.label;
    const copy = whole && target.copy && isUnrelated(target.copy, whole, root) ? undefined : target.copy;
    const [first, ...rest] = [whole, copy].filter((sample) => sample !== undefined);
    return first ? [{ target, label, samples: [first, ...rest] }] : [];
  });
}

/**
 * Whether an embedded object only points to the resource at its URL, and is no copy of it. That is so if the two share
 * no property, or if it points to the root, as the `url` of a contact or a licence may.
 */
function isUnrelated(embedded: Sample, whole: Sample, root: string): boolean {
  const names = [...membersOf(embedded, 'properties').keys()];
  // Only in plain JSON is an embedded object's URL a guess.
  if (embedded.format !== 'json' || names.length === 0) return false;
  return whole.addresses.includes(root) || !names.some((name) => membersOf(whole, 'properties').has(name));
}
