import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Demo, type DemoRequest, demonstrateEvolution, startDemo } from '../../demo/index.js';
import { escapeLine } from '../../explore/text.js';
import { withConnection } from '../connect.js';
import { UsageError } from '../errors.js';
import { causeOf } from '../input/files.js';
import { scriptLines } from '../input/script.js';
import { runShell, type Session } from '../shell/run.js';
import type { ShellFlags } from '../shell/shell.js';
import { evolve } from '../shell-commands/evolve.js';
import { note, print } from '../terminal/output.js';
import { styleFor } from '../terminal/style.js';

interface DemoFlags extends ShellFlags {
  serve?: boolean;
  port?: number;
  evolve?: boolean;
  ui?: boolean;
  open?: boolean;
  readOnly?: boolean;
}

const WALK = [
  'follow questions',
  'do create question="Tabs?" choices=yes choices=no',
  'follow choices choice=yes',
  'do vote',
  'trace',
];

const HINTS = [
  ['follow questions', 'follow a link by its rel or its number; Tab completes'],
  ['do create', 'there, fill in a form'],
  ['evolve', 'make the server change, and see that nothing breaks'],
  ['export walk.ts', 'leave with a program that repeats your walk'],
] as const;

// Piped commands are there at once. A pipe that is merely open, as under a process manager, stays silent.
const STDIN_WAIT = 300;

/** `relway demo`. */
export async function demo(flags: DemoFlags): Promise<void> {
  if (flags.readOnly && !flags.ui)
    throw new UsageError('--read-only needs --ui. In the shell, --dry-run sends no write.');
  if (flags.evolve) return void (await demonstrateEvolution(print, styleFor(process.stdout)));
  const log = ({ status, method, path }: DemoRequest): void => note(escapeLine(`${status} ${method} ${path}`));
  // With --ui, the port is the page's.
  const server = await start(flags.ui ? undefined : flags.port, flags.serve && flags.verbose ? log : undefined);
  try {
    if (flags.ui) return await (await import('./ui.js')).ui(server.url, { ...flags, direct: true }, server);
    if (flags.serve) return await serve(server);
    const session = { ...(await chooseSession()), commands: [evolve(server)] };
    await withConnection(server.url, { ...flags, direct: true }, (connection) => runShell(connection, flags, session));
  } finally {
    await server.close();
  }
}

async function start(port: number | undefined, onRequest: ((request: DemoRequest) => void) | undefined): Promise<Demo> {
  try {
    return await startDemo({ port, onRequest });
  } catch (cause) {
    const reason = (cause as NodeJS.ErrnoException).code === 'EADDRINUSE' ? 'it is in use' : causeOf(cause);
    throw new Error(`The demo cannot listen on port ${port}: ${reason}. Choose another with --port.`, { cause });
  }
}

async function serve({ url }: Demo): Promise<void> {
  const stop = new AbortController();
  const ended = Promise.race(['SIGINT', 'SIGTERM'].map((signal) => once(process, signal, { signal: stop.signal })));
  print(url);
  note(`The polls API is running. Explore it with: relway ${url}`);
  await ended;
  stop.abort();
}

async function chooseSession(): Promise<Session> {
  const { stdin, stdout } = process;
  if (stdin.isTTY && stdout.isTTY) {
    const { bold, cyan } = styleFor(stdout);
    const hints = HINTS.map(([line, effect]) => `  ${cyan(line.padEnd(18))}${effect}`);
    return { greeting: ['', bold('This is a polls API that runs in this process. Try:'), ...hints, ''] };
  }
  if (!stdin.isTTY) {
    await Promise.race([once(stdin, 'readable').catch(() => {}), sleep(STDIN_WAIT)]);
    if (stdin.readableLength > 0) return { script: scriptLines(stdin) };
    stdin.destroy();
  }
  return { script: WALK, echoes: true };
}
