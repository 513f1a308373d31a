import { createClient, type Resource } from '../../index.js';
import { parseUrl, tryRequestUrl } from '../../support/url.js';
import { isRecord } from '../../support/values.js';
import { FORM, isJsonText, partsOf } from '../../testing/body.js';
import type { HarEntry, HarRequest } from '../../testing/har.js';
import { isHypermedia } from '../map/graph.js';

function headerOf({ response }: HarEntry, wanted: string): string {
  const pairs = response.headers.filter(({ name }) => name.toLowerCase() === wanted);
  return pairs.map(({ value }) => value).join(', ');
}

/** Where a response sends its client next. */
export function redirectOf(entry: HarEntry): string | undefined {
  const { status } = entry.response;
  return status >= 300 && status < 400
    ? tryRequestUrl(headerOf(entry, 'location') || undefined, entry.request.url)
    : undefined;
}

/** The document of a recorded response, as a client reads it. Nothing is sent. */
export async function resourceOf(entry: HarEntry): Promise<Resource | undefined> {
  const { status, content } = entry.response;
  const url = tryRequestUrl(entry.request.url);
  if (url === undefined || status >= 400) return undefined;
  const isBinary = content.encoding === 'base64';
  const type = headerOf(entry, 'content-type') || content.mimeType;
  const response = {
    status: 200,
    // A HAR file's text is already decoded.
    headers: { 'content-type': isBinary ? type : type.replace(/;.*/, ''), link: headerOf(entry, 'link') },
    body: Buffer.from(content.text ?? '', isBinary ? 'base64' : 'utf8'),
  };
  const api = createClient(url, { middleware: () => response, cache: false, retry: false });
  const resource = await api.root().catch(() => undefined);
  return resource && isHypermedia(resource.format) ? resource : undefined;
}

/** The names of the values that a request carried, or undefined if its body cannot tell. */
export function namesSent({ url, postData, bodySize }: HarRequest): string[] | undefined {
  const inQuery = [...(parseUrl(url)?.searchParams.keys() ?? [])];
  if (!postData) return bodySize > 0 ? undefined : inQuery;
  const { mimeType, params = [], text = '', _encoding } = postData;
  const bytes = Buffer.from(text, _encoding === 'base64' ? 'base64' : 'utf8');
  let inBody = partsOf(bytes, mimeType)?.map(({ name }) => name);
  if (params.length > 0 && text === '') inBody = params.map(({ name }) => name);
  else if (mimeType.startsWith(FORM)) inBody = [...new URLSearchParams(text).keys()];
  else if (isJsonText(text)) inBody = pathsIn(JSON.parse(text));
  return inBody && [...inQuery, ...inBody];
}

/** Dotted field names nest in JSON. */
function pathsIn(value: unknown): string[] {
  if (!isRecord(value)) return [];
  return Object.entries(value).flatMap(([key, member]) => [key, ...pathsIn(member).map((path) => `${key}.${path}`)]);
}
