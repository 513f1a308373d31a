import { Guess } from '../../http/guess.js';
import { stringifyJson } from '../../support/json.js';
import { looksSecret } from '../../support/secrets.js';
import { type Call, callForHop, type GuessSource } from '../call.js';
import { afterStep, type Position } from '../failure.js';
import type { Read } from '../read.js';
import type { Plan, Snapshot } from '../snapshot.js';
import { Guesses } from './guesses.js';
import type { RouteMemory } from './route-memory.js';

/**
 * The guesses of one walk. It sends the GETs that the route's steps led to before, all at once. The walk then goes on as
 * usual, and a hop gets a guess's reply only if the fresh document before it links to that very URL.
 */
export class RoutePrefetch {
  readonly #call: Call;
  readonly #plan: Plan;
  readonly #memory: RouteMemory;
  readonly #guesses: Guesses;
  /** By step. Empty while it is not known whom the walk goes out as. */
  #keys: string[] = [];
  #guessed: (Read | undefined)[] = [];
  #hasEnded = false;

  constructor(call: Call, plan: Plan, memory: RouteMemory) {
    this.#call = call;
    this.#plan = plan;
    this.#memory = memory;
    this.#guesses = new Guesses(call.session);
  }

  /** Sends the guesses for a walk that starts at a URL or at a document from there. */
  async start(url: string, start: Position): Promise<void> {
    const { from, steps } = this.#plan;
    this.#keys = await this.#keysFrom(url);
    // Healing starts from the belief that the API has changed.
    if (this.#call.cacheMode === 'reload' || this.#hasEnded) return;
    let position = start;
    this.#guessed = steps.map(({ rel }, index) => {
      position = afterStep(position, { rel });
      const key = this.#keys[index];
      // From a document at hand, the first step has nothing to wait for.
      const read =
        key === undefined || (index === 0 && typeof from === 'object') ? undefined : this.#memory.stable(key);
      const call = callForHop(this.#call, steps.length - 1 - index);
      if (read) void this.#guesses.send(call, position, read, new Guess({ isLinked: false }));
      return read;
    });
  }

  /** What one step may take its reply from. If the step leads elsewhere than was guessed, the rest is dropped. */
  sourceFor(index: number): GuessSource | undefined {
    const guessed = this.#guessed[index];
    if (!guessed) return undefined;
    return {
      take: async (call, from, read) => {
        if (read.url === guessed.url) return this.#guesses.take(call, from, read);
        this.#memory.forget(this.#keys[index] as string);
        this.#guesses.dropAll();
        return undefined;
      },
    };
  }

  /** Remembers where a step has led. Only a single GET can be guessed: a copy needs none, and `where` may need many. */
  learn(index: number, { document, visit }: Snapshot): void {
    const [key, step] = [this.#keys[index], this.#plan.steps[index]];
    if (key === undefined || !step) return;
    const { request, sent, pageOf } = visit;
    if (request && sent.method === 'GET' && !document.parent && !step.where) {
      this.#memory.remember(key, { url: request.url, accept: step.type, pageOf });
      return;
    }
    this.#memory.forget(key);
    if (this.#guessed[index]) this.#guesses.dropAll();
  }

  /** The walk has failed at a step, which will not be guessed again until it has worked twice. */
  forget(index: number): void {
    const key = this.#keys[index];
    if (key !== undefined) this.#memory.forget(key);
  }

  /** The first walk of a client fetches its token, and only then knows under which user to remember the route. */
  async identify(url: string): Promise<void> {
    if (this.#keys.length === 0) this.#keys = await this.#keysFrom(url);
  }

  end(): void {
    this.#hasEnded = true;
    this.#guesses.dropAll();
  }

  async #keysFrom(url: string): Promise<string[]> {
    const { session, headers } = callForHop(this.#call, 1);
    try {
      const credential = await session.credentialOf(url);
      if (credential === undefined) return [];
      const own = Object.entries(headers ?? {}).filter(([name]) => looksSecret(name));
      let key = stringifyJson([credential, own, url]);
      return this.#plan.steps.map((step) => {
        key += stringifyJson(step);
        return key;
      });
    } catch {
      // The walk itself reports a broken cookie jar or an unusable value.
      return [];
    }
  }
}
