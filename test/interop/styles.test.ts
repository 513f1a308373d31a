import { type Client, createClient, HttpError, type Resource, type Route } from 'relway';
import { allFormats } from 'relway/formats';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { Server } from './servers/process.js';
import { DJANGO_USER, startDjango, startPygeoapi, startRedfish } from './servers/python.js';
import { startHateoas, startSpring } from './servers/spring.js';

type Values = Record<string, unknown>;

/** What differs between servers: names and values. The lines that use them are the same for all. */
interface Style {
  name: string;
  start(): Promise<Server>;
  /** The API's root, relative to the server's URL. */
  root?: string;
  list(api: Client): Route;
  /** The dotted name of the member that tells items apart. */
  key: string;
  /** Every item as the server holds it, read without relway, in the shape of `data`. */
  stored(root: string): Promise<Values[]>;
  count: number;
  /** A rel of the first item, and some of the data that it leads to. */
  relation: [rel: string, data: Values];
  /** Absent where the server lets nothing be created. */
  create?: Values;
  changes: Values;
  /** A request that the server refuses, and the cause that it gives. */
  refusal: [attempt: (item: Resource, list: Route) => PromiseLike<unknown>, cause: string];
}

const read = async (url: string | URL): Promise<any> => (await fetch(url)).json();

/** The members of each page, where `next` gives the address of the following one. */
async function readPages(url: string, members: (page: any) => any[], next: (page: any) => string | undefined) {
  const all = [];
  for (let at: string | undefined = url; at; ) {
    const page = await read(at);
    all.push(...members(page));
    at = next(page);
  }
  return all;
}

const nextLink = (links: any[] = []) => links.find(({ rel }) => rel === 'next')?.href;
const withoutLinks = ({ _links, ...data }: Values) => data;
const valueAt = (data: unknown, name: string) => name.split('.').reduce((value: any, part) => value?.[part], data);

/** `data` with `changes` merged in, at any depth. */
function merged(data: any, changes: Values): Values {
  const entries = Object.entries(changes).map(([name, value]) => [
    name,
    value && typeof value === 'object' ? merged(data[name], value as Values) : value,
  ]);
  return { ...data, ...Object.fromEntries(entries) };
}

const BOOKS = {
  start: startDjango,
  list: (api) => api.follow('books'),
  key: 'title',
  count: 12,
  relation: ['author', { name: 'Jane Austen' }],
  create: { title: 'Middlemarch', pages: 880 },
  changes: { pages: 241 },
  refusal: [(book) => book.update({ title: 'Nana' }), 'book with this title already exists'],
} satisfies Partial<Style>;

const STYLES: Style[] = [
  {
    ...BOOKS,
    name: 'Django REST Framework',
    root: 'rest/',
    stored: (root) =>
      readPages(
        `${root}books/`,
        (page) => page.results,
        (page) => page.next,
      ),
  },
  {
    ...BOOKS,
    name: 'JSON:API on Django',
    root: 'jsonapi/',
    stored: (root) =>
      readPages(
        `${root}books/`,
        (page) => page.data.map((book: any) => ({ ...book.attributes, author: book.relationships.author.data })),
        (page) => page.links.next,
      ),
  },
  {
    name: 'Redfish on sushy-tools',
    start: startRedfish,
    list: (api) => api.follow('Systems'),
    key: 'Name',
    async stored(root) {
      const { Members } = await read(`${root}Systems`);
      return Promise.all(Members.map((member: any) => read(new URL(member['@odata.id'], root))));
    },
    count: 3,
    relation: ['ManagedBy', { ManagerType: 'BMC' }],
    changes: { IndicatorLED: 'Blinking' },
    refusal: [(system) => system.update({ IndicatorLED: 'Pink' }), 'Unknown indicator state Pink'],
  },
  {
    name: 'OGC API on pygeoapi',
    start: startPygeoapi,
    list: (api) =>
      api
        .follow('data')
        .follow('collections', { where: { id: 'places' } })
        .follow('items'),
    key: 'properties.name',
    stored: (root) =>
      readPages(
        `${root}collections/places/items`,
        (page) => page.features,
        (page) => nextLink(page.links),
      ),
    count: 12,
    relation: ['collection', { id: 'places' }],
    create: { type: 'Feature', geometry: { type: 'Point', coordinates: [0, 1] }, properties: { name: 'New place' } },
    changes: { properties: { visitors: 101 } },
    // pygeoapi answers a bad feature with a 500 that gives no cause, so this refusal is of a query.
    refusal: [(_, list) => list.follow('self', { query: { limit: -1 } }), 'limit value should be strictly positive'],
  },
  {
    name: 'Collection+JSON on Spring',
    start: () => startHateoas('collection-json'),
    list: (api) => api.follow('employees'),
    key: 'name',
    stored: (root) =>
      readPages(
        `${root}employees`,
        ({ collection }) =>
          collection.items.map(({ data }: any) =>
            Object.fromEntries(data.map(({ name, value }: any) => [name, value])),
          ),
        ({ collection }) => nextLink(collection.links),
      ),
    count: 12,
    relation: ['manager', { role: 'manager' }],
    create: { name: 'Newcomer', role: 'intern' },
    changes: { desk: 7 },
    refusal: [(employee) => employee.update({ desk: -1 }), 'desk must not be negative'],
  },
  {
    name: 'Spring Data REST with JSON Schema',
    start: () => startSpring({ editions: true, forms: false }),
    list: (api) => api.follow('editions'),
    key: 'name',
    stored: async (root) => (await read(`${root}editions?size=100`))._embedded.editions.map(withoutLinks),
    count: 12,
    relation: ['book', { title: 'Emma' }],
    create: { name: 'Middlemarch, annotated', published: '2021-03-04', publisher: { house: 'Folio', city: 'Oslo' } },
    changes: { publisher: { city: 'Paris' } },
    refusal: [(edition) => edition.update({ name: 'Nana, annotated' }), 'Unique index or primary key violation'],
  },
];

