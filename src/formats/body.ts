import type { Bytes, HttpResponse } from '../model/message.js';
import { essenceOf } from '../support/http-syntax.js';
import { type DecodedText, decodeBody } from '../support/text.js';
import { parseJson } from './parse-json.js';

export interface BodyLimits {
  depth: number;
  bodyBytes?: number;
}

// A body's bytes bound its memory poorly when its values are tiny, so the values are counted too.
// The counts grow with `limits.bodyBytes`, and at its default keep a document within a 512 MB heap.
const DEFAULT_BODY_BYTES = 64 * 1024 * 1024;
const BYTES_PER_CONTAINER = 16;
const BYTES_PER_EMBEDDED = 64;

/** A response's body, decoded and parsed on demand. It keeps no text, since a cached Document keeps it alive. */
export class Body {
  readonly url: string;
  readonly mediaType: string;
  readonly bytes: Uint8Array;
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly #limits: BodyLimits;

  constructor({ status, headers, body }: HttpResponse, url: string, limits: BodyLimits) {
    this.url = url;
    this.bytes = body;
    this.status = status;
    this.headers = headers;
    this.mediaType = essenceOf(headers['content-type']);
    this.#limits = limits;
  }

  /** The most embedded resources that the body may yield. */
  get maxEmbedded(): number {
    return Math.floor(this.#budget / BYTES_PER_EMBEDDED);
  }

  decode(): DecodedText {
    return decodeBody(this.bytes, this.headers['content-type']);
  }

  parse(text = this.decode().text): unknown {
    const { url, mediaType } = this;
    const maxContainers = Math.floor(this.#budget / BYTES_PER_CONTAINER);
    return parseJson(text, { url, mediaType, maxDepth: this.#limits.depth, maxContainers });
  }

  get #budget(): number {
    return Math.max(this.#limits.bodyBytes ?? 0, DEFAULT_BODY_BYTES);
  }
}

export function copyBytes(bytes: Uint8Array): Bytes {
  return new Uint8Array(bytes);
}
