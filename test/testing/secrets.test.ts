import fc from 'fast-check';
import { apiKey, basic, bearer, type Client, oauth2 } from 'relway';
import { describe, expect, test } from 'vitest';
import { hal, halForms, inTurn, json, links, serve, siren, typed } from '../support/server.js';
import { failureOf, record, replay } from './support.js';

/** All that a file holds, with its base64 bodies decoded. */
const contentOf = ({ text, entries }: { text: string; entries: any[] }) =>
  entries
    .flatMap(({ request, response }) => [request.postData, response.content])
    .filter((body) => body?.encoding ?? body?._encoding)
    .reduce((all, body) => all + Buffer.from(body.text, 'base64').toString('latin1').replaceAll('\0', ''), text);

test.each([
  ['bearer', bearer('hush-1'), bearer('other')],
  ['a token function', bearer(async () => 'hush-2'), undefined],
  ['basic', basic('ann', 'hush 3'), basic('bob', 'other')],
  ['a key in a header with a plain name', apiKey('x-tenant', 'hush-4'), apiKey('x-tenant', 'other')],
])('%s is removed, echoes included, and replay needs no such credential', async (_, auth, other) => {
  const server = await serve({
    '/': ({ headers: { authorization = '', ...rest } }) =>
      json({
        ok: true,
        echo: [authorization, rest['x-tenant'], Buffer.from(authorization.slice(6), 'base64').toString()],
      }),
  });
  const { file, text } = await record(server, (api) => api.root(), { auth });
  expect(text).not.toMatch(new RegExp(`hush|${btoa('ann:hush 3')}`));
  expect((await (await replay(file, server.url, { auth: other })).root()).data.ok).toBe(true);
});

test('cookies lose their values, and keep their names and attributes', async () => {
  const cookies = [
    'sid=hush-1; Expires=Wed, 21 Oct 2099 07:28:00 GMT; HttpOnly',
    'locale=en-US',
    'x=hush-long-random-value',
  ];
  const server = await serve({
    '/': json({ locale: 'en-US', echo: 'hush-1 hush-long-random-value' }, { 'set-cookie': cookies }),
  });
  const { text, entries } = await record(server, (api) => api.root(), {
    headers: { cookie: 'a=hush-2; consent=true' },
  });
  const header = (side: string, name: string) => entries[0][side].headers.find((pair: any) => pair.name === name).value;
  expect(text).not.toContain('hush');
  expect(header('request', 'cookie')).toMatch(/^a=__redacted_\d__; consent=__redacted_\d__$/);
  expect(header('response', 'set-cookie')).toMatch(
    /^sid=__\w+; Expires=Wed, 21 Oct .*HttpOnly, locale=__\w+, x=__\w+$/,
  );
  expect(JSON.parse(entries[0].response.content.text).locale).toBe('en-US');
});

describe.each(['application/x-www-form-urlencoded', 'application/json', 'multipart/form-data', 'text/plain'])(
  'a form in %s',
  (type) => {
    const fields = [
      { name: 'user' },
      { name: 'pw', type: 'password' },
      { value: 'hush-csrf', name: '_csrf', type: 'hidden' },
    ];
    const form = siren({ actions: [{ name: 'login', method: 'POST', href: '/login', type, fields }] });
    const logIn = (api: Client, user: string, pw: string) => api.root().submit('login', { user, pw });

    test('loses its password and hidden token, and replays with another password but not another user', async () => {
      const server = await serve({ '/': form, '/login': json({ welcome: 'ann' }) });
      const { file, text } = await record(server, (api) => logIn(api, 'ann', 'hush &"é=/+%'));
      expect(text).not.toContain('hush');
      const api = await replay(file, server.url);
      await expect(logIn(api, 'bob', 'other')).rejects.toThrow(/differs in/);
      expect((await logIn(api, 'ann', 'other')).data).toEqual({ welcome: 'ann' });
    });

    test.each(['zq', 'hush'])('loses the password %s, which is too plain to search for', async (password) => {
      const server = await serve({ '/': form, '/login': json({}) });
      expect((await record(server, (api) => logIn(api, 'ann', password))).text).not.toContain(password);
    });
  },
);

