import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';

/** The user pressed Ctrl-C, or declined. */
export class Cancelled extends Error {
  constructor() {
    super('Cancelled.');
  }
}

interface Question {
  prompt: string;
  /** Nothing that is typed is shown. */
  hidden?: boolean;
  /** Earlier lines, newest first. */
  history?: string[];
  /** Gives the words that could stand at the end of a line, and the part of the line that they would replace. */
  complete?: (line: string) => [string[], string];
}

const CTRL_C = '\x03';
// biome-ignore lint/suspicious/noControlCharactersInRegex: these keys can end a question.
const PIECE = /^(?:\r\n|[\r\n\t\x03\x04]|[^\r\n\t\x03\x04]+)/;

/**
 * Reads lines from a terminal. Keys pressed between questions are held unseen until the next one,
 * so that a password typed or pasted early is never echoed.
 */
export class Keyboard {
  readonly #output = process.stdout.isTTY ? process.stdout : process.stderr;
  readonly #onInterrupt: () => void;
  #typed = '';
  #input: Readable | undefined;
  #hasEnded = false;

  /** `onInterrupt` hears a Ctrl-C that is pressed while no question is open. */
  constructor(onInterrupt: () => void) {
    this.#onInterrupt = onInterrupt;
    process.stdin.setRawMode(true);
    process.stdin.setEncoding('utf8').on('data', this.#receive).on('end', this.#end).on('error', this.#end).resume();
  }

  /** Gives a line, or undefined after Ctrl-D. Ctrl-C throws `Cancelled`. */
  ask({ prompt, hidden, history = [], complete }: Question): Promise<string | undefined> {
    if (this.#hasEnded) return Promise.resolve(undefined);
    const input = new Readable({ read() {} });
    const editor = createInterface({
      input,
      output: hidden ? undefined : this.#output,
      terminal: true,
      prompt,
      history: [...history],
      historySize: history.length + 1,
      completer: hidden ? undefined : (complete ?? ((line: string) => [[], line])),
    });
    return new Promise((resolve, reject) => {
      const finish = (echo: string, settle: () => void): void => {
        this.#input = undefined;
        editor.off('close', onEnd).close();
        this.#output.write(echo);
        settle();
      };
      editor.on('line', (line) => finish(hidden ? '\n' : '', () => resolve(line)));
      const onEnd = (): void => finish('\n', () => resolve(undefined));
      editor.on('close', onEnd);
      editor.on('SIGINT', () => {
        editor.write('', { ctrl: true, name: 'e' });
        finish('^C\n', () => reject(new Cancelled()));
      });
      editor.on('SIGTSTP', () => {
        this.withSignals(() => process.kill(process.pid, 'SIGTSTP'));
        editor.prompt(true);
      });
      if (hidden) this.#output.write(prompt);
      else editor.prompt();
      this.#input = input;
      this.#feed();
    });
  }

  /** Like `ask`, for a question that needs an answer: Ctrl-D cancels too. */
  async answer(question: Question): Promise<string> {
    const line = await this.ask(question);
    if (line === undefined) throw new Cancelled();
    return line;
  }

  /** Asks for yes or no. Enter alone is no, unless yes `isDefault`. */
  async confirm(question: string, { isDefault = false } = {}): Promise<boolean> {
    const answer = (await this.answer({ prompt: `${question} ${isDefault ? '[Y/n]' : '[y/N]'} ` })).trim();
    return answer === '' ? isDefault : /^y(?:es)?$/i.test(answer);
  }

  /** Lets the terminal turn keys into signals during work that blocks, and so cannot hear them. */
  withSignals<T>(work: () => T): T {
    process.stdin.setRawMode(false);
    try {
      return work();
    } finally {
      process.stdin.setRawMode(true);
    }
  }

  close(): void {
    process.stdin.off('data', this.#receive).off('end', this.#end).pause();
    if (!this.#hasEnded) process.stdin.setRawMode(false);
  }

  readonly #receive = (keys: string): void => {
    if (this.#input || !keys.includes(CTRL_C)) {
      this.#typed += keys;
      this.#feed();
    } else {
      this.#typed = keys.slice(keys.lastIndexOf(CTRL_C) + 1);
      this.#onInterrupt();
    }
  };

  readonly #end = (): void => {
    this.#hasEnded = true;
    this.#input?.emit('end');
  };

  #feed(): void {
    while (this.#input && this.#typed) {
      const [piece] = PIECE.exec(this.#typed) as RegExpExecArray;
      this.#typed = this.#typed.slice(piece.length);
      this.#input.emit('data', piece);
    }
  }
}
