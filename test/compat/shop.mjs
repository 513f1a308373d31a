// The API that the stored files are about. It is a `fetch` function, as most stored keys include the URL and its port.

export const ROOT = 'http://shop.test/';
export const TOKEN_URL = `${ROOT}token`;

const order = (id, status) => ({ id, status, note: 'café', _links: { self: { href: `/orders/${id}` } } });
const FRESH = { 'cache-control': 'max-age=2000000000' };
const create = { method: 'POST', properties: [{ name: 'note', required: true }, { name: 'password' }] };

const PAGES = {
  'GET /': [{ _links: { orders: { href: '/orders{?status}', templated: true }, me: { href: '/me' } } }, FRESH],
  'GET /orders': [
    { total: 2, _embedded: { orders: [order(1, 'paid'), order(2, 'open')] }, _templates: { create } },
    { 'cache-control': 'no-cache', etag: '"v1"' },
  ],
  'GET /orders/1': [order(1, 'paid'), { ...FRESH, vary: 'accept-language' }],
  'GET /orders/2': [order(2, 'open'), FRESH],
  'GET /me': [{ name: 'ann' }, FRESH],
  'POST /orders': [order(3, 'open'), {}],
};

/** A `fetch` that answers as the shop, and the requests that it has had. `grant` is the token endpoint's answer. */
export function shop(grant = {}) {
  const requests = [];
  async function fetch(url, init) {
    const request = new Request(url, init);
    const line = `${request.method} ${new URL(url).pathname}`;
    requests.push({ line, headers: Object.fromEntries(request.headers), body: await request.text() });
    if (url === TOKEN_URL) return Response.json({ token_type: 'Bearer', ...grant });
    const [document, headers] = PAGES[line];
    if (request.headers.get('if-none-match') === headers.etag) return new Response(null, { status: 304, headers });
    return Response.json(document, { headers: { ...headers, 'content-type': 'application/prs.hal-forms+json' } });
  }
  return { fetch, requests };
}
