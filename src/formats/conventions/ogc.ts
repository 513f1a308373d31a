import { localPart } from '../../support/nearest.js';
import { hrefWithin, pathOf } from '../../support/url.js';
import { isPlain, type Values } from '../../support/values.js';
import { toText } from '../coerce.js';
import type { Convention, Editing, Job } from './convention.js';
import { impliedForm } from './implied-form.js';

const STATES = new Map<unknown, Job['state']>([
  ['accepted', 'running'],
  ['running', 'running'],
  ['successful', 'succeeded'],
  ['failed', 'failed'],
  ['dismissed', 'failed'],
]);

const FEATURE_EDITING: Editing = {
  method: 'PUT',
  type: 'application/geo+json',
  generatedRels: ['self', 'alternate', 'root', 'collection', 'prev', 'next'],
};

/** OGC API and STAC: features, processes and jobs. Their `links` and their lists need no rules of their own. */
export const ogc: Convention = {
  applies: ({ data }) => isGeoJson(data) || isJob(data) || isPlain(data.inputs) || 'stac_version' in data,

  /** A feature in a page need not link to itself: OGC API - Features puts it at `items/{id}`. The same goes for jobs. */
  self({ data, parent, source }) {
    const collection = data.type === 'Feature' ? 'items' : isJob(data) ? 'jobs' : undefined;
    const id = toText(data.jobID ?? data.id);
    const isMember = parent !== undefined && collection !== undefined && pathOf(source.url).endsWith(`/${collection}`);
    return isMember && id !== undefined && !/^\.\.?$/.test(id) ? hrefWithin(source.url, id) : undefined;
  },

  relations({ data }, found) {
    // A feature's own properties are data, and so are a process's schemas and its example.
    found.claim('geometry', 'properties', 'inputs', 'outputs', 'example');
    // STAC's lists of credits and schemas are not the members of a collection.
    found.claim('providers', 'stac_extensions', 'summaries');
    if (!isPlain(data.assets)) return;
    found.claim('assets');
    for (const [name, asset] of Object.entries(data.assets)) {
      if (isPlain(asset) && typeof asset.href === 'string') found.link('assets', asset.href, { ...asset, name });
    }
  },

  forms({ data, declared }, warn) {
    const link = declared.find(({ rel }) =>
      rel.includes('opengis.net') ? localPart(rel) === 'execute' : rel === 'execute',
    );
    if (!link || !isPlain(data.inputs)) return [];
    const fields = Object.entries(data.inputs).map(([name, input]) => inputField(name, isPlain(input) ? input : {}));
    return impliedForm({ name: 'execute', method: 'POST', href: link.href, title: data.title, fields }, warn);
  },

  editing: ({ data }) => (data.type === 'Feature' ? FEATURE_EDITING : undefined),

  job: ({ data }) =>
    isJob(data) ? { state: STATES.get(data.status) ?? 'running', message: toText(data.message) } : undefined,
};

export function isGeoJson(data: Values): boolean {
  return (data.type === 'Feature' && 'geometry' in data) || (data.type === 'FeatureCollection' && 'features' in data);
}

function isJob(data: Values): boolean {
  return STATES.has(data.status) && ('jobID' in data || data.type === 'process');
}

/** An input may also be given by reference or with a media type, so its schema does not bind its value. */
function inputField(name: string, { title, minOccurs }: Values): Values {
  return { name: `inputs.${name}`, type: 'any', title, required: typeof minOccurs === 'number' && minOccurs > 0 };
}
