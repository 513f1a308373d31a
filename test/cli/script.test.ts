import { once } from 'node:events';
import { expect, test } from 'vitest';
import { hal, inTurn, links, serve, siren } from '../support/server.js';
import { shopServer, writesTo } from './shop.js';
import { demoServer, expectFailure, jsonLines, MAIN, newUser, SAVED_AS } from './support.js';

const addressesIn = (out: string) =>
  [...out.matchAll(/^(?:\d{3} \w+|embedded) +http:\/\/[^/]+(\S+)/gm)].map(([, path]) => path);

test('each move shows where it arrives', async () => {
  const [{ relway }, { url }] = [newUser(), await demoServer()];
  const moves = [
    ['follow 2', '/questions'],
    ['next', '/questions?page=2'],
    ['prev', '/questions'],
    ['follow questions id=3', '/questions/3'],
    ['refresh', '/questions/3'],
    ['back', '/questions'],
    ['do search q="tea or"', '/questions?q=tea%20or'],
    ['go /questions/7', '/questions/7'],
    [`go ${new URL(url).host}/questions/8`, '/questions/8'],
    ['root', '/'],
    ['ls', '/'],
  ];
  const { code, out, err } = await relway([url], `# a comment\n\n${moves.map(([line]) => line).join('\n')}`);
  expect({ code, err }).toEqual({ code: 0, err: '' });
  expect(addressesIn(out)).toEqual(['/', ...moves.map(([, path]) => path)]);
});

test('a script asks nothing, and stops at its first error or at exit', async () => {
  const [{ script }, shop] = [newUser(), await shopServer()];
  const stopped = await script(shop.url, ['do order item=tea', 'do login user=ann', 'do order item=late']);
  expectFailure(stopped, 1, /line 2: .*"pin" is required/);
  expect(await script(shop.url, ['exit', 'do order item=late'])).toEqual({ code: 0, out: '', err: '' });
  expect(writesTo(shop).map(({ body }) => JSON.parse(body).item)).toEqual(['tea']);

  const mistakes = {
    back: 'no way back',
    next: 'There is no next page.',
    do: 'The actions here are: login, order, upload, slow.',
    'do order item="tea': 'The " at column 15 is not closed.',
    'do order item=green tea': 'Put quotes around a value that has spaces.',
    'do order --dryrun': 'Did you mean --dry-run?',
    save: 'Usage: save <file>',
    'save ~/': 'could not be written',
    'send PUT {a}': 'The body is not valid JSON',
    'docs orders': 'names no documentation for "orders"',
    'help nope': 'There is no command "nope".',
  };
  for (const [line, words] of Object.entries(mistakes)) expectFailure(await script(shop.url, [line]), 1, words);
});

test.each(SAVED_AS)('a script with %s runs like a clean one', async (_, save) => {
  const [{ relway }, shop] = [newUser(), await shopServer()];
  const outcome = await relway([shop.url, '-q'], save('do order item=thé☕\nfollow orders\ndocs order\n'));
  expect(outcome).toEqual({ code: 0, out: 'https://docs.example/order\n', err: '' });
  expect(JSON.parse(writesTo(shop)[0]!.body).item).toBe('thé☕');
});

test('quotes, JSON and a lone apostrophe reach the server as they were meant', async () => {
  const [{ script }, shop] = [newUser(), await shopServer()];
  const values = [
    ['extras="two words\\n"', 'two words\n'],
    [`extras='a "b" \\n'`, 'a "b" \\n'],
    ["extras=What's", "What's"],
    ['"extras=a b"', 'a b'],
    ['extras=a=b', 'a=b'],
    ['extras="@home"', '@home'],
    ['extras:={"a": [1, "} "]}', { a: [1, '} '] }],
  ];
  await script(
    shop.url,
    values.map(([typed]) => `do order ${typed} item=tea`),
  );
  expect(writesTo(shop).map(({ body }) => JSON.parse(body).extras)).toEqual(values.map(([, value]) => value));
});

test('the commands that look around', async () => {
  const [user, { url }] = [newUser(), await demoServer()];
  const after = async (...lines: string[]) => (await user.script(url, ['follow questions', ...lines])).out;
  expect(jsonLines(await after('items'))).toHaveLength(12);
  expect(jsonLines(await after('items questions id=11'))).toMatchObject([{ id: 11 }]);
  expect(JSON.parse(await after('ls data'))).toEqual({ total: 12, page: 1, pages: 3 });
  expect(await after('ls actions')).toMatch(/create +POST \/questions application\/x-www.*choices +Choices +required/s);
  expect(await after('headers')).toMatch(/^200 OK\n.*^content-type: application\/vnd\.siren\+json$/ms);
  expect(await after('root', 'trace')).toMatch(/200 +GET +\/questions +[\d.]+ ms.*cache hit\n2 requests, 1 cache hit/s);

  const raw = JSON.parse(await after('raw', 'save ~/page.json'));
  expect(raw.class).toEqual(['questions']);
  expect(JSON.parse(user.read('page.json'))).toEqual(raw);
  expect(await after('help do')).toMatch(/field:=json.*--dry-run/s);
});

test('send writes without a form, guarded by the ETag', async () => {
  const [{ script, write }, shop] = [newUser(), await shopServer()];
  const lines = ['send patch {"total": 5}', 'send PUT /a text/uri-list', `send PUT @${write('a.json', '[1]')}`];
  const { code } = await script(shop.url, ['go /orders/2', ...lines, 'send DELETE']);
  expect(code).toBe(0);
  expect(writesTo(shop).map(({ method, headers, body }) => [method, headers['content-type'], body])).toEqual([
    ['PATCH', 'application/json', '{"total":5}'],
    ['PUT', 'text/uri-list', '/a'],
    ['PUT', 'application/json', '[1]'],
    ['DELETE', undefined, ''],
  ]);
  expect(writesTo(shop).map(({ headers }) => headers['if-match'])).toEqual(Array(4).fill('"v1"'));
});

