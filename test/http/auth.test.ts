import { apiKey, basic, bearer, createClient, type OAuth2Options, oauth2 } from 'relway';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { connect, failure, listen, TRANSPORTS } from '../support/client.js';
import { type Handler, hal, halForms, inTurn, json, links, serve } from '../support/server.js';

const only =
  (token: string): Handler =>
  ({ headers }) =>
    headers.authorization === `Bearer ${token}` ? hal({}) : { status: 401 };
afterEach(() => vi.useRealTimers());

test.each([
  [bearer('t0ken\n'), 'authorization', 'Bearer t0ken'],
  [basic('zoë', 'p:w'), 'authorization', `Basic ${Buffer.from('zoë:p:w').toString('base64')}`],
  [apiKey('X-Key', 'k3y'), 'x-key', 'k3y'],
])('%j sets %s', async (auth, header, value) => {
  const { api, received } = await connect({ '/': { status: 401 } }, { auth });
  await failure(api.root());
  expect(received.map(({ headers }) => headers[header])).toEqual([value]);
});

test("a password in the root's URL is basic auth", async () => {
  const { url, received } = await serve({ '/': hal({}) });
  const root = await createClient(url.replace('//', '//me:p%40ss+@')).root();
  expect([root.url, received[0]!.headers.authorization]).toEqual([url, `Basic ${btoa('me:p@ss+')}`]);
});

describe.each(TRANSPORTS)('credentials over %s', (_, transport) => {
  test('never leave the trusted origins, by link, form, redirect or option list', async () => {
    const other = await serve({ '*': json([]) });
    const properties = [{ name: 'f', options: { link: { href: other.url } } }];
    const root = halForms({
      _links: { away: { href: other.url }, hop: { href: '/hop' } },
      _templates: { a: { method: 'POST', target: other.url, properties } },
    });
    const secrets = {
      auth: bearer('auth-secret'),
      headers: { 'x-a': 'header-secret' },
      autofill: { f: 'autofill-secret' },
    };
    const { api } = await connect(
      { '/': root, '/hop': { status: 307, headers: { location: other.url } } },
      { ...transport, ...secrets },
    );
    await api.follow('away');
    await api.follow('hop').get({ headers: { cookie: 'call-secret' } });
    await api.root().submit('a');
    await (await api.root()).action('a').choices('f');
    expect(other.received).toHaveLength(4);
    expect(JSON.stringify(other.received)).not.toContain('secret');
  });

  test('a 401 says that they were withheld, and trustedOrigins lets them through', async () => {
    const other = await serve({ '/': only('t0ken') });
    const { api, url } = await connect({ '/': links({ away: other.url }) }, { ...transport, auth: bearer('t0ken') });
    expect((await failure(api.follow('away'))).message).toMatch(/withheld.*trustedOrigins/);
    expect(
      (
        await createClient(url, { ...transport, auth: bearer('t0ken'), trustedOrigins: [url, other.origin] }).follow(
          'away',
        )
      ).status,
    ).toBe(200);
  });

  test('one refresh serves all callers, and each request is replayed once', async () => {
    let asked = 0;
    const { api, log, routes } = await connect(
      { '*': only('token-2') },
      { ...transport, auth: bearer(async () => `token-${++asked}`) },
    );
    await Promise.all([1, 2, 3, 4, 5].map((n) => api.go(`/${n}`).send({ method: 'POST' })));
    expect([asked, log().length]).toEqual([2, 10]);
    routes['*'] = { status: 401 };
    expect([(await failure(api.root())).status, log().length]).toEqual([401, 12]);
  });
});

const jwt = () => `h.${Buffer.from(JSON.stringify({ exp: Date.now() / 1000 + 600 })).toString('base64url')}.s`;
test.each([() => ({ token: 't0ken', expiresIn: 600 }), jwt])('a token is kept until it expires', async (give) => {
  const ask = vi.fn(give);
  const { api } = await connect({ '/': hal({}) }, { auth: bearer(ask) });
  const start = Date.now();
  for (const [seconds, calls] of [
    [0, 1],
    [500, 1],
    [599, 2],
  ] as const) {
    vi.setSystemTime(start + seconds * 1000);
    await api.root();
    expect(ask).toHaveBeenCalledTimes(calls);
  }
});

test.each(['GET', 'POST'])(
  'a token function that fails ends that %s, and is asked again by the next',
  async (method) => {
    const ask = vi.fn().mockRejectedValueOnce(new Error('vault down')).mockResolvedValue('t0ken');
    const { api } = await connect({ '/': only('t0ken') }, { auth: bearer(ask) });
    expect(await failure(api.root().send({ method }))).toMatchObject({
      option: 'auth',
      message: expect.stringContaining('vault down'),
    });
    expect((await api.root()).status).toBe(200);
  },
);

describe('oauth2', () => {
  const tokens = (n: number) => json({ access_token: `access-${n}`, refresh_token: `refresh-${n}`, expires_in: 600 });
  const client = (url: string, options: Partial<OAuth2Options> = {}) =>
    createClient(url, {
      retry: { delay: 1 },
      auth: oauth2({ tokenUrl: `${url}token`, clientId: 'my app', clientSecret: 's3cret&', ...options }),
    });

  test('client credentials, through a failure of the token endpoint', async () => {
    const { url, received } = await serve({ '/': only('access-1'), '/token': inTurn({ status: 503 }, tokens(1)) });
    await client(url, { scope: 'a b', params: { audience: 'x' } }).root();
    expect(received[1]).toMatchObject({
      body: 'audience=x&grant_type=client_credentials&scope=a+b',
      headers: { authorization: `Basic ${btoa('my+app:s3cret%26')}` },
    });
  });

  test('a rotated refresh token outlives the client, in a store', async () => {
    const { url, received, routes } = await serve({ '/': only('access-1'), '/token': inTurn(tokens(1), tokens(2)) });
    const options = { refreshToken: 'refresh-0', store: new Map(), clientAuth: 'body' as const };
    await client(url, options).root();
    await client(url, options).root();
    routes['/'] = only('access-2');
    await client(url, options).root();
    const grants = received
      .filter((request) => request.url === '/token')
      .map(({ body }) => new URLSearchParams(body).get('refresh_token'));
    expect(grants).toEqual(['refresh-0', 'refresh-1']);
  });

  test.each([
    ['{"version":1,"token":"stored","savedAt":1}', 'stored', 0],
    ['{"version":1}', 'access-1', 1],
  ])('the stored text %s leads to the token %s', async (text, token, warningCount) => {
    const { url } = await serve({ '/': only(token), '/token': tokens(1) });
    const api = client(url, { store: { get: () => text, set() {}, delete() {} } });
    const warnings = listen(api, 'warning');
    await api.root();
    expect(warnings).toHaveLength(warningCount);
  });

  test.each([
    [json({ error: 'invalid_client', error_description: 'not s3cret&' }, {}, 401), 'invalid_client'],
    [json({}), 'access_token'],
  ])('a refusal names its cause and no secret', async (answer, cause) => {
    const { url } = await serve({ '/token': answer });
    const { message } = await failure(client(url).root());
    expect([message.includes(cause), message.includes('s3cret')]).toEqual([true, false]);
  });
});
