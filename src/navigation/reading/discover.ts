import { schemaLinkOf, withDiscoveredForms } from '../../formats/discovery/index.js';
import type { Document } from '../../formats/document.js';
import type { Reply } from '../../http/exchange.js';
import type { HttpRequest } from '../../model/message.js';
import { tryRequestUrl } from '../../support/url.js';
import { type Call, forOtherRequests } from '../call.js';
import { runAt } from '../failure.js';
import { toExchange, tolerantSnapshot, toSnapshot, transmit } from '../request.js';
import { requireOwnUrl, resume, type Snapshot } from '../snapshot.js';

const SCHEMA = 'application/schema+json';
// These say that the server has no such description. Any other error leaves open whether there are forms.
const NOT_DESCRIBED = new Set([400, 404, 405, 406, 410, 415, 501]);

/** The same resource, with the forms that its server describes in answer to OPTIONS and in a JSON Schema. */
export async function discover(call: Call, snapshot: Snapshot): Promise<Snapshot> {
  const { document, visit } = snapshot;
  const url = runAt(visit, () => requireOwnUrl(snapshot));
  const schemaLink = schemaLinkOf(document);
  const schemaUrl = schemaLink && tryRequestUrl(document.addressOf(schemaLink));

  const [options, schema] = await Promise.all([
    ask(call, snapshot, { method: 'OPTIONS', url, headers: {} }),
    // A `profile` often names a vocabulary on another site, which is no part of the API.
    schemaUrl && call.session.isTrusted(schemaUrl)
      ? ask(call, snapshot, { method: 'GET', url: schemaUrl, headers: { accept: SCHEMA } })
      : undefined,
  ]);
  const headers = { ...(document.parent ? {} : visit.reply.headers), ...options.headers };
  const described = withDiscoveredForms(document, {
    url,
    allow: headers.allow,
    acceptPatch: headers['accept-patch'],
    options: options.document,
    schema: schema?.document,
  });
  return { document: described, visit: { ...visit, isDiscovered: true } };
}

/** What a server answers when it is asked about a resource. It has no document if the server has no description. */
interface Description {
  headers: Reply['headers'];
  document?: Document;
}

async function ask(call: Call, about: Snapshot, request: HttpRequest): Promise<Description> {
  const position = resume(about).visit;
  const exchange = toExchange(forOtherRequests(call), position, request);
  const reply = await transmit(call, position, exchange);
  const { status, headers } = reply;
  // A 405 describes nothing, but names the methods that are allowed (RFC 9110, section 15.5.6).
  if (NOT_DESCRIBED.has(status)) return { headers: status === 405 ? headers : {} };
  const { document } = (status >= 400 ? toSnapshot : tolerantSnapshot)(call.session, position, exchange, reply);
  return { headers, document };
}
