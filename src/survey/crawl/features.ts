import { isPagingRel } from '../../support/rel-names.js';
import { typedPathsOf } from './outline.js';
import { membersOf, type Sample, SECTIONS } from './sample.js';
import { isGenericRel } from './words.js';

/** What samples are compared by. */
export interface Features {
  /** The names of its properties, rels and actions. Paging rels are left out, as they differ from page to page. */
  names: Set<string>;
  /** The same without its lists, since most formats leave out a list that is empty. */
  stableNames: Set<string>;
  /** The types of its properties at any depth, and its fields. */
  details: Set<string>;
}

const cache = new WeakMap<Sample, Features>();

export function featuresOf(sample: Sample): Features {
  const features = cache.get(sample) ?? readFeatures(sample);
  cache.set(sample, features);
  return features;
}

function readFeatures(sample: Sample): Features {
  const names = new Set<string>();
  const stableNames = new Set<string>();
  for (const section of SECTIONS) {
    for (const name of membersOf(sample, section).keys()) {
      if (section === 'rels' && isPagingRel(name)) continue;
      names.add(`${section} ${name}`);
      if (section !== 'rels' || !sample.rels.get(name)?.isList) stableNames.add(`${section} ${name}`);
    }
  }
  const fields = [...sample.actions].flatMap(([action, { fields }]) =>
    fields.map(({ name, type, required }) => `${action}(${name} ${type} ${required})`),
  );
  return { names, stableNames, details: new Set([...typedPathsOf(sample.data), ...fields]) };
}

/** Whether a sample is a record, such as an order. A collection has only counts as data, or has pages or `item`s. */
export function isRecordSample({ data, rels }: Sample): boolean {
  const hasText = [...(data.properties?.values() ?? [])].some(({ type }) => type === 'string');
  return hasText && ![...rels].some(([rel, { isList }]) => isPagingRel(rel) || (isList && isGenericRel(rel)));
}
