import { createClient } from 'relway';
import { CookieJar } from 'tough-cookie';
import { describe, expect, test } from 'vitest';
import { connect, failure, listen, TRANSPORTS } from '../support/client.js';
import { type Handler, hal, inTurn, json, serve } from '../support/server.js';

const setting = (...cookies: string[]) => hal({}, { 'set-cookie': cookies });
const me: Handler = ({ headers }) => hal({ cookie: headers.cookie }, { 'cache-control': 'max-age=60' });

describe.each(TRANSPORTS)('cookies over %s', (_, transport) => {
  const options = { ...transport, cookies: true };

  test('are off unless asked for', async () => {
    const { api } = await connect({ '/': setting('a=1'), '/me': me }, transport);
    await api.root();
    expect((await api.go('/me')).data).toEqual({});
  });

  test('are taken from redirects and retried replies, and obey their attributes', async () => {
    const cookies = [
      'a=1; Expires=Fri, 01 Jan 2100 00:00:00 GMT',
      'b=2; Path=/other',
      'c=3; Domain=other.test',
      'junk',
    ];
    const login = inTurn(
      { status: 503, headers: { 'set-cookie': 'node=7' } },
      { status: 302, headers: { location: '/me', 'set-cookie': cookies } },
    );
    const { api } = await connect({ '/login': login, '/me': me }, options);
    expect((await api.go('/login')).data.cookie).toBe('node=7; a=1');
  });

  test('separate cache entries, and a cached reply sets none again', async () => {
    const routes = {
      '/me': me,
      '/ann': hal({}, { 'set-cookie': 'user=ann', 'cache-control': 'max-age=60' }),
      '/bob': setting('user=bob'),
    };
    const { api, log } = await connect(routes, options);
    const whoAmI = async () => (await api.go('/me')).data.cookie;
    await api.go('/ann');
    expect([await whoAmI(), await whoAmI()]).toEqual(['user=ann', 'user=ann']);
    await api.go('/bob');
    expect(await whoAmI()).toBe('user=bob');
    expect(log().filter((line) => line === 'GET /me')).toHaveLength(2);
  });

  test('neither go to an untrusted port of the same host, nor come from it', async () => {
    const other = await serve({ '/': setting('sid=theirs') });
    const { api } = await connect({ '/': setting('sid=ours'), '/me': me }, options);
    await api.root();
    await api.go(other.url);
    expect([other.received[0]!.headers.cookie, (await api.go('/me')).data.cookie]).toEqual([undefined, 'sid=ours']);
  });

  test.each([
    ['XSRF-TOKEN=abc%3D', 'x-xsrf-token', 'abc='],
    ['csrftoken=abc', 'x-csrftoken', 'abc'],
  ])('%s is echoed by writes alone', async (cookie, header, value) => {
    const { api, received } = await connect({ '/': setting(cookie) }, options);
    await api.root();
    await api.root();
    await api.root().send({ method: 'POST' });
    await api.root().send({ method: 'POST', headers: { [header]: 'own' } });
    expect(received.map(({ headers }) => headers[header])).toEqual([undefined, undefined, value, 'own']);
  });
});

test('a session cookie is hidden in errors, and a preference is not', async () => {
  const refusal = json({ message: 'It is true that 0a1b2c3d4e has ended' }, {}, 403);
  const { api } = await connect({ '/': inTurn(setting('id=0a1b2c3d4e', 'dark=true'), refusal) }, { cookies: true });
  await api.root();
  expect((await failure(api.root())).message).toContain('It is true that [redacted] has ended');
});

test("the user's jar is read and filled, but not by a call with its own Cookie", async () => {
  const jar = new CookieJar();
  const { api, url } = await connect({ '/me': me, '/a': setting('a=1'), '/b': setting('b=2') }, { cookies: jar });
  await jar.setCookie('given=0', url);
  await api.go('/a');
  await api.go('/b').get({ headers: { cookie: 'other=user' } });
  expect((await createClient(url, { cookies: jar }).go('/me')).data.cookie).toBe('given=0; a=1');
});

test('a jar that cannot be read fails the call, and one that cannot be written warns', async () => {
  const broken = () => Promise.reject(new Error('disk full'));
  const { api, url } = await connect(
    { '/': setting('a=1') },
    { cookies: { getCookieString: () => '', setCookie: broken } },
  );
  const warnings = listen(api, 'warning');
  await api.root();
  expect(warnings).toMatchObject([{ code: 'STORE_FAILED' }]);
  const unreadable = createClient(url, { cookies: { getCookieString: broken, setCookie() {} } });
  expect(await failure(unreadable.root())).toMatchObject({ option: 'cookies' });
});
