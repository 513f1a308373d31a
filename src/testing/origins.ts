import { asUtf8, textOf } from './body.js';
import { type Answer, mapHeaders, typeOf } from './traffic.js';

export const LOOPBACK = String.raw`localhost|127\.0\.0\.1|\[::1\]`;
const IS_LOOPBACK = new RegExp(`^(?:${LOOPBACK})$`);
// The slashes before a host may be escaped for JSON.
const HOST_IN_A_URL = /(?<=\/\/|\\\/\\\/)(?:[\w.-]+|\[[\da-f:]+\])(?::\d+)?/gi;

/** A test's server seldom gets the same port twice. This knows which server of today is which recorded one. */
export class Origins {
  readonly #recorded: URL[];
  readonly #liveByRecorded = new Map<string, string>();
  readonly #recordedByLive = new Map<string, string>();

  constructor(urls: URL[]) {
    this.#recorded = [...new Map(urls.map((url) => [url.origin, url])).values()];
  }

  /** The recorded origins that a URL may mean. */
  candidatesFor({ origin, protocol, host, hostname }: URL): URL[] {
    const known = this.#recordedByLive.get(host);
    if (known) return this.#recorded.filter((url) => url.host === known && url.protocol === protocol);
    const free = this.#recorded.filter((url) => url.protocol === protocol && !this.#liveByRecorded.has(url.host));
    const same = free.filter((url) => url.origin === origin);
    const isSameMachine = (url: URL): boolean =>
      url.hostname === hostname || (IS_LOOPBACK.test(url.hostname) && IS_LOOPBACK.test(hostname));
    return same.length > 0 ? same : free.filter(isSameMachine);
  }

  bind(recorded: URL, live: URL): void {
    this.#liveByRecorded.set(recorded.host, live.host);
    this.#recordedByLive.set(live.host, recorded.host);
  }

  /** A request's text as it would have been when recorded, if `live` turns out to be `recorded`. */
  asRecorded(text: string, live: URL, recorded: URL): string {
    return text.replace(HOST_IN_A_URL, (host) =>
      host === live.host ? recorded.host : (this.#recordedByLive.get(host) ?? host),
    );
  }

  /** A response whose links lead to today's servers, which are the ones that the client trusts. */
  asLive(answer: Answer): Answer {
    if ([...this.#liveByRecorded].every(([recorded, live]) => recorded === live)) return answer;
    const move = (text: string): string =>
      text.replace(HOST_IN_A_URL, (host) => this.#liveByRecorded.get(host) ?? host);
    const headers = mapHeaders(answer.headers, move);
    const type = typeOf(answer);
    const text = textOf(answer.body, type) ?? '';
    const moved = move(text);
    if (moved === text) return { ...answer, headers };
    if (type) headers['content-type'] = asUtf8(type);
    return { ...answer, headers, body: Buffer.from(moved) };
  }
}
