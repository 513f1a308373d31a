import { mkdirSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';
import type { TLSSocket } from 'node:tls';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { type Env, expectFailure, expectOwnerOnly, MAIN, newUser, PROJECT, type User } from '../cli/support.js';
import { makeCertificates } from './servers/certificates.js';
import { startChromium } from './servers/chromium.js';
import { listen } from './servers/listen.js';
import { CLIENT, NATIVE_CLIENT_ID, startOidc } from './servers/oidc.js';
import { SPRING_USER, startSpring } from './servers/spring.js';

/** Runs walk.ts where relway and its dependencies are installed side by side, as npm does it. */
function runExported(user: User, env?: Env) {
  mkdirSync(user.path('node_modules'));
  symlinkSync(PROJECT, user.path('node_modules/relway'));
  for (const name of ['undici', 'tough-cookie', 'tsx'])
    symlinkSync(join(PROJECT, 'node_modules', name), user.path(`node_modules/${name}`));
  return user.start(process.execPath, ['--import', 'tsx', 'walk.ts'], env).ended;
}

describe('relway login at oidc-provider', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await startChromium();
  });
  afterAll(() => browser.close());

  async function start() {
    // The provider warns and informs that its keys, storage and pages are for development.
    for (const level of ['warn', 'info'] as const) vi.spyOn(console, level).mockImplementation(() => {});
    const [user, oidc] = [newUser(), await startOidc(600)];
    let lastToken = '';
    const api = await listen(
      createServer(async ({ headers }, response) => {
        lastToken = headers.authorization?.replace('Bearer ', '') ?? '';
        const found = await oidc.findToken(lastToken);
        response.writeHead(found ? 200 : 401, { 'content-type': 'application/hal+json' });
        response.end(JSON.stringify({ caller: found?.accountId ?? found?.clientId }));
      }),
    );
    const page = await (await browser.newContext()).newPage();
    onTestFinished(async () => void (await Promise.all([oidc.close(), api.close(), page.context().close()])));
    await user.relway(['config', 'add', 'shop', api.url, '--issuer', oidc.url, '--client-id', NATIVE_CLIENT_ID]);

    /** Starts `relway login`, and opens the URL that it prints. */
    async function beginLogin(...flags: string[]) {
      const { child, ended } = user.start(process.execPath, [MAIN, 'login', '@shop', '--no-browser', ...flags]);
      let printed = '';
      child.stderr.on('data', (text) => {
        printed += text;
      });
      await page.goto(await vi.waitUntil(() => /http:\S+/.exec(printed)?.[0], 30_000));
      return { child, ended, printed };
    }
    const get = () => user.start(process.execPath, [MAIN, 'get', '@shop', '--json']).ended;
    const caller = async () => JSON.parse((await get()).out).caller;
    const endToken = async () => (await oidc.findToken(lastToken)).destroy();
    return { user, oidc, page, beginLogin, get, caller, endToken, lastToken: () => lastToken };
  }

  async function signIn(page: Page) {
    await page.fill('[name=login]', 'ann');
    await page.fill('[name=password]', 'any');
    await page.getByRole('button', { name: 'Sign-in' }).click();
    await page.getByRole('button', { name: 'Continue' }).click();
  }

  test('with a code is renewed once for commands that run together, and logout revokes it', async () => {
    const { user, oidc, page, beginLogin, get, caller, endToken, lastToken } = await start();
    expectFailure(await get(), 1, 'relway login @shop');
    const { ended } = await beginLogin('--flow', 'code');
    await signIn(page);
    await page.getByText('You are logged in').waitFor();
    expect([(await ended).code, await caller()]).toEqual([0, 'ann']);
    expectOwnerOnly(user);

    for (const _ of [1, 2]) {
      await endToken();
      expect(await Promise.all([caller(), caller(), caller()])).toEqual(['ann', 'ann', 'ann']);
    }
    expect(oidc.grants).toEqual(['authorization_code', 'refresh_token', 'refresh_token']);

    expect(await user.relway(['logout', '@shop'])).toMatchObject({ code: 0, err: 'Logged out of @shop.\n' });
    expect(await oidc.findToken(lastToken())).toBeUndefined();
  });

  test('takes the device flow where there is no browser, and is renewed', async () => {
    const { oidc, page, beginLogin, caller, endToken } = await start();
    const { ended, printed } = await beginLogin();
    await page.fill('[name=user_code]', /the code (\S+)/.exec(printed)![1]!);
    await page.getByRole('button', { name: 'Continue' }).click();
    await page.getByText('Confirm Device').waitFor();
    await page.getByRole('button', { name: 'Continue' }).click();
    await signIn(page);
    expect([(await ended).code, await caller()]).toEqual([0, 'ann']);
    await endToken();
    expect([await caller(), oidc.grants.at(-1)]).toEqual(['ann', 'refresh_token']);
  });

  test('stores nothing when the user cancels in the browser or at the terminal', async () => {
    const { user, page, beginLogin } = await start();
    const denied = await beginLogin('--flow', 'code');
    await page.getByText('Cancel').click();
    expect(await denied.ended).toMatchObject({ code: 1, err: expect.stringContaining('access_denied') });
    const interrupted = await beginLogin('--flow', 'device');
    interrupted.child.kill('SIGINT');
    expect(await interrupted.ended).toMatchObject({ code: 1, err: expect.stringContaining('interrupted') });
    expect((await user.relway(['config', 'list'])).out).toContain('not logged in');
  });

  test('with client credentials needs no person', async () => {
    const { user, caller, endToken } = await start();
    const logIn = (secret: string) =>
      user.relway([
        'login',
        '@shop',
        '--flow',
        'client-credentials',
        '--client-id',
        CLIENT.clientId,
        '--client-secret',
        secret,
      ]);
    expectFailure(await logIn('wrong'), 1, 'invalid_client');
    await logIn(CLIENT.clientSecret);
    expect(await caller()).toBe('billing');
    await endToken();
    expect(await caller()).toBe('billing');
    expect(user.read('.config/relway/config.json')).not.toContain('s3cret');
  });
});

