import { type Demo, startDemo } from 'relway/demo';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';

const SIREN = 'application/vnd.siren+json';
const HAL_FORMS = 'application/prs.hal-forms+json';
const HAL = 'application/hal+json';

let demo: Demo;
beforeEach(async () => {
  demo = await startDemo();
});
afterEach(() => demo.close());

const ask = (path: string, init?: RequestInit) => fetch(new URL(path, demo.url), { redirect: 'manual', ...init });
const read = async (path: string, accept = HAL_FORMS): Promise<any> =>
  (await ask(path, { headers: { accept } })).json();
const post = (path: string, body: string, type = 'application/x-www-form-urlencoded') =>
  ask(path, { method: 'POST', headers: { 'content-type': type }, body });

describe('reading', () => {
  test.each([
    ['*/*', SIREN],
    [`${HAL_FORMS}, ${SIREN}`, SIREN],
    [`${SIREN};q=0.5, ${HAL_FORMS}`, HAL_FORMS],
    [`${SIREN};q=0, */*`, HAL_FORMS],
    ['Application/HAL+JSON', HAL],
    ['application/json, */*;q=0.1', 'application/json'],
    ['text/html', 'application/problem+json'],
  ])('Accept: %s gives %s', async (accept, type) => {
    expect((await ask('/', { headers: { accept } })).headers.get('content-type')).toBe(type);
  });

  test('plain HAL has no forms, and offers search as a template', async () => {
    const list = await read('/questions', HAL);
    expect(list._templates).toBeUndefined();
    expect(list._links.search).toMatchObject({ href: '/questions{?q}', templated: true });
  });

  test('a search keeps its text from page to page', async () => {
    const first = await read('/questions?q=OR');
    expect(first).toMatchObject({ total: 9, page: 1, pages: 2 });
    const second = await read(first._links.next.href);
    expect(second._embedded.questions.map((poll: any) => poll.id)).toEqual([6, 8, 11, 12]);
    expect(Object.keys(second._links)).toEqual(['self', 'first', 'prev', 'last']);
  });

  test('the root is fresh for an hour, and a poll is revalidated until a vote changes it', async () => {
    expect((await ask('/')).headers.get('cache-control')).toBe('max-age=3600');
    const { headers } = await ask('/questions/3');
    expect(headers.get('cache-control')).toBe('no-cache');
    const again = { headers: { 'if-none-match': headers.get('etag')! } };
    expect((await ask('/questions/3', again)).status).toBe(304);
    await post('/questions/3/choices/1', '');
    expect((await ask('/questions/3', again)).status).toBe(200);
  });

  test.each([
    ['/questions/99', 404],
    ['/questions/1/choices/0', 404],
    ['/questions?page=4', 404],
    ['/questions?page=two', 400],
    ['/jobs/1', 404],
    ['/%zz', 404],
  ])('%s is a problem with status %i', async (path, status) => {
    expect(await read(path)).toMatchObject({ status, detail: expect.any(String) });
  });
});

describe('writing', () => {
  test('a new poll is stored as it was typed', async () => {
    const created = await post('/questions', 'question=Th%C3%A9+%26+caf%C3%A9%3F&choices=oui&choices=non');
    expect([created.status, created.headers.get('location')]).toEqual([201, '/questions/13']);
    expect((await demo.polls()).at(-1)).toMatchObject({
      question: 'Thé & café?',
      choices: [{ choice: 'oui' }, { choice: 'non' }],
    });
  });

  test('every faulty field is named', async () => {
    expect(await (await post('/questions', 'choices=same&choices=same')).json()).toMatchObject({
      status: 422,
      errors: [
        { pointer: '#/question', detail: 'is required' },
        { pointer: '#/choices', detail: 'must not repeat a value' },
      ],
    });
  });

  test.each([
    ['broken JSON', '{"question', 'application/json', 400],
    ['JSON that is no object', '[]', 'application/json', 400],
    ['a question that is no text', '{"question":{},"choices":["a","b"]}', 'application/json', 422],
    ['another media type', 'question=Why', 'text/plain', 415],
    ['a body over the limit', `"${'x'.repeat(500_000)}"`, 'application/json', 413],
  ])('%s is refused and stores nothing', async (_, body, type, status) => {
    demo.evolve('json');
    expect((await post('/questions', body, type)).status).toBe(status);
    expect(await demo.polls()).toHaveLength(12);
  });

  test('a delete obeys If-Match', async () => {
    const remove = (etag: string) => ask('/questions/1', { method: 'DELETE', headers: { 'if-match': etag } });
    expect((await remove('"stale"')).status).toBe(412);
    expect((await remove((await ask('/questions/1')).headers.get('etag')!)).status).toBe(204);
    expect(await demo.polls()).toHaveLength(11);
  });

  test('a wrong method is told the right ones', async () => {
    const refused = await ask('/questions', { method: 'PATCH' });
    expect([refused.status, refused.headers.get('allow')]).toEqual([405, 'HEAD, GET, POST']);
  });
});

describe('CORS', () => {
  test('a page on another loopback port may write, and read the headers that a client needs', async () => {
    const origin = 'http://localhost:5173';
    const preflight = await ask('/questions/1', {
      method: 'OPTIONS',
      headers: { origin, 'access-control-request-method': 'DELETE', 'access-control-request-headers': 'if-match' },
    });
    expect(Object.fromEntries(preflight.headers)).toMatchObject({
      'access-control-allow-origin': origin,
      'access-control-allow-methods': expect.stringContaining('DELETE'),
      'access-control-allow-headers': 'if-match',
    });
    const missing = await ask('/nowhere', { headers: { origin } });
    expect(missing.headers.get('access-control-expose-headers')).toContain('ETag, Location');
  });

  test.each(['https://polls.example', 'http://localhost.polls.example', 'null'])('%s may not', async (origin) => {
    expect((await ask('/', { headers: { origin } })).headers.has('access-control-allow-origin')).toBe(false);
  });
});

describe('the handle', () => {
  test('evolve applies each change once, in order', () => {
    const { changes } = demo;
    expect(changes.map(() => demo.evolve())).toEqual(changes);
    expect(demo.evolve()).toBeUndefined();
    expect(() => demo.evolve('put')).toThrow('"put" is not one of the changes that are left: none.');
  });

  test('a port that is taken is an error', async () => {
    await expect(startDemo({ port: Number(new URL(demo.url).port) })).rejects.toMatchObject({ code: 'EADDRINUSE' });
  });
});
