import type { Field } from '../model/controls.js';
import type { Fault } from '../model/errors.js';

/**
 * A media type to read, for the `formats` option. It outranks a built-in reader of the same type.
 *
 * @example
 * ```ts
 * import type { Format } from 'relway';
 *
 * const uriList: Format = {
 *   name: 'uri-list',
 *   mediaTypes: ['text/uri-list'],
 *   read: ({ text }) => ({ links: (text().match(/^[^#\s].*$/gm) ?? []).map((href) => ({ rel: 'item', href })) }),
 * };
 * ```
 */
export interface Format {
  /** Becomes `resource.format`. */
  name: string;
  /** They are added to `Accept`. A write that `write` shapes is sent as the first. */
  mediaTypes: readonly string[];
  /**
   * Its place in `Accept`: `first` of all, `equal` to Siren and HAL-FORMS but after them, or `last`, below plain JSON.
   * @defaultValue `'first'`
   */
  preference?: 'first' | 'equal' | 'last';
  /**
   * Judges a body by its shape. It is asked about the format's own media types, where `false` declines the body,
   * and about JSON whose media type names no format, where `true` claims it.
   */
  matches?(source: FormatSource): boolean;
  /** What it throws becomes `MALFORMED_DOCUMENT`. */
  read(source: FormatSource): Representation;
  /** Gives the JSON body for a write from one of its resources. What it throws becomes `INVALID_FORM`. */
  write?(write: FormatWrite): unknown;
  /** Reads an error response. What it gives outranks what relway finds for `error.problem`. */
  readProblem?(source: FormatSource): FormatProblem | undefined;
}

/** A response, for a `Format` to read. */
export interface FormatSource {
  url: string;
  mediaType: string;
  status: number;
  /** Names are in lower case. */
  headers: Readonly<Record<string, string>>;
  /** A copy of the body, decompressed. */
  bytes(): Uint8Array;
  /** The body decoded by its charset. */
  text(): string;
  /** The body parsed within the client's limits, with large integers as `bigint`. It is parsed once. */
  json(): unknown;
}

/**
 * What a `Format` found in a body. Hrefs may be relative or templates.
 * Each member is read only when a caller needs it, so a getter can put off the work.
 */
export interface Representation {
  data?: unknown;
  /** Its part of the body as it was sent, for `resource.raw`. */
  raw?: unknown;
  title?: string;
  classes?: readonly string[];
  links?: readonly { rel: string; href: string; [attribute: string]: unknown }[];
  actions?: readonly FormatAction[];
  embedded?: readonly (Representation & { rel: string })[];
  /** Like `links` and `embedded`, for a rel that has both, or is a list, or whose resources refer to each other. */
  relations?: readonly FormatRelation[];
  /** A sentence for each control that had to be skipped. Each becomes a `BROKEN_CONTROL` warning. */
  skipped?: readonly string[];
}

/** A rel with its link, its embedded copies, or both. */
export interface FormatRelation {
  rel: string;
  href?: string | undefined;
  /** The same object may appear under many rels, and in a cycle. Its controls are read once. */
  resources?: readonly Representation[] | undefined;
  /**
   * `href` leads to a collection, and `resources` are its members. With no `href`, this is a list of the page.
   * When it is not set, `href` and the one resource are the same thing.
   */
  isList?: boolean | undefined;
}

/** A form that a `Format` found. */
export interface FormatAction {
  name: string;
  href: string;
  /** @defaultValue `GET` */
  method?: string;
  /** @defaultValue `application/x-www-form-urlencoded` */
  type?: string;
  title?: string;
  fields?: readonly FormatField[];
  /** The server may take fields that `fields` does not list, so other values are sent too. */
  isOpen?: boolean;
  /** The format implies the form, and the server did not describe it. `discover()` may replace it. */
  isImplied?: boolean;
}

/** One input. Radios and checkboxes that share a name become one field, as in HTML. */
export type FormatField = Partial<Omit<Field, 'choicesLink' | 'minItems' | 'maxItems'>> & {
  name: string;
  checked?: boolean;
  options?: readonly { value: unknown; title?: string; selected?: boolean; disabled?: boolean }[];
};

/** A write for a `Format` to shape: a form of its media type, or a `send` that names no type. */
export interface FormatWrite {
  method: string;
  /** The values by field name. */
  values: Record<string, unknown>;
  /** The form's fields. A `send` has none. */
  fields: readonly Field[];
  /** What `read` gave for the resource that the write is made from. */
  resource: Representation;
}

/** What a `Format` found in an error response. */
export interface FormatProblem {
  title?: string | undefined;
  detail?: string | undefined;
  code?: string | number | undefined;
  faults?: readonly Fault[] | undefined;
}
