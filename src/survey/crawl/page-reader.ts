import { type Client, type ClientOptions, createClient, type Middleware, RelwayError } from '../../index.js';
import { essenceOf } from '../../support/http-syntax.js';
import { originOf, requestUrl } from '../../support/url.js';
import type { SkipReason } from '../map/model.js';
import { observe } from './observe.js';
import type { Sample } from './sample.js';
import type { Scope } from './targets.js';

/** Why a page gave no sample. */
export interface ReadFailure {
  reason: SkipReason;
  status?: number | undefined;
  error?: RelwayError;
}

export type PageResult = { sample: Sample; failure?: undefined } | { sample?: undefined; failure: ReadFailure };

interface PageReaderSettings {
  budget: number;
  concurrency: number;
  signal: AbortSignal | undefined;
  onPage(pages: number): void;
}

const BY_STATUS = new Map<number | undefined, SkipReason>([
  ...[401, 402, 403, 407].map((status) => [status, 'unauthorized'] as const),
  ...[408, 429, 502, 503, 504].map((status) => [status, 'unreachable'] as const),
  [405, 'not-get'],
  [406, 'not-hypermedia'],
]);

/** A redirect can lead anywhere, so trust is checked on each hop. */
const trustedOnly: Middleware = (request, next) => {
  if (request.trusted) return next(request);
  const message = `A map reads only trusted origins, and ${originOf(request.url)} is not one.`;
  throw new RelwayError('INVALID_LINK', message, { url: request.url, option: 'trustedOrigins' });
};

// Each page in flight is in memory twice. After one page of this size, pages are therefore read one at a time.
const LARGE_PAGE = 1024 * 1024;

/** Reads each page once, a few at a time, until the budget is spent. */
export class PageReader {
  readonly scope: Scope;
  readonly root: string;
  isOverBudget = false;
  readonly #api: Client;
  readonly #settings: PageReaderSettings;
  readonly #results = new Map<string, Promise<PageResult>>();
  readonly #waiting: (() => void)[] = [];
  #concurrency: number;
  #active = 0;
  #pages = 0;

  constructor(root: string | URL, options: ClientOptions, settings: PageReaderSettings) {
    const middleware = [trustedOnly, ...[options.middleware ?? []].flat()];
    // A cache would give an outdated map. A breaker would open after a few broken links, and block the good ones.
    this.#api = createClient(root, { ...options, middleware, cache: false, breaker: false, autofill: undefined });
    this.#settings = settings;
    this.#concurrency = settings.concurrency;
    this.#api.on('response', ({ bytes }) => {
      if (bytes > LARGE_PAGE) this.#concurrency = 1;
    });
    this.root = requestUrl(String(root));
    const mediaTypes = new Set(options.formats?.flatMap((format) => format.mediaTypes.map(essenceOf)));
    // A link that declares HTML leads out of the API, to a page for people.
    mediaTypes.delete('text/html');
    this.scope = {
      trustedOrigins: new Set((options.trustedOrigins ?? [this.root]).map((url) => new URL(url).origin)),
      mediaTypes,
      redact: (text) => this.#api.redact(text),
    };
  }

  /** The budget is spent in the order of the calls, not of the responses, so timing cannot change the map. */
  read(url: string): Promise<PageResult> {
    let result = this.#results.get(url);
    if (result) return result;
    if (this.#results.size >= this.#settings.budget) {
      this.isOverBudget = true;
      return Promise.resolve({ failure: { reason: 'budget' } });
    }
    result = this.#limited(() => this.#fetch(url));
    // Nobody awaits a page that is read ahead yet. Its error is thrown when the crawl asks for the page again.
    result.catch(() => {});
    this.#results.set(url, result);
    return result;
  }

  close(): Promise<void> {
    return this.#api.close();
  }

  async #limited<T>(work: () => Promise<T>): Promise<T> {
    if (this.#active < this.#concurrency) this.#active++;
    else await new Promise<void>((start) => this.#waiting.push(start));
    try {
      return await work();
    } finally {
      const next = this.#active > this.#concurrency ? undefined : this.#waiting.shift();
      if (next) next();
      else this.#active--;
    }
  }

  async #fetch(url: string): Promise<PageResult> {
    const { signal, onPage } = this.#settings;
    try {
      const sample = observe(await this.#api.go(url).get({ signal }), this.scope);
      sample.addresses.push(url);
      return { sample };
    } catch (error) {
      if (!(error instanceof RelwayError) || ['ABORTED', 'INVALID_OPTION'].includes(error.code)) throw error;
      return { failure: { reason: reasonFor(error), status: error.status, error } };
    } finally {
      onPage(++this.#pages);
    }
  }
}

function reasonFor({ code, option, status }: RelwayError): SkipReason {
  if (option === 'trustedOrigins') return 'untrusted';
  if (code === 'HTTP_ERROR') return BY_STATUS.get(status) ?? 'broken';
  const isBroken = code === 'MALFORMED_DOCUMENT' || code === 'INVALID_LINK' || option === 'limits.redirects';
  return isBroken ? 'broken' : 'unreachable';
}
