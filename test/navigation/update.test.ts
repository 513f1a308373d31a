import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { ConflictError, createClient, ExactNumber, stringifyJson } from 'relway';
import { describe, expect, test } from 'vitest';
import { connect, failure, listen, TRANSPORTS } from '../support/client.js';
import { type Handler, hal, halForms, inTurn, json, reset, siren } from '../support/server.js';

const DONE = { status: 204 };
const SELF = { _links: { self: { href: '/' } } };
const template = (method: string, ...fields: (string | object)[]) => ({
  method,
  properties: fields.map((field) => (typeof field === 'string' ? { name: field } : field)),
});
const withForms = (data: object, _templates: object, headers = {}) =>
  halForms({ ...data, ...SELF, _templates }, headers);

/** What `update` sends for a document. */
async function written(document: any, changes: any, options = {}) {
  const { api, received } = await connect({ 'GET /': document, '*': DONE });
  const { warnings } = await api.root().update(changes, options);
  const { method, body, headers, url } = received.at(-1)!;
  return { method, url, body, headers, warnings: warnings.map(({ code }) => code) };
}

/** A counter that refuses a write whose If-Match is not its version. */
function counter(etagOf = (version: number) => `"${version}"`) {
  const state = { count: 0, version: 0 };
  const handler: Handler = ({ method, headers, body }) => {
    if (method === 'GET') return hal({ count: state.count }, { etag: etagOf(state.version) });
    if (headers['if-match'] !== `"${state.version}"`) return { status: 412 };
    Object.assign(state, { count: JSON.parse(body).count, version: state.version + 1 });
    return DONE;
  };
  return { state, handler };
}

describe('an update that may not do what it seems to', () => {
  const record = { id: 1, price: '9.50', note: null, address: { city: 'Oslo', zip: '0150' } };

  test.each([
    [{ id: 2 }, ['"id"']],
    [{ 'address.city': 'Bergen', note: 'x' }, ['"address.city"', '"note"']],
    [{ id: '1', price: 9.5, note: '', password: 'new' }, []],
  ])('warns where the answer to %j still has the old value', async (changes, names) => {
    const { api } = await connect({ '/': hal(record, { etag: '"1"' }) });
    const { warnings } = await api.root().update(changes);
    expect(warnings.flatMap(({ message }) => message.match(/"[\w.]+"/g))).toEqual(names);
  });

  test.each([
    [{ price: '8.00' }, ['DATA_LOSS']],
    [{ note: 'x' }, []],
  ])("warns where %j on a cached copy overwrites someone else's change", async (changes, codes) => {
    const { api, routes } = await connect({ 'GET /': hal(record, { 'cache-control': 'max-age=60' }), '*': DONE });
    await api.root();
    const cached = await api.root();
    routes['GET /'] = hal({ ...record, price: '7.00' });
    expect((await cached.update(changes)).warnings.map(({ code }) => code)).toEqual(codes);
  });

  test('warns where a function deletes a member', async () => {
    const { api } = await connect({ 'GET /': hal(record, { etag: '"1"' }), '*': DONE });
    const { warnings } = await api.root().update((data: any) => {
      delete data.address.zip;
      return data;
    });
    expect(warnings).toMatchObject([{ code: 'AMBIGUOUS_VALUE', message: expect.stringContaining('"address.zip"') }]);
  });
});

