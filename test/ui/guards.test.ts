import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { expect, test } from 'vitest';
import { newUser } from '../cli/support.js';
import { hal, json, serve, siren } from '../support/server.js';
import { echoingApi, hostileApi, SECRET_FLAGS, SECRETS, shopApi } from './apis.js';
import { dataOf, startExplorer } from './support.js';

const JSON_TYPE = { 'content-type': 'application/json' };

/** `fetch` would correct the `Host` and the path. */
async function statusOf(url: string, options: { path?: string; method?: string; headers?: object; body?: string }) {
  const { method = 'POST', path = `${new URL(url).pathname}api/open`, headers, body = '{"address":""}' } = options;
  const sent = request(url, { method, path, headers: { ...JSON_TYPE, ...headers }, agent: false });
  const [response] = (await once(sent.end(method === 'POST' ? body : undefined), 'response')) as [IncomingMessage];
  return response.resume().statusCode;
}

test('the server answers only its own Host, Origin and token', async () => {
  const api = await serve({ '/': hal({}) });
  const { url } = await startExplorer(['ui', api.url]);
  const { port, origin, pathname } = new URL(url);
  const strangers = [
    { headers: { host: `other.example:${port}` } },
    { headers: { host: `127.0.0.1.other.example:${port}` } },
    { headers: { origin: api.origin } },
    { headers: { origin: 'null' } },
    { path: '/api/open' },
    { path: `/${'0'.repeat(32)}/api/open` },
    { path: `${pathname.slice(0, -2)}/api/open` },
    { path: '/', method: 'GET' },
    { path: '/main.js', method: 'GET' },
    { path: '/body?stop=1', method: 'GET' },
    { method: 'OPTIONS', headers: { origin: api.origin } },
  ];
  for (const stranger of strangers) expect([stranger, await statusOf(url, stranger)]).toEqual([stranger, 403]);
  expect(api.received).toEqual([]);
  expect(await statusOf(url, { headers: { origin } })).toBe(200);
  expect(api.log()).toEqual(['GET /']);
});

test('a malformed call is refused, and only the files of the page are served', async () => {
  const { url, open } = await startExplorer(['demo', '--ui']);
  const { pathname } = new URL(url);
  expect(await statusOf(url, { headers: { 'content-type': 'text/plain' } })).toBe(415);
  expect(await statusOf(url, { body: '{' })).toBe(400);
  expect(await statusOf(url, { body: '{"address":1}' })).toBe(400);
  expect(await statusOf(url, { method: 'DELETE' })).toBe(405);
  for (const name of ['close', 'constructor'])
    expect(await statusOf(url, { path: `${pathname}api/${name}` })).toBe(404);
  for (const name of ['../../index.js', '..%2f..%2findex.js', 'api/open'])
    expect(await statusOf(url, { method: 'GET', path: pathname + name })).toBe(404);
  for (const address of ['/%', '/questions;what=1', '/$no,where', '/~create'])
    expect((await open(address)).failure?.message).toMatch(/escape|no meaning|no URL|no address/);
  expect((await open('')).resource).toBeDefined();
});

test('every response has a strict policy, and none lets another site read it', async () => {
  const { url } = await startExplorer(['demo', '--ui']);
  for (const address of [url, `${url}main.js`, `${url}missing`, new URL('/', url)]) {
    const { headers } = await fetch(address);
    expect(headers.get('content-security-policy')).toMatch(
      /^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/,
    );
    expect(headers.get('content-security-policy')).not.toMatch(/unsafe|\*|data:|https?:/);
    expect(headers.get('referrer-policy')).toBe('no-referrer');
    expect(headers.has('access-control-allow-origin')).toBe(false);
  }
});

test('another origin is reached only by a link of the API, and gets no credential', async () => {
  const other = await serve({ '*': hal({ name: 'other' }) });
  const api = await serve(hostileApi(other.origin));
  const { url, open, refused, call } = await startExplorer(['ui', api.url, ...SECRET_FLAGS]);
  const { host } = new URL(other.url);
  const { stop } = await open('');
  for (const typed of [other.url, `//${host}/`, `/\\${host}/`, `${api.origin}@${host}/`]) {
    await refused('go', { url: typed });
    const address = `/@${encodeURIComponent(typed)}`;
    expect((await open(address)).failure).toBeDefined();
    expect((await fetch(`${url}download?${new URLSearchParams({ stop: stop!, address })}`)).ok).toBe(false);
  }
  await call('go', { url: `${api.origin}//${host}/` });
  await call('map', {});
  expect(other.received).toEqual([]);

  expect(dataOf(await open('/elsewhere'))).toEqual({ name: 'other' });
  expect(other.log()).toEqual(['GET /offered']);
  expect(JSON.stringify(other.received)).not.toContain('5ecret');
});

