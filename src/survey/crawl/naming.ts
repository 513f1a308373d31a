import { localPart } from '../../support/nearest.js';
import type { Group } from './group.js';
import { isGenericRel, singular } from './words.js';

/** A name for each group, for people to read. `diff` pairs kinds by their routes, so a changed name does no harm. */
export function nameGroups(groups: Group[]): Map<Group, string> {
  const names = new Map<Group, string>();
  const taken = new Set<string>();
  // The members of `orders` are named first, so that they get `order` even if a rel `order` leads to another kind.
  const [roots, others] = [groups.filter((group) => !group.parentEdge), groups.filter((group) => group.parentEdge)];
  for (const group of [...roots, ...others.filter(isMember), ...others.filter((other) => !isMember(other))]) {
    const wanted = nameOf(group);
    const parent = group.parentEdge?.from;
    const withParent = parent?.parentEdge && nameOf(parent) !== wanted ? [`${nameOf(parent)}-${wanted}`] : [];
    let name = [wanted, ...withParent].find((option) => !taken.has(option));
    for (let number = 2; name === undefined || taken.has(name); number++) name = `${wanted}-${number}`;
    taken.add(name);
    names.set(group, name);
  }
  return names;
}

const isMember = ({ incoming }: Group): boolean => [...incoming].some(({ isList }) => isList);

function nameOf(group: Group): string {
  const { parentEdge, label, incoming } = group;
  if (!parentEdge) return 'root';
  const classes = label.classes.map(localPart).filter((name) => name && !isGenericRel(name));
  const format = group.bestSamples[0]?.format;
  // A JSON:API type is often a plural, which is a better name for the collection.
  if (classes.length > 0) return format === 'json-api' ? singular(classes.join('-')) : classes.join('-');
  // The rel makes a better name than the profile, unless it leads to resources with different profiles.
  const hasOtherLabels = [...parentEdge.groups].some(({ key }) => key !== group.key);
  if (label.profile && hasOtherLabels) return localPart(label.profile) || label.profile;

  const edge = [...incoming].find(({ isList, name }) => isList && !isGenericRel(name)) ?? parentEdge;
  const isODataList = format === 'json' && edge.isList && edge.name === 'value';
  const rel = (!isODataList && localPart(edge.name.replace(/[-_:/]?\*/g, ''))) || 'item';
  if (!isGenericRel(rel) || !edge.from.parentEdge) return edge.isList ? singular(rel) : rel;
  const parent = nameOf(edge.from);
  return edge.isList && singular(parent) !== parent ? singular(parent) : `${parent}-${singular(rel)}`;
}
