import type { FormatAction, FormatField, FormatRelation, FormatSource, Representation } from '../../formats/custom.js';
import { before, hrefWithin } from '../../support/url.js';
import { isPlain, type Values } from '../../support/values.js';
import { Compound, isIdentified, type ResourceObject } from './compound.js';
import { type Links, linksOf, MEDIA_TYPE } from './links.js';

/** Enough members to learn a collection's fields from. */
const SAMPLES = 20;

/** A whole response: one resource, a collection, or neither. */
export class TopLevel implements Representation {
  readonly raw: Values;
  readonly compound: Compound;
  /** The primary data, if it is one resource. */
  readonly single: ResourceObject | undefined;
  #members: ResourceObject[] | undefined;

  constructor(raw: Values, source: FormatSource) {
    this.raw = raw;
    this.compound = new Compound(source, raw.data, raw.included);
    const [first] = isIdentified(raw.data) ? this.compound.primary : [];
    this.single = first && this.#whole(first);
  }

  get data(): unknown {
    const { data, meta, errors } = this.raw;
    if (this.single) return meta === undefined ? this.single.data : { meta, ...this.single.data };
    return { ...(isPlain(data) && data), ...(meta !== undefined && { meta }), ...(errors !== undefined && { errors }) };
  }

  get classes(): string[] {
    return this.single?.classes ?? [];
  }

  get links(): Links {
    const { data, links } = this.raw;
    if (this.single) {
      // The top-level `self` is the URL that was asked for, which may be a relationship's.
      const own = this.single.links;
      return [...own, ...linksOf(links).filter(({ rel }) => !own.some((link) => link.rel === rel))];
    }
    // Django's root is `{ data: { name: url } }`.
    const entries = linksOf(data).filter(({ href }) => /^https?:\/\/\S+$/.test(href));
    return [...linksOf(links), ...entries];
  }

  get relations(): FormatRelation[] {
    if (!Array.isArray(this.raw.data)) return this.single?.relations ?? [];
    this.#members ??= this.compound.primary.map((member) => this.#whole(member));
    return [{ rel: 'item', resources: this.#members, isList: true }];
  }

  get skipped(): string[] {
    const { data } = this.raw;
    const count = Array.isArray(data) ? data.length - this.compound.primary.length : 0;
    return count > 0 ? [`${count} of the members of "data" have no type and id, and were skipped.`] : [];
  }

  get actions(): FormatAction[] {
    const { compound, single } = this;
    const { url, status, headers } = compound.source;
    // A write to a relationship's URL changes the relationship, and not the resources in it.
    if (url.includes('/relationships/')) return [];
    if (single && status === 201) {
      const href = single.self ?? headers.location;
      return href === undefined ? [] : single.actionsAt(href);
    }
    if (single) {
      const href = single.self ?? hrefWithin(url);
      const isAskedUrl = single.self === undefined || before('?', url).endsWith(href);
      return single.actionsAt(href).filter(({ method = '' }) => !isAskedUrl || compound.allows(method));
    }
    if (!Array.isArray(this.raw.data) || !compound.allows('POST')) return [];
    const fields = new Map<string, FormatField>();
    for (const member of compound.primary.slice(0, SAMPLES))
      for (const field of member.fields) fields.set(field.name, field);
    return [
      {
        name: 'create',
        method: 'POST',
        href: hrefWithin(url),
        type: MEDIA_TYPE,
        fields: [...fields.values()],
        isOpen: true,
        isImplied: true,
      },
    ];
  }

  /** The primary data of a relationship's URL only identifies resources, which may be included. */
  #whole(member: ResourceObject): ResourceObject {
    return member.raw.attributes || !this.raw.included ? member : (this.compound.find(member.raw) ?? member);
  }
}
