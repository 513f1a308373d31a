import { createHash } from 'node:crypto';
import { chmodSync, existsSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { hal, json, serve } from '../support/server.js';
import { type Env, expectFailure, expectOwnerOnly, newUser } from './support.js';

const LOGIN = 'state/relway/logins/shop.json';

/** A saved API and its authorization server. The interop suite does the same with oidc-provider and Chromium. */
async function start() {
  const user = newUser();
  const state = { count: 0, isValid: true };
  const issue = () => {
    Object.assign(state, { count: state.count + 1, isValid: true });
    return json({ access_token: `hush-a${state.count}`, refresh_token: `hush-r${state.count}`, token_type: 'Bearer' });
  };
  const issuer = await serve({ '/token': issue, '/revoke': {} });
  issuer.routes['/.well-known/oauth-authorization-server'] = json({
    issuer: issuer.origin,
    authorization_endpoint: `${issuer.url}authorize`,
    token_endpoint: `${issuer.url}token`,
    revocation_endpoint: `${issuer.url}revoke`,
  });
  const api = await serve({
    '/': ({ headers }) =>
      hal({}, {}, state.isValid && headers.authorization === `Bearer hush-a${state.count}` ? 200 : 401),
  });
  await user.relway(['config', 'add', 'shop', api.url]);
  const flags = ['--issuer', issuer.url, '--client-id', 'cli'];

  const opened = user.path('opened.txt');
  const browser = `#!/usr/bin/env node\nrequire('fs').writeFileSync(${JSON.stringify(opened)}, process.argv[2]);`;
  chmodSync(user.write('browser.cjs', browser), 0o700);

  /** Logs in, and comes back from the opened URL with the query that `answer` makes of its `state`. */
  async function logIn(answer = (state: string) => `code=hush-c&state=${state}`) {
    const outcome = user.relway(['login', '@shop', ...flags], '', { BROWSER: user.path('browser.cjs') });
    const asked = await vi.waitFor(() => new URL(user.read('opened.txt')).searchParams, 10_000);
    await fetch(`${asked.get('redirect_uri')}?${answer(asked.get('state')!)}`);
    return { ...(await outcome), asked };
  }
  const get = (more: string[] = [], env?: Env) => user.relway(['get', '@shop', ...more], '', env);
  const sentTo = (path: string) =>
    issuer.received.filter(({ url }) => url === path).map(({ body }) => Object.fromEntries(new URLSearchParams(body)));
  return { user, state, issuer, api, flags, logIn, get, sentTo };
}

test('a login uses PKCE, is renewed by later commands, shows no secret, and is revoked by logout', async () => {
  const { user, state, logIn, get, sentTo } = await start();
  const { code, asked, err } = await logIn();
  const challenge = createHash('sha256').update(sentTo('/token')[0]!.code_verifier!).digest('base64url');
  expect([code, asked.get('code_challenge')]).toEqual([0, challenge]);
  expectOwnerOnly(user);

  let shown = err + user.read('.config/relway/config.json');
  for (const _ of [1, 2]) {
    state.isValid = false;
    const renewed = await get(['-v', '--record', user.path('a.har')]);
    expect(renewed.code).toBe(0);
    shown += renewed.err + user.read('a.har');
  }
  expect(sentTo('/token').map((form) => form.refresh_token)).toEqual([undefined, 'hush-r1', 'hush-r2']);
  expect(shown).not.toContain('hush');
  expect((await get(['--replay', user.path('a.har')])).code).toBe(0);

  await user.relway(['logout', '@shop']);
  expect(sentTo('/revoke')).toMatchObject([{ token: 'hush-r3' }]);
  expectFailure(await get([], { RELWAY_TOKEN: 'hush-a3' }), 1, 'Log in with: relway login @shop');
});

test.each([
  [
    'denied',
    (state: string) => `error=access_denied&error_description=No+thanks&state=${state}`,
    'access_denied (No thanks)',
  ],
  ['answered with a wrong state', () => 'code=hush-c&state=other', 'wrong "state"'],
])('a login that is %s stores nothing and says why', async (_, answer, cause) => {
  const { user, logIn, sentTo } = await start();
  const before = user.read('.config/relway/config.json');
  expect(await logIn(answer)).toMatchObject({ code: 1, err: expect.stringContaining(cause) });
  expect([existsSync(user.path(LOGIN)), user.read('.config/relway/config.json'), sentTo('/token')]).toEqual([
    false,
    before,
    [],
  ]);
});

test('a login that is abandoned leaves the earlier one as it was', async () => {
  const { user, logIn, get } = await start();
  await logIn();
  const outcome = await user.relway(['login', '@shop', '--no-browser', '--wait', '50ms']);
  expect(outcome).toMatchObject({ code: 1, err: expect.stringContaining('nobody finished it') });
  expect((await get()).code).toBe(0);
});

test('client credentials are renewed with the secret in their variable, which is stored nowhere', async () => {
  const { user, state, issuer, flags, get } = await start();
  issuer.routes['/token'] = () => json({ access_token: `hush-a${++state.count}`, token_type: 'bearer' });
  const env = { SHOP_SECRET: 'open-sesame' };
  await user.relway(
    ['login', '@shop', ...flags, '--flow', 'client-credentials', '--client-secret', '$SHOP_SECRET'],
    '',
    env,
  );
  state.count++;
  expect((await get([], env)).code).toBe(0);
  expect(issuer.received.at(-1)!.headers.authorization).toBe(`Basic ${btoa('cli:open-sesame')}`);
  expect(JSON.stringify(user.stored()) + user.read('.config/relway/config.json')).not.toContain('sesame');
});

test('a login that has ended, is damaged or is for another origin says how to log in', async () => {
  const { user, state, issuer, api, logIn, get } = await start();
  await logIn();
  state.isValid = false;
  issuer.routes['/token'] = json({ error: 'invalid_grant' }, {}, 400);
  expectFailure(await get(), 1, /invalid_grant.*relway login @shop/);

  const other = await serve({});
  user.write('.config/relway/config.json', user.read('.config/relway/config.json').replace(api.url, other.url));
  expectFailure(await get(), 1, /was for .*relway login @shop/);
  expect(other.received).toEqual([]);

  user.write(LOGIN, user.read(LOGIN).slice(0, -20));
  expectFailure(await get(), 1, /shop.json is damaged.*relway login @shop/);
});

test('an issuer that is missing, is no issuer or offers no device flow is named', async () => {
  const { user, api, flags } = await start();
  const logIn = (...more: string[]) => user.relway(['login', '@shop', ...more]);
  expectFailure(await logIn(), 2, '--issuer');
  expectFailure(await logIn('--issuer', api.url, '--client-id', 'cli'), 1, /could not be discovered.*404/);
  expectFailure(await logIn(...flags, '--flow', 'device'), 1, 'does not offer the device flow');
});
