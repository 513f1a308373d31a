import type { Form, Link } from '../model/controls.js';
import { hasCode } from '../model/errors.js';
import { type Warn, Warning } from '../model/warning.js';
import { checkNoVariables, expandHref, isBrokenTemplate, requiredVariables } from '../support/href.js';
import { ExactNumber, findRounded } from '../support/json.js';
import { readLinkHeader } from '../support/link-header.js';
import { expandParts, parseTemplate, variablesOf } from '../support/uri-template.js';
import { absoluteUrl, requestUrl } from '../support/url.js';
import { NONE, type Values } from '../support/values.js';
import { toText } from './coerce.js';
import { describeLink, isSelfRel, isTemplated } from './link.js';
import type { Embedding, Reader, WrittenLink } from './reader.js';
import { RelationsBuilder, type RelationsOf } from './relations.js';
import { countEmbedded, type Source } from './source.js';

export type Relations = RelationsOf<Document>;

/** A `Source` that can read its body again with every number's digits kept. */
export interface DocumentSource extends Source {
  digits?: {
    /** Whether the body holds a number that a JavaScript number rounds. */
    areRounded(): boolean;
    readExactly(): Document;
  };
}

interface Memo {
  relations?: Relations;
  links?: readonly Link[];
  forms?: readonly Form[];
  warnings?: Map<string, Warning>;
  isInspected?: boolean;
}

/** One node of a response, read on demand. It never changes, so the cache and all its callers share it. */
export class Document {
  readonly node: unknown;
  readonly source: DocumentSource;
  readonly parent: Document | undefined;
  readonly #embedding: Embedding | undefined;
  /** Its place among the parent's embedded documents. */
  readonly #position: number;
  readonly #reader: Reader;
  #read: Memo | undefined;

  constructor(
    reader: Reader,
    node: unknown,
    source: DocumentSource,
    parent?: Document,
    embedding?: Embedding,
    position = 0,
  ) {
    this.#reader = reader;
    this.node = node;
    this.source = source;
    this.parent = parent;
    this.#embedding = embedding;
    this.#position = position;
  }

  get format(): string {
    return this.source.format ?? this.#reader.name(this.node);
  }

  /** The body does not fit its media type, and was read by its shape. */
  get isMislabelled(): boolean {
    return this.source.isMislabelled === true;
  }

  /** What the parent says about this embedded node, such as its `type`. */
  get attributes(): Values | undefined {
    return this.#embedding?.attributes;
  }

