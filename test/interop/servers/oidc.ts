import { createServer } from 'node:http';
import Provider from 'oidc-provider';
import { listen } from './listen.js';

// The secret has characters that must be form-encoded inside HTTP Basic.
export const CLIENT = { clientId: 'billing', clientSecret: 's3cret:with+odd%20characters&' };

/** A public client on the user's machine. Its loopback redirect may use any port (RFC 8252 §7.3). */
export const NATIVE_CLIENT_ID = 'relway';

/** oidc-provider, with short-lived access tokens and refresh tokens that work once. Its login page takes any name. */
export async function startOidc(tokenSeconds: number) {
  const http = createServer();
  const server = await listen(http);
  const provider = new Provider(server.url.slice(0, -1), {
    clients: [
      {
        client_id: CLIENT.clientId,
        client_secret: CLIENT.clientSecret,
        grant_types: ['client_credentials', 'authorization_code', 'refresh_token'],
        redirect_uris: [`${server.url}unused`],
      },
      {
        client_id: NATIVE_CLIENT_ID,
        application_type: 'native',
        token_endpoint_auth_method: 'none',
        grant_types: ['authorization_code', 'refresh_token', 'urn:ietf:params:oauth:grant-type:device_code'],
        redirect_uris: ['http://127.0.0.1/callback'],
      },
    ],
    scopes: ['openid', 'offline_access', 'invoices'],
    features: { clientCredentials: { enabled: true }, deviceFlow: { enabled: true }, revocation: { enabled: true } },
    findAccount: (_: unknown, accountId: string) => ({ accountId, claims: () => ({ sub: accountId }) }),
    ttl: { AccessToken: tokenSeconds, ClientCredentials: tokenSeconds, RefreshToken: 600, Grant: 600 },
    rotateRefreshToken: true,
    clockTolerance: 0,
  });
  http.on('request', provider.callback());

  /** The grant type of each token request that succeeded, and the error of each that did not. */
  const grants: string[] = [];
  /** Every access token and refresh token that the token endpoint gave out. */
  const issued: string[] = [];
  provider.on('grant.success', ({ oidc, body }: any) => {
    grants.push(oidc.params.grant_type);
    issued.push(...[body.access_token, body.refresh_token].filter(Boolean));
  });
  provider.on('grant.error', (_: unknown, { error }: any) => grants.push(error));

  return {
    ...server,
    tokenUrl: `${server.url}token`,
    grants,
    issued,

    /** The provider's record of an access token, unless it is unknown, revoked or expired. */
    findToken: async (token: string) =>
      (await provider.ClientCredentials.find(token)) ?? (await provider.AccessToken.find(token)),

    /** The refresh token that a login in a browser would end with. */
    async logIn(accountId: string): Promise<string> {
      const scope = 'offline_access invoices';
      const grant = new provider.Grant({ accountId, clientId: CLIENT.clientId });
      grant.addOIDCScope(scope);
      const client = await provider.Client.find(CLIENT.clientId);
      const grantId = await grant.save();
      return new provider.RefreshToken({ accountId, client, grantId, scope, gty: 'authorization_code' }).save();
    },
  };
}
