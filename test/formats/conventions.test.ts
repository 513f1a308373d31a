import { describe, expect, test } from 'vitest';
import { collect, connect, dataOf, failure, listen, ROOT, read } from '../support/client.js';
import { hal, inTurn, json, type Routes, siren, typed } from '../support/server.js';

/** Like `connect`, for documents that hold absolute URLs. */
async function connectTo(routesAt: (origin: string) => Routes) {
  const routes: Routes = {};
  const connection = await connect(routes);
  Object.assign(routes, routesAt(connection.origin));
  return connection;
}

describe('URLs as properties', () => {
  test('a Django API is listed across its pages, and its relations are followed', async () => {
    const { api, origin } = await connectTo((at) => ({
      '/': json({ books: `${at}/books/` }),
      '/books/': json({
        next: `${at}/books/?page=2`,
        previous: null,
        results: [{ url: `${at}/books/1/`, author: `${at}/people/9/` }],
      }),
      '/books/?page=2': json({ next: null, results: [{ url: `${at}/books/2/`, author: null }] }),
      '/people/9/': json({ name: 'Ada' }),
    }));
    const books = await collect(api.follow('books').items());
    expect(books.map(({ self }) => self)).toEqual([`${origin}/books/1/`, `${origin}/books/2/`]);
    expect(books[0]!.data).toEqual({ url: `${origin}/books/1/`, author: `${origin}/people/9/` });
    expect((await books[0]!.follow('author')).data).toEqual({ name: 'Ada' });
  });

  test('a *_url template is a link, under its stem and its own name', async () => {
    const { api, log } = await connectTo((at) => ({ '*': json({ issues_url: `${at}/issues{/number}` }) }));
    await api.follow('issues', { params: { number: 7 } });
    await api.follow('issues_url');
    expect(log().filter((line) => line !== 'GET /')).toEqual(['GET /issues/7', 'GET /issues']);
  });

  test('ordinary text and ordinary arrays are no controls', async () => {
    const data = {
      id: 1,
      note: 'https://a.test is down',
      path: '/usr/bin',
      next: 'Tuesday',
      mail: 'mailto:a@b.test',
      $schema: 'https://a.test/s',
      links: { count: 'two' },
      lines: [{ n: 1 }],
    };
    const resource = await read(json(data));
    expect([resource.data, resource.rels, resource.actions, resource.format]).toEqual([data, [], [], 'json']);
  });

  test.each([
    ['a bookmark of another site', { id: 3, url: 'https://other.test/bookmarks/3' }],
    ['a bookmark of this site', { id: 3, url: `${ROOT}posts/9` }],
    ['a bookmark whose id happens to fit', { id: 3, url: `${ROOT}posts/3` }],
  ])('the url of %s is not its self', async (_, body) => {
    const { api, log } = await connectTo((at) => ({ '*': json({ ...body, url: body.url.replace(ROOT, `${at}/`) }) }));
    const bookmark = await api.go('/bookmarks/3');
    await bookmark.send({ method: 'DELETE' });
    expect([bookmark.self, bookmark.rels, log()[1]]).toEqual([undefined, ['url'], 'DELETE /bookmarks/3']);
  });
});

test('a nested resource whose name could mean another goes by its dotted path', async () => {
  const to = (path: string) => ({ href: path });
  const resource = await read(
    json({
      billing: { address: to('/b'), owner: to('/wrong'), shop: to('/wrong'), card: to('/c') },
      shipping: { address: to('/s') },
      owner: to('/o'),
      shop_url: `${ROOT}shop`,
    }),
  );
  const hrefs = ['billing.address', 'shipping.address', 'owner', 'shop', 'card'].map((rel) => resource.link(rel).href);
  expect([resource.has('address'), hrefs]).toEqual([false, ['b', 's', 'o', 'shop', 'c'].map((path) => ROOT + path)]);
});

describe('beside declared controls', () => {
  test('a declared rel wins, under any of its names', async () => {
    const body = {
      author: `${ROOT}wrong`,
      owner_url: `${ROOT}wrong`,
      _links: { Author: { href: '/a' }, 'x:owner': { href: '/o' } },
    };
    const resource = await read(hal(body));
    expect([resource.link('author').href, resource.link('owner').href, resource.rels]).toEqual([
      `${ROOT}a`,
      `${ROOT}o`,
      ['Author', 'x:owner'],
    ]);
  });

  test.each([
    [hal, (data: object) => data],
    [siren, (properties: object) => ({ properties })],
  ])('Siren and HAL list and embed only what they did, and their writes stay where they were', async (answer, wrap) => {
    const resource = await read(
      answer(wrap({ url: ROOT, home: `${ROOT}h`, next: `${ROOT}n`, part: { _links: { self: { href: '/p' } } } })),
    );
    expect([resource.links, resource.embedded(), resource.self, resource.has('next')]).toEqual([
      [],
      [],
      undefined,
      false,
    ]);
    expect([resource.link('home').href, resource.embedded('part')[0]!.self]).toEqual([`${ROOT}h`, `${ROOT}p`]);
  });
});

