import { hasCode } from '../../explore/error-code.js';
import type { Connection } from '../connect.js';
import { UsageError } from '../errors.js';
import { withAllFormats } from '../formats.js';
import { withHelp } from '../shell-commands/help.js';
import { COMMANDS } from '../shell-commands/index.js';
import { Cancelled, type Keyboard } from '../terminal/keyboard.js';
import { note, print } from '../terminal/output.js';
import { styleFor } from '../terminal/style.js';
import type { Command } from './command.js';
import { complete } from './complete.js';
import { History } from './history.js';
import { Interpreter } from './interpreter.js';
import { promptFor } from './place.js';
import { SecretDetector } from './secret-detector.js';
import { Shell, type ShellFlags } from './shell.js';

/** How one run of the shell differs from another. */
export interface Session {
  /** Lines to run in place of the keyboard's. */
  script?: Iterable<string> | AsyncIterable<string> | undefined;
  /** Print each line of the script after a prompt, as if it were typed. */
  echoes?: boolean;
  /** Shown after the first screen. */
  greeting?: string[];
  commands?: Command[];
}

/** Opens the shell on an API, and returns when it ends. A script's first error is thrown. */
export async function runShell(connection: Connection, flags: ShellFlags, session: Session): Promise<void> {
  const isInteractive = !session.script;
  const commands = withHelp([...(session.commands ?? []), ...COMMANDS]);
  const shell = new Shell(isInteractive ? await withAllFormats(connection) : connection, flags, {
    isInteractive,
  });
  const interpreter = new Interpreter(shell, commands);
  try {
    shell.arrive(await shell.load((call) => shell.walk.start(call)));
    if (shell.keyboard) await runInteractively(shell, interpreter, shell.keyboard, session);
    else await runScript(shell, interpreter, session);
  } finally {
    interpreter.close();
    await shell.close();
  }
}

async function runScript(shell: Shell, interpreter: Interpreter, { script = [], echoes }: Session): Promise<void> {
  let number = 0;
  for await (const line of script) {
    number++;
    if (echoes) print(`\n${promptFor(shell.place)}${line}`);
    try {
      await interpreter.run(line);
    } catch (error) {
      shell.report(error, number);
      process.exitCode = 1;
    }
    if (shell.hasEnded || process.exitCode) return;
  }
  if (interpreter.unfinished) throw new Error('The script ends in the middle of a JavaScript statement.');
}

async function runInteractively(
  shell: Shell,
  interpreter: Interpreter,
  keyboard: Keyboard,
  { greeting }: Session,
): Promise<void> {
  const { dim } = styleFor(process.stderr);
  const history = await History.open();
  const detector = new SecretDetector(shell.redact);
  if (greeting) note(greeting.join('\n'));
  else if (!shell.pager.hasMore) note(dim('Try follow <number>, do <action> or help. Tab completes.'));

  while (!shell.hasEnded) {
    let line: string | undefined;
    // A line that made no sense may be a password in the wrong place.
    let madeSense = true;
    try {
      const prompt = interpreter.unfinished ? '... ' : promptFor(shell.place);
      line = await keyboard.ask({
        prompt,
        history: history.lines,
        complete: (typed) => complete(shell, interpreter.commands, typed),
      });
      if (line === undefined) return;
      detector.learn(shell.here);
      if (line.trim() === '' && !interpreter.unfinished) await shell.pager.more();
      else await interpreter.run(line);
    } catch (error) {
      interpreter.unfinished = '';
      madeSense = !(error instanceof UsageError);
      if (line === undefined) note(dim('Type exit or press Ctrl-D to leave.'));
      else showFailure(shell, error);
    }
    detector.learn(shell.here);
    if (line?.trim()) await history.add(line, { isStored: madeSense && !detector.mayHoldSecret(line) });
  }
}

function showFailure(shell: Shell, error: unknown): void {
  const isAborted = hasCode(error, 'ABORTED');
  if (error instanceof Cancelled || isAborted) {
    const doubts = { unknown: ' The server may have applied the write.', applied: ' The write itself was accepted.' };
    note(`Cancelled.${(isAborted && doubts[error.outcome as keyof typeof doubts]) || ''}`);
    return;
  }
  shell.lastError = error;
  shell.report(error);
}
