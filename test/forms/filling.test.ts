import { createClient } from 'relway';
import { describe, expect, test } from 'vitest';
import { connect, failure, ROOT, read, TRANSPORTS } from '../support/client.js';
import { serve, siren } from '../support/server.js';

const document = (fields: object[], action: object = {}) =>
  siren({ actions: [{ name: 'a', method: 'POST', href: '/a', type: 'application/json', fields, ...action }] });
const formOf = async (fields: object[], action?: object, options?: object) =>
  (await read(document(fields, action), options)).action('a');
const named = (...names: string[]) => names.map((name) => ({ name }));

describe('filling', () => {
  test("values outrank the call's autofill, the client's, and the default", async () => {
    const action = await formOf(
      [...'abcd'].map((name) => ({ name, value: 'default' })),
      {},
      { autofill: { a: 'client', b: 'client', c: 'client', z: 1 } },
    );
    expect(action.prepare({ a: 'value' }, { autofill: { a: 'call', b: 'call' } }).body).toBe(
      '{"a":"value","b":"call","c":"client","d":"default"}',
    );
  });

  test('0, false and "" are defaults', async () => {
    expect(
      (
        await formOf([
          { name: 'a', value: 0 },
          { name: 'b', value: false },
          { name: 'c', value: '' },
        ])
      ).prepare().body,
    ).toBe('{"a":0,"b":false,"c":""}');
  });

  test('autofill never reaches a hidden field', async () => {
    const action = await formOf([{ name: 'email', type: 'hidden', value: 'x' }], {}, { autofill: { email: 'client' } });
    expect(action.prepare({}, { autofill: { email: 'call' } }).body).toBe('{"email":"x"}');
  });

  test("the client's autofill stays on trusted origins, by target and by redirect", async () => {
    const action = await formOf(named('email'), { href: 'http://other.test/' }, { autofill: { email: 'me' } });
    expect(action.prepare().body).toBe('{}');
    const other = await serve({});
    const { api } = await connect(
      { '/': document(named('email')), '/a': { status: 307, headers: { location: other.url } } },
      { autofill: { email: 'me' } },
    );
    expect([(await failure(api.root().submit('a'))).code, other.log()]).toEqual(['INVALID_LINK', []]);
  });

  test('a key that the form lacks is an error, unless it is to be sent or dropped', async () => {
    const action = await formOf(named('author', 'title'));
    expect((await failure(() => action.prepare({ titel: 1 }))).message).toContain('Its fields are: title, author');
    expect(
      (['send', 'drop'] as const).map((unknownFields) => action.prepare({ titel: 1 }, { unknownFields }).body),
    ).toEqual(['{"titel":1}', '{}']);
  });

  test.each([new Map([['a', 1]]), [1], 'a=1'])('%o is not an object of values', async (values) => {
    const action = await formOf(named('a'));
    expect((await failure(() => action.prepare(values as never))).code).toBe('INVALID_OPTION');
  });

  test('__proto__ and constructor are ordinary fields', async () => {
    const action = await formOf(named('__proto__', 'constructor', 'a.__proto__.x'));
    expect(action.prepare().body).toBe('{}');
    expect(action.prepare(JSON.parse('{"__proto__":1,"constructor":2,"a.__proto__.x":3}')).body).toBe(
      '{"__proto__":1,"constructor":2,"a":{"__proto__":{"x":3}}}',
    );
    expect(action.schema().safeParse({}).success).toBe(true);
  });
});

