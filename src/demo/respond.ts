import { createHash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { readValues } from './body.js';
import { isPreflight } from './cors.js';
import { type Design, JSON_API } from './design.js';
import type { FieldValues } from './forms.js';
import { jsonApiErrors } from './json-api.js';
import type { Polls } from './polls.js';
import { Problem } from './problem.js';
import { negotiate, type Renderer } from './render.js';
import { type Result, route } from './routes.js';

export interface HttpAnswer {
  status: number;
  headers: Record<string, string>;
  body?: string;
}

function represent({ status, headers = {}, view }: Result, renderer: Renderer): HttpAnswer {
  if (!view) return { status, headers };
  const body = JSON.stringify(renderer.render(view));
  const etag = `"${createHash('sha256').update(renderer.type).update(body).digest('base64url').slice(0, 16)}"`;
  return { status, headers: { ...headers, 'content-type': renderer.type, etag }, body };
}

const matches = (condition: string, { headers }: HttpAnswer): boolean =>
  condition.split(',').some((tag) => tag.trim() === '*' || tag.trim() === headers.etag);

async function answer(
  polls: Polls,
  design: Design,
  request: IncomingMessage,
  values: FieldValues,
): Promise<HttpAnswer> {
  if (isPreflight(request)) return { status: 204, headers: {} };
  if (!request.url?.startsWith('/')) throw new Problem(400, 'The request target must be a path.');
  const routed = route(polls, design, new URL(`http://127.0.0.1${request.url}`));
  if ('moved' in routed) return { headers: {}, ...routed.moved };

  const { endpoint } = routed;
  const method = request.method === 'HEAD' ? 'GET' : String(request.method);
  const handle = endpoint[method];
  const allow = ['HEAD', ...Object.keys(endpoint)].join(', ');
  if (!handle) throw new Problem(405, `This address allows ${allow}.`, { headers: { allow } });
  const renderer = negotiate(design, request.headers.accept);
  const current = (): HttpAnswer => represent(endpoint.GET(), renderer);
  const { 'if-match': ifMatch, 'if-none-match': ifNoneMatch } = request.headers;

  if (method === 'GET') {
    const read = current();
    // With no forms, only this header tells a JSON:API client which writes there are.
    if (design.servesJsonApi) read.headers.allow = allow;
    const unchanged = read.status === 200 && ifNoneMatch && matches(ifNoneMatch.replaceAll('W/', ''), read);
    return unchanged ? { status: 304, headers: read.headers } : read;
  }
  if (method !== 'DELETE') for (const field of await readValues(request, design.bodyType)) values.set(...field);
  if (ifMatch && !matches(ifMatch, current())) throw new Problem(412, 'This has changed since you read it.');
  return represent(handle(values), renderer);
}

/** Answers a request, with a problem document if need be, and tells which fields its body had. */
export async function respond(
  polls: Polls,
  design: Design,
  request: IncomingMessage,
): Promise<HttpAnswer & { fields: string[] }> {
  const values: FieldValues = new Map();
  const answered = await answer(polls, design, request, values).catch((error: unknown): HttpAnswer => {
    const problem = error instanceof Problem ? error : new Problem(500, String(error));
    const [type, document] = design.servesJsonApi
      ? [JSON_API, jsonApiErrors(problem)]
      : ['application/problem+json', problem];
    const headers = { ...problem.extras.headers, 'content-type': type };
    return { status: problem.status, headers, body: JSON.stringify(document) };
  });
  return { ...answered, fields: [...values.keys()] };
}
