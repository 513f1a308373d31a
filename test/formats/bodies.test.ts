import { type Format, HttpError, stringifyJson } from 'relway';
import { describe, expect, test } from 'vitest';
import { connect, failure, ROOT, read } from '../support/client.js';
import { hal, json, siren, typed } from '../support/server.js';

describe('choosing a format', () => {
  test.each([
    ['application/json', { _links: {} }, 'hal'],
    ['application/vnd.acme+json', { _templates: {} }, 'hal-forms'],
    ['', { class: ['a'], properties: {} }, 'siren'],
    ['application/json', { title: 'plain', links: ['a'] }, 'json'],
    ['Application/HAL+JSON; profile=x', { class: ['a'], properties: {} }, 'hal'],
  ])('%s with %j is %s', async (type, body, format) => {
    expect((await read(typed(type)(body))).format).toBe(format);
  });

  test.each([null, 0, 'text', false])('the JSON value %j is data', async (value) => {
    expect((await read(json(JSON.stringify(value)))).data).toBe(value);
  });

  test.each([204, 201, 200])('an empty %i with a JSON type is a success', async (status) => {
    expect(await read(json('', {}, status))).toMatchObject({ status, format: 'empty', data: {}, raw: undefined });
  });

  test('any other body is still a Resource', async () => {
    const image = await read(typed('image/png')(new Uint8Array([137, 0, 1])));
    expect([image.format, image.bytes(), image.raw]).toEqual([
      'binary',
      new Uint8Array([137, 0, 1]),
      new Uint8Array([137, 0, 1]),
    ]);
    expect((await read(typed('text/csv')('a,b'))).text()).toBe('a,b');
  });

  test('a login page fails the next follow, with its URL, status and type', async () => {
    const page = await read(typed('text/html')('<form>'));
    for (const work of [
      page.follow('orders'),
      page.followAll('orders'),
      page.items('orders').next(),
      page.submit('x'),
    ]) {
      expect(await failure(work)).toMatchObject({
        code: 'UNSUPPORTED_MEDIA_TYPE',
        url: ROOT,
        status: 200,
        mediaType: 'text/html',
      });
    }
  });

  test("a user's format and encoder work like the built-in ones", async () => {
    const lines: Format = {
      name: 'lines',
      mediaTypes: ['text/x-lines'],
      read: ({ text }) => ({
        data: { first: text() },
        links: [{ rel: 'up', href: '/up' }],
        actions: [
          { name: 'add', href: '/', method: 'POST', type: 'text/x-lines', fields: [{ name: 'line', required: true }] },
        ],
        embedded: [{ rel: 'line', data: { n: 1 } }],
      }),
    };
    const encoders = [{ mediaTypes: ['text/x-lines'], encode: ({ line }: any) => `> ${line}` }];
    const { api, received } = await connect({ '/': typed('text/x-lines')('hi') }, { formats: [lines], encoders });
    const root = await api.root();
    await root.submit('add', { line: 'x' });
    expect(root).toMatchObject({ format: 'lines', data: { first: 'hi' }, raw: 'hi', rels: ['up', 'line'] });
    expect([received[0]!.headers.accept?.split(',')[0], received[1]!.body]).toEqual(['text/x-lines', '> x']);
  });

  test('a format that throws gives MALFORMED_DOCUMENT', async () => {
    const formats = [{ name: 'x', mediaTypes: ['text/x'], read: () => JSON.parse('{') }];
    expect((await failure(read(typed('text/x')('a'), { formats }))).code).toBe('MALFORMED_DOCUMENT');
  });
});

describe('JSON', () => {
  test.each([
    ['{"a":1,}', 7],
    ['{"a":', 5],
    ['<html>', 0],
    ['[1] x', 4],
    ['{"a":"\n"}', 6],
  ])('%j is malformed at %i', async (text, position) => {
    expect(await failure(read(hal(text)))).toMatchObject({
      code: 'MALFORMED_DOCUMENT',
      url: ROOT,
      mediaType: 'application/hal+json',
      position,
    });
  });

  test.each([257, 100_000, 3_000_000])('%i levels are too deep', async (levels) => {
    const error = await failure(read(json('['.repeat(levels) + ']'.repeat(levels))));
    expect(error).toMatchObject({ code: 'LIMIT_EXCEEDED', option: 'limits.depth' });
  });

  test('the depth limit can be changed, and brackets in text do not count', async () => {
    expect((await read(json('[["[[[["]]'), { limits: { depth: 2 } })).data).toEqual([['[[[[']]);
    expect((await failure(read(json('[[[]]]'), { limits: { depth: 2 } }))).code).toBe('LIMIT_EXCEEDED');
  });

  test('an integer beyond 2^53 is a bigint, and is written back exactly', async () => {
    const text = '{"id":-9007199254740993,"safe":9007199254740991,"text":"\\" 9007199254740993","real":1e+30}';
    const { api, received } = await connect({ '/': json(text) });
    const root = await api.root();
    await root.send({ method: 'PUT', body: root.data });
    expect(root.data).toEqual({
      id: -9007199254740993n,
      safe: 9007199254740991,
      text: '" 9007199254740993',
      real: 1e30,
    });
    expect([received[1]!.body, stringifyJson(root.data)]).toEqual([text, text]);
  });
});

describe('error documents', () => {
  test.each([
    [
      'application/problem+json',
      { type: 'urn:x', title: 'Bad', balance: 3, 'invalid-params': [{ name: 'age', reason: 'low' }] },
      { type: 'urn:x', title: 'Bad', balance: 3, faults: [{ field: 'age', message: 'low' }] },
    ],
    [
      'application/problem+json',
      { errors: [{ pointer: '#/a/b', detail: 'no' }] },
      { faults: [{ field: 'a.b', message: 'no' }] },
    ],
    [
      'application/vnd.error+json',
      { message: 'Bad', logref: 42, _embedded: { errors: [{ path: '/age', message: 'low' }] } },
      { detail: 'Bad', code: 42, faults: [{ field: 'age', message: 'low' }] },
    ],
    ['application/json', { error_code: 123 }, { code: 123, faults: [] }],
    ['application/json', { errors: { age: ['low'] } }, { faults: [{ field: 'age', message: 'low' }] }],
    ['application/json', '{broken', { faults: [] }],
  ])('%s %j', async (type, body, problem) => {
    expect((await failure(read(typed(type)(body, {}, 422)))).problem).toMatchObject({ status: 422, ...problem });
  });

  test('a 400 with a Siren type and no body is an HttpError', async () => {
    expect(await failure(read(siren('', {}, 400)))).toBeInstanceOf(HttpError);
  });

  test.each([
    [400, 'BadRequestError'],
    [422, 'BadRequestError'],
    [401, 'UnauthorizedError'],
    [402, 'PaymentRequiredError'],
    [403, 'ForbiddenError'],
    [404, 'NotFoundError'],
    [410, 'NotFoundError'],
    [409, 'ConflictError'],
    [412, 'ConflictError'],
    [429, 'RateLimitError'],
    [503, 'ServerError'],
    [418, 'HttpError'],
  ])('%i is a %s, whose document can be used', async (status, name) => {
    const error = await failure(read(hal({ _links: { help: { href: '/help' } } }, {}, status)));
    expect(error).toBeInstanceOf((await import('relway'))[name as 'HttpError']);
    expect([error.name, error.code, error.status, error.resource.has('help')]).toEqual([
      name,
      'HTTP_ERROR',
      status,
      true,
    ]);
  });
});
