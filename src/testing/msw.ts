import { RelwayError } from '../index.js';
import { shape, withMethods } from '../support/checks.js';
import { readHar } from './har/read.js';
import { aFile, type ReplayOptions, replayChecks } from './options.js';
import { LOOPBACK } from './replay/origins.js';
import { Player } from './replay/player.js';

/** The part of msw's `http` that is needed. You pass it in, so that relway does not depend on msw. */
export interface MswHttp<Handler> {
  /** Makes a handler for every method. */
  all(path: RegExp, resolver: (info: { request: Request }) => Promise<Response>): Handler;
}

const WITHOUT_BODY = new Set([204, 205, 304]);

/**
 * msw handlers that replay a HAR file, one for each host in it. A request with no recording gets a 501 that says why.
 *
 * @example
 * ```ts
 * import { http } from 'msw';
 * import { setupServer } from 'msw/node';
 * import { mswHandlers } from 'relway/testing';
 *
 * setupServer(...(await mswHandlers('test/polls.har', http))).listen();
 * ```
 * @throws `INVALID_OPTION` for a wrong argument, or if the file cannot be read.
 * @throws `MALFORMED_DOCUMENT` if the file is damaged, is not a HAR file, or is from a newer relway.
 */
export async function mswHandlers<Handler>(
  file: string | URL,
  http: MswHttp<Handler>,
  options: ReplayOptions = {},
): Promise<Handler[]> {
  aFile(file, 'file');
  withMethods('all')(http, 'http');
  shape(replayChecks)(options, '');
  const entries = await readHar(file);
  const player = new Player(file, entries, options);
  const patterns = new Set(entries.map(({ url }) => anyPortOf(url)));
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
    const response = player.play({ method, url, headers: Object.fromEntries(request.headers), body });
    const { status, setCookies = [] } = response;
    const headers = new Headers(response.headers);
    headers.delete('set-cookie');
    for (const cookie of setCookies) headers.append('set-cookie', cookie);
    return new Response(WITHOUT_BODY.has(status) ? null : response.body, { status, headers });
  } catch (error) {
    if (!(error instanceof RelwayError)) throw error;
    if (error.code !== 'NOT_RECORDED') return Response.error();
    // msw would send an unanswered request to the real server, and a thrown error becomes a 500 that clients retry.
    const headers = { 'content-type': 'application/problem+json' };
    return new Response(JSON.stringify({ title: 'Not recorded', detail: error.message }), { status: 501, headers });
  }
}