test('any password is gone from a request and from its echo, and the rest stays valid', async () => {
  const passwords = fc.sample(fc.string({ unit: 'grapheme', maxLength: 12 }), { seed: 5, numRuns: 8 });
  const server = await serve({ '/': ({ body }) => json({ said: `It was ${body}.` }) });
  const types = ['application/json', 'application/x-www-form-urlencoded', 'multipart/form-data'];
  const program = (api: Client) =>
    Promise.all(
      types.flatMap((type) =>
        passwords.map((start) => api.root().send({ method: 'POST', type, body: { password: `${start}"&-hush` } })),
      ),
    );
  const recorded = await record(server, program);
  expect(contentOf(recorded)).not.toContain('hush');
  for (const { data } of await program(await replay(recorded.file, server.url)))
    expect(data.said).toContain('__redacted_');
});

test('OAuth 2 secrets and tokens are removed, and the grant replays with other credentials', async () => {
  const tokens = {
    access_token: 'hush-a',
    refresh_token: 'hush-r',
    id_token: 'hush-i',
    token_type: 'Bearer',
    expires_in: 60,
  };
  const server = await serve({ '/token': json(tokens), '/': json({ ok: true }) });
  const auth = (secret: string) =>
    oauth2({ tokenUrl: `${server.url}token`, clientId: 'app', clientSecret: secret, refreshToken: `${secret}-r0` });
  const { file, text, entries } = await record(server, (api) => api.root(), { auth: auth('hush+s') });
  expect(text).not.toMatch(new RegExp(`hush|${btoa('app:hush%2Bs')}`));
  expect(JSON.parse(entries[0].response.content.text)).toMatchObject({ token_type: 'Bearer', expires_in: 60 });
  expect((await (await replay(file, server.url, { auth: auth('other') })).root()).data).toEqual({ ok: true });
});

test('signed links lose their signatures and stay apart, and templates stay whole', async () => {
  const server = await serve({
    '/': links({ a: '/file?sig=hush%2Fa&n=1', b: '/file?sig=hush%2Fb&n=1', c: '/file?token={token}{&n}', d: '/old' }),
    '/old': {
      status: 302,
      headers: { location: '/file?next=%2Fin%3Fapi_key%3Dhush-d', link: '<https://u:hush-p@a.example/>; rel=x' },
    },
    '/file': ({ url }) => json({ letter: url.match(/(?:2F|-)([a-d])\b/)?.[1] }),
  });
  const read = (api: Client, rels: string[], token: string) =>
    Promise.all(rels.map(async (rel) => (await api.follow(rel, rel === 'c' ? { params: { token } } : {})).data.letter));
  const { file, text } = await record(server, (api) => read(api, ['a', 'b', 'c', 'd'], 'hush-c'));
  expect(text).not.toContain('hush');
  expect(await read(await replay(file, server.url), ['d', 'c', 'b', 'a'], 'other')).toEqual(['d', 'c', 'b', 'a']);
});

test('a secret that shows only later is removed from earlier entries, in any encoding', async () => {
  const server = await serve({
    '/': hal({ hint: 'hush-late', 'hush-late': 1, _links: { me: { href: '/u/hush-late' } } }),
    '/u/hush-late': json(Buffer.from('{"name":"é hush-late"}', 'utf16le')),
    '/blob': typed('application/octet-stream')(Buffer.from('\xff\xffhush-late', 'latin1')),
  });
  const recorded = await record(server, async (api) => {
    await api.follow('me');
    await api.go('/blob');
    await api.root().get({ headers: { 'x-api-key': 'hush-late' } });
  });
  expect(contentOf(recorded)).not.toContain('hush');
  const api = await replay(recorded.file, server.url);
  expect((await api.follow('me')).data).toEqual({ name: 'é __redacted_1__' });
  expect((await api.go('/u/another-key')).status).toBe(200);
});

