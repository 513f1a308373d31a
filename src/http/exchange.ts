import type { TrailStep } from '../model/errors.js';
import type { HttpRequest, HttpResponse } from '../model/message.js';
import type { Warning } from '../model/warning.js';
import { NONE } from '../support/values.js';
import type { Cancellation } from './cancellation.js';
import type { Guess } from './guess.js';
import type { WriteLedger } from './ledger.js';

/** A request on its way through the layers. A layer that changes it passes on a copy. */
export interface Exchange extends HttpRequest {
  /** The same for all attempts and redirects of one request. */
  id: number;
  attempt: number;
  trail: readonly TrailStep[];
  /** The URL's origin may have the client's credentials. */
  trusted: boolean;
  timeout: number;
  cancellation: Cancellation;
  /** `revalidate` asks the server even if the cache is fresh; `reload` also distrusts the validators. */
  cacheMode: 'default' | 'revalidate' | 'reload';
  /** A cache refresh that no caller waits for. It gets one attempt, and its timeout does not count for the breaker. */
  isBackground: boolean;
  /** Set far into a long collection, where keeping each reply would push more useful entries out of memory. */
  skipsMemoryCache: boolean;
  /** The caller reads the body of a success as it arrives, from `Reply.stream`, so it is neither cached nor shared. */
  isStreamed: boolean;
  /** For a GET of a further page: the URL of the collection's page that the walk began at. */
  pageOf: string | undefined;
  /** Present on a GET that `prefetch` sent before a walk asked for it. */
  guess: Guess | undefined;
  /** Present on a write. */
  write: Write | undefined;
  /** The request holds values for trusted origins only, so it may not follow a redirect to any other. */
  isConfidential: boolean;
  /** The untrusted origin whose redirect led here. Such a request gets no credentials, whatever its URL. */
  redirectedBy?: string | undefined;
  /** The client's cookie jar adds its cookies to this request, and takes those of the reply. */
  usesCookieJar?: boolean;
  /** Parses a reply ahead of its use, so that telemetry can time it. */
  parse: ((reply: Reply) => void) | undefined;
  /** The transport calls it as each part of an upload leaves, which restarts the timeout. */
  onUploadProgress: (() => void) | undefined;
}

export interface Write {
  ledger: WriteLedger;
  /** Further URLs that the write makes out of date. */
  evicts: readonly string[];
  /** URLs of pages whose whole collection the write makes out of date. */
  collections: readonly string[];
  /** Set by the cache. Called when the work behind a 202 has ended, to evict what was read in the meantime. */
  evictAgain?: () => Promise<void>;
}

export interface Reply extends HttpResponse {
  url: string;
  /** The body of a success to a streamed request, in which case `body` is empty. */
  stream?: ReadableStream<Uint8Array> | undefined;
  /** Each `Set-Cookie` header by itself, as they cannot be told apart once joined. */
  setCookies?: readonly string[] | undefined;
  /** What was wrong with the transfer, such as an unknown `Content-Encoding`. They have been emitted already. */
  warnings?: readonly Warning[] | undefined;
  /** Shared by all copies of a reply, cached ones included, so that its body is parsed once. */
  memo: { parsed?: unknown };
  /** Set when the server was not asked, or did not answer. */
  cached?: 'fresh' | 'stale';
  /** A redirect on the way here came from the cache. */
  viaCachedRedirect?: boolean;
  /** A write was answered with a redirect, and this is what reading its target gave. */
  isResultOfWrite?: boolean;
  /** A write was answered with a 302 or 303. `status` is undefined where a browser followed the redirect unseen. */
  redirectedWrite?: { status: number | undefined; from: string } | undefined;
  /** The untrusted origin whose redirect led here, for which the credentials were withheld. */
  redirectedBy?: string | undefined;
  /** Stands for the credential of `auth` that the request really carried. */
  sentAs?: string | undefined;
  /** When the status line arrived, by `performance.now()`. */
  headersAt?: number;
  /** The headers that middleware set or changed. */
  middlewareHeaders?: string[] | undefined;
}

export type Send = (exchange: Exchange) => Promise<Reply>;

/** One concern of the pipeline, such as retries. It wraps the layers below it. */
export type Layer = (next: Send) => Send;

/** The headers of a request that has none of its own. */
export const NO_HEADERS: Record<string, string> = Object.freeze({});

/** Remembers the result for the last set of headers, which layers copy and never change. */
export function perHeaders<T>(derive: (headers: Exchange['headers']) => T): (headers: Exchange['headers']) => T {
  let last: Exchange['headers'] | undefined;
  let result: T;
  return (headers) => {
    if (headers !== last) result = derive(headers);
    last = headers;
    return result;
  };
}

let lastId = 0;

export function newRequestId(): number {
  return ++lastId;
}

export function newExchange(
  { method, url, headers, body, stream }: HttpRequest,
  timeout: number,
  cancellation: Cancellation,
): Exchange {
  return {
    method,
    url,
    headers,
    body,
    stream,
    id: newRequestId(),
    attempt: 1,
    trail: NONE,
    trusted: false,
    timeout,
    cancellation,
    cacheMode: 'default',
    isBackground: false,
    skipsMemoryCache: false,
    isStreamed: false,
    pageOf: undefined,
    guess: undefined,
    write: undefined,
    isConfidential: false,
    parse: undefined,
    onUploadProgress: undefined,
  };
}
