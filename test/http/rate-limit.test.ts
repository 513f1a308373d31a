import { type ClientOptions, createClient, type HttpResponse } from 'relway';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { failure } from '../support/client.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A client with no sockets, and the times at which its requests left. */
function paced(perSecond: number, answers: Partial<HttpResponse>[] = [], options: ClientOptions = {}) {
  const start = Date.now();
  const times: number[] = [];
  const middleware = () => {
    times.push(Date.now() - start);
    return { status: 204, headers: {}, body: new Uint8Array(), ...answers.shift() };
  };
  return { times, api: createClient('http://api.test/', { rateLimit: { perSecond }, middleware, ...options }) };
}

test('requests to one origin are evenly spaced, and waiting is no timeout', async () => {
  const { api, times } = paced(4, [], { timeout: 100 });
  const all = Promise.all(['/1', '/2', '/3', 'http://other.test/'].map((url) => api.go(url).get()));
  await vi.runAllTimersAsync();
  await all;
  expect(times).toEqual([0, 0, 250, 500]);
});

test('a retry takes a turn, and a cached reply does not', async () => {
  const fresh = { status: 200, headers: { 'cache-control': 'max-age=60' } };
  const { api, times } = paced(0.5, [{ status: 503 }, fresh]);
  const reads = api
    .root()
    .get()
    .then(() => api.root().get());
  await vi.runAllTimersAsync();
  await reads;
  expect(times).toEqual([0, 2000]);
});

test('a write that is aborted while it waits is not sent, and gives up its turn', async () => {
  const { api, times } = paced(1);
  const controller = new AbortController();
  await api.go('/1');
  const aborted = failure(api.go('/2').send({ method: 'POST', signal: controller.signal }));
  await vi.advanceTimersByTimeAsync(10);
  controller.abort();
  expect([(await aborted).outcome, vi.getTimerCount()]).toEqual(['not-sent', 0]);
  const third = api.go('/3').get();
  await vi.runAllTimersAsync();
  await third;
  expect(times).toEqual([0, 1000]);
});

test('a spent quota pauses the origin until its reset', async () => {
  const { api, times } = paced(10, [{ headers: { 'ratelimit-remaining': '0', 'ratelimit-reset': '3' } }]);
  const all = Promise.all(['/1', '/2', '/3'].map((url) => api.go(url).get()));
  await vi.runAllTimersAsync();
  await all;
  expect(times).toEqual([0, 3000, 3100]);
});
