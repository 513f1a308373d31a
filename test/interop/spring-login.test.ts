import { type Client, createClient, type Resource } from 'relway';
import { CookieJar } from 'tough-cookie';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { Server } from './servers/process.js';
import { SPRING_USER, startSpring } from './servers/spring.js';

const FORM = 'application/x-www-form-urlencoded';

/** A session of its own on plain fetch, to see and change the server's state without relway. */
function browser(root: string, jar = new CookieJar()) {
  async function request(path: string, form?: Record<string, string>) {
    const response = await fetch(root + path, {
      ...(form && { method: 'POST', body: new URLSearchParams(form) }),
      headers: { cookie: await jar.getCookieString(root) },
      redirect: 'manual',
    });
    for (const cookie of response.headers.getSetCookie()) await jar.setCookie(cookie, root);
    return response;
  }
  const csrfToken = async () => /name="_csrf"[^>]*value="([^"]+)"/.exec(await (await request('login')).text())![1]!;
  return {
    csrfToken,
    logIn: async () => request('login', { ...SPRING_USER, _csrf: await csrfToken() }),
    logOut: async () => request('logout', { _csrf: await csrfToken() }),
    async books(): Promise<{ title: string; pages: number }[]> {
      const page: any = await (await request('books?size=100')).json();
      return page._embedded.books.map(({ title, pages }: any) => ({ title, pages }));
    },
  };
}

const find = (api: Client, title: string) =>
  api
    .follow('books', { params: { size: 100 } })
    .follow('books', { where: { title } })
    .follow('book');

describe.each(['csrf-cookie', 'csrf-session'] as const)('Spring Security with %s', (login) => {
  let spring: Server;
  let observer: ReturnType<typeof browser>;
  beforeAll(async () => {
    spring = await startSpring({ login });
    observer = browser(spring.url);
    await observer.logIn();
  });
  afterAll(() => spring?.close());

  describe.each([
    ['undici', {}],
    ['fetch', { fetch }],
  ])('through %s', (transport, options) => {
    /** Logs in with relway. A token that is kept in the session is only in the HTML, so the caller has to pass it. */
    async function logIn(password = SPRING_USER.password) {
      const jar = new CookieJar();
      const csrf = async (): Promise<Record<string, string>> =>
        login === 'csrf-session' ? { 'x-csrf-token': await browser(spring.url, jar).csrfToken() } : {};
      const page = await createClient(`${spring.url}login`, { ...options, cookies: jar }).root();
      await page.send({ method: 'POST', type: FORM, body: { ...SPRING_USER, password }, headers: await csrf() });
      const api = createClient(spring.url, { ...options, cookies: jar, headers: await csrf() });
      // Ending the session from a copy of the jar leaves the client with its dead cookie, as a timeout does.
      return { api, expire: async () => browser(spring.url, await jar.clone()).logOut() };
    }

    test('logs in, and then creates, updates and deletes', async () => {
      const { api } = await logIn();
      const title = `Through ${transport}`;
      const book = await api.follow('books').submit('default', { title, pages: 10 });
      await book.update({ pages: 11 });
      expect(await observer.books()).toContainEqual({ title, pages: 11 });
      await book.submit('delete');
      expect(await observer.books()).toHaveLength(12);
    });

    test('a wrong password is an error', async () => {
      await expect(logIn('wrong')).rejects.toThrow(`${spring.url}login?error`);
    });

    test.each<[string, (books: Resource, book: Resource) => Promise<unknown>]>([
      ['POST', (books) => books.submit('default', { title: 'Lost' })],
      ['PUT', (_, book) => book.submit('default', { title: 'Lost' })],
      ['PATCH', (_, book) => book.submit('update', { pages: 1 })],
      ['DELETE', (_, book) => book.submit('delete')],
      ['update', (_, book) => book.update({ pages: 1 })],
    ])('%s with an expired session is an error that names the login page', async (_, write) => {
      const { api, expire } = await logIn();
      const [books, book, before] = await Promise.all([api.follow('books'), find(api, 'Emma'), observer.books()]);
      await expire();
      await expect(write(books, book)).rejects.toMatchObject({
        message: expect.stringContaining(`${spring.url}login`),
        outcome: 'unknown',
      });
      expect(await observer.books()).toEqual(before);
    });
  });

  test('a client without the session gets nothing of the API', async () => {
    await expect(createClient(spring.url, { cookies: true }).follow('books')).rejects.toThrow(`${spring.url}login`);
  });

  if (login === 'csrf-cookie') {
    test('cookies: true keeps the session from the bounce to the last write', async () => {
      const api = createClient(spring.url, { cookies: true });
      const page = await api.root();
      expect(page.url).toBe(`${spring.url}login`);
      await page.send({ method: 'POST', type: FORM, body: SPRING_USER });
      await find(api, 'Nana').update({ pages: 500 });
      expect(await observer.books()).toContainEqual({ title: 'Nana', pages: 500 });
    });
  }
});
