import { bearer } from 'relway';
import { startDemo } from 'relway/demo';
import { mapApi } from 'relway/survey';
import { describe, expect, onTestFinished, test } from 'vitest';
import { failure } from '../support/client.js';
import { type Handler, hal, links, serve, siren, typed } from '../support/server.js';
import { kindOf, mapOf, to } from './support.js';

const names = (members: { name: string }[] = []) => members.map(({ name }) => name);

describe('the crawl', () => {
  test('describes the demo with GET alone', async () => {
    const methods = new Set<string>();
    const demo = await startDemo({ onRequest: ({ method }) => methods.add(method) });
    onTestFinished(demo.close);
    const map = await mapApi(demo.url);
    expect([...methods]).toEqual(['GET']);
    expect(names(map.kinds)).toEqual(['choice', 'question', 'questions', 'root']);
    expect(kindOf(map, 'question').rels[0]).toEqual({
      name: 'choices',
      paths: ['/questions/*/choices/*'],
      to: ['choice'],
      list: true,
      as: ['embedded'],
    });
    expect(kindOf(map, 'questions').actions).toMatchObject([
      { name: 'create', methods: ['POST'], fields: [{ name: 'choices', multiple: true }, { required: true }] },
      { name: 'search', methods: ['GET'], to: ['questions'] },
    ]);
  });

  test('sends nothing to an untrusted origin, by a link or by a redirect', async () => {
    const other = await serve({ '*': hal({ name: 'x' }) });
    const { url, origin } = await serve({
      '/': links({ away: other.url, moved: '/moved' }),
      '/moved': { status: 302, headers: { location: other.url } },
    });
    expect(kindOf(await mapApi(url), 'root').rels.map(({ unvisited }) => unvisited)).toEqual([
      'untrusted',
      'untrusted',
    ]);
    expect(other.received).toEqual([]);
    const trusting = await mapApi(url, { trustedOrigins: [origin, other.origin] });
    expect(kindOf(trusting, 'root').rels.map(({ to }) => to)).toEqual([['away'], ['away']]);
  });

  test('bounds its requests in flight, and the order of answers changes nothing', async () => {
    const rels = ['a', 'b', 'c', 'd', 'e', 'f'];
    let [active, most, turn] = [0, 0, 0];
    const slow: Handler = async ({ url }) => {
      most = Math.max(most, ++active);
      await new Promise((resolve) => setTimeout(resolve, (turn++ * 7) % 20));
      active--;
      return hal({ [url.slice(1)]: 1 });
    };
    const { url } = await serve({ '/': links(Object.fromEntries(rels.map((rel) => [rel, `/${rel}`]))), '*': slow });
    const map = await mapApi(url, { concurrency: 2, budget: 5 });
    expect(most).toBeLessThanOrEqual(2);
    expect(await mapApi(url, { concurrency: 6, budget: 5 })).toEqual(map);
  });

  test('says why it did not visit, and what is wrong', async () => {
    const { url, log } = await serve({
      '/': hal(
        to({
          dead: '/dead',
          crash: '/crash',
          garbled: '/garbled',
          busy: '/busy',
          private: '/private',
          byId: { href: '/things/{id}', templated: true },
          find: { href: '/find{?q}', templated: true },
          mail: 'mailto:a@b.test',
          close: { href: '/close', method: 'post' },
          manual: { href: '/manual.pdf', type: 'application/pdf' },
          old: { href: '/old', deprecation: 'https://docs.test/old' },
          hrefless: {},
        }),
      ),
      '/crash': { status: 500 },
      '/garbled': hal('{"a":'),
      '/busy': { status: 503 },
      '/private': { status: 401 },
      '/find': { status: 400 },
      '/old': siren({ class: ['old'], actions: {} }, { sunset: 'Tue, 01 Jan 2030 00:00:00 GMT' }),
    });
    const map = await mapApi(url, { retry: false });
    expect(Object.fromEntries(kindOf(map, 'root').rels.map(({ name, unvisited }) => [name, unvisited]))).toEqual({
      dead: 'broken',
      crash: 'broken',
      garbled: 'broken',
      busy: 'unreachable',
      private: 'unauthorized',
      byId: 'needs-values',
      find: 'needs-values',
      mail: 'not-http',
      close: 'not-get',
      manual: 'not-hypermedia',
    });
    expect(map.problems.map(({ code, kind, message }) => `${code} ${kind}: ${message}`)).toEqual([
      'spec-violation old: "actions" is an object; Siren asks for an array',
      'deprecated old: The resource is deprecated: it ends on Tue, 01 Jan 2030 00:00:00 GMT',
      'broken-link root: The link "crash" gives 500',
      'broken-link root: The link "dead" gives 404',
      'broken-link root: The link "garbled" gives a document that cannot be read',
      'spec-violation root: The link "hrefless" has no href and was skipped',
      'deprecated root: The link "old" is deprecated: https://docs.test/old',
    ]);
    expect(log().join()).not.toMatch(/close|manual|things/);
  });

  test('ends an endless API at the budget, and says so', async () => {
    const pages: number[] = [];
    const endless = (path: string) => to({ [`step${path.length}`]: `${path}x` });
    const map = await mapOf(endless, { budget: 12, onProgress: (progress) => pages.push(progress.pages) });
    expect(pages.at(-1)).toBe(12);
    expect(map.endedAtBudget).toBe(true);
    expect(map.kinds.flatMap(({ rels }) => rels).filter(({ unvisited }) => unvisited === 'budget')).toHaveLength(1);
  });

  test.each(['next', 'child'])('folds an endless chain of "%s" into one kind', async (rel) => {
    const map = await mapOf((path) => ({ depth: path.length, ...to({ [rel]: `${path}x` }) }));
    const kind = rel === 'next' ? 'root' : rel;
    expect(map.kinds.map(({ rels }) => rels[0]!.to)).toEqual(rel === 'next' ? [[kind]] : [[kind], [kind]]);
    expect(map.endedAtBudget).toBeUndefined();
  });

  test('needs as many requests for 5,000 items as for 50', async () => {
    async function requestsFor(count: number) {
      let requests = 0;
      const item = Array.from({ length: count }, (_, id) => `/items/${id}`);
      await mapOf((path) => ++requests && (path === '/' ? to({ item }) : { id: 1, ...to({ up: '/' }) }));
      return requests;
    }
    expect([await requestsFor(50), await requestsFor(5000)]).toEqual([6, 6]);
  });

  test('reads more of the linked items when they are in different states', async () => {
    let requests = 0;
    const item = Array.from({ length: 50 }, (_, id) => `/items/${id}`);
    await mapOf((path) => ++requests && (path === '/' ? to({ item }) : { status: ['open', 'paid'][requests % 2] }));
    expect(requests).toBe(1 + 5 + 2);
  });

  test('fails when the root is not there, is a login page, or the crawl is aborted', async () => {
    const { url } = await serve({ '/login': typed('text/html')('<form>') });
    expect(await failure(mapApi(url))).toMatchObject({ status: 404 });
    expect((await failure(mapApi(`${url}login`))).message).toContain('login page');
    expect(await failure(mapApi(url, { signal: AbortSignal.abort() }))).toMatchObject({ code: 'ABORTED' });
    expect(await failure(mapApi(url, { budget: 0 }))).toMatchObject({ option: 'budget' });
  });
});