test('a link that is not http has no address, and a body is never served as a page', async () => {
  const other = await serve({});
  const api = await serve(hostileApi(other.origin));
  const { url, open } = await startExplorer(['ui', api.url]);
  const { resource } = await open('');
  const rows = resource!.blocks.flatMap(({ rows }) => rows).filter(({ link }) => link);
  expect(rows.filter(({ address }) => address === undefined).map(({ link }) => link!.rel)).toEqual([
    'script',
    'spaced',
    'templated',
    'inline',
  ]);
  const old = rows.find(({ link }) => link!.rel === 'x:old')!.link!;
  expect([old.docs, old.deprecation]).toEqual([undefined, {}]);
  expect((await open('/script')).failure).toBeDefined();

  for (const [rel, type] of Object.entries({ svg: 'image/svg+xml', html: 'application/octet-stream' })) {
    const { headers } = await fetch(`${url}body?stop=${(await open(`/${rel}`)).stop}`);
    expect(headers.get('content-type')).toBe(type);
    expect(headers.get('content-disposition')).toMatch(/^attachment;/);
    expect(headers.get('content-security-policy')).toBe("sandbox; default-src 'none'");
  }
});

test('--read-only shows a write, and sends none', async () => {
  const api = await serve(shopApi());
  const { open, call, refused, fill } = await startExplorer(['ui', api.url, '--read-only']);
  const order = await fill(await open('/shop:orders'), 'order', { tea: 'a1' });
  const edit = await fill(await open('/note'), 'edit', { text: 'Bye' });
  for (const submission of [order, edit, { ...order, force: true }]) {
    expect((await call('preview', submission)).method).toMatch(/POST|PUT/);
    expect((await refused('submit', submission)).message).toContain('--read-only');
  }
  expect(api.log().filter((line) => !/^(?:GET|OPTIONS) /.test(line))).toEqual([]);
});

test('opening an address never writes', async () => {
  const api = await serve({ '*': siren({ actions: [{ name: 'wipe', method: 'DELETE', href: '/' }] }) });
  const { open } = await startExplorer(['ui', api.url]);
  expect((await open('/wipe()')).failure?.message).toContain('is a DELETE');
  expect(api.log()).toEqual(['GET /']);
});

test("a saved API's variable reaches no answer, whatever its header is called", async () => {
  const api = await serve({ '/': json({ said: 'You sent hush-4711' }, { 'x-seen': 'hush-4711' }) });
  const user = newUser();
  await user.relway(['config', 'add', 'shop', api.url, '-H', 'X-Shop: key $SHOP_KEY']);
  const { open, call, answers } = await startExplorer(['ui', '@shop'], { SHOP_KEY: 'hush-4711' }, user);
  await call('raw', { stop: (await open('')).resource!.stop });
  expect(api.received[0]!.headers['x-shop']).toBe('key hush-4711');
  expect(answers.join()).toContain('You sent [redacted]');
  expect(answers.join()).not.toContain('hush');
});

test.each([
  ['a token, a key and a cookie', SECRET_FLAGS, Object.values(SECRETS)],
  ['a password', ['--user', 'ann:pw-5ecret'], [btoa('ann:pw-5ecret')]],
])('%s: what the server repeats of them reaches no answer', async (_, flags, sent) => {
  const api = await serve(echoingApi());
  const { url, open, call, fill, answers, sidebar } = await startExplorer(['ui', api.url, ...flags]);
  for (const address of ['', '/again', '/text', '/things;index=0']) {
    const { stop } = (await open(address)).resource!;
    await call('raw', { stop });
    const body = await fetch(`${url}body?stop=${stop}`);
    answers.push(JSON.stringify([...body.headers]), await body.text());
  }
  expect((await open('/refusal')).failure?.response?.text).toContain('[redacted]');
  const submission = await fill(await open('/again'), 'send');
  await call('preview', submission);
  await call('submit', submission);
  expect(sidebar.curl).toMatch(/-X POST.*\$RELWAY_/s);
  expect(sidebar.program).toContain('RELWAY_');
  await call('map', {});

  for (const secret of sent) {
    expect(JSON.stringify(api.received.at(-1)!.headers)).toContain(secret);
    expect(answers.filter((answer) => answer.includes(secret) || answer.includes('5ecret'))).toEqual([]);
  }
});

test('the mark that stands for a secret is never written over it', async () => {
  const hook = 'https://hooks.example/?token=abcdef';
  const api = await serve({ 'GET /': json({ hooks: [hook], main: hook }), 'PUT /': { status: 204 } });
  const { open, call, refused, fill } = await startExplorer(['ui', api.url]);
  const screen = await open('');
  const shown = dataOf(screen).main!;
  expect(shown).toBe('https://hooks.example/?token=[redacted]');

  const { faults } = await refused('submit', await fill(screen, 'edit', { main: `${shown}&a=1` }));
  expect(faults).toMatchObject([{ field: 'main' }]);
  await call('submit', await fill(screen, 'edit', { hooks: [shown, 'second'] }));
  const writes = api.received.filter(({ method }) => method === 'PUT');
  expect(writes.map(({ body }) => JSON.parse(body))).toEqual([{ hooks: [hook, 'second'], main: hook }]);
});
