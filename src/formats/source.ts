import { limitExceeded } from '../model/errors.js';
import type { Warn } from '../model/warning.js';
import type { FormatProblem } from './custom.js';
import type { LinkResolver } from './link-resolver.js';

/** The formats of `relway/formats`, by name. */
export type OptionalFormat = 'json-api' | 'collection-json' | 'html';

/** What the documents of one response share. */
export interface Source {
  /** The base for relative hrefs. */
  url: string;
  /** Without one, hrefs are resolved as written. */
  links?: LinkResolver | undefined;
  /** The format's name, where the media type says more than the shape does. */
  format?: string | undefined;
  linkHeader?: string | undefined;
  /** The body is in no format that can hold links. */
  isOpaque?: boolean;
  /** The node is what a user's format made of the body, not the body itself. */
  isCustom?: boolean;
  /** The body does not fit its media type, and was read by its shape. */
  isMislabelled?: boolean;
  /** The body is in a format that the client has not turned on. */
  unreadFormat?: OptionalFormat | undefined;
  /** The body is an error or in a format that is off, so that what looks like a link in its data is none. */
  hasNoConventions?: boolean;
  /** What a user's format finds in an error response. */
  readProblem?(): FormatProblem | undefined;
  /** How many more embedded documents the response may yield. */
  embeddedLeft?: number;
  /** Reports what is wrong with the body as a whole. It runs only when someone asks for warnings. */
  inspect?(warn: Warn): void;
}

/** Counts one embedded document. Each costs far more memory than the three bytes that an empty one takes in a body. */
export function countEmbedded(source: Source): void {
  if (source.embeddedLeft === undefined || source.embeddedLeft-- > 0) return;
  throw limitExceeded('bodyBytes', 'The document embeds more resources than fit in memory', source.url);
}
