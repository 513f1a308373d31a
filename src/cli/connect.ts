import { join, resolve } from 'node:path';
import type { ConnectionFacts } from '../explore/connection.js';
import { formatsOf } from '../explore/formats.js';
import { escapeLine } from '../explore/text.js';
import { type Client, type ClientOptions, createClient, fileStore, type Middleware } from '../index.js';
import { requestUrl } from '../support/url.js';
import { type Endpoint, resolveAddress, resolveEndpoint } from './config/saved-api.js';
import { type Login, readLogin } from './connection/credentials.js';
import { createDispatcher } from './connection/dispatcher.js';
import { type HintFacts, hintFor } from './connection/hints.js';
import { proxiesInEnvironment } from './connection/proxy.js';
import { readRewrite } from './connection/rewrite.js';
import { readTls } from './connection/tls.js';
import { setHint, UsageError } from './errors.js';
import { finishing } from './exit.js';
import type { ConnectionFlags } from './flags.js';
import { loadFormats } from './formats.js';
import { expandHome } from './input/files.js';
import { readHeaderLines } from './input/headers.js';
import { cookiePath } from './login/stored-login.js';
import { stateFolder } from './state-folder.js';
import { hideInNotes, note } from './terminal/output.js';
import { styleFor } from './terminal/style.js';
import { WarningPrinter } from './warnings.js';

/** What `createClient` needs, as the command line and the saved API gave it. */
export interface Connection extends ConnectionFacts, HintFacts {
  options: Omit<ClientOptions, 'headers' | 'trustedOrigins' | 'middleware' | 'rewrite'> & {
    headers: Record<string, string>;
    trustedOrigins: string[];
    middleware: Middleware[];
    rewrite?: Record<string, string> | undefined;
  };
  login: Login | undefined;
}

/** Turns a typed URL or `@name` and the flags into client options, and runs work with them. Then it saves `--record`. */
export async function withConnection<T>(
  address: string,
  flags: ConnectionFlags,
  work: (connection: Connection) => Promise<T>,
): Promise<T> {
  if (flags.record !== undefined && flags.replay !== undefined)
    throw new UsageError('Give --record or --replay, not both.');
  const endpoint = await resolveEndpoint(address, flags);
  const { secrets, secretHeaders } = endpoint;
  for (const secret of secrets) hideInNotes(secret);
  const connection = await connect(endpoint);
  const file = flags.record ?? flags.replay;
  const explained = (): Promise<T> => work(connection).catch((error) => Promise.reject(withHints(error, connection)));
  if (file === undefined) return explained();
  const { openRecording } = await import('../testing/index.js');
  const mode = flags.record === undefined ? 'replay' : 'record';
  const recording = await openRecording(file, { mode, secretNames: secretHeaders, secrets });
  connection.options.middleware.push(recording.middleware);
  return finishing(explained, () => recording.save());
}

/** Gives an error the advice that follows from how the command connects, which the library cannot know. */
export function withHints(error: unknown, connection: Connection): unknown {
  const hint = hintFor(error, connection);
  if (hint) setHint(error as object, hint);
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

async function connect(endpoint: Endpoint): Promise<Connection> {
  const { flags, saved, secretHeaders, secrets } = endpoint;
  const url = requestUrl(endpoint.url.href);
  const headers = readHeaderLines(flags.header ?? []);
  if (flags.cookies && headers.cookie !== undefined)
    throw new UsageError('Give --cookies or a Cookie header, not both.');
  const rewrite = readRewrite(flags.rewrite);
  const trustedOrigins = [url, ...(await Promise.all((flags.trust ?? []).map(resolveAddress)))].map(originOf);
  const formats = await loadFormats(flags.formats);
  const tls = await readTls(flags);
  const proxyFor = flags.direct ? undefined : proxiesInEnvironment();
  const { cookies, ...cookieFacts } = await openCookies(endpoint);
  // Last, so that nobody is asked for a password before a wrong flag is refused.
  const login = await readLogin(endpoint);
  const ownOrigins = login?.tokenUrl ? [...trustedOrigins, originOf(login.tokenUrl)] : trustedOrigins;
  // What the copies on disk answered would be missing from a recording.
  const isOffline = flags.offline === true && (flags.record ?? flags.replay) === undefined;

  const options = {
    headers,
    auth: login?.auth,
    cookies,
    trustedOrigins,
    rewrite,
    linkBase: flags.linkBase,
    formats: formats && formatsOf(formats),
    prefetch: flags.prefetch,
    timeout: flags.timeout,
    rateLimit: flags.rate === undefined ? undefined : { perSecond: flags.rate },
    limits: flags.maxSize === undefined ? undefined : { bodyBytes: flags.maxSize },
    cache: isOffline ? offlineCache(tls.identity?.cert) : undefined,
    dispatcher: createDispatcher({ ...tls, proxyFor, ownOrigins, timeout: flags.timeout }),
    middleware: [],
    logger: flags.verbose ? { debug: log, info: log, warn: log, error: () => {} } : undefined,
  };
  const [cacert, cert, key] = [flags.cacert, flags.cert, flags.key].map((file) => file && absolute(file));
  const tlsFiles = { cacert, cert, key, isKeyEncrypted: tls.isKeyEncrypted };
  return { url, options, login, saved, secretHeaders, secrets, proxyFor, isOffline, tlsFiles, formats, ...cookieFacts };
}

const originOf = (url: string): string => new URL(url).origin;
const absolute = (file: string): string => resolve(expandHome(file));

/** The cache cannot see a client certificate, so the certificate names the partition of its holder's copies. */
function offlineCache(certificate: string | undefined): ClientOptions['cache'] {
  return { offline: true, store: fileStore(join(stateFolder(), 'offline')), partition: certificate };
}

/** With no file named, a saved API keeps its cookies in the state folder, and a URL keeps them in memory. */
async function openCookies({
  url,
  flags: { cookies, replay },
  saved,
}: Endpoint): Promise<Pick<ClientOptions, 'cookies'> & Pick<ConnectionFacts, 'cookieFile' | 'hasStoredCookies'>> {
  if (!cookies) return {};
  const cookieFile = cookies === true ? saved && cookiePath(saved.name) : absolute(cookies);
  if (cookieFile === undefined) return { cookies: true };
  const { openCookieFile } = await import('./connection/cookie-file.js');
  // The cookies in a recording are placeholders, which must not replace the real ones.
  const jar = await openCookieFile(cookieFile, { isReadOnly: replay !== undefined });
  return { cookies: jar, cookieFile, hasStoredCookies: (await jar.getCookieString(url.href)) !== '' };
}

function log({ event }: { event?: string }, line: string): void {
  // Warnings are printed with or without --verbose, so they are not logged as well.
  if (event !== 'warning') note(styleFor(process.stderr).dim(`* ${escapeLine(line)}`));
}