describe('lists', () => {
  const two = [{ n: 1 }, { n: 2 }];
  test.each([
    ['HAL', hal({ _embedded: { renamed: two, owner: { n: 9 } } })],
    [
      'Siren',
      siren({
        entities: [...two.map((properties) => ({ rel: ['row'], properties })), { rel: ['owner'], properties: {} }],
      }),
    ],
    ['an array', json(two)],
    ['Eve', json({ _items: two, _links: { self: { href: 'people' } }, _meta: { total: 2 } })],
    ['Spring without HAL', json({ links: [{ rel: 'self', href: '/' }], content: two })],
    ['a page with any name', json({ total: 2, things: two })],
    ['a known name beside others', json({ facets: [{ n: 9 }], results: two })],
  ])('items() reads %s', async (_, answer) => {
    expect(dataOf(await collect((await read(answer)).items()))).toEqual(two);
  });

  test.each([
    [{ results: two, paging: { next: `${ROOT}2` } }, 'paging.next'],
    [{ results: two, nextPageToken: 'abc' }, 'nextPageToken'],
    [{ data: two, has_more: true }, 'has_more'],
    [{ reply: { things: two } }, 'reply.things'],
    [{ results: two, next: '/?page=2' }, 'next'],
    [{ results: two, meta: { url: ROOT, next_page_url: `${ROOT}2` } }, 'meta.next_page_url'],
    [{ results: two, links: { pages: { next: `${ROOT}2` } } }, 'links.pages.next'],
    [{ results: two, links: [{ rel: 'next', uri: `${ROOT}2` }] }, 'links'],
    [{ records: two, nextRecordsUrl: '/query/2' }, 'nextRecordsUrl'],
    [{ _embedded: { item: two }, next_page: `${ROOT}2` }, 'next_page'],
  ])('a loop that ends on %j warns of %s', async (body, name) => {
    const { api } = await connect({ '/': json(body) });
    const events = listen(api, 'warning');
    await collect(api.root().items());
    expect(events).toMatchObject([{ code: 'UNREAD_ITEMS', message: expect.stringContaining(name) }]);
  });

  test.each(['next_page_url', 'nextLink', 'next_page', 'nextUrl'])('a URL in %s is the next page', async (key) => {
    const { api } = await connectTo((at) => ({
      '/': json({ value: two, [key]: `${at}/2` }),
      '/2': json({ value: two }),
    }));
    expect(await collect(api.root().items())).toHaveLength(4);
  });

  test('a relative next link in a links object is followed', async () => {
    const { api } = await connect({ '/': json({ data: two, links: { next: 'b?page=2' } }), '/b': json({ data: two }) });
    expect(await collect(api.root().items())).toHaveLength(4);
  });

  test.each([
    ['no body', { status: 200 }, 1],
    ['an error', json({ error: 'rate limited' }), 1],
    ['a list of errors', json({ errors: ['rate limited'] }), 1],
    ['a status of 204', { status: 204 }, 0],
    ['only a count', hal({ page: { totalElements: 2 } }), 0],
    ['only a link', hal({ _links: { prev: { href: '/' } } }), 0],
  ])('a further page with %s warns only if it is no empty page', async (_, answer, count) => {
    const { api } = await connect({
      '/': hal({ _embedded: { item: two }, _links: { next: { href: '/2' } } }),
      '/2': answer,
    });
    const events = listen(api, 'warning');
    expect(await collect(api.root().items('item'))).toHaveLength(2);
    expect(events.map(({ code }) => code)).toEqual(Array(count).fill('UNREAD_ITEMS'));
  });

  test('several lists are an error that names them, unless one is item', async () => {
    const page = await read(hal({ _embedded: { a: two, b: two } }));
    expect(await failure(collect(page.items()))).toMatchObject({ code: 'AMBIGUOUS_LINK', available: ['a', 'b'] });
    expect(await collect((await read(hal({ _embedded: { a: two, item: [{}] } }))).items())).toHaveLength(1);
  });

  test('a list may change its name between pages', async () => {
    const { api } = await connect({
      '/': hal({ _embedded: { old: two }, _links: { next: { href: '/2' } } }),
      '/2': hal({ _embedded: { new: two } }),
    });
    expect(await collect(api.root().items())).toHaveLength(4);
  });

  test('a last page does not warn', async () => {
    const { api } = await connect({
      '/': json({ results: [], next: null, has_more: false, nextBillingDate: '2030-01-01' }),
    });
    const events = listen(api, 'warning');
    expect([await collect(api.root().items()), events]).toEqual([[], []]);
  });

  test("WordPress's routes are found by path", async () => {
    const index = await read(
      json({
        routes: { '/wp/v2/posts': { methods: ['GET'], _links: { self: [{ href: `${ROOT}wp/v2/posts` }] } } },
        _links: {},
      }),
    );
    expect([index.link('/wp/v2/posts').href, index.embedded('routes')[0]!.data]).toEqual([
      `${ROOT}wp/v2/posts`,
      { methods: ['GET'] },
    ]);
  });
});

