import { createReadStream, openAsBlob } from 'node:fs';
import { basename } from 'node:path';
import { Readable } from 'node:stream';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { createClient, ExactNumber, RelwayError, stringifyJson } from 'relway';
import { describe, expect, test } from 'vitest';
import { connect, failure, TRANSPORTS } from '../support/client.js';
import { hal, links, type Received } from '../support/server.js';
import { JSON_TYPE, MULTIPART, sirenAction, sirenForm, URLENCODED } from './support.js';

class Address {
  city = 'Oslo';
}
class Money {
  readonly #cents = 150;
  toJSON() {
    return (this.#cents / 100).toFixed(2);
  }
}
class Sealed {
  readonly #content = 1;
  get content() {
    return this.#content;
  }
}

const DONE = { status: 204 };
const partsOf = ({ bytes, headers }: Received) =>
  new Response(new Uint8Array(bytes), { headers: { 'content-type': headers['content-type']! } }).formData();

describe('a value', () => {
  test.each([
    [new Address(), '{"city":"Oslo"}'],
    [new Money(), '"1.50"'],
    [new URL('http://a.test/'), '"http://a.test/"'],
    [Object(2), '2'],
    [[new ExactNumber('0.123456789012345678')], '[0.123456789012345678]'],
    [runInNewContext('({ at: new Date(0) })'), '{"at":"1970-01-01T00:00:00.000Z"}'],
  ])('%o is sent as %s', async (f, json) => {
    expect((await sirenAction([{ name: 'f' }], { type: JSON_TYPE })).prepare({ f }).body).toBe(`{"f":${json}}`);
  });

  test.each([
    [new Map([[1, 2]]), 'is an instance of Map'],
    [{ inner: new Set([1]) }, 'at "inner" is an instance of Set'],
    [/a/, 'RegExp'],
    [new Error('a'), 'Error'],
    [new Sealed(), 'Sealed'],
    [Promise.resolve(1), 'awaited'],
    [[1, undefined], 'would arrive as null'],
    [new ArrayBuffer(1), 'is a file'],
    [{ toJSON: () => undefined }, 'invalid'],
  ])('%o is refused by name', async (f, reason) => {
    const action = await sirenAction([{ name: 'f' }], { type: JSON_TYPE });
    expect((await failure(() => action.prepare({ f }))).faults).toEqual([
      { field: 'f', message: expect.stringContaining(reason) },
    ]);
  });

  test('is judged only if it is sent by a built-in encoder', async () => {
    const encoders = [{ mediaTypes: ['a/b'], encode: ({ f }: any) => [...f].join() }];
    const action = await sirenAction([{ name: 'f' }], { type: 'a/b' }, { encoders, autofill: { unused: /a/ } });
    expect(action.prepare({ f: new Set([1, 2]), log() {} }, { unknownFields: 'drop' }).body).toBe('1,2');
  });

  test('that is a Resource becomes its URL, and a Route is refused, wherever it is given', async () => {
    const { api, url, received } = await connect({
      '/': sirenForm([{ name: 'f' }], { type: JSON_TYPE }),
      '/find': hal({ _links: { self: { href: '/find' }, by: { href: '/a{?f}', templated: true } } }),
      '/a': DONE,
    });
    const [root, find] = [await api.root(), await createClient(`${url}find`).root()];
    const calls = (f: unknown) => [
      () => root.submit('a', { f }),
      () => root.submit('a', {}, { autofill: { f } }),
      () => find.follow('by').send({ method: 'POST', body: { f } }),
      () => find.follow('by', { params: { f } }).get(),
      () => find.follow('by', { query: { f } }).get(),
    ];
    received.length = 0;
    for (const call of calls(api.root())) expect((await failure(call)).message).toMatch(/"f" is a Promise or a Route/);
    expect(received).toEqual([]);
    for (const call of calls(find)) await call();
    const sent = received.map((one) =>
      one.body ? JSON.parse(one.body).f : new URL(one.url, url).searchParams.get('f'),
    );
    expect(sent).toEqual(Array(5).fill(`${url}find`));
  });
});

describe.each(TRANSPORTS)('a body, over %s', (_, transport) => {
  const start = async () => {
    const server = await connect({ '/': links({ file: '/a' }), '/a': DONE }, transport);
    const send = (body: unknown, rest: object = {}) => server.api.follow('file').send({ method: 'PUT', body, ...rest });
    return { ...server, send };
  };

  test('of bytes or a stream arrives whole', async () => {
    const { send, received } = await start();
    const { buffer } = new TextEncoder().encode('.abcd.');
    const bodies = [
      buffer.slice(1, 5),
      new DataView(buffer, 1, 4),
      new Uint16Array(buffer.slice(1, 5)),
      runInNewContext('new Uint8Array([97, 98, 99, 100])'),
      Readable.from(['ab', Buffer.from('cd')]),
      new Blob(['abcd']).stream(),
      (async function* () {
        yield new DataView(buffer, 1, 4);
      })(),
    ];
    for (const body of bodies) await send(body, { type: 'image/png' });
    const sent = received.filter(({ method }) => method === 'PUT');
    expect(sent.map(({ body, headers }) => [body, headers['content-type']])).toEqual(
      bodies.map(() => ['abcd', 'image/png']),
    );
  });

  test('that is spent is refused, not sent empty', async () => {
    const { send, log } = await start();
    const generator = (async function* () {
      yield 'a';
    })();
    await send(generator);
    const [web, node, transferred] = [new Blob(['a']).stream(), Readable.from(['a']), new ArrayBuffer(1)];
    await Promise.all([web.pipeTo(new WritableStream()), node.toArray()]);
    structuredClone(transferred, { transfer: [transferred] });
    for (const body of [generator, web, node, transferred]) {
      expect(await failure(send(body))).toMatchObject({ code: 'INVALID_FORM', outcome: 'not-sent' });
    }
    expect(log().filter((line) => line.startsWith('PUT'))).toHaveLength(1);
  });

  test('from a missing file fails the call, not the process', async () => {
    const { send } = await start();
    expect((await failure(send(createReadStream(`${import.meta.filename}.missing`)))).message).toContain('ENOENT');
  });

  test('that stalls is closed when the call times out', async () => {
    const { send } = await start();
    const stalled = new Readable({ read() {} });
    stalled.push('a');
    expect((await failure(send(stalled, { timeout: 200 }))).code).toBe('TIMEOUT');
    await expect.poll(() => stalled.destroyed).toBe(true);
  });

  test('is encoded as its content-type header says', async () => {
    const { send, received } = await start();
    await send({ a: '1' }, { headers: { 'Content-Type': URLENCODED } });
    expect(received.at(-1)!.body).toBe('a=1');
    await send({ a: '1' }, { headers: { 'content-type': MULTIPART } });
    expect([...(await partsOf(received.at(-1)!))]).toEqual([['a', '1']]);
    await send(5, { type: 'text/plain' });
    expect(received.at(-1)!.body).toBe('5');
    expect((await failure(send(['a'], { type: URLENCODED }))).code).toBe('INVALID_FORM');
  });

  test('in multipart carries streams and files on disk', async () => {
    const fields = ['note', 'stream', 'blob'].map((name) => ({ name }));
    const { api, received } = await connect({ '/': sirenForm(fields, { type: MULTIPART }), '/a': DONE }, transport);
    const blob = await openAsBlob(import.meta.filename);
    await api.root().submit('a', { note: 'é', stream: createReadStream(import.meta.filename), blob });
    const parts = await partsOf(received[1]!);
    const [streamed, copied] = [parts.get('stream'), parts.get('blob')] as File[];
    expect([parts.get('note'), streamed!.name]).toEqual(['é', basename(import.meta.filename)]);
    expect([await streamed!.text(), await copied!.text()]).toEqual(Array(2).fill(await blob.text()));
  });
});

describe('any JavaScript value is delivered intact, or refused with nothing sent', () => {
  const anything = fc.anything({
    maxDepth: 2,
    maxKeys: 3,
    stringUnit: fc.constantFrom('a', ' ', '&', '"', '\n', 'é', '😀', '\ud83d'),
    withBigInt: true,
    withBoxedValues: true,
    withDate: true,
    withMap: true,
    withNullPrototype: true,
    withSet: true,
    withSparseArray: true,
    withTypedArray: true,
  });
  const exotic = fc.constantFrom<unknown>(
    Symbol('a'),
    () => 1,
    /a/,
    new Sealed(),
    new Address(),
    new WeakRef({}),
    Math,
  );
  const value = fc.oneof({ weight: 4, arbitrary: anything }, exotic, fc.array(exotic, { maxLength: 2 }));

  const unboxed = (one: any) => ([String, Number, Boolean].some((type) => one instanceof type) ? one.valueOf() : one);
  const isData = (one: any) => [null, Object.prototype, Address.prototype].includes(Object.getPrototypeOf(one));

  /** Whether parsed JSON holds all of a value. */
  function isSameJson(arrived: any, given: unknown): boolean {
    const one = unboxed(given);
    if (typeof one === 'bigint') return arrived === Number(one);
    if (one instanceof Date) return Date.parse(arrived) === one.getTime();
    if (typeof one !== 'object' || one === null) return arrived === one;
    if (Array.isArray(one)) return arrived.length === one.length && [...one].every((m, i) => isSameJson(arrived[i], m));
    const keys = Object.keys(one).filter((key) => one[key] !== undefined);
    const hasSameKeys = Object.keys(arrived).length === keys.length;
    return isData(one) && one !== Math && hasSameKeys && keys.every((key) => isSameJson(arrived[key], one[key]));
  }

  /** Whether the texts or files that arrived under one name hold all of a value. */
  async function isSameParts(arrived: (string | File)[], given: unknown): Promise<boolean> {
    const members = [given].flat().filter((member) => member !== undefined);
    const matches = members.map(unboxed).map(async (one, i) => {
      const part = arrived[i];
      if (ArrayBuffer.isView(one))
        return Buffer.from(await (part as File).arrayBuffer()).equals(Buffer.from(one.buffer));
      if (one instanceof Date) return part === one.toISOString();
      if (typeof one === 'object') return one === null ? part === '' : isSameJson(JSON.parse(part as string), one);
      return typeof one !== 'function' && part === String(one) && !Number.isNaN(one);
    });
    return arrived.length === members.length && (await Promise.all(matches)).every(Boolean);
  }

  test.each([
    ['POST', JSON_TYPE, (got: Received, f: unknown) => isSameJson(JSON.parse(got.body).f, f)],
    ['POST', URLENCODED, (got: Received, f: unknown) => isSameParts(new URLSearchParams(got.body).getAll('f'), f)],
    ['POST', MULTIPART, async (got: Received, f: unknown) => isSameParts((await partsOf(got)).getAll('f'), f)],
    [
      'GET',
      undefined,
      (got: Received, f: unknown) => isSameParts(new URL(got.url, 'http://a').searchParams.getAll('f'), f),
    ],
  ])('by %s %s', async (method, type, isIntact) => {
    const form = sirenForm([{ name: 'f' }, { name: 'other', value: 1 }], { method, type });
    const { api, received } = await connect({ '/': form, '/a': DONE });
    const root = await api.root();
    const counts = { delivered: 0, refused: 0 };
    await fc.assert(
      fc.asyncProperty(value, async (f) => {
        received.length = 0;
        const error = await root.submit('a', { f }).then(
          () => undefined,
          (thrown: unknown) => thrown,
        );
        counts[error ? 'refused' : 'delivered']++;
        if (!error) return isIntact(received[0]!, f);
        expect([error instanceof RelwayError, received]).toEqual([true, []]);
        expect(error).toMatchObject({ code: 'INVALID_FORM', faults: [{ field: 'f' }] });
        return true;
      }),
      { seed: 9, numRuns: 200 },
    );
    expect(Math.min(counts.delivered, counts.refused), stringifyJson(counts)).toBeGreaterThan(20);
  });
});
