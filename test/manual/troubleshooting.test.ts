// Brings about each symptom whose message the page quotes.
import { bearer, type Client, createClient } from 'relway';
import { openRecording } from 'relway/testing';
import { expect, test } from 'vitest';
import { newUser } from '../cli/support.js';
import { collect, connect, failure, listen } from '../support/client.js';
import { hal, halForms, json, links, type Routes, serve, stall, typed } from '../support/server.js';
import { blocksOf, patternOf } from './reader.js';

const html = typed('text/html');
const LOGIN_PAGE = html('<form method="post"><input type="password" name="password"></form>');
const order = (id: number) => ({ id, _links: { self: { href: `/orders/${id}` } } });
const create = { method: 'POST', properties: [{ name: 'item', required: true }] };
const edit = { method: 'PUT', properties: [{ name: 'name' }, { name: 'price' }] };

const SHOP: Routes = {
  '/': links({ orders: '/orders', tea: '/tea' }),
  '/orders': halForms({ _embedded: { orders: [order(1), order(2)] }, _templates: { create } }),
  '/tea': halForms({ name: 'Tea', price: 4, _templates: { edit } }, { etag: '"1"' }),
};

/** The origin of the symptom's second server, which the page calls by another name. */
let otherOrigin: string | undefined;

async function errorOf(work: (api: Client) => PromiseLike<unknown>, routes: Routes = {}, options = {}) {
  const { api } = await connect({ ...SHOP, ...routes }, options);
  return (await failure(work(api))).message;
}

async function warningOf(work: (api: Client) => PromiseLike<unknown>) {
  const { api } = await connect(SHOP);
  const warnings = listen(api, 'warning');
  await work(api);
  return warnings.map(({ message }) => message).join('\n');
}

const SYMPTOMS: Record<string, () => Promise<string>> = {
  'A rel is not found': () => errorOf((api) => api.follow('order')),
  'A rel has several matches': () => errorOf((api) => api.follow('orders').follow('orders')),
  '`where` misses an item that exists': () =>
    errorOf((api) => api.follow('orders').follow('orders', { where: { id: 3 } })),
  'The response is JSON:API or Collection+JSON': () =>
    errorOf((api) => collect(api.follow('orders').items()), {
      '/orders': typed('application/vnd.api+json')({ data: [{ type: 'orders', id: '1' }] }),
    }),
  'The response is a web page': () => errorOf((api) => api.follow('orders'), { '/': LOGIN_PAGE }),
  'A loop gives nothing, or ends too soon': () => warningOf((api) => collect(api.follow('orders').items('oders'))),
  async '`JSON.stringify` fails on the data'() {
    const { api } = await connect({ '/': json('{"id":9007199254740993}') });
    return api.root().then(JSON.stringify).catch(String);
  },

  async 'The root works, but its links cannot be reached'() {
    const inner = await serve({ '*': stall });
    otherOrigin = inner.origin;
    await inner.close();
    return errorOf((api) => api.follow('orders'), { '/': links({ orders: `${inner.url}orders` }) });
  },
  async 'A 401 although the token is right'() {
    const other = await serve({ '*': { status: 401 } });
    otherOrigin = other.origin;
    const routes = { '/': links({ orders: `${other.url}orders` }) };
    return errorOf((api) => api.follow('orders'), routes, { auth: bearer('a-good-token') });
  },
  'A slow request times out': () => errorOf((api) => api.go('/report').get({ timeout: 20 }), { '/report': stall }),
  'Requests fail at once, and are not sent': () =>
    errorOf(
      async (api) => {
        for (let call = 0; call < 2; call++) await failure(api.root());
        await api.root();
      },
      { '/': { status: 500 } },
    ),

  'The resource has no actions': () => errorOf((api) => api.follow('tea').submit('edit'), { '/tea': hal({}) }),
  'An item of a list lacks an action': () =>
    errorOf((api) => api.follow('orders').follow('orders', { index: 0 }).submit('cancel')),
  'The form refuses a value': () => errorOf((api) => api.follow('orders').submit('create', { itme: 'tea' })),
  'A write has wiped other fields': () => warningOf((api) => api.follow('tea').submit('edit', { name: 'Green tea' })),
  'A write gives a conflict': () =>
    errorOf((api) => api.follow('tea').update({ price: 5 }), { 'PUT /tea': { status: 412 } }),
  'A write ends on a login page': () =>
    errorOf((api) => api.follow('orders').submit('create', { item: 'tea' }), {
      'POST /orders': { status: 302, headers: { location: '/login' } },
      '/login': LOGIN_PAGE,
    }),

  async 'A replay has no answer'() {
    const [{ url }, file] = [await serve(SHOP), newUser().path('shop.har')];
    async function buy(mode: 'record' | 'replay', item: string) {
      const recording = await openRecording(file, { mode });
      await createClient(url, { middleware: recording.middleware }).follow('orders').submit('create', { item });
      await recording.save();
    }
    await buy('record', 'tea');
    return (await failure(buy('replay', 'coffee'))).message.replace(file, 'shop.har');
  },
};

const quoted = blocksOf('docs/troubleshooting.md');

test('each symptom is on the page', () => {
  expect(quoted.map(({ section }) => section)).toEqual(Object.keys(SYMPTOMS));
});

test.each(quoted)('the message for $section is real', async ({ section, text }) => {
  otherOrigin = undefined;
  const message = (await SYMPTOMS[section]!()).replace(/(http:\/\/)?127\.0\.0\.1:\d+/g, (address, scheme) => {
    if (!otherOrigin?.endsWith(address)) return 'https://shop.example';
    return `${scheme ?? ''}app:8080`;
  });
  // The page wraps long messages.
  expect(message).toMatch(new RegExp(`^${patternOf(text.replaceAll('\n', ' '))}$`));
});
