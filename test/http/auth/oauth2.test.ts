import { createHash } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { bearer, createClient, type OAuth2Options, oauth2 } from 'relway';
import { describe, expect, test, vi } from 'vitest';
import { connect, failure, gate, listen } from '../../support/client.js';
import { hal, json, serve } from '../../support/server.js';

/** An API and its token endpoint, which rotates refresh tokens and revokes the grant when it sees a spent one. */
async function rotatingServer() {
  const state = { count: 0, isValid: true, isRevoked: false, extra: {}, delay: Promise.resolve() };
  const server = await serve({
    '/token': async ({ body }) => {
      state.isRevoked ||= new URLSearchParams(body).get('refresh_token') !== `refresh-${state.count}`;
      if (state.isRevoked) return json({ error: 'invalid_grant' }, {}, 400);
      const count = ++state.count;
      state.isValid = true;
      await state.delay;
      return json({ access_token: `access-${count}`, refresh_token: `refresh-${count}`, ...state.extra });
    },
    '*': ({ headers }) =>
      state.isValid && headers.authorization === `Bearer access-${state.count}` ? hal({}) : { status: 401 },
  });
  const tokenUrl = `${server.url}token`;
  const auth = (options: Partial<OAuth2Options> = {}) =>
    oauth2({ tokenUrl, clientId: 'app', clientSecret: 's3cret', refreshToken: 'refresh-0', ...options });
  const client = (options?: Partial<OAuth2Options>) =>
    createClient(server.url, { retry: false, timeout: 2000, auth: auth(options) });
  const expire = () => Object.assign(state, { isValid: false });
  return { ...server, tokenUrl, state, auth, client, expire };
}

/** A store that can be switched off. It then throws, or emits `error` as Keyv does. */
function flakyStore(style: 'throws' | 'emits') {
  const values = new Map<string, string>();
  const store = Object.assign(new EventEmitter(), {
    isDown: false,
    values,
    get: async (key: string) => attempt(() => values.get(key)),
    set: async (key: string, value: string) => attempt(() => values.set(key, value)),
    delete: async (key: string) => attempt(() => values.delete(key)),
  });
  function attempt(work: () => unknown): unknown {
    if (!store.isDown) return work();
    if (style === 'throws') throw new Error('no connection');
    return void store.emit('error', new Error('no connection'));
  }
  return store;
}

describe.each(['throws', 'emits'] as const)('a token store that %s', (style) => {
  test('at start-up fails the call, and the spent first token is not sent', async () => {
    const { client, state } = await rotatingServer();
    const store = flakyStore(style);
    await client({ store }).root();
    store.isDown = true;
    const restarted = client({ store });
    const warnings = listen(restarted, 'warning');
    expect(await failure(restarted.root())).toMatchObject({
      option: 'auth.store',
      message: expect.stringContaining('no connection'),
    });
    expect(warnings).toMatchObject([{ code: 'STORE_FAILED' }]);
    store.isDown = false;
    await restarted.root();
    expect([state.count, store.listenerCount('error')]).toEqual([1, 0]);
  });

  test('during a renewal gets the new token once it is back', async () => {
    const { client, expire } = await rotatingServer();
    const store = flakyStore(style);
    const api = client({ store });
    await api.root();
    expire();
    store.isDown = true;
    await api.root();
    store.isDown = false;
    await expect.poll(() => [...store.values.values()].join(), { timeout: 5000 }).toContain('refresh-2');
  });

  test('is only a warning for client credentials', async () => {
    const store = Object.assign(flakyStore(style), { isDown: true });
    const { url } = await serve({ '/': hal({}), '/token': json({ access_token: 't0ken' }) });
    const api = createClient(url, { auth: oauth2({ tokenUrl: `${url}token`, clientId: 'app', store }) });
    const warnings = listen(api, 'warning');
    await api.root();
    expect(warnings).toMatchObject([{ code: 'STORE_FAILED' }, { code: 'STORE_FAILED' }]);
  });
});

