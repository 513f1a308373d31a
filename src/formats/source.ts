import { limitExceeded } from '../model/errors.js';
import type { Warn } from '../model/warning.js';
import type { Body } from './body.js';
import type { FormatProblem } from './custom.js';
import type { LinkResolver } from './link-resolver.js';

/** The formats of `relway/formats`, by name. */
export type OptionalFormat = 'json-api' | 'collection-json' | 'html';

/** What the documents of one response share. `readDocument` fills it in, and after that only its count changes. */
export class Source {
  /** The base for relative hrefs. */
  readonly url: string;
  /** Without one, hrefs are resolved as written. */
  readonly links: LinkResolver | undefined;
  readonly linkHeader: string | undefined;
  /** The format's name, where the media type says more than the shape does. */
  format: string | undefined;
  /** The body is in no format that can hold links. */
  isOpaque = false;
  /** The node is what a user's format made of the body, not the body itself. */
  isCustom = false;
  /** The body does not fit its media type, and was read by its shape. */
  isMislabelled = false;
  /** The body is in a format that the client has not turned on. */
  unreadFormat: OptionalFormat | undefined;
  /** The body is an error or in a format that is off, so that what looks like a link in its data is none. */
  hasNoConventions = false;
  /** What a user's format finds in an error response. */
  readProblem: (() => FormatProblem | undefined) | undefined;
  readonly body: Body | undefined;
  #embeddedLeft: number;

  constructor(url: string, body?: Body, links?: LinkResolver) {
    this.url = url;
    this.links = links;
    this.body = body;
    this.linkHeader = body?.headers.link;
    this.#embeddedLeft = body?.maxEmbedded ?? 0;
  }

  /** Counts one embedded document. Each costs far more memory than the three bytes that an empty one takes in a body. */
  countEmbedded(): void {
    if (this.#embeddedLeft-- > 0) return;
    throw limitExceeded('bodyBytes', 'The document embeds more resources than fit in memory', this.url);
  }

  /** Reports what is wrong with the body as a whole. */
  inspect(warn: Warn): void {
    const { url, body } = this;
    if (this.format === 'text') body?.decode();
    if (body?.encodingFault) warn('BAD_ENCODING', `The body of ${url} ${body.encodingFault}.`);
    if (this.isMislabelled && !this.isOpaque)
      warn(
        'SPEC_VIOLATION',
        `The body of ${url} is not ${body?.mediaType}, as its label says, and was read by its shape.`,
      );
  }
}