test('a secret that the client learns after the last request, or has forgotten, is removed', async () => {
  const form = halForms({
    a: 'hush-1',
    b: 'hush-2',
    _templates: { x: { method: 'POST', properties: [{ name: 'pw', type: 'password' }] } },
  });
  const { text } = await record(await serve({ '/': form }), async (api) => {
    const type = async (pw: string) => root.action('x')!.prepare({ pw });
    const root = await api.root();
    await type('hush-1');
    await root.refresh();
    for (let n = 0; n < 600; n++) await type(`filler-${n}`);
    await type('hush-2');
  });
  expect(text).not.toContain('hush');
});

test('secrets that only a response shows are found by name or shape, and the rest is untouched', async () => {
  const kept =
    '"id": 12345678901234567890, "sessions": 3, "session": "/sessions/1", "token_type": "x-1", "nextPageToken": "p-2", "sort_key": "token_type"';
  const secret =
    '"apiKeys": ["hush-1"], "pin": 987654, "key": "hush-and-long-enough", "credentials": {"id": "hush-2"}, "token": {"value": "hush-3"}';
  const server = await serve({ '/': json(`{${kept}, ${secret}, "note": "eyJhbGciOiJIUzI1NiJ9.hush.hush"}`) });
  const { entries } = await record(server, (api) => api.root());
  expect(entries[0].response.content.text).toContain(kept);
  expect(entries[0].response.content.text).not.toMatch(/hush|987654/);
});

test('a password that is an everyday word does not wreck the documents', async () => {
  const form = halForms({
    _templates: { login: { method: 'POST', properties: [{ name: 'password', type: 'password' }] } },
  });
  const server = await serve({ 'GET /': form, 'POST /': inTurn({ status: 401 }, json({ ok: true })) });
  const program = async (api: Client) => [
    (await failureOf(api.root().submit('login', { password: 'wrong' }))).status,
    (await api.root().submit('login', { password: 'password' })).data,
  ];
  const { file, entries } = await record(server, program);
  expect(entries.at(-1).request.postData.text).toMatch(/^\{"password":"__redacted_\d__"\}$/);
  expect(await program(await replay(file, server.url))).toEqual([401, { ok: true }]);
});

test('the options add secrets and keep what is none', async () => {
  const server = await serve({ '/': json({ iban: 'hush', note: 'a hushed b', key: 'BUG-1' }) });
  const options = { secretNames: ['IBAN'], secrets: ['hushed', undefined], keep: ['key'] };
  const { file, text } = await record(server, (api) => api.go('/?key=BUG-1'), {}, options);
  expect(text).not.toContain('hush');
  const api = await replay(file, server.url, {}, options);
  expect((await api.go('/?key=BUG-1')).data.key).toBe('BUG-1');
  await expect(api.go('/?key=BUG-2').get()).rejects.toThrow(/the parameter "key"/);
});

test('a kept field stays, although the client hides it in its logs', async () => {
  const server = await serve({ '/': ({ body }) => json(body) });
  const create = (api: Client) => api.root().send({ method: 'POST', body: { key: 'BUG-1' } });
  const { file } = await record(server, create, {}, { keep: ['key'] });
  expect((await create(await replay(file, server.url))).data).toEqual({ key: 'BUG-1' });
});

test.each([
  ['text/html', '<meta name="csrf-token" content="hush"><input name="_csrf" type="hidden" value="hush"><b>shown</b>'],
  ['application/xml', '<login><user>shown</user><a:password>hush</a:password></login>'],
  ['application/x-www-form-urlencoded', 'access_token=hush&scope=shown'],
])('a response in %s loses what is named as a secret', async (type, body) => {
  const { entries } = await record(await serve({ '/': typed(type)(body) }), (api) => api.root());
  expect(entries[0].response.content.text).toBe(body.replaceAll('hush', '__redacted_1__'));
});
