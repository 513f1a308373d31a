import type { Bytes, HttpResponse } from '../model/message.js';
import { essenceOf } from '../support/http-syntax.js';
import { hasRoundedNumber, parseExact } from '../support/json.js';
import { decodeBody } from '../support/text.js';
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
  /** What had to be guessed or replaced, once the body has been decoded. */
  encodingFault: string | undefined;
  readonly #limits: BodyLimits;
  #isJson = false;
  #hasRounded: boolean | undefined;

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

  decode(): string {
    const { text, fault } = decodeBody(this.bytes, this.headers['content-type']);
    this.encodingFault = fault;
    return text;
  }

  parse(text = this.decode()): unknown {
    const { url, mediaType } = this;
    const maxContainers = Math.floor(this.#budget / BYTES_PER_CONTAINER);
    const value = parseJson(text, { url, mediaType, maxDepth: this.#limits.depth, maxContainers });
    this.#isJson = true;
    return value;
  }

  /** Parses it again, keeping every number's digits. Undefined if it was never parsed as JSON. */
  parseExactly(): unknown {
    return this.#isJson ? parseExact(this.decode()) : undefined;
  }

  /** Whether parsing it has rounded a number. */
  get hasRoundedNumber(): boolean {
    this.#hasRounded ??= this.#isJson && hasRoundedNumber(this.decode());
    return this.#hasRounded;
  }

  get #budget(): number {
    return Math.max(this.#limits.bodyBytes ?? 0, DEFAULT_BODY_BYTES);
  }
}

export function copyBytes(bytes: Uint8Array): Bytes {
  return new Uint8Array(bytes);
}
