import { createHash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { readValues } from './body.js';
import { isPreflight } from './cors.js';
import type { Values } from './forms.js';
import type { Polls } from './polls.js';
import { Problem } from './problem.js';
import { negotiate, type Renderer } from './render.js';
import { type Reply, route } from './routes.js';
import type { Shape } from './shape.js';

export interface Answer {
  status: number;
  headers: Record<string, string>;
  body?: string;
}

function represent({ status, headers = {}, view }: Reply, renderer: Renderer): Answer {
  if (!view) return { status, headers };
  const body = JSON.stringify(renderer.render(view));
  const etag = `"${createHash('sha256').update(renderer.type).update(body).digest('base64url').slice(0, 16)}"`;
  return { status, headers: { ...headers, 'content-type': renderer.type, etag }, body };
}

const matches = (condition: string, { headers }: Answer): boolean =>
  condition.split(',').some((tag) => tag.trim() === '*' || tag.trim() === headers.etag);

async function answer(polls: Polls, shape: Shape, request: IncomingMessage, values: Values): Promise<Answer> {
  if (isPreflight(request)) return { status: 204, headers: {} };
  if (!request.url?.startsWith('/')) throw new Problem(400, 'The request target must be a path.');
  const routed = route(polls, shape, new URL(`http://127.0.0.1${request.url}`));
  if ('moved' in routed) return { headers: {}, ...routed.moved };

  const { endpoint } = routed;
  const method = request.method === 'HEAD' ? 'GET' : String(request.method);
  const handle = endpoint[method];
  if (!handle) {
    const allow = ['HEAD', ...Object.keys(endpoint)].join(', ');
    throw new Problem(405, `This address allows ${allow}.`, { headers: { allow } });
  }
  const renderer = negotiate(shape, request.headers.accept);
  const current = (): Answer => represent(endpoint.GET(), renderer);
  const { 'if-match': ifMatch, 'if-none-match': ifNoneMatch } = request.headers;

  if (method === 'GET') {
    const read = current();
    const unchanged = read.status === 200 && ifNoneMatch && matches(ifNoneMatch.replaceAll('W/', ''), read);
    return unchanged ? { status: 304, headers: read.headers } : read;
  }
  if (method !== 'DELETE') for (const field of await readValues(request, shape.bodyType)) values.set(...field);
  if (ifMatch && !matches(ifMatch, current())) throw new Problem(412, 'This has changed since you read it.');
  return represent(handle(values), renderer);
}

/** Answers a request, with a problem document if need be, and tells which fields its body had. */
export async function respond(
  polls: Polls,
  shape: Shape,
  request: IncomingMessage,
): Promise<Answer & { fields: string[] }> {
  const values: Values = new Map();
  const answered = await answer(polls, shape, request, values).catch((error: unknown): Answer => {
    const problem = error instanceof Problem ? error : new Problem(500, String(error));
    const headers = { ...problem.extras.headers, 'content-type': 'application/problem+json' };
    return { status: problem.status, headers, body: JSON.stringify(problem) };
  });
  return { ...answered, fields: [...values.keys()] };
}