test('a link with an unsafe method is also an action, which takes any values', async () => {
  const links = [
    { rel: 'self', href: '/', method: 'GET' },
    { rel: 'capture', href: '/c', method: 'POST' },
    { rel: 'next', href: '/n', method: 'POST' },
  ];
  const { api, received } = await connect({ '*': json({ links }) });
  const root = await api.root();
  await root.submit('capture', { amount: 5 });
  expect(root.actions.map(({ name }) => name)).toEqual(['capture']);
  expect(received[1]).toMatchObject({ method: 'POST', url: '/c', body: '{"amount":5}' });
});

test('OData: relative URLs start from the context, and update patches with the ETag in the data', async () => {
  const context = (fragment = '') => ({ '@odata.context': `/odata/$metadata${fragment}` });
  const person = { '@odata.id': 'People(1)', '@odata.etag': 'W/"7"', Age: 1 };
  const { api, received } = await connect({
    '/': json({ ...context(), value: [{ name: 'People', url: 'People' }] }),
    '/odata/People': json({ ...context('#People'), value: [person], '@odata.nextLink': 'People?$skip=1' }),
    '/odata/People?$skip=1': json({ ...context('#People'), value: [{ Age: 2 }] }),
    '/odata/People(1)': json({ ...context('#People/$entity'), ...person }),
  });
  const people = await collect(api.follow('People').items());
  await people[0]!.update({ Age: 3 });
  expect(people.map(({ data }) => data.Age)).toEqual([1, 2]);
  expect(received.at(-1)).toMatchObject({
    method: 'PATCH',
    url: '/odata/People(1)',
    body: '{"Age":3}',
    headers: { 'if-match': 'W/"7"' },
  });
});

test('Redfish: members are fetched, links are found under Links, and actions check their values', async () => {
  const id = (path: string) => ({ '@odata.id': path });
  const reset = { target: '/s/1/reset', 'ResetType@Redfish.AllowableValues': ['On', 'ForceOff'] };
  const { api, received } = await connect({
    '/': json({ ...id('/'), Members: [id('/s/1')] }),
    '/s/1': json({
      ...id('/s/1'),
      Name: 'one',
      Links: { Chassis: [id('/c/1')] },
      Actions: { '#ComputerSystem.Reset': reset },
    }),
    '/s/1/reset': { status: 204 },
  });
  const system = (await collect(api.root().items()))[0]!;
  expect([system.data.Name, system.rels, system.can('Reset')]).toEqual(['one', ['self', 'Chassis'], true]);
  expect((await failure(system.submit('ComputerSystem.Reset', { ResetType: 'Up' }))).code).toBe('INVALID_FORM');
  await system.submit('#ComputerSystem.Reset', { ResetType: 'On' });
  expect(received.at(-1)).toMatchObject({ method: 'POST', url: '/s/1/reset', body: '{"ResetType":"On"}' });
});

test('OData 2: expanded entities are embedded, and a function for update gets the entity without its wrapper', async () => {
  const entity = (uri: string, data: object) => ({ __metadata: { uri }, ...data });
  const { api, received } = await connect({
    '/': json({ d: entity('/', { Count: 2, Lines: { results: [entity('/l', { N: 1 })] }, Size: { __metadata: {} } }) }),
  });
  const order = await api.root();
  await order.update(({ Count }: any) => ({ Count: Count - 1 }));
  expect([order.rels, order.embedded('Lines')[0]!.data.N]).toEqual([['self', 'Lines'], 1]);
  expect(received.at(-1)).toMatchObject({ method: 'PATCH', body: '{"Count":1}' });
});

