import { statSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { proxiesInEnvironment } from '../../src/cli/connection/proxy.js';
import { type Handler, hal, links, serve } from '../support/server.js';
import { expectFailure, newUser, SAVED_AS } from './support.js';

test.each([
  ['127.0.0.0/8', 'http://127.1.2.3/', false],
  ['127.0.0.0/8', 'http://128.0.0.1/', true],
  ['fd00::/8, ::1', 'http://[fd12::1]:8080/', false],
  ['::1', 'http://[::1]/', false],
  ['.Shop.test', 'http://shop.test/', false],
  ['shop.test', 'http://api.shop.test./', false],
  ['shop.test', 'http://workshop.test/', true],
  ['shop.test:8080', 'http://shop.test/', true],
  ['0.1, 10.0.0.0/99', 'http://10.0.0.1/', true],
  ['*', 'http://shop.test/', false],
  ['', 'https://shop.test/', false],
])('with http_proxy and no_proxy=%s, %s is proxied: %s', (exemptions, url, isProxied) => {
  for (const name of Object.keys(process.env).filter((one) => /_proxy$/i.test(one))) vi.stubEnv(name, undefined);
  vi.stubEnv('http_proxy', 'proxy.test:3128').stubEnv('no_proxy', exemptions);
  const proxy = proxiesInEnvironment()?.(new URL(url));
  vi.unstubAllEnvs();
  expect(proxy).toBe(isProxied ? 'http://proxy.test:3128' : undefined);
});

test('--token-command runs again after a 401, and its failure is named without its output', async () => {
  const user = newUser();
  const { url, received } = await serve({
    '/': ({ headers }) => hal({}, {}, headers.authorization === 'Bearer hush-2' ? 200 : 401),
  });
  const script = user.write(
    'token.cjs',
    `const fs = require('fs'), runs = __filename + '.runs';
     fs.appendFileSync(runs, '.');
     console.log('hush-' + fs.statSync(runs).size + '\\r\\nuser: ann');
     process.exitCode = Number(process.argv[2]);`,
  );
  const get = (code: number) =>
    user.relway(['get', url, '-v', '--token-command', `"${process.execPath}" "${script}" ${code}`]);
  const [done, failed] = [await get(0), await get(3)];
  expect([done.code, received.length]).toEqual([0, 2]);
  expectFailure(failed, 1, 'exit code 3');
  expect(done.err + failed.err).not.toContain('hush');
});

describe('--cookies', () => {
  const echo: Handler = ({ headers }) => hal({ cookie: headers.cookie });
  async function start() {
    const user = newUser();
    const { url } = await serve({
      '/in': hal({}, { 'set-cookie': ['sid=hush; HttpOnly', 'theme=dark; Max-Age=600'] }),
      '/out': hal({}, { 'set-cookie': 'sid=; Max-Age=0' }),
      '/': echo,
    });
    const get = (address: string, ...flags: string[]) => user.relway(['get', address, '--json', ...flags]);
    return { user, url, get, file: user.path('jar.txt') };
  }

  test('carries a session from one command to the next, in a file for its owner alone', async () => {
    const { user, url, get, file } = await start();
    await get(`${url}in`, '--cookies', file);
    expect(user.read('jar.txt')).toContain('#HttpOnly_127.0.0.1\tFALSE\t/\tFALSE\t0\tsid\thush\n');
    expect(statSync(file).mode & 0o777).toBe(0o600);
    expect(JSON.parse((await get(url, '--cookies', file)).out).cookie).toBe('sid=hush; theme=dark');
    await get(`${url}out`, '--cookies', file);
    expect(JSON.parse((await get(url, '--cookies', file)).out).cookie).toBe('theme=dark');
  });

  test("keeps a saved API's session until logout", async () => {
    const { user, url, get } = await start();
    await user.relway(['config', 'add', 'shop', url, '--cookies']);
    await get('@shop/in');
    expect((await get('@shop')).out).toContain('sid=hush');
    await user.relway(['logout', '@shop']);
    expect(JSON.parse((await get('@shop')).out)).toEqual({});
  });

  test('sends the bytes that the file holds, before and after it is rewritten', async () => {
    const { user, url, get, file } = await start();
    user.write('jar.txt', '127.0.0.1\tFALSE\t/\tFALSE\t4102444800.5\tcity \t東京à\n');
    await get(`${url}out`, '--cookies', file);
    const { cookie } = JSON.parse((await get(url, '--cookies', file)).out);
    expect(Buffer.from(cookie, 'latin1').toString()).toBe('city=東京à');
  });

  test.each(SAVED_AS)("reads curl's file with %s", async (_, save) => {
    const { user, url, get, file } = await start();
    user.write(
      'jar.txt',
      save(
        '# Netscape HTTP Cookie File\n\n127.0.0.1\tFALSE\t/\tFALSE\t0\ta\t1\n127.0.0.1\tFALSE\t/\tFALSE\t1\told\t2\n',
      ),
    );
    expect(JSON.parse((await get(url, '--cookies', file)).out).cookie).toBe('a=1');
  });

  test.each([
    ['# cookies\nsid=hush\n', /Line 2 of .*jar.txt/],
    ['# relway cookies, version 2\n', /jar.txt has version 2/],
  ])('never overwrites a file that holds %j', async (text, cause) => {
    const { user, url, get, file } = await start();
    user.write('jar.txt', text);
    expectFailure(await get(`${url}in`, '--cookies', file), 1, cause);
    expect(user.read('jar.txt')).toBe(text);
  });
});

test('--rewrite, --link-base and --max-size reach the client', async () => {
  const { relway } = newUser();
  const { url, origin } = await serve({
    '/api': links({ a: 'http://127.0.0.1:1/a', b: '/b' }),
    '/api/a': hal({ at: 'a' }),
    '/api/b': hal({ at: 'b' }),
  });
  const get = (...words: string[]) => relway(['get', `${url}api`, '--json', ...words]);
  expect(JSON.parse((await get('a', '--rewrite', `127.0.0.1:1=${origin}/api`)).out)).toEqual({ at: 'a' });
  expect(JSON.parse((await get('b', '--link-base', 'root')).out)).toEqual({ at: 'b' });
  expectFailure(await get('--max-size', '10'), 1, '--max-size');
});

test.each([
  [['--rate', '0'], 2, '30/m'],
  [['--max-size', 'big'], 2, '500kB'],
  [['--rewrite', 'a'], 2, 'from=to'],
  [['--rewrite', 'a.test=b.test?c'], 2, 'no query'],
  [['--key', 'a.key'], 2, '--cert'],
  [['--cacert', 'none.pem'], 1, 'none.pem'],
  [['--cacert', import.meta.filename], 1, 'no readable certificate'],
  [['--bearer', 'a', '--token-command', 'b'], 2, 'only one'],
] as const)('%j is refused', async (flags, code, cause) => {
  const { url, received } = await serve({});
  expectFailure(await newUser().relway(['get', url, ...flags]), code, cause);
  expect(received).toEqual([]);
});
