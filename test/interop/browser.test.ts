import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Browser, Page } from 'playwright-core';
import { type DemoRequest, startDemo } from 'relway/demo';
import { build, type InlineConfig, type Rollup } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { hal, links, type Routes, serve } from '../support/server.js';
import { startChromium } from './servers/chromium.js';

type Files = Rollup.RollupOutput['output'];

const example = join(import.meta.dirname, '../../examples/browser');
const TYPES: Record<string, string> = { html: 'text/html', js: 'text/javascript', css: 'text/css' };
const SLOW = { timeout: 20_000 };

let browser: Browser;
beforeAll(async () => {
  browser = await startChromium();
});
afterAll(() => browser.close());

async function bundle(options: InlineConfig['build'] = {}): Promise<Files> {
  const built = await build({ root: example, logLevel: 'error', build: { write: false, ...options } });
  return ([built].flat()[0] as Rollup.RollupOutput).output;
}

const contentOf = (file: Files[number]) => (file.type === 'chunk' ? file.code : file.source);

async function openPage(routes: Routes, path: string): Promise<Page> {
  const site = await serve(routes);
  const page = await browser.newPage();
  const errors: Error[] = [];
  page.on('pageerror', (error) => errors.push(error));
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  await page.goto(site.url + path);
  return page;
}

async function startWatchedDemo() {
  const requests: DemoRequest[] = [];
  const demo = await startDemo({ onRequest: (request) => requests.push(request) });
  onTestFinished(() => demo.close());
  return { demo, requests };
}

describe('the example', () => {
  let files: Files;
  beforeAll(async () => {
    files = await bundle();
  });

  function openExample(api: string): Promise<Page> {
    const routes = files.map((file) => {
      const headers = { 'content-type': TYPES[file.fileName.split('.').at(-1)!]! };
      return [`/${file.fileName}`, { headers, body: contentOf(file) }];
    });
    return openPage(Object.fromEntries(routes), `index.html?api=${api}`);
  }

  async function ask(page: Page, question: string, choices: string): Promise<void> {
    await page.getByLabel('Question').fill(question);
    await page.getByLabel('Choices').fill(choices);
    await page.getByRole('button', { name: 'Ask a question' }).click();
  }

  async function askAndVote(page: Page): Promise<void> {
    await ask(page, '<b>Tabs</b> & é?', 'yes\nno');
    await page.getByRole('listitem').filter({ hasText: 'yes: 0' }).getByRole('button').click();
    await expect.poll(() => page.locator('li span').allTextContents(), SLOW).toEqual(['yes: 1', 'no: 0']);
    expect(await page.locator('h2').textContent()).toBe('<b>Tabs</b> & é?');
  }

  test('gets the fetch transport, and nothing of Node', () => {
    const modules = files.flatMap((file) => (file.type === 'chunk' ? file.moduleIds : [])).join('\n');
    expect(modules).toContain('dist/browser.js');
    expect(modules).not.toMatch(/undici|browser-external|node:/);
  });

  // The target is 60 kB, and docs/reference/browser.md says why it is missed. This limit keeps the size from growing unseen.
  test('downloads at most 96 kB gzipped', async ({ annotate }) => {
    const { demo } = await startWatchedDemo();
    const page = await openExample(demo.url);
    await askAndVote(page);
    const loaded: string[] = await page.evaluate('performance.getEntries().map(({ name }) => name)');
    const downloads = files.filter(({ fileName }) => loaded.some((url) => url.includes(`/${fileName}`)));
    expect(downloads).toContain(files.find((file) => file.type === 'chunk' && file.isEntry));
    const size = downloads.reduce((sum, file) => sum + gzipSync(contentOf(file)).length, 0);
    await annotate(`${size} bytes gzipped`);
    expect(size).toBeLessThanOrEqual(96_000);
  });

  test("renders the server's actions as forms, and submits them to another origin", async () => {
    const { demo } = await startWatchedDemo();
    await askAndVote(await openExample(demo.url));
    expect((await demo.polls()).at(-1)).toMatchObject({
      question: '<b>Tabs</b> & é?',
      choices: [{ votes: 1 }, { votes: 0 }],
    });
  });

  test('works unchanged after every change that the server can make', async () => {
    const { demo } = await startWatchedDemo();
    while (demo.evolve());
    const page = await openExample(demo.url);
    await page.getByLabel('category').selectOption('life');
    await askAndVote(page);
    expect((await demo.polls()).at(-1)).toMatchObject({ category: 'life' });
  });

  test('shows why the server refused, and keeps what was typed', async () => {
    const { demo } = await startWatchedDemo();
    const page = await openExample(demo.url);
    await ask(page, 'Tabs?', 'yes\nyes');
    await expect.poll(() => page.locator('#ask [role=alert]').textContent(), SLOW).toContain('must not repeat');
    expect(await page.getByLabel('Question').inputValue()).toBe('Tabs?');
  });
});

