import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { onTestFinished } from 'vitest';

export interface Received {
  method: string;
  /** The path and the query. */
  url: string;
  headers: IncomingHttpHeaders;
  body: string;
  bytes: Buffer;
}

export interface Answer {
  status?: number;
  headers?: Record<string, string | string[]>;
  /** Text and bytes go as they are, anything else as JSON. */
  body?: unknown;
}

/** One that returns nothing answers through `response`, or never. */
export type Handler = (request: Received, response: ServerResponse) => Answer | undefined | Promise<Answer | undefined>;

/** Keyed by `METHOD /path`, `/path` or `*`. A test may change it while the server runs. */
export type Routes = Record<string, Answer | Handler>;

export const typed =
  (type: string) =>
  (body: unknown, headers: Answer['headers'] = {}, status = 200): Answer => ({
    status,
    body,
    headers: { 'content-type': type, ...headers },
  });

export const hal = typed('application/hal+json');
export const halForms = typed('application/prs.hal-forms+json');
export const siren = typed('application/vnd.siren+json');
export const json = typed('application/json');

/** A HAL document with nothing but these links. */
export const links = (hrefs: Record<string, string>, headers: Answer['headers'] = {}): Answer =>
  hal({ _links: Object.fromEntries(Object.entries(hrefs).map(([rel, href]) => [rel, { href }])) }, headers);

/** Gives each answer in turn, and then keeps giving the last. */
export function inTurn(...answers: (Answer | Handler)[]): Handler {
  return (request, response) => {
    const answer = answers.length > 1 ? answers.shift() : answers[0];
    return typeof answer === 'function' ? answer(request, response) : answer;
  };
}

export const reset: Handler = (_, response) => void response.socket?.destroy();
export const stall: Handler = () => undefined;

/** A server on loopback that stops when the test ends. */
export async function serve(routes: Routes) {
  const received: Received[] = [];
  const server = createServer(async (incoming, response) => {
    const bytes = Buffer.concat(await incoming.toArray().catch(() => []));
    const { method = '', url = '', headers } = incoming;
    const request = { method, url, headers, bytes, body: bytes.toString() };
    received.push(request);
    const path = url.split('?')[0] as string;
    const route = routes[`${method} ${url}`] ??
      routes[`${method} ${path}`] ??
      routes[url] ??
      routes[path] ??
      routes['*'] ?? { status: 404 };
    const answer = typeof route === 'function' ? await route(request, response) : route;
    if (!answer) return;
    const { body } = answer;
    response.writeHead(answer.status ?? 200, answer.headers);
    response.end(typeof body === 'string' || body instanceof Uint8Array ? body : JSON.stringify(body));
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const close = () => new Promise<void>((resolve) => server.close(() => resolve()).closeAllConnections());
  onTestFinished(close);
  return {
    origin,
    url: `${origin}/`,
    routes,
    received,
    close,
    log: () => received.map(({ method, url }) => `${method} ${url}`),
  };
}
