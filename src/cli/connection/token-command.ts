import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { type Auth, bearer } from '../../index.js';
import { toText } from '../input/files.js';

/** Bearer tokens from `--token-command`, which runs again when its token expires or is refused. */
export async function tokenFromCommand(command: string): Promise<Auth> {
  // The first run is outside any request's timeout, because the command may ask a person for a password.
  const unused = [await runTokenCommand(command)];
  return bearer(() => unused.pop() ?? runTokenCommand(command));
}

/** The first line of the command's output. No error repeats the command or its output, as either may hold a secret. */
async function runTokenCommand(command: string): Promise<string> {
  // Stdin may hold the shell's script, which the command must not consume.
  const child = spawn(command, { shell: true, stdio: ['ignore', 'pipe', 'inherit'] });
  const [output, [code, signal]] = await Promise.all([buffer(child.stdout), once(child, 'close')]);
  if (code !== 0) throw new Error(`The token command ended with ${signal ?? `the exit code ${code}`}.`);
  const [token = ''] = toText(output, "The token command's output").trim().split(/\s*\n/);
  if (token === '') throw new Error('The token command printed nothing.');
  if (!/^[!-z|~]+$/.test(token)) throw new Error('The token command must print the token alone on its first line.');
  return token;
}
