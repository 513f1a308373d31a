// Keeping two routes to one kind apart only costs requests, while joining two kinds hides their changes.
// So samples join a known group only on good evidence. docs/reference/survey.md has a worked example.

import { isSelfRel } from '../../support/rel-names.js';
import { similarity, sortedSet } from '../lists.js';
import { type Features, featuresOf, isRecordSample } from './features.js';
import type { Edge, Group } from './group.js';
import type { Sample } from './sample.js';
import { areDifferentKinds } from './split.js';
import { stem } from './words.js';

/** Samples that were found along one edge, and that have the same label. */
export interface Found {
  samples: Sample[];
  /** Their label, as `labelKey` gives it. */
  key: string;
  edge: Edge;
}

/** How similar the members must be for each rule. The more the rule itself proves, the less is needed. */
const MIN_SIMILARITY = { sharedUrl: 0.3, nextPage: 0.5, hierarchy: 0.5, repeatedRel: 0.7 };

/** The reasons to put samples into a known group, the strongest first. */
const RULES: ((found: Found, group: Group) => boolean)[] = [
  isAnotherPage,
  areMembersAlready,
  shareAUrl,
  haveSameNameAndMembers,
  haveSameStructure,
  repeatAnAncestorsRel,
  areInOneHierarchy,
];

/** The known group that some samples belong to, if there is one. */
export function recognise(found: Found, groups: Group[]): Group | undefined {
  const { samples, key, edge } = found;
  const mayJoin = (group: Group): boolean => !areDifferentKinds(samples, group.bestSamples);
  const alongEdge = [...edge.groups].find((group) => group.key === key && mayJoin(group));
  if (alongEdge) return alongEdge;

  const candidates = groups.filter((group) => group.key === key);
  for (const rule of RULES) {
    const fitting = candidates.filter((group) => rule(found, group) && (rule === areMembersAlready || mayJoin(group)));
    if (fitting.length === 1) return fitting[0];
    // If several groups fit equally well, only their URLs are left to choose by.
    if (fitting.length > 1) return fitting.find((group) => shareAFolder(samples, group)) ?? fitting[0];
  }
  return undefined;
}

function isAnotherPage({ samples, edge }: Found, group: Group): boolean {
  return group === edge.from && edge.isPaging && resemble(samples, group, MIN_SIMILARITY.nextPage);
}

function areMembersAlready({ samples }: Found, group: Group): boolean {
  return samples.every((sample) => group.samples.has(sample));
}

/** Some of the samples have the URL of one in the group, and the others have the group's structure. */
function shareAUrl({ samples }: Found, group: Group): boolean {
  const others = samples.filter(({ addresses }) => !addresses.some((url) => group.addresses.has(url)));
  if (others.length === samples.length) return false;
  return resemble(samples, group, MIN_SIMILARITY.sharedUrl) && conform(others, group, 'details');
}

/** The rel names the group, as `order` does the members of `orders`, and the members agree. */
function haveSameNameAndMembers({ samples, edge }: Found, group: Group): boolean {
  const { topic } = edge;
  const names = [...group.label.classes.map(stem), ...[...group.incoming].map((other) => other.topic)];
  if (topic === '' || !names.includes(topic)) return false;
  return conform(samples, group, isNoDeeper(group, edge) ? 'names' : 'details');
}

/** Collections are left out, because they look alike whatever they hold. */
function haveSameStructure({ samples, edge }: Found, group: Group): boolean {
  return mayJoinByLooks(group, edge) && !isCollection(group) && conform(samples, group, 'details');
}

/** The same rel led to one of the groups on the way here, as `parent` does along a chain. */
function repeatAnAncestorsRel({ samples, edge }: Found, group: Group): boolean {
  const isSameRel = group.parentEdge?.name === edge.name;
  return isSameRel && isAncestor(group, edge) && resemble(samples, group, MIN_SIMILARITY.repeatedRel);
}

/** The data is the same, and the rels nearly so: the top of a hierarchy has no parent, and its bottom no children. */
function areInOneHierarchy({ samples, edge }: Found, group: Group): boolean {
  if (!mayJoinByLooks(group, edge) || !isAncestor(group, edge)) return false;
  const propertiesOf = ({ data }: Sample): string => sortedSet(data.properties?.keys() ?? []).join();
  const knownProperties = group.bestSamples.filter(isRecordSample).map(propertiesOf);
  const haveSameData = samples.every((one) => isRecordSample(one) && knownProperties.includes(propertiesOf(one)));
  const [controls, knownControls] = [controlsOf(samples), controlsOf(group.bestSamples)];
  return haveSameData && controls.size > 0 && similarity(controls, knownControls) >= MIN_SIMILARITY.hierarchy;
}

function controlsOf(samples: Sample[]): Set<string> {
  const names = samples.flatMap(({ rels, actions }) => [...rels.keys(), ...actions.keys()]);
  return new Set(names.filter((name) => !isSelfRel(name)));
}

/** Whether the samples have every member that the group always has, and no feature that is new to it. */
function conform(samples: Sample[], group: Group, level: 'names' | 'details'): boolean {
  const known = [...group.samples].map(featuresOf);
  const best = group.bestSamples.map(featuresOf);
  const alwaysThere = [...(best[0]?.stableNames ?? [])].filter((name) => best.every(({ names }) => names.has(name)));
  const hasNothingNew = (features: Features, part: keyof Features): boolean =>
    [...features[part]].every((feature) => known.some((other) => other[part].has(feature)));
  return samples.map(featuresOf).every((features) => {
    const lacksNothing = alwaysThere.every((name) => features.names.has(name));
    return lacksNothing && hasNothingNew(features, 'names') && hasNothingNew(features, level);
  });
}

/** Whether each sample is at least this similar to one of the group's. */
function resemble(samples: Sample[], group: Group, minimum: number): boolean {
  const known = [...group.samples].map(featuresOf);
  return samples
    .map(featuresOf)
    .every(({ stableNames }) => known.some((other) => similarity(stableNames, other.stableNames) >= minimum));
}

/** Whether a group is no further from the root than the source of an edge. Most of its samples are then known. */
const isNoDeeper = (group: Group, { from }: Edge): boolean => group.depth <= from.depth;

/** The root is never joined for its looks, because a root that links `posts` looks like the collection of them. */
function mayJoinByLooks(group: Group, edge: Edge): boolean {
  const hasLabel = group.label.classes.length > 0 || group.label.profile !== undefined;
  return group.parentEdge !== undefined && (hasLabel || isNoDeeper(group, edge));
}

function isCollection({ parentEdge, edges }: Group): boolean {
  return !parentEdge?.isList && edges.some(({ isList, isPaging }) => isList || isPaging);
}

/** Whether a group is on the way from the root to an edge. */
function isAncestor(group: Group, edge: Edge | undefined): boolean {
  for (let step = edge; step; step = step.from.parentEdge) if (step.from === group) return true;
  return false;
}

function shareAFolder(samples: Sample[], group: Group): boolean {
  const folderOf = (url: string): string => url.replace(/[^/]*(?:\?.*)?$/, '');
  const folders = new Set(samples.flatMap(({ addresses }) => addresses.map(folderOf)));
  return [...group.addresses].some((url) => folders.has(folderOf(url)));
}
