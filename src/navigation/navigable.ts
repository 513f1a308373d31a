import { begin, runCall } from './call.js';
import {
  type CallOptions,
  checkStep,
  checkStepAndCall,
  type SendRequest,
  type SubmitOptions,
  type WriteOptions,
} from './call-options.js';
import { flatten } from './flatten.js';
import { Hop } from './hop.js';
import { readInput, readValues } from './input.js';
import { itemRuns } from './items.js';
import type { ActionOf, Kind, RelOf, ResultOf, TargetOf, ValuesAnd, ValuesOf } from './kind.js';
import { eachPage } from './paging.js';
import { Resource } from './resource.js';
import { Route } from './route.js';
import { send } from './send.js';
import type { Session } from './session.js';
import type { Plan, Snapshot } from './snapshot.js';
import { type Step, toRelStep } from './step.js';
import { submit } from './submit.js';
import { healing, walk } from './walk.js';

/** What a Route and a Resource both can do. */
export interface Navigable<K extends Kind> {
  /** A Route one step longer. Nothing is requested until it is awaited. */
  follow<Rel extends RelOf<K>>(rel: Rel, step?: Step): Route<TargetOf<K, Rel>>;
  /** Everything under a rel, linked or embedded, in document order. An absent rel gives `[]`. */
  followAll<Rel extends RelOf<K>>(
    rel: Rel,
    step?: Step & CallOptions,
    options?: CallOptions,
  ): Promise<Resource<TargetOf<K, Rel>>[]>;
  /** This page and each one after it, along `next`. */
  pages(options?: CallOptions): AsyncGenerator<Resource<K>, void, undefined>;
  /** Everything under a rel, on this page and each one after it. Selectors apply to each page. */
  items<Rel extends RelOf<K>>(
    rel: Rel,
    step?: Step & CallOptions,
    options?: CallOptions,
  ): AsyncGenerator<Resource<TargetOf<K, Rel>>, void, undefined>;
  /** Fills a form, sends it at once and only once, and gives what that led to. */
  submit<Name extends ActionOf<K>>(
    name: Name,
    ...rest: ValuesAnd<ValuesOf<K, Name>, SubmitOptions>
  ): Promise<Resource<ResultOf<K, Name>>>;
  /** A write with no form. A Route does not GET its last link first; a Resource adds `If-Match` for a strong ETag. */
  send(request: SendRequest, options?: WriteOptions): Promise<Resource>;
}

// Functions rather than a base class: Route and Resource import each other, and `extends` cannot wait for a cycle.

function wrap<K extends Kind>(snapshot: Snapshot): Resource<K> {
  return new Resource(snapshot);
}

export function follow<K extends Kind>(
  session: Session,
  { from, steps }: Plan,
  rel: string,
  step: Step | undefined,
): Route<K> {
  if (step !== undefined) checkStep(step, '');
  return new Route(session, { from, steps: [...steps, toRelStep(rel, step)] });
}

export function followAll<K extends Kind>(
  session: Session,
  plan: Plan,
  rel: string,
  options: (Step & CallOptions) | undefined,
): Promise<Resource<K>[]> {
  return runCall(session, options, async (call) => {
    begin(call, options, checkStepAndCall);
    const step = toRelStep(rel, options);
    const targets = await healing(call, plan, async () => new Hop(await walk(call, plan, false), step).all(call));
    return targets.map(wrap<K>);
  });
}

export function pages<K extends Kind>(
  session: Session,
  plan: Plan,
  options: CallOptions | undefined,
): AsyncGenerator<Resource<K>, void, undefined> {
  return eachPage(session, plan, options, wrap<K>);
}

export function items<K extends Kind>(
  session: Session,
  plan: Plan,
  rel: string,
  options: (Step & CallOptions) | undefined,
): AsyncGenerator<Resource<K>, void, undefined> {
  return flatten(itemRuns(session, plan, rel, options), wrap<K>, options?.signal);
}

export function submitForm<K extends Kind>(
  session: Session,
  plan: Plan,
  name: string,
  values: unknown,
  options: SubmitOptions | undefined,
): Promise<Resource<K>> {
  return submit(session, plan, name, () => readValues(values), options).then(wrap<K>);
}

export function sendRequest(session: Session, plan: Plan, request: SendRequest): Promise<Resource> {
  return send(session, plan, request, () => readInput(request.body, 'body')).then((snapshot) => new Resource(snapshot));
}