  /** The parent's link to a collection, if this copy is a member of that collection and not the link's own target. */
  get memberOf(): WrittenLink | undefined {
    return this.#embedding?.memberOf;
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

  /** Like `copyData`, with an `ExactNumber` for each number that would not be written back as it came. */
  copyExactData(): unknown {
    const exact = this.#exactTwin();
    return exact.node instanceof ExactNumber ? exact.node : exact.copyData();
  }

  get relations(): Relations {
    const read = this.#memo();
    read.relations ??= this.#collect();
    return read.relations;
  }

  get selfLink(): WrittenLink | undefined {
    return this.relations.links.find(({ rel }) => isSelfRel(rel));
  }

  get self(): string | undefined {
    const link = this.selfLink;
    return link && this.addressOf(link);
  }

  /** Where a link leads when no variable is given. Undefined if it is no URL, or names nothing without a variable. */
  addressOf(link: WrittenLink): string | undefined {
    const { href } = link;
    if (!isTemplated(link)) return isBrokenTemplate(href) ? undefined : this.#absolute(href);
    const template = parseTemplate(href);
    return template && requiredVariables(template).length === 0 ? this.#absolute(expandParts(template, {})) : undefined;
  }

  /**
   * The URL to request for an href as this document wrote it. With `params`, the href is expanded first.
   * `rewrite` and `linkBase` apply here, so a URL that a Document gave out must not come through again.
   */
  resolve(href: string, params?: Readonly<Values>): string {
    const { url: base, links } = this.source;
    const expanded = params ? expandHref(href, params, base) : href;
    return requestUrl(links?.link(expanded, base) ?? expanded, base);
  }

  /** The URL to request for one of its links. A template is expanded or refused, and never sent as it is. */
  urlOf(link: WrittenLink, params?: Readonly<Values>): string {
    if (params) return this.resolve(link.href, params);
    if (link.url !== undefined) return link.url;
    const isTemplate = isTemplated(link);
    if (!isTemplate) checkNoVariables(link.href);
    link.url = this.resolve(link.href, isTemplate ? {} : undefined);
    return link.url;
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
    if (href === undefined)
      this.#warn('BROKEN_CONTROL', `The href of the link "${link.rel}" is no URL and no template.`);
    else if (/^https?:\/\/[^/?#]*@/.test(href))
      this.#warn('SPEC_VIOLATION', `The link "${link.rel}" holds a user name or password, which is never sent.`);
    return describeLink(link, href ?? link.href);
  }

  /** The `href` of each is resolved already, unless it is a template. */
  get forms(): readonly Form[] {
    const read = this.#memo();
    read.forms ??= this.#readForms();
    return read.forms;
  }

  /** Reads every control, since a fault shows only then. */
  get warnings(): Warning[] {
    const read = this.#memo();
    if (!read.isInspected) this.#inspect();
    read.isInspected = true;
    return [...(read.warnings?.values() ?? [])];
  }

  #inspect(): void {
    if (!this.parent) this.source.inspect?.((code, message) => this.#warn(code, message));
    try {
      void [this.links, this.forms];
      const rounded = this.source.digits?.areRounded() ? findRounded(this.#exactTwin().node) : undefined;
      if (rounded) {
        const where = rounded.name === undefined ? '' : ` in "${rounded.name}"`;
        this.#warn('PRECISION_LOST', `The number ${rounded.digits}${where} was read as ${Number(rounded.digits)}.`);
      }
    } catch (error) {
      // The data of a document with too many embedded resources can still be read.
      if (!hasCode(error, 'LIMIT_EXCEEDED')) throw error;
      this.#warn('UNREAD_ITEMS', error.summary);
    }
  }

  /** The same node in a second reading of the body, which keeps digits. */
  #exactTwin(): Document {
    if (!this.parent) return this.source.digits?.readExactly() ?? this;
    return this.parent.#exactTwin().relations.embedded[this.#position] ?? this;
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

  #absolute(href: string): string | undefined {
    const { url, links } = this.source;
    return links ? links.link(href, url) : absoluteUrl(href, url);
  }

  /** A template stays as written, because it is expanded first and resolved second. */
  #locate(href: string): string | undefined {
    if (variablesOf(href).length > 0) return href;
    return isBrokenTemplate(href) ? undefined : this.#absolute(href);
  }

  #readForms(): readonly Form[] {
    const warn: Warn = (code, message) => this.#warn(code, message);
    const forms = this.#reader.forms?.(this.node, warn) ?? [];
    // HAL-FORMS: `_htarget` in the document's URL outranks the target of each of its templates.
    const isOverridable = forms.length > 0 && !this.parent && this.format === 'hal-forms';
    const override = (isOverridable && new URL(this.source.url).searchParams.get('_htarget')) || undefined;
    return forms.flatMap((form) => {
      const written = override ?? form.href;
      // An embedded item's form must never fall back to its parent's address.
      const href =
        written === undefined ? (this.self ?? (this.parent ? undefined : this.source.url)) : this.#locate(written);
      if (href !== undefined) return [{ ...form, href }];
      warn('BROKEN_CONTROL', `The action "${form.name}" has no usable target and was skipped.`);
      return [];
    });
  }

  #collect(): Relations {
    const builder = new RelationsBuilder<Document>({
      isEmbedded: this.parent !== undefined,
      warn: (code, message) => this.#warn(code, message),
      createChild: (reader, node, embedding, position) => {
        countEmbedded(this.source);
        return new Document(reader, node, this.source, this, embedding, position);
      },
    });
    this.#reader.relations(this.node, builder);
    const { linkHeader, url } = this.source;
    if (linkHeader && !this.parent) {
      const keyOf = (link: WrittenLink): string => `${link.rel} ${this.addressOf(link) ?? link.href}`;
      const inBody = new Set(builder.links.map(keyOf));
      const links = readLinkHeader(linkHeader, url, (reason) => this.#warn('BROKEN_CONTROL', reason));
      for (const link of links) if (!inBody.has(keyOf(link))) builder.link(link);
    }
    return builder.build();
  }
}
