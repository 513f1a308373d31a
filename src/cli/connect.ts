import { join } from 'node:path';
import type { ConnectionFacts } from '../explore/connection.js';
import { escapeLine } from '../explore/text.js';
import { type Client, type ClientOptions, createClient, fileStore, type Middleware, RelwayError } from '../index.js';
import { requestUrl } from '../support/url.js';
import { toUrl } from './address.js';
import { setHint, UsageError } from './errors.js';
import { finishing } from './exit.js';
import type { ConnectionFlags } from './flags.js';
import { readHeaderLines } from './input/headers.js';
import { type Login, readLogin } from './login.js';
import { proxyDispatcher } from './proxy.js';
import { stateFolder } from './state-folder.js';
import { note } from './terminal/output.js';
import { styleFor } from './terminal/style.js';
import { WarningPrinter } from './warnings.js';

/** What `createClient` needs, as the command line gave it. */
export interface Connection extends ConnectionFacts {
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
  const explained = (): Promise<T> => work(connection).catch((error) => Promise.reject(withHints(error, connection)));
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

/** Gives an error the advice that follows from how the command connects, which the library cannot know. */
export function withHints(error: unknown, { options }: Connection): unknown {
  if (!(error instanceof RelwayError)) return error;
  const isUnreachable = error.code === 'NETWORK_ERROR';
  const hints = [
    isUnreachable && options.dispatcher && 'A proxy is set in the environment; no_proxy exempts a host from it.',
    isUnreachable &&
      options.cache &&
      error.outcome === undefined &&
      'There is no copy: only a run with --offline keeps one.',
    error.status === 401 && error.remedy !== 'trustedOrigins' && '--bearer, --user or -H gives credentials.',
  ].filter(Boolean);
  if (hints.length > 0) setHint(error, hints.join(' '));
  return error;
}

/** Like `withConnection`, with a client that prints its warnings and is closed afterwards. */
export function withClient<T>(
  address: string,
  flags: ConnectionFlags,
  work: (api: Client, connection: Connection, warnings: WarningPrinter) => Promise<T>,
): Promise<T> {
  return withConnection(address, flags, async (connection) => {
    const api = createClient(connection.url, connection.options);
    try {
      return await work(api, connection, new WarningPrinter(api));
    } finally {
      await api.close();
    }
  });
}

async function connect(url: URL, flags: ConnectionFlags): Promise<Connection> {
  const headers = readHeaderLines(flags.header ?? []);
  const login = await readLogin(url, flags, 'authorization' in headers);
  const log = ({ event }: { event?: string }, line: string): void => {
    // Warnings are printed with or without --verbose, so they are not logged as well.
    if (event !== 'warning') note(styleFor(process.stderr).dim(`* ${escapeLine(line)}`));
  };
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
