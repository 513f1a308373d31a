// Several users and clients on one slow store, with reads, writes, changes of user and delays in a seeded order.
import { AsyncLocalStorage } from 'node:async_hooks';
import { setImmediate as tick } from 'node:timers/promises';
import { bearer, type Client, type ClientOptions, createClient, type Middleware, type Store } from 'relway';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { TRANSPORTS } from '../../support/client.js';
import { type Answer, type Handler, hal, serve } from '../../support/server.js';

const USERS = ['alice', 'bob', 'carol'];
const URLS = ['/item', '/list?page=1', '/list?page=2'];
const FAULTS = ['none', 'none', 'none', 'conflict', 'unavailable', 'reset-before', 'reset-after', 'abort'];
const SEEDS = [1, 2];
const STEPS = 300;
const MAX_STEPS = 3000;

const pathOf = (url: string) => url.split('?')[0] as string;
afterEach(() => vi.useRealTimers());

class World {
  readonly violations: string[] = [];
  readonly counts = { reads: 0, hits: 0, writes: 0 };
  readonly #versions = new Map<string, number>();
  readonly #writes = new Map<string, { arrivals: number; version?: number; abort(): void }>();
  readonly #held: (() => void)[] = [];
  readonly #calls = new Set<Promise<unknown>>();
  #state: number;

  constructor(seed: number) {
    this.#state = seed * 7919;
  }

  /** A Lehmer generator. */
  below(limit: number): number {
    this.#state = (this.#state * 48_271) % 2_147_483_647;
    return this.#state % limit;
  }

  pick<T>(options: readonly T[]): T {
    return options[this.below(options.length)] as T;
  }

  versionOf(url: string): number {
    return this.#versions.get(pathOf(url)) ?? 0;
  }

