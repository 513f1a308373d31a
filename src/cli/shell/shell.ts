import type { Group } from '../../explore/groups.js';
import type { ListedItem } from '../../explore/listing.js';
import type { Place } from '../../explore/place.js';
import { targetsOf } from '../../explore/screen.js';
import { Walk } from '../../explore/walk.js';
import type { Difference } from '../../explore/write/differences.js';
import { refuseWrites } from '../../explore/write/refuse.js';
import { type CallOptions, type Client, createClient, type Resource, type Warning } from '../../index.js';
import type { Values } from '../../support/values.js';
import { type Connection, withHints } from '../connect.js';
import { report, warn } from '../errors.js';
import type { ConnectionFlags } from '../flags.js';
import { Keyboard } from '../terminal/keyboard.js';
import { note, print } from '../terminal/output.js';
import { withProgress } from '../terminal/progress.js';
import { sizeOf } from '../terminal/width.js';
import { canvasFor, drawScreen } from '../view/screen.js';
import type { Canvas } from '../view/section.js';
import { WarningPrinter } from '../warnings.js';
import { interruptible } from './interrupt.js';
import { Pager } from './pager.js';

export interface ShellFlags extends ConnectionFlags {
  yes?: boolean;
  dryRun?: boolean;
  quiet?: boolean;
}

// A document can earn dozens of warnings, which would push its screen out of sight.
const MAX_WARNINGS_PER_LINE = 3;

/** One shell: a walk, and the terminal or the script that drives it. */
export class Shell {
  readonly api: Client;
  readonly connection: Connection;
  readonly walk: Walk;
  readonly flags: ShellFlags;
  /** Absent in a script, where nothing may be asked. */
  readonly keyboard: Keyboard | undefined;
  readonly pager: Pager;
  readonly warnings: WarningPrinter;
  /** What was typed for a form or in the editor and has not been applied, by what it was meant for. */
  readonly drafts = { forms: new Map<string, Values>(), edits: new Map<string, Difference[]>() };
  /** The list that `items` last numbered, until the next screen. */
  listing: ListedItem['target'][] | undefined;
  lastError: unknown;
  hasEnded = false;
  #announcedLines = 0;
  #documentWarnings = 0;
  #interrupt = new AbortController();

  constructor(connection: Connection, flags: ShellFlags, { isInteractive }: { isInteractive: boolean }) {
    const { url, options } = connection;
    this.api = createClient(url, {
      ...options,
      // Under --dry-run, commands print their writes. Only those of JavaScript get as far as the middleware.
      middleware: [
        interruptible,
        ...(flags.dryRun ? [refuseWrites(connection, '--dry-run')] : []),
        ...options.middleware,
      ],
    });
    this.connection = connection;
    this.walk = new Walk(this.api, connection);
    this.flags = flags;
    this.keyboard = isInteractive ? new Keyboard(() => this.#onInterrupt()) : undefined;
    this.pager = new Pager({ isPaging: isInteractive });
    this.warnings = new WarningPrinter(this.api, (warning) => this.#warn(warning));
  }

  get place(): Place {
    return this.walk.place;
  }

  get here(): Resource {
    return this.place.resource;
  }

  /** What each number on the screen stands for. */
  get numbered(): ListedItem['target'][] {
    return this.listing ?? targetsOf(this.here);
  }

  get canvas(): Canvas {
    return { ...canvasFor(this.here, this.redact), isInteractive: this.keyboard !== undefined };
  }

  /** The next Ctrl-C aborts it. */
  get signal(): AbortSignal {
    return this.#interrupt.signal;
  }

  readonly redact = (text: string): string => this.walk.redact(text);

  /** The rel that a number on the screen is under. */
  groupNumbered(number: number): Group | undefined {
    const target = this.numbered[number - 1];
    return typeof target === 'object' ? target.group : undefined;
  }

  /** Makes requests, with a spinner, until Ctrl-C. */
  load<T>(work: (call: CallOptions) => PromiseLike<T>, label = 'Loading'): Promise<T> {
    const { signal } = this;
    return withProgress(this.keyboard ? `${label} (Ctrl-C cancels)` : label, () => work({ signal }));
  }

  /** The current place, or the whole of it if it is an embedded copy. */
  wholePlace(): Promise<Place> {
    return this.load((call) => this.walk.whole(this.place, call));
  }

  /** The current place, or the whole of it if it is an embedded copy that lacks what is wanted. */
  async placeWith(hasWanted: (resource: Resource) => boolean): Promise<Place> {
    return hasWanted(this.here) ? this.place : this.wholePlace();
  }

  arrive(place: Place): void {
    this.walk.places.push(place);
    this.show();
  }

  /** Puts another place in the current one's stead, without showing it. */
  replace(place: Place): void {
    this.walk.places.splice(-1, 1, place);
  }

  /** Forgets what the last line printed, as the next screen may push that out of sight. */
  startLine(): void {
    this.#announcedLines = 0;
    this.#documentWarnings = 0;
    this.warnings.startWrite();
  }

  /** Says a line that the next screen must not push out of sight. */
  announce(line: string): void {
    note(line);
    this.#announcedLines++;
  }

  /** Shows the current place after a move, unless the shell is quiet. */
  show(): void {
    this.warnings.show(this.here.warnings);
    this.listing = undefined;
    if (this.flags.quiet) this.pager.offer(undefined);
    else this.drawScreen();
  }

  drawScreen(): void {
    const { height } = this.pager;
    this.listing = undefined;
    const screen = drawScreen(this.here, this.canvas, Math.max(height - this.#announcedLines, Math.ceil(height / 2)));
    print(screen.lines.join('\n'));
    this.pager.offer(screen.rest);
  }

  /** Prints an error, with the advice that follows from how the shell connects. */
  report(error: unknown, line?: number): void {
    report(withHints(error, this.connection), { line, omitsTrail: this.keyboard !== undefined });
  }

  async close(): Promise<void> {
    this.keyboard?.close();
    await this.api.close();
  }

  #warn({ code, message }: Pick<Warning, 'code' | 'message'>): void {
    const isAboutDocument = code === 'BROKEN_CONTROL' || code === 'SPEC_VIOLATION';
    const count = this.keyboard && isAboutDocument ? ++this.#documentWarnings : 0;
    if (count > MAX_WARNINGS_PER_LINE + 1) return;
    const text = count > MAX_WARNINGS_PER_LINE ? 'There are more, which ls warnings lists.' : message;
    warn(text);
    this.#announcedLines += Math.max(1, Math.ceil(`warning: ${text}`.length / sizeOf(process.stderr).width));
  }

  #onInterrupt(): void {
    const current = this.#interrupt;
    this.#interrupt = new AbortController();
    current.abort();
  }
}
