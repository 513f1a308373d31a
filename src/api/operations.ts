import { captureInput, captureValues } from '../forms/input.js';
import { invalidOption } from '../model/errors.js';
import type { RunCall } from '../navigation/call.js';
import type {
  CallOptions,
  SendRequest,
  SubmitOptions,
  UpdateOptions,
  WatchOptions,
} from '../navigation/call-options.js';
import { followAll, ItemLoop } from '../navigation/reading/items.js';
import { eachPage } from '../navigation/reading/pages.js';
import { watchChanges } from '../navigation/reading/watch.js';
import type { Session } from '../navigation/session.js';
import type { Plan, Snapshot } from '../navigation/snapshot.js';
import { copyStep, type Step, toRelStep } from '../navigation/step.js';
import { send } from '../navigation/writing/send.js';
import { submit } from '../navigation/writing/submit.js';
import { type Changes, update } from '../navigation/writing/update.js';
import { aString, type Check } from '../support/checks.js';
import { isRecord } from '../support/values.js';
import {
  aMethod,
  checkCall,
  checkSend,
  checkStep,
  checkStepAndCall,
  checkSubmit,
  checkUpdate,
  checkWatch,
  joined,
} from './checks.js';
import { flatten } from './flatten.js';
import { runCall, runWrite } from './run.js';

export type ItemsArguments = [
  relOrStep?: string | (Step & CallOptions),
  step?: Step & CallOptions,
  options?: CallOptions,
];

type Sequence<T> = AsyncGenerator<T, void, undefined>;

/**
 * What a Route and a Resource both do, on a plan. Each method checks the caller's arguments, copies them so that later
 * changes to them are not sent, and runs the engine. `Result` is a Resource, which `wrap` makes.
 */
export class Operations<Result> {
  readonly #session: Session;
  readonly #plan: Plan;
  readonly #wrap: (snapshot: Snapshot) => Result;

  constructor(session: Session, plan: Plan, wrap: (snapshot: Snapshot) => Result) {
    this.#session = session;
    this.#plan = plan;
    this.#wrap = wrap;
  }

  followAll(rel: string, options: (Step & CallOptions) | undefined): Promise<Result[]> {
    return runCall(this.#session, { options, check: checkStepAndCall }, async (call) =>
      (await followAll(call, this.#plan, toRelStep(rel, options))).map(this.#wrap),
    );
  }

  pages(options: CallOptions | undefined): Sequence<Result> {
    return this.#wrapEach(eachPage(this.#session, this.#runner(options, checkCall), this.#plan));
  }

  /** The rel may be left out, and the step and the options then move up. */
  items([first, second, third]: ItemsArguments): Sequence<Result> {
    const [rel, options] = isRecord(first)
      ? [undefined, joined(first as Step & CallOptions, second)]
      : [first as string | undefined, joined(second, third)];
    return flatten(
      this.#itemBatches(this.#runner(options, checkStepAndCall), rel, options),
      this.#wrap,
      options?.signal,
    );
  }

  watch(options: WatchOptions = {}): Sequence<Result> {
    return this.#wrapEach(watchChanges(this.#session, this.#runner(options, checkWatch), this.#plan, options));
  }

  submit(name: string, values: unknown, options: SubmitOptions = {}): Promise<Result> {
    return runWrite(this.#session, { options, check: checkSubmit }, async (call) => {
      aString(name, 'name');
      return this.#wrap(await submit(call, this.#plan, { name, values: captureValues(values, 'values'), options }));
    });
  }

  update(given: unknown, options: UpdateOptions = {}): Promise<Result> {
    return runWrite(this.#session, { options, check: checkUpdate }, async (call) => {
      const isFunction = typeof given === 'function';
      if (!isFunction && !isRecord(given))
        throw invalidOption('changes', 'must be an object of new values, or a function');
      const changes = isFunction ? (given as Changes) : captureValues(given, 'values');
      return this.#wrap(await update(call, this.#plan, changes, options));
    });
  }

  send(request: SendRequest): Promise<Result> {
    return runWrite(this.#session, { options: request, check: checkSend }, async (call) => {
      aMethod(request?.method, 'method');
      return this.#wrap(await send(call, this.#plan, { ...request, body: captureInput(request.body, 'body') }));
    });
  }

  async *#itemBatches(run: RunCall, rel: string | undefined, options: Step | undefined): Sequence<Snapshot[]> {
    const step = await run(async () => (rel === undefined ? copyStep(options) : toRelStep(rel, options)));
    yield* new ItemLoop(this.#session, run, this.#plan, step).batches();
  }

  async *#wrapEach(snapshots: Sequence<Snapshot>): Sequence<Result> {
    for await (const snapshot of snapshots) yield this.#wrap(snapshot);
  }

  /** A sequence makes one call for each page, item or poll, so that `deadline` bounds each of them. */
  #runner(options: CallOptions | undefined, check: Check): RunCall {
    const callSite = new Error();
    return (work, parent) => runCall(this.#session, { options, check, parent, callSite }, work);
  }
}

/** A plan one step longer. */
export function withStep({ from, steps }: Plan, rel: string, step: Step | undefined): Plan {
  if (step !== undefined) checkStep(step, '');
  return { from, steps: [...steps, toRelStep(rel, step)] };
}
