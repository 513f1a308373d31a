import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Demo } from '../../demo/index.js';
import { startUi, type Ui } from '../../ui/index.js';
import { type Connection, withConnection } from '../connect.js';
import { hintFor } from '../connection/hints.js';
import { finishing } from '../exit.js';
import type { ConnectionFlags } from '../flags.js';
import { withAllFormats } from '../formats.js';
import { causeOf } from '../input/files.js';
import { hasBrowser, openFile } from '../login/browser.js';
import { note, print } from '../terminal/output.js';

export interface UiFlags extends ConnectionFlags {
  open?: boolean;
  port?: number;
  readOnly?: boolean;
}

/** `relway ui`, and with the demo's server `relway demo --ui`. It runs until a signal ends it. */
export function ui(address: string, flags: UiFlags, demo?: Demo): Promise<void> {
  return withConnection(address, flags, async (connection) => {
    const explorer = await start(await withOneJar(await withAllFormats(connection)), flags, demo);
    const isOpened = flags.open !== false && hasBrowser();
    const folder = isOpened ? await mkdtemp(join(tmpdir(), 'relway-ui-')) : undefined;
    const serve = async (): Promise<void> => {
      print(explorer.url);
      note(`The explorer is running${isOpened ? '' : '; open that address in a browser'}. Ctrl-C stops it.`);
      if (folder) await openPrivately(explorer.url, folder);
      await explorer.closed;
    };
    await finishing(serve, async () => {
      await Promise.all([explorer.close(), folder && rm(folder, { recursive: true, force: true })]);
    });
  });
}

/** The map is crawled by a second client, which needs the session of a user who has logged in on the page. */
async function withOneJar(connection: Connection): Promise<Connection> {
  if (connection.options.cookies !== true) return connection;
  const { CookieJar } = await import('tough-cookie');
  return { ...connection, options: { ...connection.options, cookies: new CookieJar() } };
}

async function start(connection: Connection, { port, readOnly }: UiFlags, demo: Demo | undefined): Promise<Ui> {
  const name = demo ? 'demo' : connection.saved ? `@${connection.saved.name}` : new URL(connection.url).host;
  const isReadOnly = readOnly === true;
  try {
    return await startUi({ connection, name, isReadOnly, demo, hintFor: (error) => hintFor(error, connection) }, port);
  } catch (cause) {
    const { code, syscall } = cause as NodeJS.ErrnoException;
    if (syscall !== 'listen') throw cause;
    const reason = code === 'EADDRINUSE' ? 'it is in use' : causeOf(cause);
    throw new Error(`The explorer cannot listen on port ${port}: ${reason}. Choose another with --port.`, { cause });
  }
}

/** Every local user can read a process's arguments, so the browser gets the token from a file that only its owner can. */
async function openPrivately(url: string, folder: string): Promise<void> {
  const file = join(folder, 'open.html');
  const page = `<!doctype html><meta http-equiv="refresh" content="0; url=${url}"><a href="${url}">Open relway</a>\n`;
  await writeFile(file, page, { mode: 0o600 });
  openFile(file);
}
