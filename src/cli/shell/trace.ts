import type { Client, ClientEvents } from '../../index.js';
import { isSafeMethod } from '../../support/http-syntax.js';
import { byteSize, counted } from '../terminal/text.js';
import { type Canvas, urlCell } from '../view/section.js';
import { type Cell, cell, drawTable } from '../view/table.js';

/** One attempt, or one answer from the cache. */
interface Entry {
  id: number;
  method: string;
  url: string;
  response?: ClientEvents['response'];
  remark?: string;
}

const KEPT = 1000;
const CACHE_REMARKS = { hit: 'cache hit', revalidated: 'revalidated', stale: 'stale copy', shared: 'shared' };

/** Keeps a client's latest requests. */
export class Trace {
  requests = 0;
  writes = 0;
  readonly #entries: Entry[] = [];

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

  /** The latest requests as a table, and a line about all of them. */
  draw(count: number, canvas: Canvas): string[] {
    const { dim, green, red, yellow } = canvas.style;
    const right = (text: string): Cell => ({ text, isRightAligned: true });
    const entries = this.#entries.slice(-count);
    const rows = entries.map(({ method, url, response, remark }) => [
      cell(response ? String(response.status) : '-', !response ? dim : response.status < 400 ? green : red),
      cell(method),
      urlCell(url, canvas),
      right(response ? `${response.timings.total.toFixed(1)} ms` : ''),
      right(response ? byteSize(response.bytes) : ''),
      cell(remark, yellow),
    ]);
    const earlier = this.#entries.length - entries.length;
    const hits = this.#entries.filter(({ remark }) => remark === CACHE_REMARKS.hit).length;
    const summary = `${counted(this.requests, 'request')}, ${counted(hits, 'cache hit')}`;
    return [
      ...drawTable(rows, canvas.width),
      dim(earlier > 0 ? `${summary}; trace all shows ${earlier} more` : summary),
    ];
  }

  #add({ id, method, url }: Entry, remark: string | undefined): void {
    if (this.#entries.push({ id, method, url, remark }) > KEPT) this.#entries.shift();
  }

  #latest({ id }: { id: number | undefined }): Entry | undefined {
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
