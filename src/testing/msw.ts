import { RelwayError } from '../index.js';
import { shape, withMethods } from '../support/checks.js';
import { readHar } from './har.js';
import { aFile, freeNames, type ReplayOptions, replayChecks } from './options.js';
import { LOOPBACK } from './origins.js';
import { Player } from './player.js';
import { takesOf } from './takes.js';

/** The part of msw's `http` that is needed. You pass it in, so that relway does not depend on msw. */
export interface MswHttp<Handler> {
  /** Makes a handler for every method. */
  all(path: RegExp, resolver: (info: { request: Request }) => Promise<Response>): Handler;
}

const WITHOUT_BODY = new Set([204, 205, 304]);

/** msw handlers that replay a HAR file, one for each host in it. A request with no recording gets a 501 that says why. */
export async function mswHandlers<Handler>(
  file: string | URL,
  http: MswHttp<Handler>,
  options: ReplayOptions = {},
): Promise<Handler[]> {
  aFile(file, 'file');
  withMethods('all')(http, 'http');
  shape(replayChecks)(options, '');
  const takes = takesOf(await readHar(file));
  const player = new Player(file, takes, freeNames(options));
  const patterns = new Set(takes.map(({ url }) => anyPortOf(url)));
  return [...patterns].map((pattern) => http.all(new RegExp(pattern), ({ request }) => respond(player, request)));
}

function anyPortOf({ protocol, hostname }: URL): string {
  const host = hostname.replace(/\W/g, '\\$&');
  return `^${protocol}//(?:${LOOPBACK.split('|').includes(host) ? LOOPBACK : host})(?::\\d+)?/`;
}

async function respond(player: Player, request: Request): Promise<Response> {
  const { method, url } = request;
  const body = Buffer.from(await request.clone().arrayBuffer());
  try {
    const answer = player.play({ method, url, headers: Object.fromEntries(request.headers), body });
    return new Response(WITHOUT_BODY.has(answer.status) ? null : answer.body, answer);
  } catch (error) {
    if (!(error instanceof RelwayError)) throw error;
    if (error.code !== 'NOT_RECORDED') return Response.error();
    // msw would send an unanswered request to the real server, and a thrown error becomes a 500 that clients retry.
    const headers = { 'content-type': 'application/problem+json' };
    return new Response(JSON.stringify({ title: 'Not recorded', detail: error.message }), { status: 501, headers });
  }
}
