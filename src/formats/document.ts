import type { Form, Link } from '../model/controls.js';
import { type Warn, Warning } from '../model/warning.js';
import { expandParts, parseTemplate, variablesOf } from '../support/uri-template.js';
import { absoluteUrl } from '../support/url.js';
import { append, NONE, type Values } from '../support/values.js';
import { toText } from './coerce.js';
import { describeLink, isTemplated } from './link.js';
import { readLinkHeader } from './link-header.js';
import type { Reader, WrittenLink } from './reader.js';

/** What the documents of one response share. */
export interface Source {
  /** The base for relative hrefs. */
  url: string;
  /** The format's name, where the media type says more than the shape does. */
  format?: string | undefined;
  linkHeader?: string | undefined;
  /** The body is in no format that can hold links. */
  isOpaque?: boolean;
  /** The node is what a user's format made of the body, not the body itself. */
  isCustom?: boolean;
}

export interface Relations {
  /** Everything under each rel as written, in document order. */
  byRel: Map<string, (WrittenLink | Document)[]>;
  links: WrittenLink[];
  embedded: Document[];
  curies: Map<string, string> | undefined;
}

interface Memo {
  relations?: Relations;
  links?: readonly Link[];
  forms?: readonly Form[];
  warnings?: Map<string, Warning>;
}

/** One node of a response, read on demand. It never changes, so the cache and all its callers share it. */
export class Document {
  readonly node: unknown;
  readonly source: Source;
  readonly parent: Document | undefined;
  /** What the parent says about this embedded node, such as its `type`. */
  readonly attributes: Values | undefined;
  readonly #reader: Reader;
  #read: Memo | undefined;

  constructor(reader: Reader, node: unknown, source: Source, parent?: Document, attributes?: Values) {
    this.#reader = reader;
    this.node = node;
    this.source = source;
    this.parent = parent;
    this.attributes = attributes;
  }

  get format(): string {
    return this.source.format ?? this.#reader.name(this.node);
  }

  get title(): string | undefined {
    return this.#reader.title?.(this.node) ?? toText(this.selfLink?.attributes.title);
  }

  get classes(): readonly string[] {
    return this.#reader.classes?.(this.node) ?? NONE;
  }

  copyData(): unknown {
    return this.#reader.data(this.node);
  }

  get relations(): Relations {
    const read = this.#memo();
    read.relations ??= this.#collect();
    return read.relations;
  }

  get selfLink(): WrittenLink | undefined {
    return this.relations.links.find(({ rel }) => rel.length === 4 && rel.toLowerCase() === 'self');
  }

  get self(): string | undefined {
    const link = this.selfLink;
    return link && this.addressOf(link);
  }

  /** Where a link leads when no variable is given. */
  addressOf(link: WrittenLink): string | undefined {
    const template = isTemplated(link) ? parseTemplate(link.href) : undefined;
    return absoluteUrl(template ? expandParts(template, {}) : link.href, this.source.url);
  }

  /** The template of a CURIE prefix, which an embedded node inherits. */
  curie(prefix: string): string | undefined {
    return this.relations.curies?.get(prefix) ?? this.parent?.curie(prefix);
  }

  get links(): readonly Link[] {
    const read = this.#memo();
    read.links ??= Object.freeze(this.relations.links.map((link) => this.describe(link)));
    return read.links;
  }

  describe(link: WrittenLink): Link {
    const href = this.#locate(link.href);
    if (href === undefined) this.#warn('BROKEN_CONTROL', `The href of the link "${link.rel}" is not a URL.`);
    return describeLink(link, href ?? link.href);
  }

  get forms(): readonly Form[] {
    const read = this.#memo();
    read.forms ??= this.#readForms();
    return read.forms;
  }

  /** Reads every control, since a fault shows only then. */
  get warnings(): Warning[] {
    void [this.links, this.forms];
    return [...(this.#memo().warnings?.values() ?? [])];
  }

  #memo(): Memo {
    this.#read ??= {};
    return this.#read;
  }

  #warn(...[code, message]: Parameters<Warn>): void {
    const read = this.#memo();
    read.warnings ??= new Map();
    if (!read.warnings.has(message)) read.warnings.set(message, new Warning(code, message));
  }

  /** A template stays as written, because it is expanded first and resolved second. */
  #locate(href: string): string | undefined {
    return variablesOf(href).length > 0 ? href : absoluteUrl(href, this.source.url);
  }

  #readForms(): readonly Form[] {
    const warn: Warn = (code, message) => this.#warn(code, message);
    return (this.#reader.forms?.(this.node, warn) ?? []).flatMap((form) => {
      // An embedded item's form must never fall back to its parent's address.
      const written = form.href ?? this.self ?? (this.parent ? undefined : this.source.url);
      const href = written === undefined ? undefined : this.#locate(written);
      if (href !== undefined) return [{ ...form, href }];
      warn('BROKEN_CONTROL', `The action "${form.name}" has no usable target and was skipped.`);
      return [];
    });
  }

  #collect(): Relations {
    const found: Relations = { byRel: new Map(), links: [], embedded: [], curies: undefined };
    const addLink = (link: WrittenLink): void => {
      found.links.push(link);
      append(found.byRel, link.rel, link);
    };
    this.#reader.relations(this.node, {
      link: addLink,
      embed: (rels, node, reader, attributes) => {
        const child = new Document(reader, node, this.source, this, attributes);
        found.embedded.push(child);
        for (const rel of rels.length > 1 ? new Set(rels) : rels) append(found.byRel, rel, child);
      },
      curie: (prefix, template) => {
        found.curies = (found.curies ?? new Map()).set(prefix, template);
      },
      warn: (code, message) => this.#warn(code, message),
    });
    const { linkHeader } = this.source;
    if (linkHeader && !this.parent) {
      const isRepeat = (link: WrittenLink): boolean =>
        found.links.some((other) => other.rel === link.rel && this.addressOf(other) === this.addressOf(link));
      readLinkHeader(linkHeader)
        .filter((link) => !isRepeat(link))
        .forEach(addLink);
    }
    return found;
  }
}
