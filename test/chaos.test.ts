import { setTimeout as sleep } from 'node:timers/promises';
import { bearer, createClient, RelwayError } from 'relway';
import { expect, test } from 'vitest';
import { TRANSPORTS } from './support/client.js';
import { type Handler, serve, siren } from './support/server.js';

// `fetch` costs twice as much, and shares every layer but the last.
const OPERATIONS: Record<string, number> = { undici: 2000, fetch: 600 };
const FAULTS = ['reset', 'stall', 'truncated', '429', '503', 'expired'] as const;

function seeded(seed: number) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/** A server that keeps a ledger of the writes that it applied. A fault may strike before the work or after it. */
function unreliableServer() {
  const random = seeded(7);
  const state = { applied: new Map<string, number>(), faults: new Set<string>() };
  const keys = new Set<unknown>();
  const page = siren({
    links: [{ rel: ['orders'], href: '/orders' }],
    actions: [{ name: 'add', method: 'POST', href: '/orders', fields: [{ name: 'id' }] }],
  });

  const handler: Handler = ({ method, headers, body }, response) => {
    const fault = random() < 0.2 ? FAULTS[Math.floor(random() * FAULTS.length)] : undefined;
    if (fault) state.faults.add(fault);
    if (fault === 'expired') return { status: 401 };
    if (fault === '429') return { status: 429, headers: { 'retry-after': '0' } };

    const key = headers['idempotency-key'];
    if (method === 'POST' && (!fault || fault === 'truncated' || random() < 0.5) && !keys.has(key)) {
      const id = new URLSearchParams(body).get('id')!;
      state.applied.set(id, (state.applied.get(id) ?? 0) + 1);
      if (key) keys.add(key);
    }
    if (!fault) return page;
    if (fault === '503') return { status: 503 };
    if (fault === 'reset') response.socket?.resetAndDestroy();
    if (fault === 'truncated') response.writeHead(200, { 'content-length': 99 }).write('{', () => response.destroy());
    return undefined;
  };
  return { state, handler };
}

test.each(TRANSPORTS)(
  'under chaos over %s, every outcome agrees with the ledger',
  async (name, transport) => {
    const operations = OPERATIONS[name]!;
    const { state, handler } = unreliableServer();
    const { url } = await serve({ '*': handler });
    let tokens = 0;
    const api = createClient(url, {
      ...transport,
      auth: bearer(() => `token-${++tokens}`),
      timeout: 300,
      retry: { delay: 2 },
      breaker: { cooldown: 20 },
    });
    const orders = api.follow('orders');

    const outcomes: string[] = [];
    let next = 0;
    async function work() {
      for (let id = next++; id < operations; id = next++) {
        try {
          await (id % 4 === 0 ? orders : orders.submit('add', { id }, { idempotencyKey: id % 2 === 0 }));
          outcomes[id] = id % 4 === 0 ? 'read' : 'success';
        } catch (error) {
          expect(error).toBeInstanceOf(RelwayError);
          const { outcome, retryAfter = 0 } = error as RelwayError;
          outcomes[id] = id % 4 === 0 ? 'read' : outcome!;
          await sleep(retryAfter + 5);
        }
      }
    }
    await Promise.all(Array.from({ length: 50 }, work));

    const allowed: Record<string, number[]> = {
      read: [0],
      success: [1],
      applied: [1],
      unknown: [0, 1],
      rejected: [0],
      'not-sent': [0],
    };
    const untrue = [...outcomes.entries()].filter(
      ([id, outcome]) => !allowed[outcome]?.includes(state.applied.get(String(id)) ?? 0),
    );
    expect(untrue).toEqual([]);
    expect([outcomes.length, state.faults.size]).toEqual([operations, FAULTS.length]);
    expect(outcomes).toEqual(expect.arrayContaining(['success', 'applied', 'unknown', 'rejected']));
    // Most succeed. The bound is low because on a busy machine healthy requests time out too.
    expect(outcomes.filter((outcome) => outcome === 'success').length).toBeGreaterThan(operations / 10);
  },
  60_000,
);
