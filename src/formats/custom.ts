import type { Field } from '../model/controls.js';
import { asList, type Values } from '../support/values.js';

/** A media type to read, for the `formats` option. It outranks a built-in reader of the same type. */
export interface Format {
  /** Becomes `resource.format`. */
  name: string;
  /** They are added to the front of `Accept`. */
  mediaTypes: readonly string[];
  /** What it throws becomes `MALFORMED_DOCUMENT`. */
  read(source: FormatSource): Representation;
}

/** A response body, for a `Format` to read. */
export interface FormatSource {
  url: string;
  mediaType: string;
  /** A copy of the body, decompressed. */
  bytes(): Uint8Array;
  /** The body decoded by its charset. */
  text(): string;
  /** The body parsed within the client's limits, with large integers as `bigint`. */
  json(): unknown;
}

/** What a `Format` found in a body. Hrefs may be relative or templates. */
export interface Representation {
  data?: unknown;
  title?: string;
  classes?: readonly string[];
  links?: readonly { rel: string; href: string; [attribute: string]: unknown }[];
  actions?: readonly {
    name: string;
    href: string;
    /** @defaultValue `GET` */
    method?: string;
    /** @defaultValue `application/x-www-form-urlencoded` */
    type?: string;
    title?: string;
    fields?: readonly (Partial<Omit<Field, 'choicesLink' | 'minItems' | 'maxItems'>> & { name: string })[];
  }[];
  embedded?: readonly (Representation & { rel: string })[];
}

/** Siren can say all that a representation does, so a user's format gets the Siren reader's tolerance. */
export function toSirenNode(representation: Representation & { rel?: string }): Values {
  const { rel, data, title, classes, links, actions, embedded } = representation;
  const entities = (asList(embedded) as Representation[]).map(toSirenNode);
  return { rel, properties: data, title, class: classes, links, actions, entities };
}
