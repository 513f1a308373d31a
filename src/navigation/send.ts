import { encodeBody } from '../forms/encode.js';
import { WriteLedger } from '../http/ledger.js';
import { invalidOption } from '../model/errors.js';
import type { HttpRequest } from '../model/message.js';
import { must } from '../support/checks.js';
import { isSafeMethod, TOKEN } from '../support/http-syntax.js';
import { looksSecret } from '../support/secrets.js';
import { isPlain } from '../support/values.js';
import { begin, type Call, runCall } from './call.js';
import { checkSend, type SendRequest } from './call-options.js';
import { Hop } from './hop.js';
import type { Session } from './session.js';
import type { Plan, Snapshot } from './snapshot.js';
import { readAgainAfter } from './submit.js';
import { healing, requireOwnUrl, startUrl, walk } from './walk.js';
import { deliver, setIdempotencyKey } from './write.js';

const aMethod = must(
  'an HTTP method',
  (method) => typeof method === 'string' && TOKEN.test(method) && !/^connect$/i.test(method),
);

interface Target {
  url: string;
  carrier: Snapshot | undefined;
  etag?: string | undefined;
}

export function send(session: Session, plan: Plan, options: SendRequest, readBody: () => unknown): Promise<Snapshot> {
  return runCall(session, options, async (call) => {
    call.ledger = new WriteLedger();
    begin(call, options, checkSend);
    aMethod(options?.method, 'method');
    const { method, headers, body } = encode(session, options, readBody());
    setIdempotencyKey(call, options);

    const findTarget = (): Promise<Target> => healing(call, plan, () => targetOf(call, plan, method));
    const sendTo = ({ url, carrier, etag }: Target): Promise<Snapshot> => {
      const guard = etag?.startsWith('"') && !isSafeMethod(method) ? { 'if-match': etag } : undefined;
      return deliver(
        call,
        { request: { method, url, body, headers: { ...headers, ...guard } }, carrier, isConfidential: false },
        options,
      );
    };

    const target = await findTarget();
    try {
      return await sendTo(target);
    } catch (error) {
      const isResource = typeof plan.from === 'object' && plan.steps.length === 0;
      const healed = isResource ? undefined : await readAgainAfter(call, error, 'route', findTarget);
      if (!healed || healed.url === target.url) throw error;
      return sendTo(healed);
    }
  });
}

function encode(
  { encoders, telemetry }: Session,
  { type, ...options }: SendRequest,
  body: unknown,
): Omit<HttpRequest, 'url'> {
  const method = options.method.toUpperCase();
  if (body === undefined) return { method, headers: {} };
  if (method === 'GET' || method === 'HEAD')
    throw invalidOption('body', `cannot go with ${method}. Use a step's "query"`);
  for (const [name, value] of isPlain(body) ? Object.entries(body) : []) {
    if (typeof value === 'string' && looksSecret(name)) telemetry.secrets.add(value);
  }
  const encoded = encodeBody(body, type, encoders);
  return { method, headers: { 'content-type': encoded.type }, body: encoded.body };
}

async function targetOf(call: Call, { from, steps }: Plan, method: string): Promise<Target> {
  const last = steps.at(-1);
  if (last) {
    const carrier = await walk(call, { from, steps: steps.slice(0, -1) }, false);
    const hop = new Hop(carrier, last);
    const url = await hop.address(call, requireOwnUrl);
    // A document that only links to the target stays true, unless the target goes away.
    const isOutdated = method === 'DELETE' || hop.candidates().some(({ embedded }) => embedded);
    return { url, carrier: isOutdated ? carrier : undefined };
  }
  if (typeof from !== 'object') return { carrier: undefined, url: await startUrl(call, from) };

  const { document, visit } = from;
  call.trail = visit.trail;
  // An embedded item came under its parent's ETag.
  return { carrier: from, url: requireOwnUrl(from), etag: document.parent ? undefined : visit.reply.headers.etag };
}