describe('the request', () => {
  const user = { name: 'Ada', role: 'admin', address: { city: 'Oslo', zip: '0150' } };

  test('a PUT form keeps each field that was not named', async () => {
    const forms = { default: template('PUT', 'name', { name: 'role', value: 'guest' }, 'address.city', 'address.zip') };
    const { method, body, warnings } = await written(withForms(user, forms), { 'address.city': 'Bergen' });
    expect([method, warnings]).toEqual(['PUT', []]);
    expect(JSON.parse(body)).toEqual({ ...user, address: { city: 'Bergen', zip: '0150' } });
  });

  test('a PATCH form comes first, and sends no default of another field', async () => {
    const patch = template(
      'PATCH',
      'name',
      { name: 'role', value: 'guest' },
      { name: 't', type: 'hidden', value: 'x' },
    );
    const sent = await written(withForms(user, { default: template('PUT', 'name', 'role'), patch }), { name: 'Eve' });
    expect(sent).toMatchObject({ method: 'PATCH', body: '{"name":"Eve","t":"x"}' });
  });

  test('a field that holds an object gets all of it', async () => {
    const sent = await written(withForms(user, { patch: template('PATCH', 'address') }), {
      address: { city: 'Bergen' },
    });
    expect(sent.body).toBe('{"address":{"city":"Bergen","zip":"0150"}}');
  });

  test('the PUT form serves where the PATCH form lacks the field', async () => {
    const forms = { rename: template('PATCH', 'name'), default: template('PUT', 'name', 'role') };
    expect(await written(withForms(user, forms), { role: 'x' })).toMatchObject({
      method: 'PUT',
      body: '{"name":"Ada","role":"x"}',
    });
  });

  test("a Siren form keeps a checkbox's state, in its own encoding", async () => {
    const fields = [{ name: 'name' }, { name: 'news', type: 'checkbox' }, { name: 'age', type: 'number' }];
    const document = siren({
      properties: { name: 'Ada', news: true, age: 36 },
      actions: [{ name: 'edit', method: 'PUT', href: '/', fields }],
    });
    expect((await written(document, { name: 'Eve' })).body).toMatch(/^name=Eve&news=(true|on)&age=36$/);
  });

  test('a form for another target is not its own', async () => {
    const forms = { cover: { ...template('PUT', 'name'), target: '/cover' } };
    expect(await written(withForms({ name: 'a', n: 1 }, forms), { name: 'b' })).toMatchObject({
      url: '/',
      body: '{"name":"b","n":1}',
    });
  });

  test('several forms need a name', async () => {
    const document = withForms(user, {
      a: template('PATCH', 'name'),
      b: template('PATCH', 'name', { name: 'by', type: 'hidden', value: 'b' }),
    });
    expect(await failure(written(document, { name: 'x' }))).toMatchObject({
      available: ['a', 'b'],
      outcome: 'not-sent',
    });
    expect((await written(document, { name: 'x' }, { action: 'b' })).body).toBe('{"name":"x","by":"b"}');
  });

  test('a name that the form lacks is refused', async () => {
    const error = await failure(written(withForms(user, { default: template('PUT', 'name') }), { nmae: 'x' }));
    expect(error).toMatchObject({ code: 'INVALID_FORM', faults: [{ field: 'nmae' }], outcome: 'not-sent' });
  });

  test('a JSON Patch form gets operations', async () => {
    const patch = { method: 'PATCH', contentType: 'application/json-patch+json' };
    const { body } = await written(withForms(user, { patch }), { address: { city: 'Bergen' }, 'a/b': 1 });
    expect(JSON.parse(body)).toEqual([
      { op: 'replace', path: '/address/city', value: 'Bergen' },
      { op: 'add', path: '/a~1b', value: 1 },
    ]);
  });

  test('with no form, it is a merge patch where one is offered, else a PUT of all the data', async () => {
    const changes = { 'address.city': 'Bergen', role: null };
    expect(await written(hal(user, { 'accept-patch': 'text/x, application/merge-patch+json' }), changes)).toMatchObject(
      {
        method: 'PATCH',
        headers: { 'content-type': 'application/merge-patch+json' },
        body: '{"address":{"city":"Bergen"},"role":null}',
      },
    );
    expect(await written(hal({ ...user, ...SELF }), changes)).toMatchObject({
      method: 'PUT',
      body: '{"name":"Ada","role":null,"address":{"city":"Bergen","zip":"0150"}}',
    });
  });

  test('a change to a link asks for the patch types, and warns if it must be a PUT', async () => {
    const book = hal({ title: 'Dune', _links: { author: { href: '/a' } } });
    expect(await written(book, { author: '/b' })).toMatchObject({ method: 'PUT', warnings: ['UNCERTAIN_WRITE'] });
    const offer = { headers: { 'accept-patch': 'application/merge-patch+json' } };
    const { api, log } = await connect({ 'GET /': book, 'OPTIONS /': offer, '*': DONE });
    await api.root().update({ author: '/b' });
    expect(log()).toEqual(['GET /', 'OPTIONS /', 'PATCH /']);
  });

  test('numbers that a function copies keep their digits', async () => {
    const document = json('{"n":1,"rate":0.123456789012345678,"lines":[{"p":1.10},{"p":2.50}]}');
    const { body } = await written(document, (data: any) => ({ ...data, n: 2, lines: data.lines.slice(1) }));
    expect(body).toBe('{"n":2,"rate":0.123456789012345678,"lines":[{"p":2.50}]}');
  });

  test.each([
    ['an HTML page', { headers: { 'content-type': 'text/html' }, body: '<p>' }, {}],
    ['a list', json([1]), {}],
    ['text that was read with damage', json(Buffer.from('{"a":"café"}', 'latin1')), { b: 1 }],
    ['no changes', hal({}), undefined],
    ['a function that returns nothing', hal({}), () => {}],
    ['a value that JSON cannot carry', hal({}), { a: new Map([[1, 2]]) }],
  ])('%s is refused', async (_, document, changes) => {
    expect((await failure(written(document, changes))).outcome).toBe('not-sent');
  });
});

