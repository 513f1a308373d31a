import { type ErrorCode, type HttpResponse, type Outcome, RelwayError } from '../../index.js';
import { isSafeMethod } from '../../support/http-syntax.js';
import { listed, nearestFirst } from '../../support/nearest.js';
import type { Entry } from '../har/entry.js';
import { contentTypeOf, type RequestMessage, type ResponseMessage, splitSetCookies } from '../message.js';
import type { ReplayOptions } from '../options.js';
import { Origins } from './origins.js';
import type { Match, Pattern } from './pattern.js';
import { negotiationOf, PatternIndex, VALIDATORS } from './pattern-index.js';
import type { Queue } from './queue.js';
import { type RequestValue, type RequestValues, valuesOf } from './values.js';

/** A request of the program under test. It `isStreamed` if it reads its response as a stream. */
type LiveRequest = RequestMessage & { isStreamed?: boolean };

type Candidate = Match & { pattern: Pattern };

interface Comparison {
  pattern: Pattern;
  /** The live request's values, with the hosts that they would have had in the recording. */
  values: RequestValues;
  differences: RequestValue[];
}

const PARTIAL = 'only the start of its body was recorded, as the program did not read the stream to its end';

/** Answers requests from a recording. */
export class Player {
  readonly #file: string;
  readonly #origins: Origins;
  readonly #index: PatternIndex;
  readonly #played = new Set<Entry>();
  #lastWritePosition = -1;

  constructor(file: string | URL, entries: Entry[], options: ReplayOptions) {
    this.#file = String(file);
    this.#origins = new Origins(entries.map(({ url }) => url));
    this.#index = new PatternIndex(entries, options, this.#played);
  }

  /** Returns the recorded response. Throws the recorded failure, or `NOT_RECORDED` if there is neither. */
  play(request: LiveRequest): HttpResponse {
    const url = new URL(request.url);
    const values = valuesOf(url, { type: contentTypeOf(request), bytes: request.body });
    const candidates = this.#bestCandidates(request, url, values);
    const queues = candidates.map(({ queue }) => queue);
    const entry = isRepeatable(request, values) ? this.#nextRepeatable(queues) : this.#nextWrite(queues);

    this.#played.add(entry);
    for (const { pattern } of candidates) pattern.markPlayed(entry);
    this.#origins.pair(entry.url, url);
    if (!isSafeMethod(entry.method)) this.#lastWritePosition = entry.position;
    if (!entry.failure) return this.#respond(entry, request);
    const { code, message, outcome } = entry.failure;
    throw new RelwayError(code as ErrorCode, message, { url: request.url, outcome: outcome as Outcome | undefined });
  }

  /** The matches that can still answer the request, and that fit it best. There is at least one. */
  #bestCandidates(request: LiveRequest, url: URL, values: RequestValues): Candidate[] {
    const matches = this.#compare(this.#index.candidatesFor(request.method, values), url, values)
      .filter(({ differences }) => differences.length === 0)
      .map(({ pattern, values }) => ({ pattern, ...pattern.match(values) }));
    const [first] = matches;
    if (!first) throw this.#notRecorded(request, this.#hint(request, url, values));

    const playable = matches.filter(({ pattern }) => canAnswer(pattern.first, request));
    if (playable.length === 0)
      throw this.#notRecorded(request, `It is there, but ${first.pattern.first.missing ?? PARTIAL}.`);

