import {
  type CallOptions,
  type Client,
  createClient,
  type Middleware,
  type RelStep,
  RelwayError,
  type Resource,
} from '../../index.js';
import { isSafeMethod } from '../../support/http-syntax.js';
import type { Connection } from '../connect.js';
import type { ConnectionFlags } from '../flags.js';
import { Keyboard } from '../terminal/keyboard.js';
import { note, print } from '../terminal/output.js';
import { withProgress } from '../terminal/progress.js';
import { canvasFor, drawScreen } from '../view/screen.js';
import type { Canvas } from '../view/section.js';
import { targetsOf } from '../view/targets.js';
import type { Target } from '../walk/groups.js';
import { Journal, type Move } from '../walk/journal.js';
import type { Command } from './command.js';
import { interruptible } from './interrupt.js';
import { Pager } from './pager.js';
import type { Place } from './place.js';
import { Trace } from './trace.js';

export interface ShellFlags extends ConnectionFlags {
  yes?: boolean;
  dryRun?: boolean;
  quiet?: boolean;
}

/** What a number on the screen stands for. `items` numbers things on later pages, which `steps` lead to. */
export interface Numbered extends Target {
  steps?: RelStep[];
}

/** Commands print their writes under `--dry-run`. Those of JavaScript get as far as this. */
const refuseWrites: Middleware = (request, next) => {
  if (isSafeMethod(request.method)) return next(request);
  throw new RelwayError('INVALID_OPTION', `--dry-run lets no ${request.method} out.`, { outcome: 'not-sent' });
};

/** The state of one shell, and what its commands do to it. */
export class Shell {
  readonly api: Client;
  readonly connection: Connection;
  readonly flags: ShellFlags;
  readonly commands: Command[];
  /** Absent in a script, where nothing may be asked. */
  readonly keyboard: Keyboard | undefined;
  readonly pager: Pager;
  readonly trace: Trace;
  readonly journal = new Journal();
  /** The places that `back` returns to, and last the current one. */
  readonly places: Place[] = [];
  /** The list that `items` last numbered, until the next screen. */
  listing: Numbered[] | undefined;
  lastError: unknown;
  hasEnded = false;
  #announced = 0;
  #interrupt = new AbortController();

  constructor(connection: Connection, flags: ShellFlags, commands: Command[], isInteractive: boolean) {
    const { url, options } = connection;
    this.api = createClient(url, {
      ...options,
      middleware: [interruptible, ...(flags.dryRun ? [refuseWrites] : []), ...options.middleware],
    });
    this.connection = connection;
    this.flags = flags;
    this.commands = commands;
    this.keyboard = isInteractive ? new Keyboard(() => this.#onInterrupt()) : undefined;
    this.pager = new Pager(isInteractive);
    this.trace = new Trace(this.api);
  }

  get place(): Place {
    return this.places.at(-1) as Place;
  }

  get here(): Resource {
    return this.place.resource;
  }

  get numbered(): Numbered[] {
    return this.listing ?? targetsOf(this.here);
  }

  get canvas(): Canvas {
    return canvasFor(this.here, this.redact);
  }

  /** The next Ctrl-C aborts it. */
  get signal(): AbortSignal {
    return this.#interrupt.signal;
  }

  readonly redact = (text: string): string => this.api.redact(text);

  /** Makes requests, with a spinner, until Ctrl-C. */
  load<T>(work: (options: CallOptions) => PromiseLike<T>, label = 'Loading'): Promise<T> {
    const { signal } = this;
    return withProgress(this.keyboard ? `${label} (Ctrl-C cancels)` : label, () => work({ signal }));
  }

  /** Notes a move in the journal, and gives the place that it led to. */
  record(move: Move, resource: Resource, trail: string[], route: Place['route']): Place {
    this.journal.record(move, resource.self ?? (resource.isEmbedded ? undefined : resource.url));
    return { resource, move, trail, route, writes: this.trace.writes };
  }

  /** The place that steps from another one led to. */
  after(
    { move, trail, route }: Place,
    steps: RelStep[],
    resource: Resource,
    labels = steps.map(({ rel }) => rel),
  ): Place {
    const longer = route && { ...route, steps: [...route.steps, ...steps] };
    return this.record({ kind: 'follow', from: move, steps }, resource, [...trail, ...labels], longer);
  }

  arrive(place: Place): void {
    this.places.push(place);
    this.show();
  }

  /** Puts another place in the current one's stead, without showing it. */
  replace(place: Place): void {
    this.places[this.places.length - 1] = place;
  }

  /** Says a line that the next screen must not push out of sight. */
  announce(line: string): void {
    note(line);
    this.#announced++;
  }

  show(isAskedFor = false): void {
    const height = this.pager.height - this.#announced;
    this.#announced = 0;
    this.listing = undefined;
    const screen = this.flags.quiet && !isAskedFor ? undefined : drawScreen(this.here, this.canvas, height);
    if (screen) print(screen.lines.join('\n'));
    this.pager.offer(screen?.rest);
  }

  /** A place as it is now, from its own URL. */
  async refreshed({ resource, move, trail, route }: Place): Promise<Place> {
    const fresh = await this.load((options) => resource.refresh(options));
    const steps = route?.steps.map((step, i, all) =>
      resource.isEmbedded && i === all.length - 1 ? { ...step, embedded: false } : step,
    );
    return this.record({ kind: 'refresh', from: move }, fresh, trail, route && steps && { ...route, steps });
  }

  /** What a route leads to now. */
  walk(route: NonNullable<Place['route']>): Promise<Resource> {
    return this.load((options) => this.api.route({ version: 1, ...route }).get(options));
  }

  /** The place that a route leads to. */
  async open(route: NonNullable<Place['route']>, trail: string[]): Promise<Place> {
    const { start, steps } = route;
    const resource = await this.walk(route);
    const first: Move = start === undefined ? { kind: 'root' } : { kind: 'go', url: start };
    const move: Move = steps.length > 0 ? { kind: 'follow', from: this.journal.record(first), steps } : first;
    return this.record(move, resource, trail, route);
  }

  openRoot(): Promise<Place> {
    return this.open({ steps: [] }, ['root']);
  }

  async close(): Promise<void> {
    this.keyboard?.close();
    await this.api.close();
  }

  #onInterrupt(): void {
    const current = this.#interrupt;
    this.#interrupt = new AbortController();
    current.abort();
  }
}
