import { drained, note, print } from '../terminal/output.js';
import { styleFor } from '../terminal/style.js';
import { cut, sizeOf } from '../terminal/width.js';

type Lines = Iterable<string> | AsyncIterable<string>;

/** Shows long output a screenful at a time. Lines are drawn only when their turn comes. */
export class Pager {
  readonly #isPaging: boolean;
  #rest: AsyncGenerator<string> | undefined;
  #held: string[] = [];

  constructor({ isPaging }: { isPaging: boolean }) {
    this.#isPaging = isPaging;
  }

  /** The lines that one command may print, so that they and the next prompt fit the screen. */
  get height(): number {
    return this.#isPaging ? sizeOf(process.stdout).height - 1 : Infinity;
  }

  get hasMore(): boolean {
    return this.#rest !== undefined;
  }

  async show(lines: Lines): Promise<void> {
    this.#replace(lines);
    await this.more();
  }

  /** Keeps lines for `more`, in place of any that were kept before. */
  offer(lines: Lines | undefined): void {
    this.#replace(lines);
    if (lines) this.#announce();
  }

  async more(): Promise<void> {
    const rest = this.#rest;
    if (!rest) return;
    // If reading fails, there is no more.
    this.#rest = undefined;
    const take = async (): Promise<string | undefined> => this.#held.shift() ?? (await rest.next()).value;
    for (let shown = 1, line = await take(); line !== undefined; shown++, line = await take()) {
      // The last line of the screen goes to the hint, unless it is the very last.
      const following = shown >= this.height ? await take() : undefined;
      if (following !== undefined) {
        [this.#rest, this.#held] = [rest, [line, following]];
        return this.#announce();
      }
      print(line);
      await drained();
    }
  }

  #replace(lines: Lines | undefined): void {
    async function* each(all: Lines): AsyncGenerator<string> {
      yield* all;
    }
    this.#rest = lines && each(lines);
    this.#held = [];
  }

  #announce(): void {
    note(styleFor(process.stderr).dim(cut('… press Enter or type more for the rest', sizeOf(process.stdout).width)));
  }
}
