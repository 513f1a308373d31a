import { join } from 'node:path';
import { type Auth, basic, bearer, type Client, type ClientOptions, createClient, fileStore } from '../index.js';
import { HEADER_VALUE, TOKEN } from '../model/message.js';
import { toUrl } from './address.js';
import { UsageError } from './errors.js';
import type { ConnectionFlags } from './flags.js';
import { proxyDispatcher } from './proxy.js';
import { stateFolder } from './state-folder.js';
import { note } from './terminal/output.js';
import { styleFor } from './terminal/style.js';
import { escapeLine } from './terminal/text.js';

/** What `createClient` needs, as the command line gave it. */
export interface Connection {
  /** The root URL, with a scheme. */
  url: string;
  options: ClientOptions;
}

/** Turns a typed URL and the flags into client options, and runs work with them. Then it saves `--record`. */
export async function withConnection<T>(
  address: string,
  flags: ConnectionFlags,
  work: (connection: Connection) => Promise<T>,
): Promise<T> {
  const url = toUrl(address);
  return work({ url, options: clientOptions(url, flags) });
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

function clientOptions(url: string, flags: ConnectionFlags): ClientOptions {
  const headers = readHeaders(flags.header ?? []);
  const log = (_: object, line: string): void => note(styleFor(process.stderr).dim(`* ${escapeLine(line)}`));
  return {
    headers,
    auth: readAuth(url, flags, headers),
    trustedOrigins: [url, ...(flags.trust ?? []).map(toUrl)].map((one) => new URL(one).origin),
    timeout: flags.timeout,
    cache: flags.offline ? { offline: true, store: fileStore(join(stateFolder(), 'offline')) } : undefined,
    dispatcher: proxyDispatcher(),
    logger: flags.verbose ? { debug: log, info: log, warn: log, error: () => {} } : undefined,
  };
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

function readAuth(url: string, flags: ConnectionFlags, headers: Record<string, string>): Auth | undefined {
  const given = [flags.bearer, flags.user, headers.authorization].filter((one) => one !== undefined);
  if (given.length > 1) throw new UsageError('Give only one of --bearer, --user and an Authorization header.');
  if (flags.user !== undefined) {
    const [name = '', ...password] = flags.user.split(':');
    return basic(name, password.length > 0 ? password.join(':') : (process.env.RELWAY_PASSWORD ?? ''));
  }
  if (flags.bearer?.trim() === '') throw new UsageError('The token of --bearer is empty.');
  const hasOther = given.length > 0 || new URL(url).username !== '';
  const token = (flags.bearer ?? (hasOther ? undefined : process.env.RELWAY_TOKEN))?.trim();
  return token ? bearer(token) : undefined;
}
