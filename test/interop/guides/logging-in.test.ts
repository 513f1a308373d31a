import { createServer } from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import type { Env } from '../../cli/support.js';
import { blocksOf, newReader } from '../../manual/reader.js';
import { startChromium } from '../servers/chromium.js';
import { listen } from '../servers/listen.js';
import { CLIENT, startOidc } from '../servers/oidc.js';
import { SPRING_USER, startSpring } from '../servers/spring.js';

const PAGE = 'docs/guides/logging-in.md';

/** oidc-provider, and an API that takes its tokens and names the caller. */
async function startShop(tokenSeconds = 600) {
  // The provider warns and informs that its keys, storage and pages are for development.
  for (const level of ['warn', 'info'] as const) vi.spyOn(console, level).mockImplementation(() => {});
  const oidc = await startOidc(tokenSeconds);
  const api = await listen(
    createServer(async ({ headers }, response) => {
      const found = await oidc.findToken(headers.authorization?.replace('Bearer ', '') ?? '');
      response.writeHead(found ? 200 : 401, { 'content-type': 'application/hal+json' });
      response.end(JSON.stringify({ caller: found?.accountId ?? found?.clientId }));
    }),
  );
  onTestFinished(async () => void (await Promise.all([oidc.close(), api.close()])));
  return { oidc, addresses: { 'https://shop.example/': api.url, 'https://id.example': oidc.url.slice(0, -1) } };
}

function blocksIn(section: string, addresses: Record<string, string>) {
  const blocks = blocksOf(PAGE, addresses).filter((block) => block.section === section);
  expect(blocks.length).toBeGreaterThan(0);
  return blocks;
}

async function followSection(section: string, addresses: Record<string, string>, env: Env) {
  const reader = newReader({ env });
  for (const block of blocksIn(section, addresses)) await reader.follow(block);
  return reader;
}

test('a token', async () => {
  const { oidc, addresses } = await startShop();
  const credentials = btoa(`${CLIENT.clientId}:${encodeURIComponent(CLIENT.clientSecret)}`);
  const response = await fetch(oidc.tokenUrl, {
    method: 'POST',
    headers: { authorization: `Basic ${credentials}` },
    body: new URLSearchParams({ grant_type: 'client_credentials' }),
  });
  await followSection('A token', addresses, { RELWAY_TOKEN: ((await response.json()) as any).access_token });
});

test('OAuth 2 at the terminal', async () => {
  const { oidc, addresses } = await startShop();
  const browser = await startChromium();
  onTestFinished(() => browser.close());
  // `true` stands in for the program that opens a URL. The test opens the one that is printed.
  const reader = newReader({ env: { BROWSER: 'true' } });

  for (const block of blocksIn('OAuth 2 at the terminal', addresses)) {
    await reader.type(block, async ({ child, printed }) => {
      if (!child.spawnargs.includes('login')) return;
      const page = await browser.newPage();
      await page.goto(await vi.waitUntil(() => /http:\S+code_challenge\S+/.exec(printed())?.[0], 30_000));
      await page.fill('[name=login]', 'ann');
      await page.fill('[name=password]', 'any');
      await page.getByRole('button', { name: 'Sign-in' }).click();
      await page.getByRole('button', { name: 'Continue' }).click();
    });
  }
  expect(oidc.grants).toEqual(['authorization_code']);
  expect(await oidc.findToken(oidc.issued[0]!)).toBeUndefined();
});

test("a service's own account", async () => {
  const { oidc, addresses } = await startShop();
  await followSection("A service's own account", addresses, { CLIENT_SECRET: CLIENT.clientSecret });
  expect(oidc.grants).toEqual(['client_credentials']);
});

test('a refresh token, which the second run has to find in the store', async () => {
  const { oidc, addresses } = await startShop();
  const env = { CLIENT_SECRET: CLIENT.clientSecret, FIRST_REFRESH_TOKEN: await oidc.logIn('ann') };
  const reader = await followSection('A refresh token', addresses, env);

  await (await oidc.findToken(oidc.issued[0]!)).destroy();
  await reader.follow(blocksIn('A refresh token', addresses).at(-1)!);
  expect(oidc.grants).toEqual(['refresh_token', 'refresh_token']);
});

test('a login form, on Spring Security', { timeout: 180_000 }, async () => {
  const spring = await startSpring({ login: 'csrf-cookie' });
  onTestFinished(spring.close);
  const addresses = { 'https://library.example/': spring.url };
  const reader = await followSection('A login form', addresses, { PASSWORD: SPRING_USER.password });

  const { code, err } = await reader.start('PASSWORD=wrong npx tsx form.ts').ended;
  expect([code, err]).toEqual([1, expect.stringContaining('Error: The name or the password is wrong.')]);
});
