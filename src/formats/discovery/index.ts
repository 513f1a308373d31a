import type { Warn } from '../../model/warning.js';
import { essenceOf, isJsonType } from '../../support/http-syntax.js';
import { before } from '../../support/url.js';
import { isPlain } from '../../support/values.js';
import { creationTypeOf, editingOf } from '../conventions/index.js';
import { isGeoJson } from '../conventions/ogc.js';
import type { Document } from '../document.js';
import { readForm } from '../form.js';
import type { DocumentForm, WrittenLink } from '../reader.js';
import { type Input, readJsonSchema } from './json-schema.js';
import { readOptionsBody } from './options.js';

/** What the server has said about a resource outside its document. */
export interface Descriptions {
  /** The URL to which OPTIONS was sent, and to which the forms go. */
  url: string;
  /** The `Allow` header. */
  allow?: string | undefined;
  /** The `Accept-Patch` header. */
  acceptPatch?: string | undefined;
  /** The answer to OPTIONS. */
  options?: Document | undefined;
  /** What `schemaLinkOf` led to. */
  schema?: Document | undefined;
}

const NAMES = { POST: 'create', PUT: 'update', PATCH: 'patch', DELETE: 'delete' } as const;
type Method = keyof typeof NAMES;

/** The link that may lead to a JSON Schema for the document or its members. */
export function schemaLinkOf(document: Document): WrittenLink | undefined {
  const mayBeSchema = ({ attributes: { type } }: WrittenLink): boolean =>
    typeof type !== 'string' || isJsonType(essenceOf(type));
  const links = document.allRelations.links.filter(mayBeSchema);
  const under = (wanted: string): WrittenLink | undefined => links.find(({ rel }) => rel.toLowerCase() === wanted);
  return under('describedby') ?? under('profile');
}

/** The same document, with a form for each write that the server allows. A form that it declares keeps its name. */
export function withDiscoveredForms(document: Document, descriptions: Descriptions): Document {
  const { url, options, schema } = descriptions;
  // In OData and FHIR, the protocol itself says that a POST to a collection creates. Their queries are for reading.
  const hasStandardCreate = creationTypeOf(document) !== undefined;
  const href = hasStandardCreate ? before('?', url) : url;
  const allow = descriptions.allow ?? (hasStandardCreate ? 'POST' : '');
  const described = readOptionsBody(options?.raw);
  // An OGC schema describes a feature's properties, and not the feature that is sent.
  const fromSchema = isFeature(document) ? undefined : readJsonSchema(schema?.raw);
  const allowed = new Set([...allow.toUpperCase().split(/\s*,\s*/), ...described.methods]);

  const forms = (Object.keys(NAMES) as Method[])
    .filter((method) => allowed.has(method) && !(method === 'POST' && described.postsUpdate))
    .flatMap((method): DocumentForm[] => {
      const inputs = described.inputs.get(method) ?? (method === 'DELETE' ? [] : fromSchema);
      const fields = method === 'PATCH' ? inputs?.map((input) => ({ ...input, required: false })) : inputs;
      const type = method === 'DELETE' ? undefined : typeFor(document, method, fields, descriptions);
      const spelled = { name: NAMES[method], href, type, fields, defaultType: 'application/json' };
      return readForm({ method }, spelled, ignore).map((form) => {
        const shape = type === document.shaper?.type ? document.shaper?.forForm(method, form.fields) : undefined;
        return {
          ...form,
          href,
          isDiscovered: true,
          ...(shape && { shape }),
          ...(!fields && { isOpen: true, isImplied: true }),
        };
      });
    });
  return document.withForms(forms);
}

const ignore: Warn = () => {};

function isFeature({ scope }: Document): boolean {
  return scope !== undefined && isGeoJson(scope.data);
}

function typeFor(
  document: Document,
  method: Method,
  inputs: Input[] | undefined,
  { acceptPatch }: Descriptions,
): string {
  if (document.shaper) return document.shaper.type;
  if (isFeature(document)) return method === 'PATCH' ? MERGE_PATCH : 'application/geo+json';
  if (method === 'PATCH' && acceptPatch?.includes(MERGE_PATCH)) return MERGE_PATCH;
  if (inputs?.some(({ type, required }) => type === 'file' && required)) return 'multipart/form-data';
  if (isPlain(document.node) && '@context' in document.node && '@id' in document.node)
    return method === 'PATCH' ? MERGE_PATCH : 'application/ld+json';
  return editingOf(document)?.type ?? 'application/json';
}

const MERGE_PATCH = 'application/merge-patch+json';
