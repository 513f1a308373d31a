import { createClient, type Format, type Resource } from '../../index.js';
import { tryRequestUrl } from '../../support/url.js';
import { isRecord } from '../../support/values.js';
import { FORM, isJsonText, partsOf } from '../../testing/body.js';
import type { Entry, RequestBody } from '../../testing/har/entry.js';
import { isHypermedia } from '../map/graph.js';
import { OPTIONAL_FORMATS } from '../optional-formats.js';

/** Where a recorded response redirects to, if it does. */
export function redirectOf({ response, url }: Entry): string | undefined {
  const isRedirect = response !== undefined && response.status >= 300 && response.status < 400;
  return isRedirect ? tryRequestUrl(response.headers.location, url.href) : undefined;
}

/** The document of a recorded response, as a client reads it. Nothing is sent. */
export async function resourceOf({ response, url }: Entry, formats?: readonly Format[]): Promise<Resource | undefined> {
  if (!response || response.status >= 400) return undefined;
  const { 'content-type': type = '', link = '' } = response.headers;
  const middleware = () => ({ status: 200, headers: { 'content-type': type, link }, body: response.body });
  const api = createClient(url, { middleware, formats, cache: false, retry: false });
  const resource = await api.root().catch(() => undefined);
  return resource && isHypermedia(resource.format) ? resource : undefined;
}

/** The names of the values that a request carried, or undefined if its body does not show them. */
export function namesSent({ url, body }: Entry): string[] | undefined {
  const inBody = namesIn(body);
  return inBody && [...url.searchParams.keys(), ...inBody];
}

function namesIn({ type, bytes, params }: RequestBody): string[] | undefined {
  if (!bytes) return params?.map(({ name }) => name);
  const text = bytes.toString();
  if (text === '' || type.startsWith(FORM)) return [...new URLSearchParams(text).keys()];
  // Such a format wraps the values, so the names in the body are not those of the fields.
  if (OPTIONAL_FORMATS.some(({ mediaType }) => type.startsWith(mediaType))) return undefined;
  return isJsonText(text) ? pathsIn(JSON.parse(text.trimStart())) : partsOf(bytes, type)?.map(({ name }) => name);
}

/** The dotted path of each member, since a field named `address.city` is nested in a JSON body. */
function pathsIn(value: unknown): string[] {
  if (!isRecord(value)) return [];
  return Object.entries(value).flatMap(([key, member]) => [key, ...pathsIn(member).map((path) => `${key}.${path}`)]);
}
