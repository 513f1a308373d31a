import type { Client, ClientEvents } from '../index.js';
import { isSafeMethod } from '../support/http-syntax.js';

/** One attempt, or one answer from the cache. */
export interface TraceEntry {
  id: number;
  method: string;
  url: string;
  response?: ClientEvents['response'];
  remark?: string;
}

const MAX_ENTRIES = 1000;
const CACHE_REMARKS = { hit: 'cache hit', revalidated: 'revalidated', stale: 'stale copy', shared: 'shared' };

/** Keeps a client's latest requests. */
export class Trace {
  requests = 0;
  writes = 0;
  readonly #entries: TraceEntry[] = [];

  constructor(api: Client) {
    api.on('request', (event) => {
      this.requests++;
      if (!isSafeMethod(event.method)) this.writes++;
      this.#add(event, event.attempt > 1 ? `attempt ${event.attempt}` : undefined);
    });
    api.on('response', (response) => Object.assign(this.#latest(response) ?? {}, { response }));
    api.on('cache', (event) => {
      if (event.result === 'revalidated') this.#remark(event, CACHE_REMARKS.revalidated);
      else if (event.result !== 'miss') this.#add(event, CACHE_REMARKS[event.result]);
    });
    api.on('retry', (event) => this.#remark(event, `${event.reason}, tried again`));
    api.on('heal', (event) => this.#remark(event, `${event.kind} read again`));
    api.on('error', ({ id, error }) => error.status === undefined && this.#fail(id, error.code));
  }

  /** Oldest first. */
  get entries(): readonly TraceEntry[] {
    return this.#entries;
  }

  get cacheHits(): number {
    return this.#entries.filter(({ remark }) => remark === CACHE_REMARKS.hit).length;
  }

  #add({ id, method, url }: TraceEntry, remark: string | undefined): void {
    if (this.#entries.push({ id, method, url, remark }) > MAX_ENTRIES) this.#entries.shift();
  }

  #latest({ id }: { id: number | undefined }): TraceEntry | undefined {
    return this.#entries.findLast((entry) => entry.id === id);
  }

  #remark(event: { id: number }, remark: string): void {
    Object.assign(this.#latest(event) ?? {}, { remark });
  }

  #fail(id: number | undefined, code: string): void {
    const entry = this.#latest({ id });
    if (entry && !entry.response && !Object.values(CACHE_REMARKS).includes(entry.remark ?? '')) entry.remark = code;
  }
}
