import { hal, type Received, type Routes, serve, siren } from '../support/server.js';

export const PNG = Buffer.from('89504e470d0a1a0a001b5b324a00ff', 'hex');

const link = (rel: string, href: string) => ({ rel: [rel], href });
const post = (name: string, type: string, fields: object[]) => ({
  name,
  method: 'POST',
  href: `/${name}`,
  type,
  fields,
});

const ROOT = {
  title: 'Shop',
  properties: { open: true },
  links: ['orders', 'offers', 'logo', 'page', 'slow'].map((rel) => link(rel, `/${rel}`)),
  actions: [
    post('login', 'application/x-www-form-urlencoded', [
      { name: 'user', required: true },
      { name: 'pin', type: 'password', required: true },
    ]),
    post('order', 'application/json', [
      { name: 'item', title: 'What to order', required: true },
      { name: 'size', type: 'radio', value: [{ value: 'small' }, { value: 'large' }] },
      { name: 'count', type: 'number', min: 1, value: 1 },
      { name: 'extras' },
      { name: 'form', type: 'hidden', value: 'f1' },
    ]),
    post('upload', 'multipart/form-data', [{ name: 'note' }, { name: 'photo', type: 'file' }]),
    post('slow', 'application/json', []),
  ],
};

const ORDERS = {
  _links: {
    self: { href: '/orders' },
    curies: [{ name: 'shop', href: 'https://docs.example/{rel}', templated: true }],
    'shop:find': { href: '/orders/{id}', templated: true },
  },
  _embedded: {
    'shop:order': [1, 2].map((id) => ({ id, total: id * 10, _links: { self: { href: `/orders/${id}` } } })),
  },
};

/** An API with what the demo lacks: a password, choices, a file, a CURIE, a template, and bodies that are not JSON. */
export function shopServer(routes: Routes = {}) {
  return serve({
    '/': siren(ROOT),
    '/orders': hal(ORDERS),
    'GET /orders/2': hal('{"id":2,"total":20,"whole":true,"serial":12345678901234567890}', { etag: '"v1"' }),
    '/orders/2': { status: 204 },
    '/logo': { headers: { 'content-type': 'image/png' }, body: PNG },
    '/page': { headers: { 'content-type': 'text/html' }, body: '<html><h1>Sign in</h1></html>' },
    '/login': siren({ ...ROOT, title: 'Welcome' }),
    '/order': siren({ ...ROOT, title: 'Ordered' }, {}, 201),
    '/upload': { status: 204 },
    ...routes,
  });
}

export const writesTo = ({ received }: { received: Received[] }) => received.filter(({ method }) => method !== 'GET');

/** A body, with a multipart one taken apart, since its boundary is random. */
export async function contentOf({ headers, bytes, body }: Received) {
  const type = headers['content-type'] ?? '';
  if (!type.startsWith('multipart/')) return [type, body];
  const form = await new Response(bytes, { headers: { 'content-type': type } }).formData();
  return Promise.all(
    [...form].map(async ([name, value]) =>
      typeof value === 'string'
        ? [name, value]
        : [name, value.name, value.type, Buffer.from(await value.arrayBuffer())],
    ),
  );
}