describe('kinds', () => {
  test('one list holds a kind for each class or profile, whatever the URLs', async () => {
    const entities = Array.from({ length: 99 }, (_, id) => ({ rel: ['item'], href: `/x/${id}` }));
    const classes = ['photo', 'video', 'note'];
    const byClass = await mapOf((path) =>
      path === '/' ? { entities } : { class: [classes[Number(path.slice(3)) % 3]] },
    );
    expect(kindOf(byClass, 'root').rels[0]!.to).toEqual(['note', 'photo', 'video']);

    const typedAs = (profile: string) => to({ profile: `https://profiles.test/${profile}` });
    const byProfile = await mapOf({ '/': to({ item: ['/1', '/2'] }), '/1': typedAs('photo'), '/2': typedAs('video') });
    expect(kindOf(byProfile, 'root').rels[0]!.to).toEqual(['photo', 'video']);
  });

  test('collections that look alike keep their members apart', async () => {
    const list = (member: object) => ({ total: 1, _embedded: { elements: [member] } });
    const map = await mapOf({
      '/': to({ cats: '/1', dogs: '/2' }),
      '/1': list({ lives: 9 }),
      '/2': list({ tricks: 3, ...to({ toys: '/3' }) }),
      '/3': list({ squeaks: true }),
    });
    expect(['cat', 'dog', 'toy'].map((name) => names(kindOf(map, name).data.properties))).toEqual([
      ['lives'],
      ['tricks'],
      ['squeaks'],
    ]);
  });

  test('what an embedded summary leaves out is not optional in the whole', async () => {
    const summary = { title: 'a', ...to({ self: '/1' }) };
    const map = await mapOf({ '/': { _embedded: { books: [summary] } }, '/1': { ...summary, text: 'b' } });
    expect(kindOf(map, 'book').data.properties).toEqual([
      { name: 'text', types: ['string'] },
      { name: 'title', types: ['string'] },
    ]);
    expect(kindOf(map, 'root').rels[0]!.copiesOmit).toEqual({ properties: ['text'] });
  });
});

describe('data stays out', () => {
  test.each<[string, unknown]>([
    ['ids', { stock: { 17: 1, 23: 2 } }],
    ['dates', { visits: { '2030-01-31': 1 } }],
    ['addresses', { roles: { 'ann@b.test': 'admin' } }],
    ['a telling name', { votesByUser: { ann: 1 } }],
    ['capitals', { votes: { Tabs: 1, Spaces: 2 } }],
    ['keys that the values repeat', { users: { ann: { login: 'ann' } } }],
  ])('an object keyed by %s', async (_, data) => {
    const [property] = kindOf(await mapOf({ '/': data }), 'root').data.properties!;
    expect(Object.keys(property!)).toEqual(['name', 'types', 'values']);
  });

  test('an object whose keys differ between samples', async () => {
    const map = await mapOf({ '/': [{ scores: { ann: 1, bob: 2 } }, { scores: { cy: 1 } }, { scores: { di: 3 } }] });
    expect(JSON.stringify(map)).not.toMatch(/ann|bob/);
  });

  test.each([
    ['/users/ann', '/users/*'],
    ['/u/ann', '/u/*'],
    ['/zoe/settings/privacy', '/*/settings/*'],
    ['/api/v2/me?user=ann', '/api/v2/me'],
    ['/files/9f8e7d6c/me', '/files/*/me'],
    ['/teams/{team}/me{?q}', '/teams/*/me'],
  ])('the path %s', async (href, path) => {
    const map = await mapOf((asked) => (asked === '/' ? to({ me: href }) : { name: 'Zoe' }));
    expect(kindOf(map, 'root').rels[0]!.paths).toEqual([path]);
  });

  test("a person's profile, the origin, and a token that the server repeats", async () => {
    const root = 'http://api.test/';
    const documents = {
      '/': { login: 'ann', ...to({ profile: '/profiles/ann', [`${root}rels/feed`]: '/opensesame' }) },
    };
    expect(JSON.stringify(await mapOf(documents, { auth: bearer('opensesame') }))).not.toMatch(/ann|api\.test|sesame/);
  });
});
