import { hasCode } from '../../explore/error-code.js';
import { RelwayError } from '../../index.js';
import { messageOf } from '../../support/printable.js';
import { report, UsageError } from '../errors.js';
import { quoteWord, splitWords } from '../input/words.js';
import { closeName } from '../suggest.js';
import { Cancelled } from '../terminal/keyboard.js';
import { note } from '../terminal/output.js';
import { styleFor } from '../terminal/style.js';
import { wrapAll } from '../view/body.js';
import { type Command, commandOf, readArguments } from './command.js';
import { runInterruptibly } from './interrupt.js';
import type { JavaScript } from './javascript.js';
import type { Shell } from './shell.js';

const INCOMPLETE = /^(?:Unexpected end of input|Unterminated template)/;

/** Runs lines: commands, and JavaScript. */
export class Interpreter {
  readonly commands: Command[];
  readonly #shell: Shell;
  #javascript: JavaScript | undefined;
  /** JavaScript that needs more lines. */
  unfinished = '';

  constructor(shell: Shell, commands: Command[]) {
    this.commands = commands;
    this.#shell = shell;
  }

  async run(line: string): Promise<void> {
    const shell = this.#shell;
    shell.startLine();
    if (this.unfinished) return this.#evaluate(`${this.unfinished}\n${line}`);
    if (/^\s*(?:#|$)/.test(line)) return;
    const command = commandOf(line, this.commands);
    if (command) return command.run(shell, readArguments(command, splitWords(line).slice(1)));
    await this.#evaluate(line);
    if (shell.keyboard && /^\s*\d+\s*$/.test(line) && shell.numbered[Number(line) - 1])
      note(styleFor(process.stderr).dim(`That was JavaScript. follow ${Number(line)} opens what has this number.`));
  }

  close(): void {
    this.#javascript?.close();
  }

  async #evaluate(code: string): Promise<void> {
    const shell = this.#shell;
    const { JavaScript, valueLines } = await import('./javascript.js');
    const scope = { here: () => shell.here, api: () => shell.api, lastError: () => shell.lastError };
    this.#javascript ??= new JavaScript(scope, (error) => this.#onUncaught(error));
    const javascript = this.#javascript;
    const start = (): Promise<unknown> =>
      shell.keyboard?.withSignals(() => javascript.evaluate(code)) ?? javascript.evaluate(code);
    const { writes } = shell.walk.trace;
    this.unfinished = '';
    try {
      const value = await runInterruptibly(shell.signal, async () => shell.load(start, 'Running'));
      if (value === undefined) return;
      const lines = valueLines(value);
      await shell.pager.show(typeof value === 'string' ? wrapAll(lines, shell.canvas.width) : lines);
    } catch (error) {
      if (isSyntaxError(error) && INCOMPLETE.test(error.message)) this.unfinished = code;
      else throw this.#explain(error, code);
    } finally {
      if (shell.walk.trace.writes > writes) shell.walk.journal.hasGaps = true;
    }
  }

  #onUncaught(error: unknown): void {
    if (hasCode(error, 'ABORTED')) return;
    report(error);
    if (!this.#shell.keyboard) process.exitCode = 1;
  }

  /** A line that is a word, perhaps with more words after it, was meant as a command. */
  #explain(error: unknown, code: string): unknown {
    if (error instanceof RelwayError || error instanceof Cancelled) return error;
    const [, word = ''] = /^\s*([a-z][\w:/.-]*)(?:\s*$|\s+[^\s=(.])/i.exec(code) ?? [];
    const isUnknown = error instanceof ReferenceError && word.startsWith(error.message.split(' ')[0] as string);
    const meant = word && (isUnknown || isSyntaxError(error)) && !KEYWORD.test(word) ? this.#suggest(word) : undefined;
    if (meant) return new UsageError(`"${word}" is not a command. ${meant}`);
    return new Error(error instanceof Error ? `${error.name}: ${error.message}` : `Thrown: ${messageOf(error)}`, {
      cause: error,
    });
  }

  #suggest(word: string): string | undefined {
    const { here } = this.#shell;
    if (here.has(word)) return `Did you mean follow ${quoteWord(word)}?`;
    if (here.can(word)) return `Did you mean do ${quoteWord(word)}?`;
    if (word.includes('://')) return `Did you mean go ${word}?`;
    if (word.includes('.')) return undefined;
    const name = closeName(
      word,
      this.commands.map((command) => command.name),
    );
    return name ? `Did you mean ${name}?` : 'help lists them.';
  }
}

const KEYWORD = /^(?:async|await|class|const|for|function|if|import|let|new|return|throw|try|typeof|var|while)$/;

/** From the compiler, as opposed to one that `JSON.parse` throws while the code runs. */
const isSyntaxError = (error: unknown): error is SyntaxError =>
  error instanceof SyntaxError && !error.message.includes('JSON');
