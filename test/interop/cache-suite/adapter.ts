// Connects the public HTTP cache suite (github.com/http-tests/cache-tests) to relway.
import { AsyncLocalStorage } from 'node:async_hooks';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { type ClientOptions, createClient, HttpError, type Middleware, type Resource } from 'relway';
import { listen } from '../servers/listen.js';

type Handler = (path: string[], request: IncomingMessage, response: ServerResponse) => void;
type Init = { method?: string; headers?: [string, string][]; body?: string; cache?: string };

export interface SuiteTest {
  id: string;
  kind?: string;
  depends_on?: string[];
}

// The suite numbers its requests with these. Above the cache, they would make each request a variant of its own.
const BOOKKEEPING = /^(?:test-id|test-name|req-num)$/;

/** The suite's own server listens on every interface, so its handlers are mounted on loopback instead. */
export function serveSuite(handlers: Record<string, Handler>) {
  return listen(
    createServer((request, response) => {
      const [, name = '', ...path] = new URL(request.url ?? '', 'http://127.0.0.1').pathname.split('/');
      const handle = handlers[name];
      if (handle) handle(path, request, response);
      else response.writeHead(404).end();
    }),
  );
}

/** A `fetch` for the suite, whose test requests go through one relway client. */
export function fetchThroughRelway(root: string, options: ClientOptions) {
  const plainFetch = fetch;
  const bookkeeping = new AsyncLocalStorage<Record<string, string>>();
  const middleware: Middleware = (request, next) =>
    next({ ...request, headers: { ...request.headers, ...bookkeeping.getStore() } });
  const api = createClient(root, { ...options, middleware, retry: false, breaker: false });

  return async (url: string, init: Init = {}) => {
    if (!url.includes('/test/')) return plainFetch(url, init as RequestInit);
    const { method = 'GET', body, cache } = init;
    const all = [...new Headers(init.headers)];
    const headers = Object.fromEntries(all.filter(([name]) => !BOOKKEEPING.test(name)));
    // This is what a browser sends for that mode.
    if (cache === 'no-cache') headers['cache-control'] = 'max-age=0';

    const request = () =>
      method === 'GET' ? api.go(url).get({ headers }) : api.go(url).send({ method, body }, { headers });
    const resource: Resource = await bookkeeping
      .run(Object.fromEntries(all.filter(([name]) => BOOKKEEPING.test(name))), request)
      .catch((error) => (error instanceof HttpError ? error.resource : Promise.reject(error)));
    return { status: resource.status, headers: resource.headers, text: async () => resource.text() };
  };
}

/** For each required test that was run, why it failed, or undefined. As in the suite's report, its dependencies must pass too. */
export function requiredFailures(tests: SuiteTest[], results: Record<string, true | string[]>) {
  const failureOf = (id: string): string | undefined => {
    const dependency = tests.find((test) => test.id === id)?.depends_on?.find(failureOf);
    if (dependency) return `depends on ${dependency}`;
    return results[id] === true ? undefined : String(results[id]);
  };
  const required = tests.filter(({ id, kind = 'required' }) => kind === 'required' && id in results);
  return new Map(required.map(({ id }) => [id, failureOf(id)]));
}