describe('checking', () => {
  test.each([
    [{ required: true }, 0, ''],
    [{ type: 'number' }, '1.5', 'x'],
    [{ type: 'number', min: 1 }, 1, 0],
    [{ type: 'number', max: 1 }, 1n, 2],
    [{ type: 'number', step: 0.1 }, 0.3, 0.35],
    [{ type: 'email' }, 'a@b', 'a'],
    [{ type: 'date', min: '2030-01-01' }, new Date('2030-02-01'), '2029-12-31'],
    [{ type: 'time' }, '17:30', '25:00'],
    [{ minLength: 2 }, 'ab', 'a'],
    [{ maxLength: 2 }, 'ab', 'abc'],
    [{ pattern: 'a|b' }, 'b', 'ab'],
    [{ options: { inline: [1, 2] } }, '2', 3],
    [{ options: { minItems: 2 } }, [1, 2], [1]],
    [{ options: { maxItems: 2 } }, [1, 2], [1, 2, 3]],
  ])('%j takes %o and refuses %o', async (rules, good, bad) => {
    const action = await formOf([{ name: 'f', ...rules }]);
    expect(action.prepare({ f: good }).method).toBe('POST');
    expect(await failure(() => action.prepare({ f: bad }))).toMatchObject({
      code: 'INVALID_FORM',
      faults: [{ field: 'f' }],
    });
    expect([action.schema().safeParse({ f: good }).success, action.schema().safeParse({ f: bad }).success]).toEqual([
      true,
      false,
    ]);
    expect(action.prepare({ f: bad }, { validate: false }).method).toBe('POST');
  });

  test('all faults come together', async () => {
    const action = await formOf([
      { name: 'a', required: true },
      { name: 'b', type: 'number' },
    ]);
    expect(
      (await failure(() => action.prepare({ b: 'x', c: 1 }))).faults.map(({ field }: any) => field).sort(),
    ).toEqual(['a', 'b', 'c']);
  });

  test.each(['(a+)+b', '(a|a)*b', 'a*a*a*a*a*a*a*a*a*a*a*a*b'])(
    'the pattern %s cannot stall the process',
    async (pattern) => {
      const action = await formOf([{ name: 'f', pattern }]);
      expect(action.prepare({ f: 'aab' }).body).toBe('{"f":"aab"}');
      expect((await failure(() => action.prepare({ f: 'a'.repeat(200) }))).code).toBe('INVALID_FORM');
    },
  );
});

describe('encoding', () => {
  test('JSON keeps types, and dotted names nest', async () => {
    const action = await formOf(named('n', 'ok', 'to.city', 'to.zip'), { type: 'application/merge-patch+json' });
    expect(action.prepare({ n: 1, ok: null, 'to.city': 'Oslo', to: { zip: 2n ** 60n } })).toMatchObject({
      body: `{"n":1,"ok":null,"to":{"city":"Oslo","zip":${2n ** 60n}}}`,
      headers: { 'content-type': 'application/merge-patch+json' },
    });
  });

  test.each([
    [{ method: 'GET' }, 'a?f=1', undefined],
    [{ method: 'HEAD' }, 'a?f=1', undefined],
    [{ method: 'DELETE', type: undefined }, 'a?f=1', undefined],
    [{ method: 'DELETE' }, 'a', '{"f":1}'],
    [{ type: 'text/plain' }, 'a', 'f=1\r\n'],
    [{ type: 'text/uri-list' }, 'a', '1'],
  ])('%j', async (action, path, body) => {
    const request = (await formOf(named('f'), action)).prepare({ f: 1 });
    expect([request.url, request.body]).toEqual([ROOT + path, body]);
  });

  test.each([
    ['application/json', Number.NaN],
    ['application/json', new Blob(['x'])],
    ['application/json', new Date(Number.NaN)],
    ['application/json', () => 1],
    ['application/x-www-form-urlencoded', { nested: 1 }],
    ['text/uri-list', 'urn:a\nurn:b'],
  ])('%s refuses %o rather than lose it', async (type, f) => {
    const action = await formOf(named('f'), { type });
    expect((await failure(() => action.prepare({ f }))).code).toBe('INVALID_FORM');
  });

  test('a type with no encoder is named', async () => {
    const action = await formOf(named('f'), { type: 'application/xml' });
    expect(await failure(() => action.prepare({ f: 1 }))).toMatchObject({
      code: 'UNSUPPORTED_MEDIA_TYPE',
      mediaType: 'application/xml',
    });
  });

  test.each(TRANSPORTS)('multipart carries files over %s, and names stay names', async (_, transport) => {
    const { url, received } = await serve({
      '/': document(named('file', 'a"\r\nx: y'), { type: 'multipart/form-data' }),
      '/a': { status: 204 },
    });
    const file = new File([new Uint8Array([0, 255])], 'a"b\n.png', { type: 'image/png' });
    await createClient(url, transport).root().submit('a', { file, 'a"\r\nx: y': 'é' });
    const { bytes, headers } = received[1]!;
    const parsed = await new Response(bytes, { headers: { 'content-type': headers['content-type']! } }).formData();
    const sent = parsed.get('file') as File;
    expect([sent.name, sent.type, [...new Uint8Array(await sent.arrayBuffer())]]).toEqual([
      file.name,
      'image/png',
      [0, 255],
    ]);
    expect([[...parsed].length, parsed.get('a"\r\nx: y'), headers['content-length']]).toEqual([
      2,
      'é',
      String(bytes.length),
    ]);
  });
});
