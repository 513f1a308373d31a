import { RelwayError } from '../../index.js';
import { groupBy, spread } from '../lists.js';
import { isHypermedia } from '../map/graph.js';
import { type Edge, Group } from './group.js';
import type { Reader } from './reader.js';
import { featuresOf, recognise } from './recognise.js';
import { type Label, labelKey, type Sample, type Target } from './sample.js';

interface CrawlSettings {
  samples: number;
  /** Embedded resources cost no request, so the budget alone would not bound the kinds. */
  mostKinds: number;
}

/** Explores an API breadth first, reading a few resources along each rel of each kind. */
export class Crawl {
  /** The root's is first. */
  readonly groups: Group[] = [];
  readonly #reader: Reader;
  readonly #settings: CrawlSettings;

  constructor(reader: Reader, settings: CrawlSettings) {
    this.#reader = reader;
    this.#settings = settings;
  }

  async run(): Promise<void> {
    const root = await this.#readRoot();
    this.#newGroup(root.label).add(root);
    for (;;) {
      const edges = this.groups.flatMap((group) => group.edges).filter(({ pending }) => pending.length > 0);
      if (edges.length === 0) return;
      // Edges are judged one by one, in a fixed order. Their first pages can load meanwhile.
      for (const edge of edges) {
        const url = edge.read.size + edge.failures.size === 0 && edge.pending.find(({ url }) => url)?.url;
        if (url) void this.#reader.read(url);
      }
      for (const edge of edges) await this.#explore(edge);
    }
  }

  async #readRoot(): Promise<Sample> {
    const { root, site } = this.#reader;
    const { sample, failure } = await this.#reader.read(root);
    if (!sample) throw failure.error;
    if (isHypermedia(sample.format) || sample.rels.size > 0) return sample;
    const message = `${root} answered with a body that is ${sample.format}, not hypermedia. It may be a login page, or not the API's address.`;
    throw new RelwayError('UNSUPPORTED_MEDIA_TYPE', site.redact(message));
  }

  #newGroup(label: Label, origin?: Edge): Group {
    const group = new Group(label, origin);
    this.groups.push(group);
    return group;
  }

  async #explore(edge: Edge): Promise<void> {
    const targets = edge.pending.splice(0);
    for (const [hint, alike] of groupBy(targets, ({ label }) => labelKey(label))) await this.#sample(edge, hint, alike);
    this.#place(edge, targets);
  }

  /** Reads as many of the targets as it takes to know their kind. */
  async #sample(edge: Edge, hint: string, targets: Target[]): Promise<void> {
    const isAlike = ({ label }: Target): boolean => labelKey(label) === hint;
    const tried = new Set([...edge.read.keys(), ...edge.failures.keys()].filter(isAlike).map(({ url }) => url));
    const readable = groupBy(
      targets.filter(({ url }) => url !== undefined && !tried.has(url)),
      ({ url }) => url as string,
    );
    const varieties = [
      ...groupBy(
        [...readable.values()].flatMap(([first]) => first ?? []),
        varietyOf,
      ).values(),
    ];
    const queue = [...new Set([...varieties.flatMap(([first]) => first ?? []), ...spread(varieties.flat(), Infinity)])];

    for (let count = tried.size; queue.length > 0; ) {
      const samples = [...edge.read].filter(([target]) => isAlike(target)).map(([, sample]) => sample);
      const wanted = count === 0 ? 1 : this.#quota(edge, samples, varieties.length);
      const batch = queue.splice(0, Math.max(wanted - count, 0));
      if (batch.length === 0) return;
      count += batch.length;
      const readings = await Promise.all(batch.map(({ url }) => this.#reader.read(url as string)));
      for (const [index, { sample, failure }] of readings.entries()) {
        if (sample) edge.arrive(batch[index] as Target, sample);
        else edge.failures.set(batch[index] as Target, failure);
      }
    }
  }

  /** A few of each new kind. A link to a kind that is sampled elsewhere needs only to be confirmed. */
  #quota(edge: Edge, samples: Sample[], varieties: number): number {
    const labels = groupBy(samples, ({ label }) => labelKey(label));
    const isElsewhere = ([key, alike]: [string, Sample[]]): boolean => {
      const group = edge.groups.get(key) ?? recognise(alike, key, edge, this.groups);
      return group !== undefined && group.origin !== edge;
    };
    const isConfirmed = labels.size === 1 && !edge.isList && [...labels].every(isElsewhere);
    const few = this.#settings.samples;
    if (isConfirmed) return Math.min(edge.isPaging ? 1 : varieties, few);
    // Resources that are only linked show their states when they are read, and some states suggest more.
    const states = varieties > 1 ? 1 : new Set(samples.map(({ state }) => state)).size;
    return few * Math.max(labels.size, 1) + Math.min(2 * Math.max(states - 1, 0), few);
  }

  #place(edge: Edge, targets: Target[]): void {
    // A copy may leave out the class or profile of its whole.
    const wholeLabels = new Map([...edge.read].map(([{ label }, whole]) => [labelKey(label), whole.label]));
    const labelled = targets.flatMap((target) => {
      const whole = edge.read.get(target);
      const label = whole?.label ?? wholeLabels.get(labelKey(target.label)) ?? target.label;
      return [whole, target.copy].flatMap((sample) => (sample ? [{ sample, label, target }] : []));
    });
    for (const [key, found] of groupBy(labelled, ({ label }) => labelKey(label))) {
      const samples = found.map(({ sample }) => sample);
      const wholes = samples.filter(({ isCopy }) => !isCopy);
      const { label, target } = found[0] as (typeof found)[0];
      let group = edge.groups.get(key) ?? recognise(wholes.length > 0 ? wholes : samples, key, edge, this.groups);
      if (!group && this.groups.length >= this.#settings.mostKinds) {
        this.#reader.isOverBudget = true;
        edge.failures.set(target, { reason: 'budget' });
        continue;
      }
      group ??= this.#newGroup(label, edge);
      edge.groups.set(key, group);
      group.entrances.add(edge);
      for (const sample of samples) group.add(sample);
    }
  }
}

/** Targets that differ in this are worth a request each, as they may be of different kinds or in different states. */
function varietyOf({ copy, segments = [] }: Target): string {
  if (copy) return [copy.state, ...featuresOf(copy).names].sort().join();
  return segments
    .slice(0, -1)
    .filter((segment) => !/\d/.test(segment))
    .join('/');
}
