import type { ServerResponse } from 'node:http';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { mediaTypeOf, routeTo } from '../../explore/follow.js';
import type { Explorer } from '../explorer.js';
import { isImage } from '../view/resource.js';
import { parseAddress } from '../walk/address.js';
import { Refusal } from './guard.js';

/** A body of the API is only ever saved or drawn by `<img>`, which runs no script. It is never opened as a page. */
function headersFor(url: string, type: string): Record<string, string> {
  const name = new URL(url).pathname.split('/').findLast(Boolean) ?? 'body';
  return {
    'content-type': type,
    'content-disposition': `attachment; filename="${name.replace(/[^\w.-]+/g, '_').slice(-100)}"`,
    'content-security-policy': "sandbox; default-src 'none'",
  };
}

/** Sends the body of a resource that the page has been shown. */
export function sendBody(explorer: Explorer, query: URLSearchParams, response: ServerResponse): void {
  const { resource } = explorer.stop(query.get('stop') ?? '').place;
  const { redact } = explorer.walk;
  const text = resource.format === 'binary' ? '' : resource.text();
  const type = isImage(resource) ? mediaTypeOf(resource) : 'application/octet-stream';
  const redacted = redact(text);
  response.writeHead(200, headersFor(redact(resource.url), type)).end(redacted === text ? resource.bytes() : redacted);
}

/** Streams a body that is too large to hold: the one that the last rel of an address leads to from a stop. */
export async function streamBody(
  explorer: Explorer,
  query: URLSearchParams,
  response: ServerResponse,
  signal: AbortSignal,
): Promise<void> {
  const { resource } = explorer.stop(query.get('stop') ?? '').place;
  const segment = parseAddress(query.get('address') ?? '').at(-1);
  if (segment?.kind !== 'rel' && segment?.kind !== 'path') throw new Refusal(400, 'Only a link can be downloaded.');
  const destination = segment.kind === 'rel' ? segment.step : explorer.navigator.urlOnRootOrigin(segment.path);
  const { body, url } = await routeTo(explorer.walk.api, resource, destination).stream({ signal });
  response.writeHead(200, headersFor(explorer.walk.redact(url || resource.url), 'application/octet-stream'));
  await pipeline(body ? Readable.fromWeb(body) : Readable.from([]), response);
}