test("Spring Security's form login lasts from one command to the next, and into an exported program", async () => {
  const [user, spring] = [newUser(), await startSpring({ login: 'csrf-cookie' })];
  onTestFinished(spring.close);
  await user.relway(['config', 'add', 'library', spring.url, '--cookies']);
  const { username, password } = SPRING_USER;
  const fields = [`username=${username}`, `password=${password}`];
  expect(
    await user.relway(['do', '@library/login', '--formats', 'html', '--action', 'login', ...fields]),
  ).toMatchObject({ code: 0, err: '' });

  const created = await user.relway([
    'do',
    '@library',
    'books',
    '--action',
    'default',
    'title=Kindred',
    'pages=264',
    '--json',
  ]);
  expect(created).toMatchObject({ code: 0, err: '' });
  expect(JSON.parse(created.out)).toMatchObject({ title: 'Kindred' });

  await user.script('@library', ['follow books', `export ${user.path('walk.ts')}`]);
  const session = /JSESSIONID\t(\w+)/.exec(user.read('state/relway/logins/library.cookies'))![1]!;
  expect(user.read('walk.ts')).not.toContain(session);
  expect(await runExported(user, { RELWAY_COOKIE: `JSESSIONID=${session}` })).toMatchObject({ code: 0, err: '' });

  await user.relway(['logout', '@library']);
  expect((await user.relway(['get', '@library', 'books'])).code).toBe(1);
}, 180_000);

describe('mutual TLS', () => {
  async function start() {
    const user = newUser();
    const { ca, server: identity, client } = makeCertificates();
    async function serve(rejectUnauthorized: boolean, links: object) {
      const https = createHttpsServer(
        { ...identity, ca, requestCert: true, rejectUnauthorized },
        ({ socket }, response) => {
          response.setHeader('content-type', 'application/hal+json');
          response.end(
            JSON.stringify({
              caller: (socket as TLSSocket).getPeerCertificate().subject?.CN ?? 'nobody',
              _links: links,
            }),
          );
        },
      );
      const server = await listen(https, 'https');
      onTestFinished(server.close);
      return server.url;
    }
    const url = await serve(true, { other: { href: await serve(false, {}) } });
    const cacert = ['--cacert', user.write('ca.pem', Buffer.from(`\ufeff${ca.replaceAll('\n', '\r\n')}`, 'utf16le'))];
    const cert = ['--cert', user.write('me.pem', client.cert), '--key', user.write('me.key', client.key)];
    return { user, url, ca, cacert, cert, wrongKey: user.write('wrong.key', identity.key) };
  }

  test('shows the certificate to the API alone, and names what is missing', async () => {
    const { user, url, cacert, cert, wrongKey } = await start();
    expectFailure(await user.relway(['get', url]), 1, '--cacert');
    expectFailure(await user.relway(['get', url, ...cacert]), 1, '--cert');
    expectFailure(
      await user.relway(['get', url, ...cacert, ...cert, '--key', wrongKey]),
      1,
      'not that of the certificate',
    );

    user.write('me.pem', user.read('me.pem').replace(/^/gm, '    '));
    user.write('me.key', user.read('me.key').replaceAll('\n', '\r'));
    await user.relway(['config', 'add', 'bank', url, ...cacert, ...cert]);
    const caller = async (...rels: string[]) =>
      JSON.parse((await user.relway(['get', '@bank', ...rels, '--json'])).out).caller;
    expect([await caller(), await caller('other')]).toEqual(['billing', 'nobody']);
  });

  test("works through a proxy's tunnel", async () => {
    const { user, url, cacert, cert } = await start();
    const tunnels: unknown[] = [];
    const proxy = await listen(
      createServer().on('connect', (request, socket) => {
        tunnels.push(request.url);
        socket.write('HTTP/1.1 200 OK\r\n\r\n');
        const upstream = connect(Number(new URL(url).port), '127.0.0.1');
        for (const end of [socket, upstream]) end.on('error', () => {});
        socket.pipe(upstream).pipe(socket);
      }),
    );
    onTestFinished(proxy.close);
    const { out } = await user.relway(['get', url, '--json', ...cacert, ...cert], '', { https_proxy: proxy.url });
    expect([JSON.parse(out).caller, tunnels]).toEqual(['billing', [new URL(url).host]]);
  });

  test('works in an exported program and in the curl command of a dry run', async () => {
    const { user, url, ca, cert } = await start();
    const flags = [...cert, '--cacert', user.write('plain.pem', ca), '--rate', '50', '--max-size', '1MB'];
    await user.script(url, [`export ${user.path('walk.ts')}`], ...flags);
    expect((await runExported(user)).out).toContain('billing');
    const { out: curl } = await user.script(url, ['send DELETE'], '--dry-run', ...flags);
    expect((await user.start('sh', ['-c', curl]).ended).out).toContain('billing');
  });
});