describe('what differs in a browser', () => {
  const OPEN = { 'access-control-allow-origin': '*', 'access-control-allow-headers': '*' };
  let library: string;
  beforeAll(async () => {
    const entry = join(import.meta.dirname, '../../dist/browser.js');
    library = (await bundle({ lib: { entry, name: 'relway', formats: ['iife'] } }))[0].code;
  });

  /** Runs the body of an async function in a page that has `relway`. An error gives its code. */
  async function inPage(code: string, routes: Routes = {}): Promise<unknown> {
    const page = await openPage({ '/': { headers: { 'content-type': 'text/html' }, body: '' }, ...routes }, '');
    await page.addScriptTag({ content: library });
    return page.evaluate(`(async () => { ${code} })().catch((error) => error.code ?? error.message)`);
  }

  test('the root may be relative to the page', async () => {
    const code = "return (await relway.createClient('/api').root()).data";
    expect(await inPage(code, { '/api': hal({ name: 'near' }) })).toEqual({ name: 'near' });
  });

  test('`update` keeps the other fields, and sends the ETag', async () => {
    const routes: Routes = {
      'GET /book': hal({ title: 'Emma', year: 1851 }, { etag: '"1"' }),
      'PUT /book': ({ body, headers }) => (headers['if-match'] === '"1"' ? hal(body) : { status: 428 }),
    };
    const code = "return (await relway.createClient('/book').root().update({ year: 1815 })).data";
    expect(await inPage(code, routes)).toEqual({ title: 'Emma', year: 1815 });
  });

  test('`relway/formats` works', async () => {
    const entry = join(import.meta.dirname, '../../dist/formats/index.js');
    const formats = (await bundle({ lib: { entry, name: 'formats', formats: ['iife'] } }))[0].code;
    const code = `${formats};
      return (await relway.createClient('/site', { formats: formats.allFormats }).follow('next')).data`;
    const site = { headers: { 'content-type': 'text/html' }, body: '<a rel="next" href="/next">Next</a>' };
    expect(await inPage(code, { '/site': site, '/next': hal({ page: 2 }) })).toEqual({ page: 2 });
  });

  test('a server without CORS gives NETWORK_ERROR', async () => {
    const api = await serve({ '/': hal({}) });
    expect(await inPage(`await relway.createClient('${api.url}', { retry: false }).root()`)).toBe('NETWORK_ERROR');
  });

  test('a plain read needs no preflight', async () => {
    const api = await serve({ '/': hal({}, OPEN) });
    await inPage(`await relway.createClient('${api.url}').root()`);
    expect(api.log()).toEqual(['GET /']);
  });

  test('the Link header counts only when it is exposed', async () => {
    const headers = { ...OPEN, link: '</2>; rel=next' };
    const api = await serve({
      '/hidden': hal({}, headers),
      '/exposed': hal({}, { ...headers, 'access-control-expose-headers': 'Link' }),
    });
    const code = `const api = relway.createClient('${api.url}');
      return [(await api.go('hidden')).has('next'), (await api.go('exposed')).has('next')]`;
    expect(await inPage(code)).toEqual([false, true]);
  });

  test('the browser follows redirects, and links resolve against where it ended', async () => {
    const api = await serve({
      '/': { status: 307, headers: { ...OPEN, location: '/v2/' } },
      '/v2/': links({ kid: 'kid' }, OPEN),
      '/v2/kid': hal({}, OPEN),
    });
    const code = `return (await relway.createClient('${api.url}').follow('kid')).url`;
    expect(await inPage(code)).toBe(`${api.origin}/v2/kid`);
  });

  test('the browser turns a POST that gets 301 into a GET, and keeps one that gets 308', async () => {
    const moved = (status: number) => ({ status, headers: { ...OPEN, location: `/after-${status}` } });
    const api = await serve({ '/301': moved(301), '/308': moved(308), '*': hal({}, OPEN) });
    await inPage(`const api = relway.createClient('${api.url}');
      for (const path of ['301', '308']) await api.go(path).send({ method: 'POST' })`);
    expect(api.log().filter((line) => line.includes('after'))).toEqual(['GET /after-301', 'POST /after-308']);
  });

  test('a write to a server that is down has an unknown outcome', async () => {
    const api = await serve({});
    await api.close();
    const code = `return relway.createClient('${api.url}').root().send({ method: 'POST' }).catch((error) => error.outcome)`;
    expect(await inPage(code)).toBe('unknown');
  });

  test('a redirect to another origin loses Authorization, and keeps a header that is no secret', async () => {
    const other = await serve({ '/': hal({}, OPEN) });
    const code = `await relway.createClient('/api', { auth: relway.bearer('abc'), headers: { 'x-tenant': '7' } }).root()`;
    await inPage(code, { '/api': { status: 307, headers: { location: other.url } } });
    const { headers } = other.received.find(({ method }) => method === 'GET')!;
    expect([headers.authorization, headers['x-tenant']]).toEqual([undefined, '7']);
  });

  test('a redirect is refused rather than followed with an API key, unless the fetch option follows it', async () => {
    const other = await serve({ '/': hal({}, OPEN) });
    const routes = { '/api': { status: 307, headers: { location: other.url } } };
    const read = (more: string) =>
      `return (await relway.createClient('/api', { auth: relway.apiKey('x-shop', 'abc'), ${more} }).root()).status`;
    expect(await inPage(read(''), routes)).toBe('INVALID_LINK');
    expect(other.log()).toEqual([]);
    expect(await inPage(read("fetch: (url, init) => fetch(url, { ...init, redirect: 'follow' })"), routes)).toBe(200);
  });

  test('relway keeps what is fresh, and the browser revalidates the rest', async () => {
    const { demo, requests } = await startWatchedDemo();
    const code = `const questions = relway.createClient('${demo.url}').follow('questions');
      return [(await questions).data.total, (await questions).data.total]`;
    expect(await inPage(code)).toEqual([12, 12]);
    expect(requests.filter(({ method }) => method === 'GET').map(({ status }) => status)).toEqual([200, 200, 304]);
  });

  test('a store on localStorage serves another client', async () => {
    const { demo } = await startWatchedDemo();
    const code = `const store = {
        get: (key) => localStorage.getItem(key),
        set: (key, value) => localStorage.setItem(key, value),
        delete: (key) => localStorage.removeItem(key),
      };
      const read = async () => (await relway.createClient('${demo.url}', { cache: { store } }).root()).fromCache;
      return [await read(), await read()]`;
    expect(await inPage(code)).toEqual([false, true]);
  });
});
