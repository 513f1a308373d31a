import type { FormatAction, FormatField, FormatRelation, FormatSource, Representation } from '../../formats/custom.js';
import { isJsonObject } from '../../support/json.js';
import { hrefWithin, pathOf } from '../../support/url.js';
import { asList, type Values } from '../../support/values.js';
import { hrefOf, type Links, linksOf, MEDIA_TYPE } from './links.js';

const REVISION = /\?resourceVersion=id(?::|%3A)\d+$/;

/** A resource object or a resource identifier. */
export function isIdentified(value: unknown): value is Values & { type: string } {
  return isJsonObject(value) && typeof value.type === 'string' && (value.id ?? value.lid) !== undefined;
}

/** The resource objects of one response, primary and included. Each exists once, however often it is referred to. */
export class Compound {
  readonly source: FormatSource;
  readonly primary: ResourceObject[];
  readonly #included: unknown;
  #byType: Map<string, Map<string, ResourceObject>> | undefined;

  constructor(source: FormatSource, data: unknown, included: unknown) {
    this.source = source;
    this.primary = asList(data)
      .filter(isIdentified)
      .map((raw) => new ResourceObject(raw, this));
    this.#included = included;
  }

  find(identifier: Values): ResourceObject | undefined {
    return this.#index().get(String(identifier.type))?.get(keyOf(identifier));
  }

  all(): ResourceObject[] {
    return [...this.#index().values()].flatMap((byId) => [...byId.values()]);
  }

  /** Whether the response's `Allow` header, if it has one, names a method. It is about the URL that was asked for. */
  allows(method: string): boolean {
    const { allow } = this.source.headers;
    return allow === undefined || allow.toUpperCase().includes(method);
  }

  #index(): Map<string, Map<string, ResourceObject>> {
    if (this.#byType) return this.#byType;
    const byType = new Map<string, Map<string, ResourceObject>>();
    const included = asList(this.#included)
      .filter(isIdentified)
      .map((raw) => new ResourceObject(raw, this));
    // Primary data may be mere identifiers of what is included, so the included object is the one to keep.
    for (const resource of [...this.primary, ...included]) {
      const byId = byType.get(resource.raw.type) ?? new Map();
      byType.set(resource.raw.type, byId.set(keyOf(resource.raw), resource));
    }
    this.#byType = byType;
    return byType;
  }
}

function keyOf({ id, lid }: Values): string {
  return String(id ?? `lid:${lid}`);
}

/** One resource object. Each member is worked out only when relway asks for it. */
export class ResourceObject implements Representation {
  readonly raw: Values & { type: string };
  readonly compound: Compound;

  constructor(raw: Values & { type: string }, compound: Compound) {
    this.raw = raw;
    this.compound = compound;
  }

  get attributes(): Values {
    return isJsonObject(this.raw.attributes) ? this.raw.attributes : {};
  }

  get relationships(): [string, Values][] {
    const { relationships } = this.raw;
    return Object.entries(isJsonObject(relationships) ? relationships : {}).filter((entry): entry is [string, Values] =>
      isJsonObject(entry[1]),
    );
  }

  get data(): Values {
    const { type, id, meta } = this.raw;
    return meta === undefined ? { type, id, ...this.attributes } : { type, id, meta, ...this.attributes };
  }

  get classes(): string[] {
    return [this.raw.type];
  }

  get self(): string | undefined {
    const { links, type, id } = this.raw;
    const { url } = this.compound.source;
    const written = hrefOf(isJsonObject(links) ? links.self : undefined);
    // Drupal's link names the present revision, on which `refresh()` would stay after the next write.
    if (written !== undefined) return url.includes('resourceVersion=') ? written : written.replace(REVISION, '');
    if (id === undefined || /^\.{0,2}$/.test(String(id))) return undefined;
    // The specification recommends `/{type}/{id}`. That is only relied on for a member of the collection of that name.
    const collection = pathOf(url).replace(/\/$/, '').split('/').at(-1)?.toLowerCase();
    const isRelationshipUrl = pathOf(url).includes('/relationships/');
    const isNamed = collection === type.toLowerCase() || collection === `${type.toLowerCase()}s`;
    return isNamed && !isRelationshipUrl ? hrefWithin(url, String(id)) : undefined;
  }

  get links(): Links {
    const links = linksOf(this.raw.links);
    const href = this.self;
    const written = links.find(({ rel }) => rel === 'self');
    if (href === undefined || href === written?.href) return links;
    return [{ ...written, rel: 'self', href }, ...links.filter((link) => link !== written)];
  }

  get relations(): FormatRelation[] {
    // An empty to-one relationship is no rel, like any link that is null.
    const filled = this.relationships.filter(([, { data }]) => data !== null);
    return filled.map(([rel, relationship]) => this.#relation(rel, relationship));
  }

  get actions(): FormatAction[] {
    const { self } = this;
    return self === undefined ? [] : this.actionsAt(self);
  }

  /** JSON:API has no forms, but says how every resource is changed and deleted. */
  actionsAt(href: string): FormatAction[] {
    return [
      { name: 'update', method: 'PATCH', href, type: MEDIA_TYPE, fields: this.fields, isOpen: true, isImplied: true },
      { name: 'delete', method: 'DELETE', href, isImplied: true },
    ];
  }

  /** The fields that it has now. The value of each says only roughly what the server takes. */
  get fields(): FormatField[] {
    const typeOf = (value: unknown): string =>
      ({ number: 'number', boolean: 'boolean' })[typeof value as string] ?? 'any';
    return [
      ...Object.entries(this.attributes).map(([name, value]) => ({ name, type: typeOf(value) })),
      ...this.relationships.map(([name, { data }]) => ({
        name,
        type: 'any',
        classes: ['relationship'],
        multiple: Array.isArray(data),
      })),
    ];
  }

  #relation(rel: string, { data, links }: Values): FormatRelation {
    const { related, next } = isJsonObject(links) ? links : ({} as Values);
    const href = hrefOf(related);
    const identifiers = asList(data).filter(isIdentified);
    const found = identifiers.map((identifier) => this.compound.find(identifier));
    // Without linkage, nothing says whether the link leads to one resource or to many.
    const isList = data === undefined || Array.isArray(data);
    if (href === undefined) {
      // With no link, an identifier is all that can be known of a resource that is not included.
      const resources = identifiers.map((raw, index) => found[index] ?? { raw, data: { type: raw.type, id: raw.id } });
      return { rel, resources };
    }
    const isComplete = !found.includes(undefined) && hrefOf(next) === undefined;
    return { rel, href, isList, resources: isComplete ? (found as ResourceObject[]) : undefined };
  }
}
