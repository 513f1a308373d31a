import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bearer, type ClientOptions, createClient, fileStore, oauth2 } from 'relway';
import { allFormats } from 'relway/formats';
import { diffMaps, generateTypes, mapApi, readMap, writeMap } from 'relway/survey';
import { openRecording } from 'relway/testing';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { newUser } from '../cli/support.js';
import { KEYS, openShell } from '../cli/terminal.js';
import { typeErrors } from '../survey/compile.js';
import * as styles from './link-styles.mjs';
import { ROOT, shop, TOKEN_URL } from './shop.mjs';

// Each folder in files/ was written by that release, through write-files.mjs.
describe.each(['0.1.0'])('what relway %s stored', (version) => {
  /** A user whose home folder has a copy of the files, so that a migration cannot change the originals. */
  function userWithFiles() {
    const user = newUser();
    cpSync(join(import.meta.dirname, 'files', version), user.home, { recursive: true });
    return user;
  }

  function connect(options: ClientOptions = {}, grant = {}) {
    const { fetch, requests } = shop(grant);
    const api = createClient(ROOT, { fetch, ...options });
    const warnings: unknown[] = [];
    api.on('warning', (warning) => warnings.push(warning));
    onTestFinished(() => api.close());
    return { api, requests, warnings };
  }

  test('a bookmark leads to its resource, with its params and where', async () => {
    const { api } = connect();
    const urls: string[] = [];
    api.on('request', ({ url }) => urls.push(url));
    const order = await api.route(JSON.parse(userWithFiles().read('bookmark.json')));
    expect(order.data).toEqual({ id: 2, status: 'open', note: 'café' });
    expect(urls).toEqual([ROOT, `${ROOT}orders?status=open`]);
  });

  test('cache entries answer while fresh, and are revalidated otherwise', async () => {
    const { api, requests, warnings } = connect({ cache: { store: fileStore(userWithFiles().path('cache')) } });
    expect((await api.follow('orders')).data).toEqual({ total: 2 });
    expect((await api.go('/orders/1').get({ headers: { 'accept-language': 'fr' } })).data.note).toBe('café');
    expect(requests).toMatchObject([{ line: 'GET /orders', headers: { 'if-none-match': '"v1"' } }]);
    expect(warnings).toEqual([]);
  });

  test.each([
    ['token-of-ann', 0],
    ['token-of-bob', 1],
  ])("Ann's cache entry, read with %s, takes %i requests", async (token, count) => {
    const cache = { store: fileStore(userWithFiles().path('cache')) };
    const { api, requests } = connect({ cache, auth: bearer(token) });
    expect((await api.go('/me')).data).toEqual({ name: 'ann' });
    expect(requests).toHaveLength(count);
  });

  const login = () => ({
    tokenUrl: TOKEN_URL,
    clientId: 'app',
    clientSecret: 'app-secret',
    store: fileStore(userWithFiles().path('tokens')),
  });

  test('a token is used with no new grant', async () => {
    const { api, requests, warnings } = connect({ auth: oauth2(login()) });
    await api.root();
    expect(requests).toMatchObject([{ line: 'GET /', headers: { authorization: 'Bearer lasting-token' } }]);
    expect(warnings).toEqual([]);
  });

  test('an expired token is renewed with the rotated refresh token', async () => {
    // The stored token has then expired, whatever this machine's clock says.
    vi.useFakeTimers({ toFake: ['Date'], now: new Date('2100-01-01') });
    onTestFinished(() => void vi.useRealTimers());
    const auth = oauth2({ ...login(), refreshToken: 'first-refresh' });
    const { api, requests } = connect({ auth }, { access_token: 'new-token' });
    await api.root();
    expect(requests).toMatchObject([
      { line: 'POST /token', body: expect.stringContaining('refresh_token=rotated-refresh') },
      { line: 'GET /', headers: { authorization: 'Bearer new-token' } },
    ]);
  });

  test('a map opens whole, gives types, and does not differ from a new map of the same API', async () => {
    const user = userWithFiles();
    const map = await readMap(user.path('map.json'));
    await writeMap(user.path('again.json'), map);
    expect(readFileSync(user.path('again.json'))).toEqual(readFileSync(user.path('map.json')));
    expect(generateTypes(map)).toContain('export interface Order {');
    const diff = await diffMaps(map, await mapApi(ROOT, { fetch: shop().fetch }), { used: user.path('recording.har') });
    expect(diff).toMatchObject({ breaking: [], added: [], absorbed: [], unused: [] });
    expect(diff.coverage?.exercised).toContainEqual([{ rel: 'orders' }, { action: 'create' }]);
  });

  test.each(Object.keys(styles.STYLES))(
    'a map of %s shows no change, with the optional formats on or off',
    async (style) => {
      const map = await readMap(join(import.meta.dirname, 'files', version, 'link-styles', `${style}.json`));
      for (const formats of [[], allFormats]) {
        const now = await mapApi(styles.ROOT, { fetch: styles.library(style).fetch, formats });
        expect(await diffMaps(map, now)).toMatchObject({ breaking: [], added: [], absorbed: [] });
      }
    },
  );

  test('a program compiles against the types that it generated, and against new ones from its map', async () => {
    const user = userWithFiles();
    const program = (module: string) => `import { createClient, type Resource } from 'relway';
      import { type Api, type Order, type OrderData, orderSchema } from './${module}.js';
      const orders = createClient<Api>('').follow('orders', { params: { status: 'open' } });
      const created = (await orders.submit('create', { note: 'a', password: null })) as Resource<Order>;
      export const data: OrderData = created.as(orderSchema);
      for await (const order of orders.items('orders')) order.data.note.toUpperCase();
      for await (const page of orders.pages()) page.data.total.toFixed();
      // @ts-expect-error
      orders.submit('create', {});
      // @ts-expect-error
      orders.follow('nothing');`;
    const files = {
      'test/survey/old.ts': user.read('types.ts.txt'),
      'test/survey/new.ts': generateTypes(await readMap(user.path('map.json'))),
      'test/survey/on-old.ts': program('old'),
      'test/survey/on-new.ts': program('new'),
    };
    expect(typeErrors(files)).toEqual([]);
  }, 60_000);

  test('a recording replays its reads and its write, with other credentials', async () => {
    const { middleware } = await openRecording(userWithFiles().path('recording.har'), { mode: 'replay' });
    const { api, requests } = connect({ middleware, auth: bearer('another-token') });
    const orders = api.follow('orders');
    expect((await orders.follow('orders', { where: { id: 2 }, embedded: false })).data.note).toBe('café');
    expect((await orders.submit('create', { note: 'thé', password: 'new-password' })).data.id).toBe(3);
    expect(requests).toEqual([]);
  });

  test("the shell's bookmark leads to its resource", async () => {
    const user = userWithFiles();
    const { code, out } = await user.script(ROOT, ['go all-orders', 'ls'], '--replay', user.path('recording.har'));
    expect([code, out]).toEqual([0, expect.stringMatching(/\/orders.*total +2/s)]);
  });

  test("the shell's history is recalled and kept", async () => {
    const user = userWithFiles();
    const before = user.read('state/relway/history.jsonl');
    const shell = await openShell(user, [ROOT, '--replay', user.path('recording.har')]);
    expect(await shell.enter(KEYS.up.repeat(3))).toContain('root › orders> ');
    await shell.exit();
    expect(user.read('state/relway/history.jsonl')).toContain(before);
  });
});