test.each([
  ['/Books', '#Books', { Id: 7 }, '/Books(7)'],
  ['/Books', '#Books', { Code: 7 }, undefined],
  ['/Best()', '#Books', { Id: 7 }, undefined],
  ['/Books', '#Collection(Shop.Book)', { Id: 7 }, undefined],
])('OData: at %s with the context %s, %j has the address %s', async (path, fragment, entity, address) => {
  const { api, origin } = await connect({ '*': json({ '@odata.context': `$metadata${fragment}`, value: [entity] }) });
  expect((await collect(api.go(path).items()))[0]!.self).toBe(address && origin + address);
});

describe('Redfish', () => {
  test.each([
    [{ 'SKU@Message.ExtendedInfo': [{ Message: 'SKU is read-only.', MessageSeverity: 'Warning' }] }, 1],
    [{ '@Message.ExtendedInfo': [{ Message: 'Done.', Severity: 'OK' }] }, 0],
  ])('a PATCH that is answered with %j warns only if a part was refused', async (body, count) => {
    const { api } = await connect({ '/': json({ '@odata.id': '/' }), 'PATCH /': json(body) });
    const warning = { code: 'UNCERTAIN_WRITE', message: expect.stringContaining('SKU is read-only') };
    expect((await api.root().update({ SKU: 'x' })).warnings).toMatchObject(Array(count).fill(warning));
  });

  test('wait fails with a job that fails', async () => {
    const job = (JobState: string) => json({ '@odata.id': '/job', JobState, Message: 'Bad image' });
    const { api } = await connect({
      '/': json({ '@odata.id': '/', Actions: { '#UpdateService.SimpleUpdate': { target: '/run' } } }),
      '/run': { status: 202, headers: { location: '/job' } },
      '/job': inTurn(job('Scheduled'), job('Failed')),
    });
    const error = await failure(api.root().submit('SimpleUpdate', {}, { wait: { interval: 1 } }));
    expect(error).toMatchObject({ code: 'JOB_FAILED', message: expect.stringContaining('Bad image') });
  });

  test('a part whose id is a fragment is embedded with its links, and has no address to write to', async () => {
    const fan = { '@odata.id': '/#/Fans/0', Name: 'one', RelatedItem: [{ '@odata.id': '/c' }] };
    const [item] = await collect((await read(json({ '@odata.id': '/', Fans: [fan] }))).items('Fans'));
    expect([item!.self, item!.link('RelatedItem').href]).toEqual([undefined, `${ROOT}c`]);
  });

  test('a resource links to the one that takes its settings', async () => {
    const settings = { SettingsObject: { '@odata.id': '/sd' } };
    const bios = await read(json({ '@odata.id': '/', '@Redfish.Settings': settings }));
    expect(bios.link('SettingsObject').href).toBe(`${ROOT}sd`);
  });
});

describe('FHIR', () => {
  const fhir = typed('application/fhir+json');
  const patient = (versionId: string) => ({
    resourceType: 'Patient',
    id: '1',
    meta: { versionId },
    managingOrganization: { reference: 'Organization/2' },
  });

  test('the matches of a bundle are its items, and references start from the base', async () => {
    const { api, origin } = await connectTo((at) => ({
      '/r4/Patient': fhir({
        resourceType: 'Bundle',
        link: [{ relation: 'next', url: `${at}/r4?page=2` }],
        entry: [
          { resource: { resourceType: 'Organization', id: '2' }, search: { mode: 'include' } },
          { fullUrl: `${at}/r4/Patient/1`, resource: patient('1') },
        ],
      }),
      '/r4?page=2': fhir({ resourceType: 'Bundle', entry: [{ resource: { ...patient('1'), id: '3' } }] }),
    }));
    const found = await collect(api.go('/r4/Patient').items());
    expect(found.map((one) => [one.self, one.link('managingOrganization').href])).toEqual(
      [1, 3].map((n) => [`${origin}/r4/Patient/${n}`, `${origin}/r4/Organization/2`]),
    );
  });

  test('refresh does not stay on the version that a write names', async () => {
    const { api } = await connect({
      'POST /r4/Patient': { status: 201, headers: { location: '/r4/Patient/1/_history/1' } },
      '/r4/Patient/1/_history/1': fhir(patient('1')),
      '/r4/Patient/1': fhir(patient('2')),
    });
    const created = await api.go('/r4/Patient').send({ method: 'POST', body: {} });
    expect((await created.refresh()).data.meta).toEqual({ versionId: '2' });
  });
});