describe('what it reads first', () => {
  const whole = hal({ a: 1, b: 2, _links: { self: { href: '/1' } } }, { etag: '"w"' });
  const part = { a: 1, _links: { self: { href: '/1' } } };

  test.each([
    ['an embedded copy', '/', hal({ _embedded: { item: part } }, { etag: '"list"' }), true],
    ['a projection', '/1?fields=a', hal(part, { etag: '"p"' }), false],
    ['an alias with no ETag', '/latest', hal(part), false],
  ])('%s is not enough', async (_, path, answer, isListed) => {
    const { api, received } = await connect({ [`GET ${path}`]: answer, 'GET /1': whole, '*': DONE });
    await (await (isListed ? api.follow('item') : api.go(path))).update({ a: 3 });
    expect(received.at(-1)).toMatchObject({ url: '/1', body: '{"a":3,"b":2}', headers: { 'if-match': '"w"' } });
  });

  test.each([
    ['a cached copy', { 'cache-control': 'max-age=60', etag: '"1"' }],
    ['a held copy with no validator', {}],
  ])('%s is not enough', async (_, headers) => {
    const { api, routes, received } = await connect({ 'GET /': hal({ a: 1, b: 1 }, headers), '*': DONE });
    await api.root();
    const held = await api.root();
    routes['GET /'] = hal({ a: 1, b: 2 });
    await held.update({ a: 3 });
    expect(received.at(-1)!.body).toBe('{"a":3,"b":2}');
  });
});

describe.each(TRANSPORTS)('conflicts over %s', (_, transport) => {
  test('the second of two writers gets one', async () => {
    const { api } = await connect({ '/': counter().handler }, transport);
    const [first, second] = [await api.root(), await api.root()];
    await first.update({ count: 1 });
    const error = await failure(second.update({ count: 2 }));
    expect([error instanceof ConflictError, error.outcome]).toEqual([true, 'rejected']);
  });

  test('a function is applied again, so no increment is lost', async () => {
    const { state, handler } = counter();
    const { url } = await connect({ '/': handler });
    const add = () =>
      createClient(url, transport)
        .root()
        .update(({ count }: any) => ({ count: count + 1 }));
    await Promise.all(Array.from({ length: 6 }, add));
    expect(state.count).toBe(6);
  });

  test('a function is not applied again after a write that may have arrived', async () => {
    const { api } = await connect(
      { 'GET /': hal({ n: 1 }, { etag: '"1"' }), '*': inTurn(reset, { status: 412 }) },
      transport,
    );
    let calls = 0;
    const error = await failure(api.root().update(() => ({ n: ++calls })));
    expect([calls, error.outcome]).toEqual([1, 'unknown']);
  });

  test('a suffix from compression is none, but a real change still is', async () => {
    const { state, handler } = counter((version) => `"${version}-gzip"`);
    const { api } = await connect({ '/': handler }, transport);
    const held = await api.root();
    await held.update({ count: 5 });
    expect([(await failure(held.update({ count: 6 }))).status, state.count]).toEqual([412, 5]);
  });

  test('an ETag that a proxy has weakened still guards', async () => {
    const { state, handler } = counter();
    const proxy: Handler = async (request, response) => {
      const answer = (await handler(request, response))!;
      if (request.method !== 'GET' || request.headers['accept-encoding'] === 'identity') return answer;
      const headers = { ...answer.headers, etag: `W/${answer.headers!.etag}`, 'content-encoding': 'gzip' };
      return { headers, body: gzipSync(JSON.stringify(answer.body)) };
    };
    const held = await (await connect({ '/': proxy }, transport)).api.root();
    await held.update({ count: 5 });
    expect([(await failure(held.update({ count: 6 }))).status, state.count]).toEqual([412, 5]);
  });
});

