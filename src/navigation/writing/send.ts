import { encodeBody } from '../../forms/encode.js';
import { invalidOption } from '../../model/errors.js';
import type { HttpRequest } from '../../model/message.js';
import { Warning } from '../../model/warning.js';
import { isSafeMethod } from '../../support/http-syntax.js';
import { looksSecret } from '../../support/secrets.js';
import { isPlain } from '../../support/values.js';
import { type Call, withHeaders } from '../call.js';
import type { SendRequest } from '../call-options.js';
import { findAgain, withHealing } from '../heal.js';
import { writeToPart } from '../part-link.js';
import { type Address, findAddress } from '../reading/address.js';
import { heldSnapshot, type Plan, type Snapshot, withWarnings } from '../snapshot.js';
import { type Delivery, deliver } from './deliver.js';
import { matchStrongEtag } from './precondition.js';

type Content = Omit<HttpRequest, 'url'>;

/** A write with no form, to where a plan ends. If the cache misled the walk, it is walked again and sent once more. */
export async function send(settings: Call, plan: Plan, request: SendRequest): Promise<Snapshot> {
  const held = heldSnapshot(plan);
  const content = encode(settings, shaped(settings, request, held));
  // The encoder's label replaces the caller's, since it may add a boundary.
  const call = content.headers['content-type'] && settings.headers ? withHeaders(settings, content.headers) : settings;
  const find = (from: Call): Promise<Address> => withHealing(from, plan, (healed) => findAddress(healed, plan));

  const sendTo = async (address: Address): Promise<Snapshot> =>
    withWarnings(await deliver(call, toDelivery(content, address, held), request), address.warnings);

  const address = await find(call);
  try {
    return await sendTo(address);
  } catch (failure) {
    const fresh = held || content.stream ? undefined : await findAgain(call, failure, 'route', find);
    if (!fresh || fresh.url === address.url) throw failure;
    return await sendTo(fresh);
  }
}

/** A format such as JSON:API wraps plain values in an envelope, unless the caller has chosen a media type. */
function shaped({ headers }: Call, request: SendRequest, held: Snapshot | undefined): SendRequest {
  const { body, type = headers?.['content-type'], method } = request;
  const write = type === undefined && isPlain(body) ? held?.document.shapeWrite(method.toUpperCase(), body) : undefined;
  return { ...request, ...write };
}

function encode({ session, headers }: Call, { body, type, method: given }: SendRequest): Content {
  const method = given.toUpperCase();
  if (body === undefined) return { method, headers: {} };
  if (method === 'GET' || method === 'HEAD') {
    throw invalidOption('body', `cannot go with ${method}. Use a step's "query"`);
  }
  for (const [name, value] of isPlain(body) ? Object.entries(body) : []) {
    if (typeof value === 'string' && looksSecret(name)) session.telemetry.secrets.add(value);
  }
  const encoded = encodeBody(body, headers?.['content-type'] ?? type, session.encoders);
  return { method, headers: { 'content-type': encoded.type }, body: encoded.body, stream: encoded.stream };
}

function toDelivery(content: Content, address: Address, held: Snapshot | undefined): Delivery {
  const { url, position, linkedFrom } = address;
  const { method } = content;
  if (address.isForPart && (method === 'DELETE' || method === 'PUT')) throw writeToPart(`a ${method}`, url, position);
  // A document that only links to the target stays true, unless the target goes away.
  const outdatedParent = method === 'DELETE' || linkedFrom?.embedsTarget ? linkedFrom?.snapshot : undefined;
  const warnings = method === 'PUT' && held?.document.parent ? [putOfCopy(url)] : [];
  return {
    request: { ...content, url, warnings },
    position,
    carrier: held ?? outdatedParent,
    precondition: held && !isSafeMethod(method) ? matchStrongEtag(held) : undefined,
    isConfidential: false,
  };
}

function putOfCopy(url: string): Warning {
  const message = `This PUT replaces ${url}, of which only an embedded copy was read. What the copy lacks is lost; an update keeps it.`;
  return new Warning('DATA_LOSS', message);
}
