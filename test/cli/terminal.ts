// biome-ignore-all lint/suspicious/noControlCharactersInRegex: a terminal speaks in them.
import { spawn } from '@lydell/node-pty';
import { onTestFinished } from 'vitest';
import { type Env, MAIN, type User } from './support.js';

export const KEYS = { tab: '\t', up: '\x1b[A', ctrlC: '\x03', ctrlD: '\x04', clearLine: '\x15' };

/** Colours, and what the line editor and the spinner do with the cursor. */
const OWN_CODES = /\x1b\[\d*[mGJKA]|\r/g;
/** The line editor has drawn a prompt on a new line, and put the cursor after it. */
const PROMPT = /\n[^\n]*\x1b\[0J[^\n]*\x1b\[\d+G$/;

/** A spinner that has been wiped since. It shows whenever the machine is slow. */
const WIPED = /(?:\r(?:\x1b\[2m)?[⠀-⣿][^\r\n]*)+\r\x1b\[K/g;

const plain = (text: string) => text.replace(WIPED, '').replace(OWN_CODES, '');

/** Runs the built command on a pseudo-terminal. Each call waits for output, and gives it without colours. */
export function openTerminal(user: User, args: string[], { cols = 80, rows = 24, env = {} as Env } = {}) {
  const options = { name: 'xterm-256color', cols, rows, cwd: user.home, env: user.envWith(env) };
  const child = spawn(process.execPath, [MAIN, ...args], options);
  let all = '';
  let read = 0;
  let exitCode: number | undefined;
  let wake = () => {};
  child.onData((text) => {
    all += text;
    wake();
  });
  const exited = new Promise<number>((resolve) =>
    child.onExit((exit) => {
      exitCode = exit.exitCode;
      resolve(exitCode);
      wake();
    }),
  );
  onTestFinished(async ({ task }) => {
    if (task.result?.state === 'fail') console.error(`The terminal showed:\n${plain(all).slice(-3000)}`);
    if (exitCode === undefined) child.kill('SIGKILL');
    await exited;
  });

  /** Waits for a text, or else for the next prompt. */
  async function waitFor(text?: string): Promise<string> {
    const isThere = () => (text === undefined ? PROMPT.test(all.slice(read)) : plain(all.slice(read)).includes(text));
    while (!isThere()) {
      if (exitCode !== undefined) throw new Error(`It ended with ${exitCode} before it showed ${text ?? 'a prompt'}.`);
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
    const shown = plain(all.slice(read));
    read = all.length;
    return shown;
  }

  function press(keys: string, until?: string): Promise<string> {
    child.write(keys);
    return waitFor(until);
  }

  return {
    waitFor,
    press,
    exited,
    /** Types a line, and gives what came after its echo. */
    enter: async (line: string, until?: string) => (await press(`${line}\r`, until)).replace(/^.*\n/, ''),
    /** Presses keys, and waits for nothing. */
    send: (keys: string) => child.write(keys),
    /** Everything so far, as it was written. */
    raw: () => all,
    exit(): Promise<number> {
      child.write(KEYS.ctrlD);
      return exited;
    },
  };
}

/** A shell that has shown its first screen. */
export async function openShell(...args: Parameters<typeof openTerminal>) {
  const terminal = openTerminal(...args);
  return { ...terminal, first: await terminal.waitFor() };
}