test('reapplying is bounded, and a 409 with another cause is not repeated', async () => {
  for (const [status, attempts] of [
    [412, 10],
    [409, 1],
  ]) {
    const { api, log } = await connect({ 'GET /': hal({}, { etag: '"1"' }), '*': { status } });
    expect((await failure(api.root().update(() => ({ n: 1 })))).status).toBe(status);
    expect(log().filter((line) => line === 'PUT /')).toHaveLength(attempts!);
  }
});

test('a weak ETag gives way to the date, and a function with no validator warns', async () => {
  const date = 'Mon, 01 Jan 2029 00:00:00 GMT';
  const { headers } = await written(hal({}, { etag: 'W/"1"', 'last-modified': date }), { n: 1 });
  expect([headers['if-match'], headers['if-unmodified-since']]).toEqual([undefined, date]);
  expect((await written(hal({}), () => ({ n: 1 }))).warnings).toEqual(['UNGUARDED_WRITE']);
});

describe('submit and send', () => {
  const document = withForms(
    { name: 'Ada', role: 'admin' },
    { default: template('PUT', 'name', 'role') },
    { etag: '"0"' },
  );

  test('a PUT that leaves out a value warns, and names it', async () => {
    const { api, received } = await connect({ 'GET /': document, '*': DONE });
    const events = listen(api, 'warning');
    const { warnings } = await api.root().submit('default', { name: 'Eve' });
    const warning = { code: 'DATA_LOSS', message: expect.stringContaining('"role"') };
    expect([warnings, events]).toMatchObject([[warning], [warning]]);
    expect([received[1]!.body, received[1]!.headers['if-match']]).toEqual(['{"name":"Eve"}', undefined]);
  });

  test('so does a PUT through a form that lists no fields', async () => {
    const { api } = await connect({
      'GET /': json({ name: 'Ada', role: 'admin', note: null }),
      'OPTIONS /': { status: 204, headers: { allow: 'GET, PUT' } },
      '*': DONE,
    });
    const user = await (await api.root()).discover();
    const { warnings } = await user.submit('update', { name: 'Eve' });
    expect(warnings.map(({ message }) => message.match(/"\w+"/g))).toEqual([['"role"']]);
    expect((await user.submit('update', { name: 'Eve', role: 'admin' })).warnings).toEqual([]);
  });

  test('ifMatch guards a form', async () => {
    const { api, received } = await connect({ 'GET /': document, '*': DONE });
    const { warnings } = await api.root().submit('default', { name: 'Eve', role: 'x' }, { ifMatch: true });
    expect([warnings, received[1]!.headers['if-match']]).toEqual([[], '"0"']);
  });

  test('a PUT of an embedded copy warns', async () => {
    const { api } = await connect({
      'GET /': hal({ _embedded: { item: { _links: { self: { href: '/1' } } } } }),
      '*': DONE,
    });
    const item = await api.follow('item');
    expect((await item.send({ method: 'PUT', body: item.data })).warnings).toMatchObject([{ code: 'DATA_LOSS' }]);
  });
});

test('for any record and any changes, every other member stays as it was, digit for digit', async () => {
  const digits = fc
    .stringMatching(/^-?(0|[1-9]\d{0,24})(\.\d{1,24})?([eE][+-]?\d{1,2})?$/)
    .map((text) => new ExactNumber(text));
  const name = fc.oneof(fc.stringMatching(/^[a-z@ ]{1,4}$/), fc.constantFrom('a.b', '__proto__', 'constructor', ''));
  const scalar = fc.oneof(digits, fc.string(), fc.boolean(), fc.constant(null));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      scalar,
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(name, tie('value'), { maxKeys: 3 }),
    ),
  }));
  const members = fc.uniqueArray(fc.tuple(name, value, fc.option(scalar, { nil: undefined })), {
    selector: ([key]) => key,
  });
  const { api, routes, received } = await connect({ '*': DONE });
  await fc.assert(
    fc.asyncProperty(members, fc.constantFrom(json, hal), async (list, typed) => {
      routes['GET /'] = typed(stringifyJson(Object.fromEntries(list.map(([key, old]) => [key, old]))));
      const changes = list.flatMap(([key, , change]) => (change === undefined ? [] : [[key, change]]));
      await api.root().update(Object.fromEntries(changes));
      const expected = Object.fromEntries(list.map(([key, old, change]) => [key, change === undefined ? old : change]));
      expect(received.at(-1)!.body).toBe(stringifyJson(expected));
    }),
    { seed: 9, numRuns: 150 },
  );
});
