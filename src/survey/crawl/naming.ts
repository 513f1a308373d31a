import { localPart } from '../../support/nearest.js';
import type { Group } from './group.js';
import { isGenericRel, singular } from './words.js';

/** A name for each group, for people to read. `diff` goes by routes, so a name may change freely. */
export function nameGroups(groups: Group[]): Map<Group, string> {
  const names = new Map<Group, string>();
  const taken = new Set<string>();
  // A list's members have the first claim to its singular.
  const rank = (group: Group): number => (group.origin ? (isMember(group) ? 1 : 2) : 0);
  for (const group of groups.toSorted((a, b) => rank(a) - rank(b))) {
    const wanted = nameOf(group);
    const parent = group.origin?.from;
    const options = [wanted, ...(parent?.origin && nameOf(parent) !== wanted ? [`${nameOf(parent)}-${wanted}`] : [])];
    let name = options.find((option) => !taken.has(option));
    for (let number = 2; name === undefined || taken.has(name); number++) name = `${wanted}-${number}`;
    taken.add(name);
    names.set(group, name);
  }
  return names;
}

const isMember = ({ entrances }: Group): boolean => [...entrances].some(({ isList }) => isList);

function nameOf(group: Group): string {
  const { origin, label, entrances } = group;
  if (!origin) return 'root';
  const classes = label.classes.map(localPart).filter((name) => name && !isGenericRel(name));
  if (classes.length > 0) return classes.join('-');
  // A rel says more than a profile, unless it leads to several.
  if (label.profile && origin.groups.size > 1) return localPart(label.profile) || label.profile;

  const edge = [...entrances].find(({ isList, name }) => isList && !isGenericRel(name)) ?? origin;
  const rel = localPart(edge.name.replace(/[-_:/]?\*/g, '')) || 'item';
  if (!isGenericRel(rel) || !edge.from.origin) return edge.isList ? singular(rel) : rel;
  const parent = nameOf(edge.from);
  return edge.isList && singular(parent) !== parent ? singular(parent) : `${parent}-${singular(rel)}`;
}
