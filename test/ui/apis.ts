// APIs that the tests of the local server and those in Chromium both explore.
import { hal, halForms, json, type Routes, siren, typed } from '../support/server.js';

export const MARKUP = '<img src=x onerror="window.ran=1"><script>window.ran=1</script>';
const SCRIPT = "fetch('/ran');window.ran=1";

/** Markup in each place where a server can put text, and each kind of link that must not be opened. */
export function hostileApi(otherOrigin: string): Routes {
  const script = `javascript:${SCRIPT}`;
  return {
    '/': hal({
      title: MARKUP,
      [MARKUP]: MARKUP,
      homepage: script,
      _links: {
        curies: [{ name: 'x', href: `${script}//{rel}`, templated: true }],
        script: { href: script },
        spaced: { href: ` \tJaVa\nScript:${SCRIPT}` },
        templated: { href: `${script}{?a}`, templated: true },
        inline: { href: `data:text/html,<script>${SCRIPT}</script>` },
        'x:old': { href: '/form', title: MARKUP, deprecation: script },
        [MARKUP]: { href: '/form' },
        form: { href: '/form' },
        svg: { href: '/picture.svg' },
        html: { href: '/page.html' },
        broken: { href: '/broken' },
        elsewhere: { href: `${otherOrigin}/offered` },
      },
      _embedded: { things: [1, 2].map((id) => ({ id, name: MARKUP, _links: { self: { href: script } } })) },
    }),
    '/form': siren({
      class: [MARKUP],
      actions: [
        {
          name: 'send',
          title: MARKUP,
          method: 'POST',
          href: '/broken',
          fields: [{ name: MARKUP, title: MARKUP, value: MARKUP, type: MARKUP }],
        },
      ],
    }),
    '/picture.svg': typed('image/svg+xml')(
      `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40" onload="${SCRIPT}">` +
        `<script>${SCRIPT}</script><image href="${otherOrigin}/pixel"/><circle cx="20" cy="20" r="20"/></svg>`,
    ),
    '/page.html': typed('text/html')(
      `<!doctype html><title>Page</title><p>Welcome</p><script>${SCRIPT}</script><img src="${otherOrigin}/pixel">` +
        `<a rel="help" href="/form">Help</a>`,
    ),
    '/broken': typed('application/problem+json')({ title: MARKUP, detail: MARKUP }, { 'x-note': MARKUP }, 400),
  };
}

export const SECRETS = { token: 'tok-5ecret-bearer', key: 'key-5ecret-header', cookie: 'sid-5ecret-cookie' };
export const SECRET_FLAGS = ['--bearer', SECRETS.token, '-H', `x-api-key: ${SECRETS.key}`, '--cookies'];

/** It repeats the request's credentials in its data, links, forms, headers and errors. */
export const echoingApi = (): Routes => ({
  '*': ({ url, headers: { authorization, cookie, 'x-api-key': key } }) => {
    const echo = [authorization, key, cookie].join(' ');
    const headers = { 'set-cookie': `sid=${SECRETS.cookie}`, 'x-echo': echo };
    if (url.startsWith('/refusal')) return json({ message: `Refused: ${echo}` }, headers, 403);
    if (url.startsWith('/text')) return typed('text/plain')(echo, headers);
    const rel = (path: string) => ({ href: `${path}?k=${key}`, title: echo });
    const document = {
      title: echo,
      nested: { echo },
      _links: { self: { href: url }, again: rel('/again'), refusal: rel('/refusal'), text: rel('/text') },
      _embedded: { things: [{ name: key }, { name: 'plain' }] },
      _templates: { send: { method: 'POST', target: `/sent?k=${key}`, properties: [{ name: 'note', value: echo }] } },
    };
    return halForms(document, headers);
  },
});

export const PIXEL = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);

/** One of each thing that the page draws. */
export const shopApi = (): Routes => ({
  '/': hal({
    name: 'Tea shop',
    address: { city: 'Leeds', hours: { weekdays: { from: 9, to: 17 } } },
    _links: {
      curies: [{ name: 'shop', href: '/docs/{rel}', templated: true }],
      'shop:orders': { href: '/orders', title: 'Your orders' },
      tea: { href: '/teas/{name}{?size}', templated: true },
      catalogue: { href: '/catalogue', deprecation: 'http://127.0.0.1/why' },
      note: { href: '/note' },
      logo: { href: '/logo.png' },
      archive: { href: '/archive.zip' },
      nothing: { href: '/nothing' },
      gone: { href: '/gone' },
    },
  }),
  'GET /orders': halForms({
    _links: { self: { href: '/orders' } },
    _templates: {
      order: {
        title: 'Place an order',
        method: 'POST',
        properties: [
          { name: 'tea', prompt: 'Tea', required: true, options: { link: { href: '/teas' }, maxItems: 1 } },
          {
            name: 'size',
            prompt: 'Size',
            required: true,
            value: 'small',
            options: { inline: ['small', 'large'], maxItems: 1 },
          },
          { name: 'extras', prompt: 'Extras', options: { inline: ['milk', 'lemon', 'honey'], maxItems: 3 } },
          { name: 'cups', prompt: 'Cups', type: 'number', min: 1, max: 9, value: 1 },
          { name: 'day', prompt: 'Day', type: 'date' },
          { name: 'email', prompt: 'Email', type: 'email' },
          { name: 'remark', prompt: 'Remark', type: 'textarea' },
          { name: 'gift', prompt: 'Gift', type: 'checkbox' },
          { name: 'shop', type: 'hidden', value: 'leeds' },
        ],
      },
      upload: {
        title: 'Upload a receipt',
        method: 'POST',
        contentType: 'multipart/form-data',
        properties: [{ name: 'receipt', prompt: 'Receipt', type: 'file', required: true }],
      },
    },
  }),
  'POST /orders': hal({ state: 'placed' }, {}, 201),
  '/teas': json([
    { prompt: 'Assam', value: 'a1' },
    { prompt: 'Sencha', value: 's2' },
  ]),
  '/teas/assam': hal({ name: 'Assam' }),
  '/catalogue': hal({
    _embedded: { teas: Array.from({ length: 10_000 }, (_, i) => ({ id: i + 1, name: `Tea ${i + 1}` })) },
  }),
  'GET /note': typed('application/json')('{"text":"Hello","price":12.50}', { etag: '"v1"' }),
  'PUT /note': { status: 204 },
  '/logo.png': typed('image/png')(PIXEL),
  '/archive.zip': typed('application/zip')(Buffer.from([0x50, 0x4b, 0, 0xff])),
  '/nothing': hal({}),
  '/gone': typed('application/problem+json')({ title: 'The shop has moved' }, {}, 410),
});
