import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { expectFailure, newUser, PROJECT } from '../cli/support.js';
import { hal, serve } from '../support/server.js';
import { startCommand } from './support.js';

const hasSignals = process.platform !== 'win32';

test('the page is at most 100 kB gzipped, and all of it is served', async () => {
  const { url } = await startCommand(['demo', '--ui', '--no-open']);
  const names = readdirSync(join(PROJECT, 'dist/ui/page'));
  expect(names).toContain('main.js');
  let size = 0;
  for (const name of names) {
    const response = await fetch(url + name);
    expect(response.status).toBe(200);
    size += gzipSync(await response.arrayBuffer()).length;
  }
  expect(size).toBeLessThanOrEqual(100_000);
});

test('it serves a saved API on the port that is asked for, and each run has a token of its own', async () => {
  const api = await serve({ '/': hal({}) });
  const user = newUser();
  await user.relway(['config', 'add', 'shop', api.url]);
  const first = await startCommand(['ui', '@shop', '--no-open'], {}, user);
  expect(first.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\da-f]{32}\/$/);
  const { port, origin } = new URL(first.url);
  expectFailure(await user.relway(['ui', api.url, '--no-open', '--port', port]), 1, `port ${port}: it is in use`);
  first.child.kill();
  expect((await first.ended).out).toBe(`${first.url}\n`);

  const second = await startCommand(['ui', '@shop', '--no-open', '--port', port], {}, user);
  expect(new URL(second.url).origin).toBe(origin);
  expect((await fetch(first.url)).status).toBe(403);
  expect((await fetch(second.url)).status).toBe(200);
});

test.runIf(hasSignals)('the browser gets the token from a private file, which is gone after Ctrl-C', async () => {
  const user = newUser();
  writeFileSync(user.path('browser'), '#!/bin/sh\necho "$@" > "$HOME/opened"\n', { mode: 0o755 });
  const { url, child, ended } = await startCommand(['demo', '--ui'], { BROWSER: user.path('browser') }, user);
  const file = await vi.waitFor(() => fileURLToPath(user.read('opened').trim()), { timeout: 20_000 });
  expect(readFileSync(file, 'utf8')).toContain(`url=${url}`);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  child.kill('SIGINT');
  expect((await ended).code).toBe(130);
  expect(existsSync(file)).toBe(false);
});

test('wrong arguments are refused before anything is served', async () => {
  const { relway } = newUser();
  expectFailure(await relway(['ui', '@nothing', '--no-open']), 2, 'nothing');
  expectFailure(await relway(['demo', '--read-only']), 2, '--read-only needs --ui');
});
