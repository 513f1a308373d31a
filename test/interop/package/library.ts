import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { halForms, links, reset, serve, typed } from '../../support/server.js';

const RESULT = {
  listed: ['Dune 1965', 'Emma 1815'],
  invalid: 'INVALID_FORM',
  missing: 'NotFoundError',
  cutShort: 'NETWORK_ERROR',
  lostReply: 'unknown',
};

/** The server for consumer/steps.cjs. `expectJobDone` takes the JSON that the job printed. */
export async function startLibrary() {
  let emma = {};
  const properties = [
    { name: 'title', required: true },
    { name: 'year', type: 'number' },
  ];
  const book = (status: number) =>
    halForms(
      { ...emma, _links: { self: { href: '/emma' } }, _templates: { default: { method: 'PUT', properties } } },
      { etag: '"1"', location: '/emma' },
      status,
    );
  const compressed = gzipSync('0123456789'.repeat(1000));
  const server = await serve({
    '/': links({ books: '/books', gone: '/gone', half: '/half', reset: '/reset' }, { 'set-cookie': 'reader=ada' }),
    'GET /books': halForms({
      _links: { self: { href: '/books' }, next: { href: '/books?page=2' } },
      _embedded: { books: [{ title: 'Dune', year: 1965 }] },
      _templates: { create: { method: 'POST', properties } },
    }),
    'GET /books?page=2': () => halForms({ _embedded: { books: [emma] } }),
    'POST /books': ({ body }) => {
      emma = JSON.parse(body);
      return book(201);
    },
    'GET /emma': () => book(200),
    'PUT /emma': ({ body }) => {
      emma = JSON.parse(body);
      return book(200);
    },
    '/half': typed('text/plain')(compressed.subarray(0, -12), { 'content-encoding': 'gzip' }),
    '/reset': reset,
  });

  function expectJobDone(output: string): void {
    expect(JSON.parse(output)).toEqual(RESULT);
    // Deno's own `fetch` would send the write whose reply was lost a second time.
    expect(server.log().filter((line) => !line.startsWith('GET'))).toEqual(['POST /books', 'PUT /emma', 'POST /reset']);
    const update = server.received.find(({ method }) => method === 'PUT');
    expect(update?.headers).toMatchObject({ 'if-match': '"1"', cookie: 'reader=ada' });
  }
  return { url: server.url, expectJobDone };
}
