import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface Server {
  url: string;
  close(): Promise<void>;
}

/** Runs a program in a scratch folder until it prints `ready`, and gives the match. Closing kills it outright. */
export async function startProcess(command: string, args: string[], ready: RegExp) {
  const cwd = mkdtempSync(join(tmpdir(), 'relway-interop-'));
  const child = spawn(command, args, { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
  const kill = () => child.kill('SIGKILL');
  process.once('exit', kill);
  const ended = new Promise<void>((resolve) => {
    child.once('close', () => {
      process.off('exit', kill);
      rmSync(cwd, { recursive: true, force: true });
      resolve();
    });
  });

  let output = '';
  const match = await new Promise<RegExpExecArray>((resolve, reject) => {
    const read = (text: string) => {
      output = (output + text).slice(-20_000);
      const found = ready.exec(output);
      if (found) resolve(found);
    };
    child.stdout.setEncoding('utf8').on('data', read);
    child.stderr.setEncoding('utf8').on('data', read);
    child.once('error', (cause) => reject(new Error(`Cannot run ${command}. Is it installed?`, { cause })));
    ended.then(() => reject(new Error(`${command} ended before it was ready:\n${output}`)));
  });

  const close = () => {
    kill();
    return ended;
  };
  return { match, close };
}

/** Runs a server that prints "ready at <its URL>". */
export async function startServer(command: string, args: string[]): Promise<Server> {
  const { match, close } = await startProcess(command, args, /ready at (\S+)\r?\n/);
  return { url: match[1]!, close };
}
