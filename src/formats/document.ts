import type { Link } from '../model/controls.js';
import { hasCode } from '../model/errors.js';
import { type Warn, Warning } from '../model/warning.js';
import { ExactNumber, findRounded } from '../support/json.js';
import { isSelfRel } from '../support/rel-names.js';
import { NONE, type Values } from '../support/values.js';
import { toText } from './coerce.js';
import type { Scope } from './conventions/convention.js';
import { inferForms, inferRelations, inferSelf, mayInfer } from './conventions/index.js';
import { locateForms, mergeForms } from './document-forms.js';
import { hrefRequestUrl, linkAddress, linkRequestUrl, locateLink } from './hrefs.js';
import type { DocumentForm, Embedding, Reader, WriteShaper, WrittenLink } from './reader.js';
import { collectHeaderLinks, RelationsBuilder, type RelationsOf } from './relations.js';
import type { OptionalFormat, Source } from './source.js';

export type Relations = RelationsOf<Document>;

interface Memo {
  relations?: Relations;
  allRelations?: Relations;
  selfLink?: WrittenLink | null;
  links?: readonly Link[];
  forms?: readonly DocumentForm[];
  warnings?: Map<string, Warning>;
  isInspected?: boolean;
  exactTwin?: Document;
}

/** One node of a response, read on demand. It never changes, so the cache and all its callers share it. */
export class Document {
  readonly reader: Reader;
  readonly node: unknown;
  readonly source: Source;
  readonly parent: Document | undefined;
  readonly #embedding: Embedding | undefined;
  /** Its place among the parent's embedded documents. */
  readonly #position: number;
  #read: Memo | undefined;

  constructor(reader: Reader, node: unknown, source: Source, parent?: Document, embedding?: Embedding, position = 0) {
    this.reader = reader;
    this.node = node;
    this.source = source;
    this.parent = parent;
    this.#embedding = embedding;
    this.#position = position;
  }

  get format(): string {
    return this.source.format ?? this.reader.name(this.node);
  }

  get isMislabelled(): boolean {
    return this.source.isMislabelled;
  }

  get unreadFormat(): OptionalFormat | undefined {
    return this.source.unreadFormat;
  }

  get attributes(): Values | undefined {
    return this.#embedding?.attributes;
  }

  get memberOf(): WrittenLink | undefined {
    return this.#embedding?.memberOf;
  }

  get copyOf(): WrittenLink | undefined {
    return this.#embedding?.copyOf;
  }

  get title(): string | undefined {
    return this.reader.title?.(this.node) ?? toText(this.selfLink?.attributes.title);
  }

  get classes(): readonly string[] {
    return this.reader.classes?.(this.node) ?? NONE;
  }

  /** Its part of the body as sent, not copied. Undefined at the top of a body whose format does not give it. */
  get raw(): unknown {
    if (!this.reader.raw) return this.node;
    return this.reader.raw(this.node) ?? (this.parent ? this.copyData() : undefined);
  }

  /** Like `raw`, with an `ExactNumber` for each number that would not be written back as it came. */
  get exactRaw(): unknown {
    return this.#exactTwin().raw;
  }

  copyData(): unknown {
    return this.reader.data(this.node);
  }

  /** Like `copyData`, with an `ExactNumber` for each number that would not be written back as it came. */
  copyExactData(): unknown {
    const exact = this.#exactTwin();
    return exact.node instanceof ExactNumber ? exact.node : exact.copyData();
  }

  /** The links and embedded documents that its format or its `Link` header declares. */
  get relations(): Relations {
    const memo = this.#memo();
    if (memo.relations) return memo.relations;
    const builder = this.#builder();
    this.reader.relations(this.node, builder);
    if (!this.parent) collectHeaderLinks(this.source, builder);
    memo.relations = builder.build();
    return memo.relations;
  }