describe('OGC API', () => {
  test('a feature in a page is at items/{id}', async () => {
    const { api, origin } = await connect({
      '*': json({ type: 'FeatureCollection', features: [{ type: 'Feature', id: 'a b', geometry: null }] }),
    });
    expect((await collect(api.go('/c/items?f=json').items()))[0]!.self).toBe(`${origin}/c/items/a%20b`);
  });

  test("a STAC collection's providers are not its items", async () => {
    const providers = [{ name: 'Agency', url: 'https://agency.test/' }];
    const links = [{ rel: 'items', href: '/items' }];
    expect((await read(json({ stac_version: '1.1.0', id: 'c', providers, links }))).rels).toEqual(['items']);
  });

  test('update does not send back the links that the server generates', async () => {
    const license = { rel: 'license', href: '/l' };
    const feature = { type: 'Feature', geometry: null, properties: { a: 1, b: 2 } };
    const { api, received } = await connect({
      '/': json({ ...feature, links: [{ rel: 'self', href: '/' }, license] }),
    });
    await api.root().update({ properties: { a: 3 } });
    expect(received.at(-1)).toMatchObject({ method: 'PUT', headers: { 'content-type': 'application/geo+json' } });
    expect(JSON.parse(received.at(-1)!.body)).toEqual({ ...feature, properties: { a: 3, b: 2 }, links: [license] });
  });

  const execute = async (status: string) => {
    const { api } = await connect({
      '/': json({
        inputs: { name: { minOccurs: 1 } },
        links: [{ rel: 'http://www.opengis.net/def/rel/ogc/1.0/execute', href: '/run' }],
      }),
      'POST /run': ({ body }) => json('null', { location: '/jobs/1' }, body === '{"inputs":{"name":"x"}}' ? 201 : 400),
      '/jobs/1': inTurn(json({ jobID: '1', status: 'running' }), json({ jobID: '1', status, message: 'Out of disk' })),
    });
    return api.root().submit('execute', { inputs: { name: 'x' } }, { wait: { interval: 1 } });
  };

  test('wait polls a job until it ends, and fails if the job does', async () => {
    expect((await execute('successful')).data.status).toBe('successful');
    expect(await failure(execute('failed'))).toMatchObject({
      code: 'JOB_FAILED',
      message: expect.stringContaining('Out of disk'),
    });
  });
});

test.each(['', 'hydra:'])('Hydra with the prefix %j is listed from its entry point', async (prefix) => {
  const ld = typed('application/ld+json');
  const book = (n: number) => ({ '@id': `/books/${n}`, author: '/people/9', file: '/usr/bin' });
  const { api } = await connect({
    '/': ld({ '@context': '/c', '@id': '/', '@type': 'Entrypoint', book: '/books' }),
    '/books': ld({
      '@id': '/books',
      [`${prefix}member`]: [book(1)],
      [`${prefix}view`]: { '@id': '/books?page=1', [`${prefix}next`]: '/books?page=2' },
    }),
    '/books?page=2': ld({ '@id': '/books', [`${prefix}member`]: [book(2)] }),
  });
  const books = await collect(api.follow('book').items());
  expect([dataOf(books), books[0]!.rels]).toEqual([
    [book(1), book(2)],
    ['self', 'author'],
  ]);
});

test('Hydra: a path is a link only where it fits the API, and operations are actions', async () => {
  const paths = { user: '/users/5', votes: '/books/1/reviews/3/votes', home: '/var/www', file: '/a/b/3', root: '/' };
  const review = await read(
    json({ '@id': '/books/1/reviews/3', ...paths, operation: [{ method: 'GET' }, { method: 'DELETE' }] }),
  );
  expect([review.rels, review.actions.map(({ name }) => name)]).toEqual([['self', 'user', 'votes'], ['delete']]);
});

test.each(['{"results":[#]}', '{"resourceType":"Bundle","entry":[{"resource":#}]}', '{"d":{"results":[#]}}', '[#]'])(
  'the text of a member of %s keeps its digits',
  async (page) => {
    const member = '{"price":1.10,"pi":3.14159265358979323846}';
    const [item] = await collect((await read(json(page.replace('#', member)))).items());
    expect(item!.text()).toBe(member);
  },
);
