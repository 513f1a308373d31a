import { type Client, createClient } from 'relway';
import { allFormats } from 'relway/formats';
import { expect, test } from 'vitest';
import { collect } from '../support/client.js';
import { type Answer, json, serve, typed } from '../support/server.js';

const jsonApi = typed('application/vnd.api+json');
const collection = (members: object) => typed('application/vnd.collection+json')({ collection: members });
const html = typed('text/html');

const follow = (api: Client) => api.follow('x').get();
const page = (api: Client) => collect(api.root().pages());
const submit = (api: Client) => api.root().submit('x');
const deleteItem = async (api: Client) => (await collect(api.root().items()))[0]!.send({ method: 'DELETE' });

const KINDS: [string, (url: string) => Answer, (api: Client) => Promise<unknown>][] = [
  ['a URL as a property', (url) => json({ x: url }), follow],
  ['a *_url template', (url) => json({ x_url: `${url}{?q}` }), follow],
  ['next_page_url', (url) => json({ data: [{}], next_page_url: url }), page],
  ['a links object', (url) => json({ links: { x: url } }), follow],
  ['a link with a method', (href) => json({ links: [{ rel: 'x', href, method: 'POST' }] }), submit],
  ["OData's context", (url) => json({ '@odata.context': `${url}$metadata`, value: [{ name: 'x', url: 'x' }] }), follow],
  ["OData's next link", (url) => json({ value: [{}], '@odata.nextLink': url }), page],
  ["OData 2's address", (uri) => json({ d: { results: [{ __metadata: { uri } }] } }), deleteItem],
  ['a Redfish action', (target) => json({ '@odata.id': '/', Actions: { '#x': { target } } }), submit],
  ['a FHIR reference', (reference) => json({ resourceType: 'Patient', id: '1', x: { reference } }), follow],
  [
    "FHIR's fullUrl",
    (url) =>
      json({
        resourceType: 'Bundle',
        entry: [{ fullUrl: `${url}Patient/1`, resource: { resourceType: 'Patient', id: '1' } }],
      }),
    deleteItem,
  ],
  ["Hydra's @id", (url) => json({ '@id': '/', member: [{ '@id': url, n: 1 }] }), deleteItem],
  [
    'a JSON:API relationship',
    (related) => jsonApi({ data: { type: 'a', id: '1', relationships: { x: { links: { related } } } } }),
    follow,
  ],
  ['a Collection+JSON query', (href) => collection({ queries: [{ rel: 'x', href }] }), submit],
  ["HTML's base", (url) => html(`<base href="${url}"><a rel="x" href="a">`), follow],
  ['an HTML form', (url) => html(`<form name="x" method="post" action="${url}">`), submit],
  [
    'the OPTIONS of discover',
    (url) => json({ '@id': '/', member: [{ '@id': url, n: 1 }] }),
    async (api) => (await collect(api.root().items()))[0]!.discover(),
  ],
];

test.each(KINDS)('through %s, credentials reach another origin only if it is trusted', async (_, answer, use) => {
  const other = await serve({ '*': json({}) });
  const home = await serve({ '/': answer(other.url) });
  const options = { formats: allFormats, headers: { authorization: 'Bearer secret' } };
  await use(createClient(home.url, options));
  await use(createClient(home.url, { ...options, trustedOrigins: [other.origin] }));
  expect(other.received.map(({ headers }) => headers.authorization)).toEqual([undefined, 'Bearer secret']);
});
