import { type ErrorCode, type HttpResponse, type Outcome, RelwayError } from '../index.js';
import { isSafeMethod } from '../support/http-syntax.js';
import { listed, nearestFirst } from '../support/nearest.js';
import { append } from '../support/values.js';
import { bodyFacts, compare, type Fit, pairFacts, segmentFacts } from './facts.js';
import { Origins } from './origins.js';
import type { Take } from './takes.js';
import { type Answer, type Sent, typeOf } from './traffic.js';
import { PLACEHOLDER } from './vault.js';

type Candidate = Fit & { take: Take };

const VALIDATORS = ['if-none-match', 'if-modified-since'];

/** Answers requests from a recording. */
export class Player {
  readonly #file: string;
  readonly #takes: Take[];
  readonly #isFree: (name: string) => boolean;
  readonly #origins: Origins;
  readonly #byAddress = new Map<string, Take[]>();
  /** Those with a placeholder in their address, which many addresses can fit. */
  readonly #withOpenAddress: Take[] = [];
  readonly #played = new Set<Take>();
  #lastWrite = -1;

  /** `isFree` names the parameters and fields whose values may differ from the recorded ones. */
  constructor(file: string | URL, takes: Take[], isFree: (name: string) => boolean) {
    this.#file = String(file);
    this.#takes = takes;
    this.#isFree = isFree;
    this.#origins = new Origins(takes.map(({ url }) => url));
    for (const take of takes) {
      const address = this.#addressOf(take.url);
      if (PLACEHOLDER.test(address)) this.#withOpenAddress.push(take);
      else append(this.#byAddress, address, take);
    }
  }

  /** Gives the recorded response, or throws the recorded failure or why there is neither. */
  play(request: Sent): HttpResponse {
    const url = new URL(request.url);
    const take = this.#next(this.#matching(request, url));
    this.#played.add(take);
    this.#origins.bind(take.url, url);
    if (!isSafeMethod(take.method)) this.#lastWrite = take.position;
    if (take.failure) {
      const { code, message, outcome } = take.failure;
      throw new RelwayError(code as ErrorCode, message, { url: request.url, outcome: outcome as Outcome | undefined });
    }
    const { status, headers, body } = this.#origins.asLive(answerFor(take, request) as Answer);
    const length = headers['content-length'] && request.method !== 'HEAD' && { 'content-length': String(body.length) };
    return { status, headers: { ...headers, ...length }, body: new Uint8Array(body) };
  }

  /** The takes that fit best, in recorded order. */
  #matching(request: Sent, url: URL): Take[] {
    const likely = [...(this.#byAddress.get(this.#addressOf(url)) ?? []), ...this.#withOpenAddress];
    const fitting = this.#atSamePath(likely, request, url).filter(({ differences }) => differences.length === 0);
    if (fitting.length === 0)
      throw this.#missing(request, this.#hint(this.#atSamePath(this.#takes, request, url), url));
    const playable = fitting.filter(({ take }) => take.failure || answerFor(take, request));
    if (playable.length === 0) throw this.#missing(request, `It is there, but ${fitting[0]?.take.lacks}.`);
    const left = playable.filter(({ take }) => isRepeatable(take) || !this.#played.has(take));
    if (left.length === 0) {
      const times = playable.length === 1 ? 'once' : `${playable.length} times`;
      throw this.#missing(request, `It was recorded ${times}, and a write is not replayed more often than that.`);
    }
    return fewest(left, (candidate) => flawsOf(candidate, request))
      .map(({ take }) => take)
      .sort((a, b) => a.position - b.position);
  }

  /** The part of a URL that is the same in every run. A value that is a URL itself may have a new port. */
  #addressOf({ pathname, searchParams }: URL): string {
    const fixed = [...searchParams].filter(([name, value]) => !this.#isFree(name) && !value.includes('//'));
    return JSON.stringify([segmentFacts(pathname).map(({ value }) => value), fixed.sort()]);
  }

  #atSamePath(takes: Take[], request: Sent, url: URL): Candidate[] {
    const path = segmentFacts(url.pathname);
    const said = [pairFacts(url.searchParams), bodyFacts(request.body, typeOf(request))];
    return this.#origins.candidatesFor(url).flatMap((recorded) => {
      const [query = [], body = []] = said.map((facts) =>
        facts.map((fact) => ({ ...fact, value: fact.value && this.#origins.asRecorded(fact.value, url, recorded) })),
      );
      return takes.flatMap((take) => {
        if (take.method !== request.method || take.url.origin !== recorded.origin) return [];
        const inPath = compare(take.path, path, () => false);
        if (inPath.differences.length > 0) return [];
        const inQuery = compare(take.query, query, this.#isFree);
        const inBody = compare(take.body ?? body, body, this.#isFree);
        const differences = [
          ...inQuery.differences.map((name) => `the parameter "${name}"`),
          ...inBody.differences.map((name) => (name ? `the field "${name}"` : 'its body')),
        ];
        return { take, differences, guesses: inPath.guesses + inQuery.guesses + inBody.guesses };
      });
    });
  }

  #next(takes: Take[]): Take {
    const last = takes.findLast((take) => this.#played.has(take));
    // A cache saves more reads in one run than in another. Those left over must not hide what a write has changed.
    const isLeftOver = (take: Take): boolean =>
      isSafeMethod(take.method) && take.position < this.#lastWrite && isSameAnswer(take.response, last?.response);
    return takes.find((take) => take.position > (last?.position ?? -1) && !isLeftOver(take)) ?? (last as Take);
  }

  #hint(candidates: Candidate[], url: URL): string {
    const [nearest] = fewest(candidates, ({ differences }) => differences.length);
    if (nearest) return `The nearest one differs in ${listed([...new Set(nearest.differences)])}.`;
    const isHere = new Set(this.#origins.candidatesFor(url).map(({ origin }) => origin));
    const names = this.#takes.map(
      ({ method, url }) => `${method} ${isHere.has(url.origin) ? '' : url.origin}${url.pathname}`,
    );
    return `Nearest there: ${listed(nearestFirst(url.pathname, names).slice(0, 3))}.`;
  }

  #missing({ method, url }: Sent, why: string): RelwayError {
    const message = `The recording ${this.#file} has no answer to ${method} ${url}. ${why} If the request is right, record again.`;
    return new RelwayError('NOT_RECORDED', message, { url });
  }
}

function flawsOf({ take, guesses }: Candidate, request: Sent): number {
  // Whether a request is aborted is up to the program, which may now wait for it.
  if (take.failure?.code === 'ABORTED') return Number.MAX_SAFE_INTEGER;
  return guesses * 2 + Number(negotiation(take) !== negotiation(request));
}

function negotiation({ headers }: Pick<Sent, 'headers'>): string {
  return `${headers.accept}\n${headers['accept-language']}`;
}

/** A 304 is only for a client that holds what the recorded one held. */
function answerFor({ headers, notModified, response }: Take, request: Sent): Answer | undefined {
  const isHeld = VALIDATORS.some((name) => headers[name] && headers[name] === request.headers[name]);
  return (isHeld && notModified) || response;
}

/** How often a client asks for a token depends on the clock. */
function isRepeatable({ method, body }: Take): boolean {
  return isSafeMethod(method) || (body?.some(({ path }) => path === 'grant_type') ?? false);
}

function isSameAnswer(a: Answer | undefined, b: Answer | undefined): boolean {
  return a !== undefined && a.status === b?.status && a.body.equals(b.body);
}

function fewest<T>(list: T[], count: (member: T) => number): T[] {
  const least = list.reduce((least, member) => Math.min(least, count(member)), Infinity);
  return list.filter((member) => count(member) === least);
}
