// Cookies in the Netscape format, which curl and wget also read and write: one line each, with seven fields between tabs.
import { Cookie, MemoryCookieStore, CookieJar as MemoryJar } from 'tough-cookie';
import type { CookieJar } from '../../index.js';
import { HEADER_VALUE } from '../../support/http-syntax.js';
import { isUtf16, toText } from '../input/files.js';
import { readBytesIfPresent, refuseNewer, withLock, writeOwnerOnly } from '../state-folder.js';

const VERSION = 1;
const HEADER = `# Netscape HTTP Cookie File\n# relway cookies, version ${VERSION}\n`;
const HTTP_ONLY = '#HttpOnly_';
const LINE = /^(\.?)([^\t]+)\t(TRUE|FALSE)\t([^\t]*)\t(TRUE|FALSE)\t(\d*(?:\.\d+)?)\t([^\t]*)(?:\t(.*))?$/i;

/** A jar that keeps its cookies in a file. With `isReadOnly`, new cookies stay in memory. */
export async function openCookieFile(path: string, { isReadOnly }: { isReadOnly: boolean }): Promise<CookieJar> {
  let jar = new MemoryJar(await readStore(path));
  return {
    getCookieString: (url) => jar.getCookieString(url),
    async setCookie(header, url, options) {
      await jar.setCookie(header, url, options);
      if (isReadOnly) return;
      // The file is read again under the lock, so that the cookies of a command that runs alongside are kept.
      await withLock(path, async () => {
        const store = await readStore(path);
        const latest = new MemoryJar(store);
        await latest.setCookie(header, url, options);
        const lines = (await store.getAllCookies()).map(toLine);
        await writeOwnerOnly(path, Buffer.from(HEADER + lines.join(''), 'latin1'));
        jar = latest;
      });
    },
  };
}

/** One character for each byte, as in a header, so that a cookie goes back with the bytes that it came with. */
async function readAsHeaderText(path: string): Promise<string> {
  const bytes = (await readBytesIfPresent(path)) ?? Buffer.alloc(0);
  return (isUtf16(bytes) ? Buffer.from(toText(bytes, path)) : bytes).toString('latin1').replace(/^\xef\xbb\xbf/, '');
}

async function readStore(path: string): Promise<MemoryCookieStore> {
  const text = await readAsHeaderText(path);
  const version = Number(/^# relway cookies, version (\d+)/m.exec(text)?.[1] ?? VERSION);
  refuseNewer(path, { version }, VERSION);
  const store = new MemoryCookieStore();
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const content = line.trimStart();
    if (content === '' || (content.startsWith('#') && !content.startsWith(HTTP_ONLY))) continue;
    const cookie = fromLine(content);
    // The line may hold a secret, so it is not repeated.
    if (!cookie)
      throw new Error(`Line ${index + 1} of ${path} is not a cookie in curl's format: seven fields between tabs.`);
    await store.putCookie(cookie);
  }
  return store;
}

function fromLine(line: string): Cookie | undefined {
  const httpOnly = line.startsWith(HTTP_ONLY);
  const fields = LINE.exec(httpOnly ? line.slice(HTTP_ONLY.length) : line);
  if (!fields || !HEADER_VALUE.test(line)) return undefined;
  const [, , domain = '', coversSubdomains, path, secure, seconds, key, value] = fields.map((field) =>
    field?.replace(/^ +|[ \t]+$/g, ''),
  );
  const isTrue = (field: string | undefined): boolean => field?.toUpperCase() === 'TRUE';
  const expires = new Date(Number(seconds) * 1000);
  return new Cookie({
    key,
    value: value ?? '',
    domain: domain.toLowerCase(),
    path: path || '/',
    hostOnly: !isTrue(coversSubdomains),
    secure: isTrue(secure),
    httpOnly,
    // 0 marks a session cookie. It is kept, as carrying a session from one command to the next is the file's purpose.
    expires: expires.getTime() > 0 ? expires : 'Infinity',
  });
}

/** Empty for a cookie that has expired, or that the format cannot hold. */
function toLine(cookie: Cookie): string {
  const { domain, hostOnly, path, secure, httpOnly, key, value } = cookie;
  const expiresAt = cookie.expiryTime() ?? Infinity;
  if (expiresAt <= Date.now() || `${path}${key}`.includes('\t')) return '';
  const seconds = Number.isSafeInteger(expiresAt) ? Math.ceil(expiresAt / 1000) : 0;
  const flag = (isSet: boolean): string => (isSet ? 'TRUE' : 'FALSE');
  const start = `${httpOnly ? HTTP_ONLY : ''}${hostOnly ? '' : '.'}${domain}`;
  return `${[start, flag(!hostOnly), path, flag(secure), seconds, key, value].join('\t')}\n`;
}
