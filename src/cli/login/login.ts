import type { ServerMetadata, TokenEndpointResponse } from 'openid-client';
import { isRecord, withoutUndefined } from '../../support/values.js';
import { changeSavedApis } from '../config/file.js';
import { findSavedApi } from '../config/saved-api.js';
import { type Settings, secretIn } from '../config/settings.js';
import { isVariable } from '../config/variables.js';
import { hasCredentials } from '../connection/credentials.js';
import { UsageError, warn } from '../errors.js';
import type { LoginFlags } from '../flags.js';
import { note } from '../terminal/output.js';
import { hasBrowser } from './browser.js';
import { authorizationCode, clientCredentials, deviceCode, resourceIn } from './flows.js';
import { clientAuthFor, configure, discover, issuerDispatcher, readIssuer, reasonOf } from './issuer.js';
import { clientSecretOf } from './renewal.js';
import { refuseNewerLogin, type StoredLogin, withLoginLock, writeStoredLogin } from './stored-login.js';

interface LoginCommandFlags extends LoginFlags {
  browser: boolean;
  /** In milliseconds. */
  wait?: number;
}

const FLOWS = { code: authorizationCode, device: deviceCode, 'client-credentials': clientCredentials };
const DEFAULT_WAIT = 300_000;

/** `relway login`. Nothing is stored unless the whole login succeeds. */
export async function logIn(
  typed: string,
  { browser, wait = DEFAULT_WAIT, ...flags }: LoginCommandFlags,
): Promise<void> {
  const { name, settings: saved } = await findSavedApi(typed);
  const settings = { ...saved, ...flags };
  const { clientId, port, timeout } = settings;
  const givenSecret = settings.clientSecret ?? (process.env.RELWAY_CLIENT_SECRET ? '$RELWAY_CLIENT_SECRET' : undefined);
  if (!settings.issuer || !clientId)
    throw new UsageError(`Say where to log in, once: relway login @${name} --issuer <url> --client-id <id>`);
  if (hasCredentials(saved))
    throw new UsageError(`@${name} is saved with other credentials, which would be used in place of a login.`);
  if (settings.flow === 'client-credentials' && !givenSecret)
    throw new UsageError("Client credentials need --client-secret '$NAME', or RELWAY_CLIENT_SECRET.");
  await refuseNewerLogin(name);

  const issuer = readIssuer(settings.issuer);
  const clientSecret = clientSecretOf(name, givenSecret);
  const client = { clientId, clientSecret, timeout, dispatcher: await issuerDispatcher(issuer.href, settings) };
  const server = await discover(issuer, client);
  const opensBrowser = browser && hasBrowser();
  const flow = chooseFlow(settings, server, opensBrowser);
  const isClientCredentials = flow === 'client-credentials';
  const scope = settings.scope ?? (isClientCredentials ? undefined : defaultScope(server));
  const params = { ...settings.param, ...(scope && { scope }) };
  const clientAuth = clientAuthFor(server);
  const config = configure(server, client, clientAuth);

  const tokens = await untilAbandoned(wait, (signal) => FLOWS[flow]({ config, params, port, opensBrowser, signal }))
    .then(toTokens)
    .catch((error: unknown) => {
      const reason = clientSecret ? reasonOf(error).replaceAll(clientSecret, '[redacted]') : reasonOf(error);
      throw new Error(`The login to @${name} failed: ${reason}. Nothing was stored.`);
    });
  const login: StoredLogin = {
    origin: new URL(settings.url).origin,
    issuer: server.issuer,
    tokenUrl: server.token_endpoint as string,
    revocationUrl: server.revocation_endpoint,
    clientId,
    clientSecret: givenSecret,
    clientAuth,
    isClientCredentials,
    params: isClientCredentials ? params : resourceIn(params),
    firstRefreshToken: isClientCredentials ? undefined : tokens.refreshToken,
    tokens,
  };
  await withLoginLock(name, () => writeStoredLogin(name, login));
  await saveFlags(name, settings.url, flags);
  note(`Logged in to @${name}.`);
  if (!isClientCredentials && !tokens.refreshToken)
    warn(
      'The server gave no refresh token, so this login ends with its access token. The scope offline_access often gets one.',
    );
}

function chooseFlow({ flow }: Settings, server: ServerMetadata, opensBrowser: boolean): keyof typeof FLOWS {
  const offersDevice = server.device_authorization_endpoint !== undefined;
  if (flow === 'device' && !offersDevice)
    throw new Error(`${server.issuer} does not offer the device flow. Try --flow code.`);
  return flow ?? (!opensBrowser && offersDevice ? 'device' : 'code');
}

function defaultScope({ scopes_supported: supported }: ServerMetadata): string {
  return ['openid', 'offline_access'].filter((scope) => supported?.includes(scope) ?? true).join(' ');
}

/** Runs work with a signal that Ctrl-C or the end of the wait aborts, and then fails with that as the reason. */
async function untilAbandoned<T>(wait: number, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const abandoned = new Promise<never>((_, reject) => {
    controller.signal.addEventListener('abort', () => reject(controller.signal.reason));
  });
  const onInterrupt = (): void => controller.abort(new Error('it was interrupted'));
  const timer = setTimeout(() => controller.abort(new Error(`nobody finished it within ${wait / 1000} s`)), wait);
  process.once('SIGINT', onInterrupt);
  try {
    return await Promise.race([abandoned, work(controller.signal)]);
  } finally {
    clearTimeout(timer);
    process.off('SIGINT', onInterrupt);
  }
}

function toTokens(response: TokenEndpointResponse): StoredLogin['tokens'] {
  const { access_token: token, refresh_token: refreshToken, expires_in: seconds, token_type: type } = response;
  // RFC 6749 §7.1: a client must not use a token whose type it does not understand.
  if (type !== 'bearer') throw new Error(`the server gave a ${type} token, and relway can use only Bearer tokens`);
  const savedAt = Date.now();
  return { version: 1, token, refreshToken, expiresAt: seconds ? savedAt + seconds * 1000 : undefined, savedAt };
}

/** Saves the flags that worked, so that the next login needs none. What would spell out a secret is left out. */
async function saveFlags(name: string, url: string, { clientSecret, param, ...flags }: LoginFlags): Promise<void> {
  const savable = withoutUndefined({
    ...flags,
    clientSecret: clientSecret && isVariable(clientSecret) ? clientSecret : undefined,
    param: secretIn({ url, param }) ? undefined : param,
  });
  if (Object.keys(savable).length === 0) return;
  await changeSavedApis((apis) => {
    const entry = apis.get(name);
    if (isRecord(entry)) apis.set(name, { ...entry, ...savable });
  });
}
