import * as openid from 'openid-client';
import { escapeLine } from '../../explore/text.js';
import { note } from '../terminal/output.js';
import { openBrowser } from './browser.js';
import { listenOnLoopback } from './loopback.js';

export interface FlowSettings {
  config: openid.Configuration;
  /** `scope`, and those of `--param`. */
  params: Record<string, string>;
  port: number | undefined;
  opensBrowser: boolean;
  /** Aborted when the user gives up or the time is over. */
  signal: AbortSignal;
}

type Flow = (settings: FlowSettings) => Promise<openid.TokenEndpointResponse>;

/** RFC 8707 §2.2: `resource` is repeated in each token request. Other parameters belong to the first request alone. */
export function resourceIn({ resource }: Record<string, string>): Record<string, string> {
  return resource === undefined ? {} : { resource };
}

/** The authorization code (RFC 6749 §4.1), with PKCE and a `state` (RFC 9700 §2.1). */
export const authorizationCode: Flow = async ({ config, params, port = 0, opensBrowser, signal }) => {
  const [verifier, state] = [openid.randomPKCECodeVerifier(), openid.randomState()];
  const challenge = await openid.calculatePKCECodeChallenge(verifier);
  const loopback = await listenOnLoopback(port, signal);
  let farewell = 'The login failed. The terminal says why.';
  try {
    const url = openid.buildAuthorizationUrl(config, {
      // OpenID Connect Core §11: without this, a server ignores `offline_access` and gives no refresh token.
      ...(params.scope?.split(' ').includes('offline_access') && { prompt: 'consent' }),
      ...params,
      redirect_uri: loopback.redirectUri,
      code_challenge: challenge,
      code_challenge_method: 'S256',
      state,
    });
    note(
      `${opensBrowser ? 'Log in with the browser that opens, or go to' : 'To log in, open this in a browser on this machine'}:`,
    );
    note(`  ${escapeLine(url.href)}`);
    if (opensBrowser) openBrowser(url);

    const callback = await loopback.callback;
    if (callback.searchParams.get('state') !== state)
      throw new Error('the browser came back with a wrong "state", so its answer belongs to another login');
    const checks = { pkceCodeVerifier: verifier, expectedState: state };
    const tokens = await openid.authorizationCodeGrant(config, callback, checks, resourceIn(params));
    farewell = 'You are logged in to relway, and can close this tab.';
    return tokens;
  } finally {
    await loopback.close(farewell);
  }
};

/** The device flow (RFC 8628): the user logs in on any other device, while this one polls. */
export const deviceCode: Flow = async ({ config, params, signal }) => {
  const started = await openid.initiateDeviceAuthorization(config, params);
  note(
    escapeLine(`To log in, open ${started.verification_uri} on any device, and enter the code ${started.user_code}`),
  );
  const expired = AbortSignal.timeout(Math.min(Math.ceil(started.expires_in * 1000), 2 ** 31 - 1));
  try {
    const options = { signal: AbortSignal.any([signal, expired]) };
    return await openid.pollDeviceAuthorizationGrant(config, started, resourceIn(params), options);
  } catch (error) {
    throw expired.aborted ? new Error('the code expired before it was entered') : error;
  }
};

/** Client credentials (RFC 6749 §4.4): the client acts for itself, and no person takes part. */
export const clientCredentials: Flow = ({ config, params }) => openid.clientCredentialsGrant(config, params);