  /** `relations`, and after them those that conventions find in its data. */
  get allRelations(): Relations {
    const memo = this.#memo();
    if (memo.allRelations) return memo.allRelations;
    const { scope, relations } = this;
    memo.allRelations =
      scope && mayInfer(scope) ? inferRelations(scope, this.#builder().extend(relations), this.selfLink) : relations;
    return memo.allRelations;
  }

  /** What conventions may look at. Undefined where none applies. */
  get scope(): Scope | undefined {
    const { reader, source, parent, attributes } = this;
    const data = source.hasNoConventions ? undefined : reader.properties?.(this.node);
    if (!data) return undefined;
    return { data, source, parent, attributes, isPlain: reader.isPlain === true, declared: this.relations.links };
  }

  get rels(): string[] {
    const { byRel, unlisted } = this.allRelations;
    return unlisted ? [...byRel.keys()].filter((rel) => !unlisted.has(rel)) : [...byRel.keys()];
  }

  /** Everything embedded. Siren and HAL say what they embed, so conventions add nothing to it there. */
  get embedded(): readonly Document[] {
    return (this.reader.isPlain ? this.allRelations : this.relations).embedded;
  }

  get selfLink(): WrittenLink | undefined {
    const declared = this.relations.links.find(({ rel }) => isSelfRel(rel));
    if (declared || !this.reader.isPlain) return declared;
    const memo = this.#memo();
    if (memo.selfLink === undefined) memo.selfLink = inferSelf(this.scope) ?? null;
    return memo.selfLink ?? undefined;
  }

  get self(): string | undefined {
    const link = this.selfLink;
    return link && this.addressOf(link);
  }

  /** Where a link leads when no variable is given. Undefined if it is no URL, or names nothing without a variable. */
  addressOf(link: WrittenLink): string | undefined {
    return linkAddress(this.source, link);
  }

  /** The URL to request for an href as this document wrote it. With `params`, the href is expanded first. */
  resolve(href: string, params?: Readonly<Values>): string {
    return hrefRequestUrl(this.source, href, params);
  }

  /** The URL to request for one of its links. A template is expanded or refused, and never sent as it is. */
  urlOf(link: WrittenLink, params?: Readonly<Values>): string {
    return linkRequestUrl(this.source, link, params);
  }

  /** The template of a CURIE prefix, which an embedded node inherits. */
  curie(prefix: string): string | undefined {
    return this.relations.curies?.get(prefix) ?? this.parent?.curie(prefix);
  }

  get links(): readonly Link[] {
    const memo = this.#memo();
    memo.links ??= Object.freeze(this.allRelations.links.map((link) => this.describe(link)));
    return memo.links;
  }

  describe(link: WrittenLink): Link {
    return locateLink(this.source, link, this.#warner());
  }

  /** The `href` of each is resolved already, unless it is a template. */
  get forms(): readonly DocumentForm[] {
    const memo = this.#memo();
    if (memo.forms) return memo.forms;
    const warn = this.#warner();
    const declared = locateForms(this.reader.forms?.(this.node, warn) ?? NONE, this, warn);
    const { links } = this.reader.isPlain ? this.allRelations : this.relations;
    memo.forms = mergeForms(declared, locateForms(inferForms(this.scope, links, warn), this, warn));
    return memo.forms;
  }

  /** The same document with more forms, whose targets are resolved already. */
  withForms(forms: readonly DocumentForm[]): Document {
    const document = new Document(this.reader, this.node, this.source, this.parent, this.#embedding, this.#position);
    document.#read = { ...this.#memo(), forms: mergeForms(this.forms, forms) };
    document.#read.warnings = new Map(this.#memo().warnings);
    return document;
  }

  /** How its format wraps the values of a write, if it does. */
  get shaper(): WriteShaper | undefined {
    return this.reader.shaper?.(this.node);
  }

  /** The body for a write that has no form, if its format wraps values. */
  shapeWrite(method: string, values: Values): { type: string; body: unknown } | undefined {
    const { shaper } = this;
    return shaper && { type: shaper.type, body: shaper.forForm(method, NONE)(values) };
  }

  /** Reads every declared control, since a fault shows only then. */
  get warnings(): Warning[] {
    const memo = this.#memo();
    if (!memo.isInspected) this.#inspect(this.#warner());
    memo.isInspected = true;
    return [...(memo.warnings?.values() ?? [])];
  }

  #inspect(warn: Warn): void {
    if (!this.parent) this.source.inspect(warn);
    try {
      for (const link of this.relations.links) this.describe(link);
      void this.forms;
      const twin = this.source.body?.hasRoundedNumber ? this.#exactTwin() : undefined;
      const rounded = twin && findRounded(twin.raw ?? twin.copyData());
      const where = rounded?.name === undefined ? '' : ` in "${rounded.name}"`;
      if (rounded)
        warn('PRECISION_LOST', `The number ${rounded.digits}${where} was read as ${Number(rounded.digits)}.`);
    } catch (error) {
      // The data of a document with too many embedded resources can still be read.
      if (!hasCode(error, 'LIMIT_EXCEEDED')) throw error;
      warn('UNREAD_ITEMS', error.summary);
    }
  }

  /** The same node in a second reading of the body, which keeps digits. */
  #exactTwin(): Document {
    if (this.parent) {
      const parent = this.parent.#exactTwin();
      return parent.relations.embedded[this.#position] ?? parent.allRelations.embedded[this.#position] ?? this;
    }
    const { reader, source } = this;
    const memo = this.#memo();
    if (memo.exactTwin) return memo.exactTwin;
    const exact = this.node === undefined ? undefined : source.body?.parseExactly();
    memo.exactTwin = exact === undefined ? this : new Document(reader, reader.fromJson?.(exact) ?? exact, source);
    return memo.exactTwin;
  }

  #memo(): Memo {
    if (this.#read) return this.#read;
    const memos = this.parent && this.reader.shared;
    this.#read = memos?.get(this.node) ?? {};
    memos?.set(this.node, this.#read);
    return this.#read;
  }

  #warner(): Warn {
    return (code, message) => {
      const memo = this.#memo();
      memo.warnings ??= new Map();
      if (!memo.warnings.has(message)) memo.warnings.set(message, new Warning(code, message));
    };
  }

  #builder(): RelationsBuilder<Document> {
    return new RelationsBuilder<Document>({
      isEmbedded: this.parent !== undefined,
      warn: this.#warner(),
      createChild: (reader, node, embedding, position) => {
        this.source.countEmbedded();
        return new Document(reader, node, this.source, this, embedding, position);
      },
    });
  }
}
