import { exportWalk } from '../../explore/export/program.js';
import { counted } from '../../explore/text.js';
import type { Walk } from '../../explore/walk.js';
import { toCurl } from '../../explore/write/curl.js';
import type { Preview } from '../../explore/write/preview.js';
import type { Middleware } from '../../index.js';
import { Lru } from '../../support/lru.js';
import type { Sidebar } from '../protocol.js';
import type { Stop } from '../walk/stop.js';

const MAX_REQUESTS = 100;

/** Remembers the request that the sidebar shows as curl. */
export class LastRequest {
  #pinned: { request: Preview; traceId: number | undefined } | undefined;
  /** Events carry no headers, and a cache hit has no request, so each URL's `Accept` is kept from when it was sent. */
  readonly #accepts = new Lru<string>(1000);

  readonly middleware: Middleware = (request, next) => {
    const { accept } = request.headers;
    if (accept !== undefined) this.#accepts.set(request.redact(request.url), accept);
    return next(request);
  };

  /** Keeps a request as the last one until the user reads on, although relway has made others after it. */
  pin({ trace }: Walk, request: Preview): void {
    this.#pinned = { request, traceId: trace.entries.at(-1)?.id };
  }

  pinRead(walk: Walk, url: string): void {
    this.pin(walk, this.#read({ method: 'GET', url }));
  }

  curl({ trace, connection, redact }: Walk): string | undefined {
    const latest = trace.entries.at(-1);
    const request =
      this.#pinned && this.#pinned.traceId === latest?.id ? this.#pinned.request : latest && this.#read(latest);
    return request && toCurl(request, connection, redact);
  }

  #read({ method, url }: { method: string; url: string }): Preview {
    const accept = this.#accepts.get(url);
    return {
      method,
      url,
      headers: accept === undefined ? {} : { accept },
      body: undefined,
      parts: undefined,
      warnings: [],
    };
  }
}

export function trafficOf(walk: Walk, last: LastRequest): Pick<Sidebar, 'curl' | 'requests' | 'totals'> {
  const { trace } = walk;
  const origin = new URL(walk.connection.url).origin;
  const requests = trace.entries.slice(-MAX_REQUESTS).map(({ method, url, response, remark }) => ({
    method,
    url: url.startsWith(`${origin}/`) ? url.slice(origin.length) : url,
    status: response?.status,
    timings: response?.timings,
    remark,
  }));
  const totals = `${trace.requests} sent · ${counted(trace.cacheHits, 'cache hit')}`;
  return { curl: last.curl(walk), requests: requests.reverse(), totals };
}

export function programOf(walk: Walk, { place }: Stop): Pick<Sidebar, 'program' | 'variables'> {
  const { code, variables } = exportWalk(walk, place.move);
  return { program: code, variables };
}