  /** Waits until the scheduler picks it. */
  hold(): Promise<void> {
    return new Promise((resolve) => this.#held.push(resolve));
  }

  /** Lets about half of what waits go on, so that a few things wait for long. */
  releaseSome(): void {
    for (const release of this.#held.splice(0)) {
      if (this.below(2) === 0) release();
      else this.#held.push(release);
    }
  }

  start(call: Promise<unknown>): void {
    const tracked = call.catch((error) => this.violations.push(`${error}`)).finally(() => this.#calls.delete(tracked));
    this.#calls.add(tracked);
  }

  get running(): number {
    return this.#calls.size;
  }

  async drain(): Promise<void> {
    for (; this.running > 0; await tick()) this.releaseSome();
  }

  /** Each operation takes effect at some moment between its call and its answer. */
  slowStore(): Store {
    const map = new Map<string, string>();
    const slowly = async (work: () => unknown) => {
      await this.hold();
      const result = work();
      await this.hold();
      return result;
    };
    return {
      get: (key) => slowly(() => map.get(key)),
      set: (key, value) => slowly(() => map.set(key, value)),
      delete: (key) => slowly(() => map.delete(key)),
    };
  }

  /** The ETag is the same for all users, as it is when a server takes it from a row's version. */
  readonly answerRead: Handler = async ({ url, headers }) => {
    const version = this.versionOf(url);
    const caching = { etag: `"${version}"`, 'cache-control': `max-age=${url === '/item' ? 150 : 80_000}` };
    const answer: Answer =
      headers['if-none-match'] === caching.etag
        ? { status: 304, headers: caching }
        : hal({ user: headers.authorization?.slice('Bearer token-'.length), version }, caching);
    for (let turns = this.pick([1, 1, 1, 20]); turns > 0; turns--) await this.hold();
    return answer;
  };

  readonly answerWrite: Handler = async ({ url, body }, response) => {
    const { id, fault } = JSON.parse(body);
    const write = this.#writes.get(id)!;
    write.arrivals++;
    if (['none', 'reset-after', 'abort'].includes(fault)) {
      write.version = this.versionOf(url) + 1;
      this.#versions.set(pathOf(url), write.version);
    }
    await this.hold();
    if (fault === 'abort') return void write.abort();
    if (fault.startsWith('reset')) return void response.socket?.destroy();
    return { status: { conflict: 409, unavailable: 503 }[fault as string] ?? 204 };
  };

  async read(actor: Actor, url: string, floor = actor.floors.get(pathOf(url)) ?? 0): Promise<void> {
    const { result, users } = await actor.call(() => actor.api.go(url).get());
    const { user, version } = result.data as { user: string; version: number };
    if (!users.includes(user)) this.violations.push(`${users} got ${user}'s ${url}`);
    if (version < floor) this.violations.push(`${url} had version ${version} after the write of ${floor}`);
    this.counts.reads++;
    if (result.fromCache) this.counts.hits++;
  }

  async write(actor: Actor, url: string): Promise<void> {
    const controller = new AbortController();
    const body = { id: String(this.#writes.size), fault: this.pick(FAULTS) };
    const write = { arrivals: 0, version: undefined as number | undefined, abort: () => controller.abort() };
    this.#writes.set(body.id, write);
    const outcome = await actor
      .call(() => actor.api.go(url).send({ method: 'POST', body }, { signal: controller.signal }))
      .then(
        () => 'applied',
        (error) => error.outcome,
      );
    const possible = write.version
      ? ['applied', 'unknown']
      : ['rejected', 'unknown', ...(write.arrivals ? [] : ['not-sent'])];
    if (!possible.includes(outcome)) this.violations.push(`a write with fault ${body.fault} was ${outcome}`);
    if (write.arrivals > 1) this.violations.push(`a write with fault ${body.fault} arrived ${write.arrivals} times`);
    actor.floors.set(pathOf(url), Math.max(write.version ?? 0, actor.floors.get(pathOf(url)) ?? 0));
    this.counts.writes++;
  }
}

/** A client whose user changes, through its token function or through middleware. */
class Actor {
  readonly api: Client;
  /** For each path, the version that this client's last finished write made. */
  readonly floors = new Map<string, number>();
  readonly #history: string[];
  readonly #caller = new AsyncLocalStorage<string>();
  readonly #usesMiddleware: boolean;

  constructor(url: string, options: ClientOptions, kind: 'token' | 'tagged' | 'middleware', user: string) {
    this.#history = [user];
    this.#usesMiddleware = kind === 'middleware';
    const auth = bearer(() => ({ token: `token-${this.#history.at(-1)}`, expiresIn: 50 }));
    const middleware: Middleware = async (request, next) => {
      await tick();
      const added = kind === 'tagged' ? { via: 'tag' } : { authorization: `Bearer token-${this.#caller.getStore()}` };
      return next({ ...request, headers: { ...request.headers, ...added } });
    };
    const credentials = { token: { auth }, tagged: { auth, middleware }, middleware: { middleware } }[kind];
    this.api = createClient(url, { ...options, ...credentials, retry: { delay: 1 }, breaker: false, timeout: 60_000 });
  }

  become(user: string): void {
    this.#history.push(user);
    if (!this.#usesMiddleware) vi.setSystemTime(Date.now() + 60_000);
  }

  /** Also gives the users whose credential the call may have carried. */
  async call<T>(work: () => Promise<T>): Promise<{ result: T; users: string[] }> {
    const from = this.#history.length - 1;
    const result = await this.#caller.run(this.#history[from] as string, work);
    return { result, users: this.#history.slice(from, this.#usesMiddleware ? from + 1 : undefined) };
  }
}

describe.each(TRANSPORTS)('over %s', (_, transport) => {
  test.each(SEEDS.flatMap((seed) => [[seed, 'in memory'] as const, [seed, 'on one slow store'] as const]))(
    'replies go to their own user, writes are read back, and none is repeated (seed %i, %s)',
    async (seed, place) => {
      const world = new World(seed);
      const { url } = await serve({
        '*': (request, response) =>
          (request.method === 'GET' ? world.answerRead : world.answerWrite)(request, response),
      });
      const cache = place === 'in memory' ? {} : { store: world.slowStore(), timeout: 60_000 };
      const options = { ...transport, cache };
      const actors = (['token', 'token', 'tagged', 'middleware'] as const).map(
        (kind) => new Actor(url, options, kind, 'alice'),
      );

      // The timing of sockets decides how many reads are hits, so the run goes on until it has enough of each kind.
      const fewest = () => Math.min(...Object.values(world.counts));
      for (let step = 0; step < (fewest() > 10 ? STEPS : MAX_STEPS); step++) {
        const [actor, target, roll] = [world.pick(actors), world.pick(URLS), world.below(100)];
        if (roll < 86) world.start(world.read(actor, target));
        else if (roll < 92) world.start(world.write(actor, pathOf(target)));
        else actor.become(world.pick(USERS));
        do {
          world.releaseSome();
          await tick();
        } while (world.running > 10);
      }
      await world.drain();

      // A newcomer sees whatever old copy was left in the store.
      for (const user of USERS) {
        const newcomer = new Actor(url, options, 'token', user);
        for (const target of URLS) world.start(world.read(newcomer, target, world.versionOf(target)));
      }
      await world.drain();
      expect(world.violations).toEqual([]);
      expect(fewest()).toBeGreaterThan(10);
    },
  );
});
