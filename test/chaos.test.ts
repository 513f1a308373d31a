import { setImmediate as nextTurn } from 'node:timers/promises';
import { bearer, type ClientOptions, createClient, type Middleware, RelwayError } from 'relway';
import { expect, onTestFinished, test, vi } from 'vitest';
import { TRANSPORTS } from './support/client.js';
import { type Handler, serve, siren } from './support/server.js';

// `fetch` costs twice as much, and shares every layer but the last.
const OPERATIONS = { undici: 2000, fetch: 600 };
const FAULTS = ['reset', 'stall', 'truncated', '429', '503', 'expired'] as const;
const FAULT_RATE = 0.2;

// An attempt that gets a 401 is replayed once. The five other faults are retried, twice at most, if there is a key.
const EACH_FAULT = FAULT_RATE / FAULTS.length;
const SUCCEEDS = (1 - FAULT_RATE) * (1 + EACH_FAULT);
const IS_RETRIED = 5 * EACH_FAULT * (1 + EACH_FAULT);
const SUCCEEDS_WITH_RETRIES = SUCCEEDS * (1 + IS_RETRIED + IS_RETRIED ** 2);

function seeded(seed: number) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

/**
 * A clock that stands still while any request is on the wire, apart from those that the server has stalled. So only
 * a stall times out, however busy the machine is.
 */
function controlledClock() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const onTheWire = new Set<string>();
  const timeouts = { ofStalls: 0, ofOthers: 0 };
  let attempts = 0;

  const middleware: Middleware = async (request, next) => {
    const attempt = String(++attempts);
    onTheWire.add(attempt);
    try {
      return await next({ ...request, headers: { ...request.headers, 'x-attempt': attempt } });
    } catch (error) {
      if ((error as RelwayError).code === 'TIMEOUT') timeouts[onTheWire.has(attempt) ? 'ofOthers' : 'ofStalls']++;
      throw error;
    } finally {
      onTheWire.delete(attempt);
    }
  };
  const onStall = (attempt: string) => void onTheWire.delete(attempt);

  async function runUntil(work: Promise<unknown>) {
    let isDone = false;
    const done = work.finally(() => {
      isDone = true;
    });
    while (!isDone) {
      if (onTheWire.size === 0) vi.advanceTimersToNextTimer();
      else vi.advanceTimersByTime(0);
      await nextTurn();
    }
    await done;
  }
  return { timeouts, middleware, onStall, runUntil };
}

/** The share of successes must be within four standard deviations of the rate. */
function expectRate(outcomes: string[], rate: number) {
  const share = outcomes.filter((outcome) => outcome === 'success').length / outcomes.length;
  const deviation = Math.sqrt((rate * (1 - rate)) / outcomes.length);
  expect(Math.abs(share - rate)).toBeLessThan(4 * deviation + 1 / outcomes.length);
}

/** A server that keeps a ledger of the writes that it applied. A fault may strike before the work or after it. */
function unreliableServer(onStall: (attempt: string) => void) {
  const random = seeded(7);
  const state = { applied: new Map<string, number>(), faults: new Set<string>() };
  const keys = new Set<unknown>();
  const page = siren({
    links: [{ rel: ['orders'], href: '/orders' }],
    actions: [{ name: 'add', method: 'POST', href: '/orders', fields: [{ name: 'id' }] }],
  });

  const handler: Handler = ({ method, headers, body }, response) => {
    const fault = random() < FAULT_RATE ? FAULTS[Math.floor(random() * FAULTS.length)] : undefined;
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
    if (fault === 'stall') onStall(String(headers['x-attempt']));
    if (fault === 'reset') response.socket?.resetAndDestroy();
    if (fault === 'truncated') response.writeHead(200, { 'content-length': 99 }).write('{', () => response.destroy());
    return undefined;
  };
  return { state, handler };
}

test.each<[string, ClientOptions]>([...TRANSPORTS, ['undici with prefetch', { prefetch: true }]])(
  'under chaos over %s, every outcome agrees with the ledger',
  async (_, transport) => {
    const operations = transport.fetch ? OPERATIONS.fetch : OPERATIONS.undici;
    const clock = controlledClock();
    const { state, handler } = unreliableServer(clock.onStall);
    const { url } = await serve({ '*': handler });
    let tokens = 0;
    const api = createClient(url, {
      ...transport,
      auth: bearer(() => `token-${++tokens}`),
      middleware: clock.middleware,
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
          await new Promise((resolve) => setTimeout(resolve, retryAfter + 5));
        }
      }
    }
    await clock.runUntil(Promise.all(Array.from({ length: 50 }, work)));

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
    expect([clock.timeouts.ofStalls > 0, clock.timeouts.ofOthers]).toEqual([true, 0]);
    if (transport.prefetch) expect(api.stats().guesses?.used).toBeGreaterThan(0);

    // Workers share their reads, so one failed walk leaves many writes unsent. The rates are of the writes that left.
    const sent = (isWanted: (id: number) => boolean) =>
      outcomes.filter((outcome, id) => isWanted(id) && outcome !== 'not-sent');
    const [withKey, withoutKey] = [sent((id) => id % 4 === 2), sent((id) => id % 2 === 1)];
    expectRate(withKey, SUCCEEDS_WITH_RETRIES);
    expectRate(withoutKey, SUCCEEDS);
    expect((withKey.length + withoutKey.length) / (operations * 0.75)).toBeGreaterThan(0.85);
  },
  60_000,
);
