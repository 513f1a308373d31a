import { asUtf8, textOf } from '../body.js';
import { contentTypeOf, mapHeaders, type ResponseMessage } from '../message.js';

export const LOOPBACK = String.raw`localhost|127\.0\.0\.1|\[::1\]`;
const IS_LOOPBACK = new RegExp(`^(?:${LOOPBACK})$`);
// The slashes before a host may be escaped for JSON.
const HOST_IN_A_URL = /(?<=\/\/|\\\/\\\/)(?:[\w.-]+|\[[\da-f:]+\])(?::\d+)?/gi;

/** A text without the hosts and ports of the URLs in it, which may differ between a recording and its replay. */
export const withoutHosts = (text: string): string => (text.includes('/') ? text.replace(HOST_IN_A_URL, '') : text);

/** Pairs each live origin with a recorded one, because a test's server seldom gets the same port twice. */
export class Origins {
  readonly #recorded: URL[];
  readonly #liveByRecorded = new Map<string, string>();
  readonly #recordedByLive = new Map<string, string>();

  constructor(urls: URL[]) {
    this.#recorded = [...new Map(urls.map((url) => [url.origin, url])).values()];
  }

  /** The recorded origins that a live URL may stand for. */
  candidatesFor({ origin, protocol, host, hostname }: URL): URL[] {
    const known = this.#recordedByLive.get(host);
    if (known) return this.#recorded.filter((url) => url.host === known && url.protocol === protocol);
    const unpaired = this.#recorded.filter((url) => url.protocol === protocol && !this.#liveByRecorded.has(url.host));
    const same = unpaired.filter((url) => url.origin === origin);
    const isSameMachine = (url: URL): boolean =>
      url.hostname === hostname || (IS_LOOPBACK.test(url.hostname) && IS_LOOPBACK.test(hostname));
    return same.length > 0 ? same : unpaired.filter(isSameMachine);
  }

  /** From now on, this live origin stands for this recorded one and no other. */
  pair(recorded: URL, live: URL): void {
    this.#liveByRecorded.set(recorded.host, live.host);
    this.#recordedByLive.set(live.host, recorded.host);
  }

  /** Rewrites the URLs in a request's text to their recorded hosts, supposing that `live` stands for `recorded`. */
  asRecorded(text: string, live: URL, recorded: URL): string {
    return text.replace(HOST_IN_A_URL, (host) =>
      host === live.host ? recorded.host : (this.#recordedByLive.get(host) ?? host),
    );
  }

  /** Rewrites the URLs in a response to the live hosts, since those are the ones that the client trusts. */
  asLive(response: ResponseMessage): ResponseMessage {
    if ([...this.#liveByRecorded].every(([recorded, live]) => recorded === live)) return response;
    const move = (text: string): string =>
      text.replace(HOST_IN_A_URL, (host) => this.#liveByRecorded.get(host) ?? host);
    const headers = mapHeaders(response.headers, move);
    const type = contentTypeOf(response);
    const text = textOf(response.body, type) ?? '';
    const moved = move(text);
    if (moved === text) return { ...response, headers };
    if (type) headers['content-type'] = asUtf8(type);
    return { ...response, headers, body: Buffer.from(moved) };
  }
}
