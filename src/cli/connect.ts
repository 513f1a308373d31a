import { join } from 'node:path';
import { type Client, type ClientOptions, createClient, fileStore, type Middleware } from '../index.js';
import { hasCode } from '../model/errors.js';
import { HEADER_VALUE, TOKEN } from '../support/http-syntax.js';
import { requestUrl } from '../support/url.js';
import { toUrl } from './address.js';
import { UsageError } from './errors.js';
import { finishing } from './exit.js';
import type { ConnectionFlags } from './flags.js';
import { type Login, readLogin } from './login.js';
import { proxyDispatcher } from './proxy.js';
import { stateFolder } from './state-folder.js';
import { note } from './terminal/output.js';
import { styleFor } from './terminal/style.js';
import { escapeLine } from './terminal/text.js';

/** What `createClient` needs, as the command line gave it. */
export interface Connection {
  /** The root URL, with a scheme and with no password. */
  url: string;
  options: Omit<ClientOptions, 'headers' | 'trustedOrigins' | 'middleware'> & {
    headers: Record<string, string>;
    trustedOrigins: string[];
    middleware: Middleware[];
  };
  login: Login | undefined;
}

/** Turns a typed URL and the flags into client options, and runs work with them. Then it saves `--record`. */
export async function withConnection<T>(
  address: string,
  flags: ConnectionFlags,
  work: (connection: Connection) => Promise<T>,
): Promise<T> {
  const connection = await connect(new URL(toUrl(address)), flags);
  const file = flags.record ?? flags.replay;
  const explained = (): Promise<T> => work(connection).catch((error) => Promise.reject(withCause(error, connection)));
  if (file === undefined) return explained();
  if (flags.record !== undefined && flags.replay !== undefined)
    throw new UsageError('Give --record or --replay, not both.');
  const { openRecording } = await import('../testing/index.js');
  const recording = await openRecording(file, { mode: flags.record === undefined ? 'replay' : 'record' });
  connection.options.middleware.push(recording.middleware);
  // What the copies on disk answered would be missing from a recording.
  connection.options.cache = undefined;
  return finishing(explained, () => recording.save());
}

/** The library does not know that a proxy may be what failed, or that a copy on disk was hoped for. */
function withCause(error: unknown, { options }: Connection): unknown {
  if (!hasCode(error, 'NETWORK_ERROR')) return error;
  if (options.dispatcher) error.message += ' A proxy is set in the environment; no_proxy exempts a host from it.';
  if (options.cache && error.outcome === undefined)
    error.message += ' There is no copy: only a run with --offline keeps one.';
  return error;
}

/** Like `withConnection`, with a client that is closed afterwards. */
export function withClient<T>(
  address: string,
  flags: ConnectionFlags,
  work: (api: Client, connection: Connection) => Promise<T>,
): Promise<T> {
  return withConnection(address, flags, async (connection) => {
    const api = createClient(connection.url, connection.options);
    try {
      return await work(api, connection);
    } finally {
      await api.close();
    }
  });
}

async function connect(url: URL, flags: ConnectionFlags): Promise<Connection> {
  const headers = readHeaders(flags.header ?? []);
  const login = await readLogin(url, flags, 'authorization' in headers);
  const log = (_: object, line: string): void => note(styleFor(process.stderr).dim(`* ${escapeLine(line)}`));
  const options = {
    headers,
    auth: login?.auth,
    trustedOrigins: [url.origin, ...(flags.trust ?? []).map((origin) => new URL(toUrl(origin)).origin)],
    timeout: flags.timeout,
    cache: flags.offline ? { offline: true, store: fileStore(join(stateFolder(), 'offline')) } : undefined,
    dispatcher: flags.direct ? undefined : proxyDispatcher(),
    middleware: [],
    logger: flags.verbose ? { debug: log, info: log, warn: log, error: () => {} } : undefined,
  };
  return { url: requestUrl(url.href), options, login };
}

function readHeaders(lines: string[]): Record<string, string> {
  const headers = new Headers();
  for (const line of lines) {
    const colon = line.indexOf(':');
    const [name, value] = [line.slice(0, colon).trim(), line.slice(colon + 1).trim()];
    // The line may hold a secret, so it is not repeated.
    if (colon < 0 || !TOKEN.test(name)) throw new UsageError('A header is written as -H "Name: value".');
    if (!HEADER_VALUE.test(value)) throw new UsageError(`The header ${name} has a character that HTTP cannot carry.`);
    headers.append(name, value);
  }
  return Object.fromEntries(headers);
}
