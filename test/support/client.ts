import { type Client, type ClientEvents, type ClientOptions, createClient, RelwayError } from 'relway';
import { expect } from 'vitest';
import { type Answer, type Routes, serve } from './server.js';

/** For `describe.each`: the options that select each transport. */
export const TRANSPORTS: [string, ClientOptions][] = [
  ['undici', {}],
  // Wrapped, since relway takes Node's own `fetch` as a reason to use undici directly.
  ['fetch', { fetch: (url, init) => fetch(url, init) }],
];

/** A server, and a client of it whose retries hardly wait. */
export async function connect(routes: Routes, options: ClientOptions = {}) {
  const server = await serve(routes);
  return { ...server, api: createClient(server.url, { retry: { delay: 1 }, ...options }) };
}

export const ROOT = 'http://api.test/';

/** Reads one response with no socket. */
export function read({ status = 200, headers = {}, body }: Answer, options: ClientOptions = {}) {
  const bytes =
    body instanceof Uint8Array ? body : Buffer.from(typeof body === 'string' ? body : (JSON.stringify(body) ?? ''));
  const middleware = () => ({ status, headers: headers as Record<string, string>, body: bytes });
  return createClient(ROOT, { middleware, retry: false, ...options })
    .root()
    .get();
}

/** The RelwayError that the work fails with. */
export async function failure(work: PromiseLike<unknown> | (() => unknown)): Promise<any> {
  try {
    await (typeof work === 'function' ? work() : work);
  } catch (error) {
    expect(error).toBeInstanceOf(RelwayError);
    return error;
  }
  throw new Error('It did not fail.');
}

export async function collect<T>(iterable: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const member of iterable) all.push(member);
  return all;
}

export const dataOf = (resources: { data: unknown }[]) => resources.map(({ data }) => data);

export function listen<Name extends keyof ClientEvents>(api: Client, name: Name): ClientEvents[Name][] {
  const events: ClientEvents[Name][] = [];
  api.on(name, (event) => events.push(event));
  return events;
}

/** A promise that the test settles, to hold a response back. */
export function gate() {
  let open!: () => void;
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}
