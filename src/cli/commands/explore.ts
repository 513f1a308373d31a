import { hasCode } from '../../explore/error-code.js';
import { withConnection } from '../connect.js';
import { UsageError } from '../errors.js';
import { scriptLines } from '../input/script.js';
import { runShell } from '../shell/run.js';
import type { ShellFlags } from '../shell/shell.js';
import { closeName } from '../suggest.js';

/** `relway <url>`. A word that is almost one of `commands` is probably no host. */
export async function explore([url = '', ...extra]: string[], flags: ShellFlags, commands: string[]): Promise<void> {
  const meant = /^\w+$/.test(url) ? closeName(url, commands) : undefined;
  const typo = meant && new UsageError(`"${url}" is not a command. Did you mean ${meant}?`);
  if (extra.length > 0)
    throw typo || new UsageError('The shell takes one URL. To follow rels, use: relway get <url> [rel...]');
  const script = process.stdin.isTTY ? undefined : scriptLines(process.stdin);
  try {
    await withConnection(url, flags, (connection) => runShell(connection, flags, { script }));
  } catch (error) {
    throw typo && hasCode(error, 'NETWORK_ERROR') ? typo : error;
  }
}