test('after a delete the shell is back at the list as it is now, also if the answer is the deleted thing', async () => {
  const [{ script }, { url }] = [newUser(), await demoServer()];
  const { out, err } = await script(url, ['follow questions', 'follow 5', 'do delete', 'ls data']);
  expect([err, JSON.parse(out).total]).toEqual(['204 No Content\n', 11]);

  const order = links({ self: '/orders/2' });
  const shop = await shopServer({ 'GET /orders/2': inTurn(order, { status: 404 }), 'DELETE /orders/2': order });
  const echoed = await script(shop.url, ['follow orders', 'follow find id=2', 'send DELETE', 'ls']);
  expect([echoed.err, addressesIn(echoed.out)]).toEqual(['200 OK\n', ['/orders']]);
});

test('a link that has moved since its screen was drawn still leads there', async () => {
  const server = await serve({ '/': inTurn(links({ list: '/old' }), links({ list: '/new' })), '/new': links({}) });
  expect(addressesIn((await newUser().script(server.url, ['follow list', 'ls'])).out)).toEqual(['/new']);
});

test('a 401 that carries a form is a place to sign in from', async () => {
  const actions = [{ name: 'login', method: 'POST', href: '/login', fields: [{ name: 'user' }] }];
  const shop = await shopServer({ '/': siren({ actions }, {}, 401) });
  expect((await newUser().script(shop.url, ['do login user=ann', 'ls'])).out).toContain('Welcome');
});

test('other lines are JavaScript, each run as it arrives, and --dry-run holds their writes back too', async () => {
  const [user, shop] = [newUser(), await shopServer()];
  user.write('twice.mjs', 'export default (n) => 2 * n;');
  const { child, ended } = user.start(process.execPath, [MAIN, shop.url, '-q', '--dry-run']);
  child.stdin.write('here.title\n');
  expect(await once(child.stdout, 'data')).toEqual(['Shop\n']);
  const lines = [
    "const orders = await api.follow('orders').followAll('order')",
    'let items = 0',
    'for (const { data } of orders) {',
    '  items += data.total',
    '}',
    "items = (await import('./twice.mjs')).default(items)",
    'void setInterval(() => {}, 1000)',
    'do order item=tea',
    "await here.submit('order', { item: 'tea' })",
  ];
  child.stdin.write(`${lines.join('\n')}\n`);
  expect(await ended).toEqual({
    code: 1,
    out: expect.stringMatching(/^Shop\n30\n60\ncurl -X POST /),
    err: expect.stringMatching(/^error: line 10: --dry-run lets no POST out\..*\n$/),
  });
  expect(writesTo(shop)).toEqual([]);
});

test('a script that waits for what can never happen fails, rather than ending as a success', async () => {
  const { url } = await demoServer();
  const { child, ended } = newUser().start(process.execPath, [MAIN, url, '-q']);
  child.stdin.end('await new Promise(() => {})\n');
  expectFailure(await ended, 1, 'can no longer happen');
});

test('after items, a number is an item, also on a later page', async () => {
  const [{ script }, demo] = [newUser(), await demoServer()];
  expect((await script(demo.url, ['follow questions', 'items questions', 'follow 7', 'do delete'])).code).toBe(0);
  expect((await demo.polls()).map(({ id }) => id)).toEqual([1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12]);
});

test('send aims at a rel or a URL without reading it, and warns when self is not the way in', async () => {
  const api = await serve({
    '/employees/9': links({ self: '/employees/9', department: '/employees/9/department' }),
    'GET /employees/9/department': links({ self: '/departments/2' }),
    '*': { status: 204 },
  });
  const run = (...lines: string[]) => newUser().script(`${api.url}employees/9`, lines);
  await run('send DELETE --to department', 'send PUT /departments/3 text/uri-list --to /employees/9/department');
  expect(api.log().filter((line) => line.includes('department'))).toEqual(
    ['DELETE', 'PUT'].map((method) => `${method} /employees/9/department`),
  );
  expect((await run('follow department', 'send DELETE --dry-run')).err).toMatch(
    /^warning: This goes to \/departments\/2.*send DELETE --to \/employees\/9\/department\n$/,
  );
});

test('a header is sent once or from then on, and only to a trusted origin', async () => {
  const other = await serve({ '/': links({}) });
  const api = await serve({ '*': links({ a: '/a', other: other.url }) });
  const lines = ['follow a -H "X-A: once"', 'go /b', 'header X-A: from now', 'go /c', 'header', 'follow other'];
  const { out } = await newUser().script(api.url, [...lines, 'header --delete x-a', 'go /d']);
  expect(out).toBe('x-a: from now\n');
  expect(api.received.map(({ headers }) => headers['x-a'])).toEqual([
    undefined,
    'once',
    undefined,
    'from now',
    undefined,
  ]);
  expect(other.received[0]!.headers['x-a']).toBeUndefined();
});

test('raw and ls data show numbers as the server wrote them', async () => {
  const { url } = await serve({ '/': hal('{"b":1.10,"2":[1e3,{}],"s":"\\u00e9 \\",:"}') });
  const { script } = newUser();
  expect((await script(url, ['raw'])).out).toBe(
    '{\n  "b": 1.10,\n  "2": [\n    1e3,\n    {}\n  ],\n  "s": "\\u00e9 \\",:"\n}\n',
  );
  expect((await script(url, ['ls data'])).out).toContain('"b": 1.10');
});
