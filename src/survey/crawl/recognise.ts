import { likeness, sortedSet } from '../lists.js';
import { isPagingRel, isSelfRel } from '../map/graph.js';
import type { Edge, Group } from './group.js';
import { traitsOf } from './outline.js';
import { membersOf, type Sample, SECTIONS } from './sample.js';
import { isGenericRel, stem } from './words.js';

// Keeping two routes to one kind apart only costs requests, while joining two kinds hides their changes.
// So samples join a known group only on good evidence.

interface Features {
  /** Its properties, rels and actions. */
  names: Set<string>;
  /** Those that an empty list or a last page would have too. */
  lasting: Set<string>;
  /** The types of its properties at any depth, and its fields. */
  details: Set<string>;
}

const known = new WeakMap<Sample, Features>();

export function featuresOf(sample: Sample): Features {
  const features = known.get(sample) ?? readFeatures(sample);
  known.set(sample, features);
  return features;
}

function readFeatures(sample: Sample): Features {
  const names = new Set<string>();
  const lasting = new Set<string>();
  for (const section of SECTIONS) {
    for (const name of membersOf(sample, section).keys()) {
      if (section === 'rels' && isPagingRel(name)) continue;
      names.add(`${section} ${name}`);
      if (section !== 'rels' || !sample.rels.get(name)?.isList) lasting.add(`${section} ${name}`);
    }
  }
  const fields = [...sample.actions].flatMap(([action, { fields }]) =>
    fields.map(({ name, type, required }) => `${action}(${name} ${type} ${required})`),
  );
  return { names, lasting, details: new Set([...traitsOf(sample.data), ...fields]) };
}

/** Whether the samples have all that the group always has, and nothing that is new to it. */
function conform(samples: Sample[], group: Group, depth: 'names' | 'details'): boolean {
  const all = [...group.samples].map(featuresOf);
  const witnesses = group.witnesses.map(featuresOf);
  const always = [...(witnesses[0]?.lasting ?? [])].filter((name) => witnesses.every(({ names }) => names.has(name)));
  return samples.map(featuresOf).every((features) => {
    const isKnown = (part: 'names' | 'details'): boolean =>
      [...features[part]].every((feature) => all.some((other) => other[part].has(feature)));
    return always.every((name) => features.names.has(name)) && isKnown('names') && isKnown(depth);
  });
}

function resemble(samples: Sample[], group: Group, least: number): boolean {
  return samples.every((sample) =>
    [...group.samples].some((other) => likeness(featuresOf(sample).lasting, featuresOf(other).lasting) >= least),
  );
}

/** Not a collection, whose data is counts and whose rels are pages and members. */
function isThing({ data, rels }: Sample): boolean {
  const hasText = [...(data.properties?.values() ?? [])].some(({ type }) => type === 'string');
  return hasText && ![...rels].some(([rel, { isList }]) => isPagingRel(rel) || (isList && isGenericRel(rel)));
}

/** The same data, and much the same rels: the top of a hierarchy has no parent, and its bottom no children. */
function areRelatives(samples: Sample[], group: Group): boolean {
  const dataOf = ({ data }: Sample): string => sortedSet(data.properties?.keys() ?? []).join();
  const controlsOf = (all: Sample[]): Set<string> =>
    new Set(all.flatMap(({ rels, actions }) => [...rels.keys(), ...actions.keys()]).filter((name) => !isSelfRel(name)));
  const [theirs, its] = [controlsOf(samples), controlsOf(group.witnesses)];
  const known = group.witnesses.filter(isThing).map(dataOf);
  const haveItsData = samples.every((sample) => isThing(sample) && known.includes(dataOf(sample)));
  return haveItsData && theirs.size > 0 && likeness(theirs, its) >= 0.5;
}

/** Collections look alike whatever they hold, so their looks prove nothing. */
function isCollection(group: Group): boolean {
  return !group.origin?.isList && group.edges.some(({ isList, isPaging }) => isList || isPaging);
}

function ancestorsOf({ from }: Edge): Set<Group> {
  const ancestors = new Set([from]);
  for (const { origin } of ancestors) if (origin) ancestors.add(origin.from);
  return ancestors;
}

const folderOf = (url: string): string => url.replace(/[^/]*(?:\?.*)?$/, '');

/** The known group that these samples from an edge belong to, if there is one. They share their label. */
export function recognise(samples: Sample[], key: string, edge: Edge, groups: Group[]): Group | undefined {
  const { from, topic } = edge;
  const ancestors = ancestorsOf(edge);
  const candidates = groups.filter((group) => group.key === key);
  const isIn = (sample: Sample, group: Group): boolean => sample.addresses.some((url) => group.addresses.has(url));
  const isEarlier = (group: Group): boolean => group.depth <= from.depth;
  const isNamesake = (group: Group): boolean =>
    topic !== '' && [...group.label.classes.map(stem), ...[...group.entrances].map((one) => one.topic)].includes(topic);
  // A root that links to `posts` looks just like the collection that holds them.
  const isComparable = (group: Group): boolean =>
    group.origin !== undefined &&
    (isEarlier(group) || group.label.classes.length > 0 || group.label.profile !== undefined);

  const tests: ((group: Group) => boolean)[] = [
    (group) => group === from && edge.isPaging && resemble(samples, group, 0.5),
    (group) => samples.every((sample) => group.samples.has(sample)),
    (group) => {
      const strangers = samples.filter((sample) => !isIn(sample, group));
      return strangers.length < samples.length && resemble(samples, group, 0.3) && conform(strangers, group, 'details');
    },
    (group) => isNamesake(group) && conform(samples, group, isEarlier(group) ? 'names' : 'details'),
    (group) => isComparable(group) && !isCollection(group) && conform(samples, group, 'details'),
    (group) => group.origin?.name === edge.name && ancestors.has(group) && resemble(samples, group, 0.7),
    (group) => isComparable(group) && ancestors.has(group) && areRelatives(samples, group),
  ];
  for (const test of tests) {
    const [first, ...others] = candidates.filter(test);
    if (!first) continue;
    // Nothing else is left to choose between groups that look exactly alike.
    const folders = samples.flatMap(({ addresses }) => addresses.map(folderOf));
    const isNear = ({ addresses }: Group): boolean => [...addresses].some((url) => folders.includes(folderOf(url)));
    return (others.length > 0 && [first, ...others].find(isNear)) || first;
  }
  return undefined;
}
