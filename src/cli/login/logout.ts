import { rm } from 'node:fs/promises';
import { messageOf } from '../../support/printable.js';
import { findSavedApi } from '../config/saved-api.js';
import type { Settings } from '../config/settings.js';
import { warn } from '../errors.js';
import { isMissing } from '../state-folder.js';
import { note } from '../terminal/output.js';
import { clientSecretOf } from './renewal.js';
import { cookiePath, loginPath, readStoredLogin, type StoredLogin, withLoginLock } from './stored-login.js';

/** `relway logout`. The tokens are deleted even if the server cannot be told. */
export async function logOut(typed: string): Promise<void> {
  const { name, settings } = await findSavedApi(typed);
  const hadSession = await withLoginLock(name, async () => {
    try {
      const login = await readStoredLogin(name);
      if (login) await revoke(name, login, settings);
    } catch (error) {
      warn(`The tokens were not revoked, so they stay valid until they expire: ${messageOf(error)}`);
    }
    return deleteFiles(name);
  });
  note(hadSession ? `Logged out of @${name}.` : `@${name} was not logged in.`);
  if (typeof settings.cookies === 'string') warn(`The cookies in ${settings.cookies} are left, as that file is yours.`);
}

/** Deletes a saved API's tokens and cookies, so that another API of the same name never gets them. */
export async function forgetSession(name: string): Promise<void> {
  await withLoginLock(name, () => deleteFiles(name));
}

/** Whether there was anything to delete. */
async function deleteFiles(name: string): Promise<boolean> {
  const deleteIfPresent = (path: string): Promise<boolean> =>
    rm(path).then(
      () => true,
      (error: unknown) => (isMissing(error) ? false : Promise.reject(error)),
    );
  return (await Promise.all([loginPath(name), cookiePath(name)].map(deleteIfPresent))).includes(true);
}

/** RFC 7009 §2.1: revoking a refresh token ends its access tokens too. */
async function revoke(name: string, login: StoredLogin, settings: Settings): Promise<void> {
  const { issuer, revocationUrl, clientId, clientAuth, tokens } = login;
  if (!revocationUrl) throw new Error(`${issuer} offers no revocation.`);
  const [{ tokenRevocation }, { configure, issuerDispatcher, reasonOf }] = await Promise.all([
    import('openid-client'),
    import('./issuer.js'),
  ]);
  const clientSecret = clientSecretOf(name, login.clientSecret);
  const client = {
    clientId,
    clientSecret,
    timeout: settings.timeout,
    dispatcher: await issuerDispatcher(issuer, settings),
  };
  const config = configure({ issuer, revocation_endpoint: revocationUrl }, client, clientAuth);
  await tokenRevocation(config, tokens.refreshToken ?? tokens.token).catch((error: unknown) => {
    throw new Error(`${reasonOf(error)}.`);
  });
}