    const left = isRepeatable(request, values) ? playable : playable.filter(({ queue }) => queue.firstUnplayed());
    if (left.length > 0) return withLowest(left, (candidate) => penaltyOf(candidate, request));
    const count = playable.reduce((sum, { queue }) => sum + queue.length, 0);
    const times = count === 1 ? 'once' : `${count} times`;
    throw this.#notRecorded(request, `It was recorded ${times}, and a write is not replayed more often than that.`);
  }

  /** Compares a request with those patterns whose origin it may stand for. */
  #compare(patterns: Pattern[], url: URL, live: RequestValues): Comparison[] {
    return this.#origins.candidatesFor(url).flatMap((recorded) => {
      const values: RequestValues = new Map();
      for (const [key, value] of live)
        values.set(key, { ...value, text: value.text && this.#origins.asRecorded(value.text, url, recorded) });
      return patterns
        .filter(({ first }) => first.url.origin === recorded.origin)
        .map((pattern) => ({ pattern, values, differences: pattern.differencesFrom(values) }));
    });
  }

  #nextWrite(queues: Queue[]): Entry {
    return earliest(queues.map((queue) => queue.firstUnplayed())) as Entry;
  }

  /** The entry after the one that was played last, or that one again if there is no other. */
  #nextRepeatable(queues: Queue[]): Entry {
    const played = queues.flatMap(({ lastPlayed }) => lastPlayed ?? []);
    const [last] = withLowest(played, ({ position }) => -position);
    // The cache may save a read in this run that it did not save in the recording. Once a later write has been played,
    // that read's entry is skipped if it only repeats the last answer, because it would hide what the write changed.
    const isSkipped = ({ method, position, response }: Entry): boolean =>
      isSafeMethod(method) && position < this.#lastWritePosition && isSameResponse(response, last?.response);
    let lastSkipped: Entry | undefined;
    const upcoming = queues.map((queue) => {
      for (const entry of queue.after(last?.position ?? -1)) {
        if (!isSkipped(entry)) return entry;
        lastSkipped = entry;
      }
      return undefined;
    });
    return earliest(upcoming) ?? lastSkipped ?? (last as Entry);
  }

  #respond(entry: Entry, request: LiveRequest): HttpResponse {
    const { status, headers: recorded, body } = this.#origins.asLive(responseFor(entry, request) as ResponseMessage);
    const headers = { ...recorded };
    if (headers['content-length'] && request.method !== 'HEAD' && !entry.isPartial)
      headers['content-length'] = String(body.length);
    const response = { status, headers, setCookies: splitSetCookies(headers['set-cookie']) };
    if (!entry.isPartial) return { ...response, body: new Uint8Array(body) };
    const stream = streamThatFailsAfter(body, this.#notRecorded(request, `It is there, but ${PARTIAL}.`));
    return { ...response, body: new Uint8Array(), stream };
  }

  /** Names what is different in the nearest request to the same path, or else the nearest paths. */
  #hint({ method }: LiveRequest, url: URL, values: RequestValues): string {
    const patterns = this.#index.all();
    const withMethod = patterns.filter(({ first }) => first.method === method);
    const atPath = this.#compare(withMethod, url, values).filter(({ differences }) =>
      differences.every(({ part }) => part !== 'path'),
    );
    const [nearest] = withLowest(atPath, ({ differences }) => differences.length);
    if (nearest) return `The nearest one differs in ${listed([...new Set(nearest.differences.map(describeValue))])}.`;
    const ownOrigins = new Set(this.#origins.candidatesFor(url).map(({ origin }) => origin));
    const names = patterns.map(
      ({ first: { method, url } }) => `${method} ${ownOrigins.has(url.origin) ? '' : url.origin}${url.pathname}`,
    );
    return `Nearest there: ${listed(nearestFirst(url.pathname, [...new Set(names)]).slice(0, 3))}.`;
  }

  #notRecorded({ method, url }: LiveRequest, why: string): RelwayError {
    const message = `The recording ${this.#file} has no answer to ${method} ${url}. ${why} If the request is right, record again.`;
    return new RelwayError('NOT_RECORDED', message, { url });
  }
}

function describeValue({ part, path }: RequestValue): string {
  if (part === 'query') return `the parameter "${path}"`;
  return path ? `the field "${path}"` : 'its body';
}

/** Lower is better. A value that agrees counts for more than an `Accept` header that does. */
function penaltyOf({ pattern: { first }, wildcardsUsed }: Candidate, request: LiveRequest): number {
  // An aborted request is the last resort, since the program may wait for the response this time.
  if (first.failure?.code === 'ABORTED') return Number.MAX_SAFE_INTEGER;
  return wildcardsUsed * 2 + Number(negotiationOf(first) !== negotiationOf(request));
}

function canAnswer(entry: Entry, request: LiveRequest): boolean {
  if (entry.isPartial && !request.isStreamed) return false;
  return entry.failure !== undefined || responseFor(entry, request) !== undefined;
}

/** A client gets the recorded 304 only if it sends the same validator, and so has the same copy in its cache. */
function responseFor({ headers, notModified, response }: Entry, request: LiveRequest): ResponseMessage | undefined {
  const hasSameCopy = VALIDATORS.some((name) => headers[name] && headers[name] === request.headers[name]);
  return (hasSameCopy && notModified) || response;
}

/** A token request may repeat like a read, because the clock decides how often a client makes one. */
function isRepeatable({ method }: LiveRequest, values: RequestValues): boolean {
  return (
    isSafeMethod(method) || [...values.values()].some(({ part, path }) => part === 'body' && path === 'grant_type')
  );
}

function isSameResponse(a: ResponseMessage | undefined, b: ResponseMessage | undefined): boolean {
  return a !== undefined && a.status === b?.status && a.body.equals(b.body);
}

function streamThatFailsAfter(bytes: Buffer, error: RelwayError): ReadableStream<Uint8Array> {
  const source = {
    start: (controller: ReadableStreamDefaultController) => controller.enqueue(new Uint8Array(bytes)),
    pull: (controller: ReadableStreamDefaultController) => controller.error(error),
  };
  // With no read-ahead, the error comes only when the program asks for more than was recorded.
  return new ReadableStream(source, { highWaterMark: 0 });
}

function earliest(entries: (Entry | undefined)[]): Entry | undefined {
  const present = entries.filter((entry) => entry !== undefined);
  return withLowest(present, ({ position }) => position)[0];
}

function withLowest<T>(list: T[], scoreOf: (member: T) => number): T[] {
  const lowest = list.reduce((lowest, member) => Math.min(lowest, scoreOf(member)), Infinity);
  return list.filter((member) => scoreOf(member) === lowest);
}