describe('a stored refresh token', () => {
  test('outlives a change of secret, and a change of scope gets a new access token', async () => {
    const { client, state } = await rotatingServer();
    const store = new Map();
    await client({ store }).root();
    await client({ store, clientSecret: 'changed' }).root();
    expect(state.count).toBe(1);
    await client({ store, scope: 'admin' }).root();
    expect(state).toMatchObject({ count: 2, isRevoked: false });
  });

  test('opens under the key of release 0.1, which is kept up to date', async () => {
    const { client, state, tokenUrl, expire } = await rotatingServer();
    const identity = JSON.stringify([tokenUrl, 'app', 's3cret', null, null, 'refresh-0']);
    const key = `relway-token-${createHash('sha256').update(identity).digest('hex')}`;
    const store = new Map([[key, '{"version":1,"token":"access-7","savedAt":1,"refreshToken":"refresh-7"}']]);
    state.count = 7;
    const api = client({ store });
    await api.root();
    await client({ store, clientSecret: 'changed' }).root();
    expire();
    await api.root();
    expect([state.count, state.isRevoked, JSON.parse(store.get(key)!).refreshToken]).toEqual([8, false, 'refresh-8']);
  });

  test('from a newer release is neither replaced nor passed over', async () => {
    const { client, log } = await rotatingServer();
    const store = { get: () => '{"version":2}', set: vi.fn(), delete() {} };
    expect((await failure(client({ store }).root())).message).toContain('version 2');
    expect([log(), store.set.mock.calls]).toEqual([[], []]);
  });

  test('is kept when the access token beside it has an unknown type', async () => {
    const { client, state, log } = await rotatingServer();
    const store = new Map();
    state.extra = { token_type: 'DPoP' };
    expect((await failure(client({ store }).root())).message).toContain('token_type is "DPoP"');
    expect(log()).toEqual(['POST /token']);
    state.extra = { token_type: 'bearer' };
    expect((await client({ store }).root()).status).toBe(200);
  });

  test('is kept when its client closes while the reply is on its way', async () => {
    const { client, state } = await rotatingServer();
    const [store, reply] = [new Map(), gate()];
    state.delay = reply.opened;
    const api = client({ store });
    const failed = failure(api.root());
    await expect.poll(() => state.count).toBe(1);
    api.close();
    expect((await failed).code).toBe('ABORTED');
    reply.open();
    await expect.poll(() => [...store.values()].join()).toContain('refresh-1');
  });
});

describe('lock', () => {
  test('lets one of several clients renew, and the others take its token', async () => {
    const { client, state, expire } = await rotatingServer();
    let queue: Promise<unknown> = Promise.resolve();
    const lock = <T>(_: string, work: () => Promise<T>) => {
      const turn = queue.then(work);
      queue = turn;
      return turn;
    };
    const store = new Map();
    const clients = [1, 2, 3].map(() => client({ store, lock }));
    for (let round = 0; round < 3; round++, expire()) await Promise.all(clients.map((api) => api.root()));
    expect(state).toMatchObject({ count: 3, isRevoked: false });
  });

  test.each([
    ['no connection', () => Promise.reject(new Error('no connection'))],
    ['without running', async () => {}],
    ['not free within 100 ms', () => new Promise(() => {})],
  ])('that fails (%s) sends no refresh token', async (cause, lock) => {
    const { url, auth, log } = await rotatingServer();
    const api = createClient(url, { retry: false, timeout: 50, auth: auth({ store: new Map(), lock: lock as never }) });
    expect(await failure(api.root())).toMatchObject({ option: 'auth.lock', message: expect.stringContaining(cause) });
    expect(log()).toEqual([]);
  });

  test('that fails as it is released costs nothing', async () => {
    const { client } = await rotatingServer();
    const lock = (_: string, work: () => Promise<unknown>) => work().then(() => Promise.reject(new Error('gone')));
    expect((await client({ store: new Map(), lock }).root()).status).toBe(200);
  });
});

test("a token endpoint's 200 with an error gives the server's reason", async () => {
  const { client, routes } = await rotatingServer();
  routes['/token'] = json({ error: 'bad_refresh_token' });
  expect(await failure(client().root())).toMatchObject({
    code: 'HTTP_ERROR',
    message: expect.stringContaining('bad_refresh_token'),
    problem: { code: 'bad_refresh_token' },
  });
});

test.each(['bearer', 'oauth2'])('a shared %s goes on when the client that began the fetch closes', async (kind) => {
  const reply = gate();
  const give = vi.fn(() => reply.opened.then(() => 't0ken'));
  const { url } = await serve({ '/': hal({}), '/token': async () => json({ access_token: await give() }) });
  const auth = kind === 'bearer' ? bearer(give) : oauth2({ tokenUrl: `${url}token`, clientId: 'app' });
  const [first, second] = [createClient(url, { auth }), createClient(url, { auth })];
  const [closed, going] = [failure(first.root()), second.root().get()];
  await expect.poll(() => give.mock.calls).toHaveLength(1);
  first.close();
  reply.open();
  expect([(await closed).code, (await going).status, give.mock.calls.length]).toEqual(['ABORTED', 200, 1]);
});

test('no number of passwords pushes the live token out of the secrets', async () => {
  const routes = { 'POST /': hal({}), 'GET /': json({ message: 'live-t0ken may not' }, {}, 403) };
  const { api } = await connect(routes, { auth: bearer(() => 'live-t0ken') });
  const body = Object.fromEntries(Array.from({ length: 3000 }, (_, n) => [`password${n}`, `hush-${n}`]));
  await api.root().send({ method: 'POST', body });
  expect((await failure(api.root())).message).toContain('[redacted] may not');
});