/** Gives the server's URL once the tests of the enclosing block run. */
function serve(start: () => Promise<Server>): () => string {
  let server: Server;
  beforeAll(async () => {
    server = await start();
  });
  afterAll(() => server?.close());
  return () => server.url;
}

async function firstItem(list: Route): Promise<Resource> {
  for await (const item of list.items()) return item;
  throw new Error('The list is empty.');
}

describe.each(STYLES)('$name', (style) => {
  const url = serve(style.start);
  const root = () => url() + (style.root ?? '');
  const list = () => style.list(createClient(root(), { formats: allFormats }));
  const stored = () => style.stored(root());

  test('lists every item of every page', async () => {
    const keys = [];
    for await (const item of list().items()) keys.push(valueAt(item.data, style.key));
    expect(keys).toHaveLength(style.count);
    expect(keys).toEqual((await stored()).map((item) => valueAt(item, style.key)));
  });

  test('follows a relation', async () => {
    const [rel, data] = style.relation;
    const item = await (await firstItem(list())).refresh();
    expect((await item.follow(rel)).data).toMatchObject(data);
  });

  test.skipIf(!style.create)('creates from what the server advertises', async () => {
    await (await (await list()).discover()).submit('create', style.create);
    const items = await stored();
    expect(items).toHaveLength(style.count + 1);
    expect(items.at(-1)).toMatchObject(style.create!);
  });

  test('update changes what it names, and nothing else', async () => {
    const [first, ...others] = await stored();
    await (await firstItem(list())).update(style.changes);
    expect(await stored()).toEqual([merged(first, style.changes), ...others]);
  });

  test("reads a refusal's cause", async () => {
    const [attempt, cause] = style.refusal;
    const before = await stored();
    const error = await attempt(await firstItem(list()), list()).then(undefined, (error) => error);
    expect(error).toBeInstanceOf(HttpError);
    expect((error as HttpError).message).toContain(cause);
    expect(await stored()).toEqual(before);
  });
});

describe('a Redfish action', () => {
  const url = serve(startRedfish);

  test('takes only its allowable values, and powers a system on', async () => {
    const system = await firstItem(createClient(url()).follow('Systems'));
    await expect(system.submit('ComputerSystem.Reset', { ResetType: 'Up' })).rejects.toMatchObject({
      code: 'INVALID_FORM',
    });
    await system.submit('ComputerSystem.Reset', { ResetType: 'On' });
    // The emulator takes up to 11 seconds, as a real machine would.
    await expect.poll(async () => (await read(system.self!)).PowerState, { timeout: 30_000, interval: 500 }).toBe('On');
  });
});

describe('an OGC job', () => {
  const url = serve(startPygeoapi);
  const ogc = (name: string) => `http://www.opengis.net/def/rel/ogc/1.0/${name}`;

  test('is waited for, and leads to its results', async () => {
    const job = await createClient(url())
      .follow(ogc('processes'))
      .follow('processes', { where: { id: 'hello-world' } })
      .follow('self')
      .submit('execute', { inputs: { name: 'Ada' } }, { headers: { prefer: 'respond-async' }, wait: true });
    expect((await read(`${url()}jobs`)).jobs).toMatchObject([{ jobID: job.data.jobID, status: 'successful' }]);
    expect((await job.follow(ogc('results'))).data).toEqual({ id: 'echo', value: 'Hello Ada!' });
  });
});

describe("the HTML of Django's admin", () => {
  const url = serve(startDjango);

  test('a login that is refused with a 200 warns with the cause', async () => {
    const page = await createClient(`${url()}admin/`, { formats: allFormats, cookies: true }).root();
    const { warnings } = await page.submit(page.actions[0]!.name, { ...DJANGO_USER, password: 'mistaken' });
    expect(warnings.map(({ message }) => message).join()).toContain('Please enter the correct username and password');
  });

  test('logs in through the form, and the session then writes to the API with its CSRF token', async () => {
    const api = createClient(`${url()}admin/`, { formats: allFormats, cookies: true });
    const page = await api.root();
    const home = await page.submit(page.actions[0]!.name, DJANGO_USER);
    expect(home.url).toBe(`${url()}admin/`);

    // REST Framework asks for the token only from a client that has a session.
    const book = await api.go(`${url()}rest/books/1/`);
    await book.update({ pages: 1 });
    expect(await read(book.url)).toMatchObject({ title: 'Emma', pages: 1 });
  });
});
