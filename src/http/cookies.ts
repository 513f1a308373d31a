import { invalidOption } from '../model/errors.js';
import { Warning } from '../model/warning.js';
import { HEADER_VALUE, isSafeMethod } from '../support/http-syntax.js';
import { messageOf } from '../support/printable.js';
import { before, originOf } from '../support/url.js';
import type { Exchange, Layer } from './exchange.js';
import type { Telemetry } from './telemetry.js';

/** The part of tough-cookie's `CookieJar` that relway calls. */
export interface CookieJar {
  /** The `Cookie` header for a URL, or the empty string. */
  getCookieString(url: string): string | Promise<string>;
  /** Takes one `Set-Cookie` header. With `ignoreError`, a cookie that RFC 6265 refuses is dropped. */
  setCookie(header: string, url: string, options: { ignoreError: boolean }): unknown;
}

export interface CookieLayers {
  /** Sets `Cookie`. It runs above the cache, so that each session has its own entries. */
  attach: Layer;
  /** Takes `Set-Cookie`. It runs for each attempt, so that no cached reply sets a cookie and no retried one is missed. */
  collect: Layer;
  /** The jar's `Cookie` header for a URL. */
  peek(url: string): Promise<string>;
}

/** Cookies for trusted origins alone: a jar ignores ports and shares a domain's cookies among its hosts (RFC 6265 §8.5). */
export function cookies(openJar: () => CookieJar | Promise<CookieJar>, telemetry: Telemetry): CookieLayers {
  let jar: CookieJar | undefined;
  let opening: CookieJar | Promise<CookieJar> | undefined;

  async function readCookies(url: string): Promise<string> {
    try {
      opening ??= openJar();
      jar ??= await opening;
      return await jar.getCookieString(url);
    } catch (cause) {
      throw invalidOption('cookies', `could not be read: ${messageOf(cause)}`, cause);
    }
  }

  async function storeCookies(headers: readonly string[], url: string): Promise<void> {
    for (const header of headers) {
      telemetry.secrets.addHeaders({ cookie: before(';', header) });
      try {
        await jar?.setCookie(header, url, { ignoreError: true });
      } catch (error) {
        telemetry.warn(new Warning('STORE_FAILED', `The cookie jar failed: ${messageOf(error)}`));
      }
    }
  }

  return {
    peek: readCookies,
    attach: (next) => async (exchange) => {
      // If a call sets `Cookie` itself, the jar neither adds to it nor takes the reply's cookies.
      if (!exchange.trusted || exchange.headers.cookie !== undefined) return next(exchange);
      const cookie = await exchange.cancellation.race(readCookies(exchange.url));
      if (!HEADER_VALUE.test(cookie)) throw invalidOption('cookies', 'holds a cookie that is not Latin-1 text');
      const added = cookie ? { cookie, ...csrfHeaders(exchange, cookie) } : {};
      telemetry.secrets.addHeaders(added);
      return next({ ...exchange, usesCookieJar: true, headers: { ...added, ...exchange.headers } });
    },
    collect: (next) => async (exchange) => {
      const reply = await next(exchange);
      if (exchange.usesCookieJar && reply.setCookies?.length)
        await exchange.cancellation.race(storeCookies(reply.setCookies, exchange.url));
      return reply;
    },
  };
}

/** The headers by which a write shows that its sender can read the server's CSRF cookie. */
function csrfHeaders({ method, url }: Exchange, cookie: string): Record<string, string> {
  if (isSafeMethod(method)) return {};
  const [xsrf, django] = [cookieValue(cookie, 'XSRF-TOKEN'), cookieValue(cookie, 'csrftoken')];
  return {
    ...(xsrf && { 'x-xsrf-token': xsrf }),
    // Over https, Django also refuses a write that has neither `Origin` nor `Referer`.
    ...(django && { 'x-csrftoken': django, referer: `${originOf(url)}/` }),
  };
}

/** Percent-decoded, as Laravel encodes the cookie and expects the plain value in the header. */
function cookieValue(cookie: string, name: string): string | undefined {
  const pair = cookie.split(/;\s*/).find((one) => one.startsWith(`${name}=`));
  const value = pair?.slice(name.length + 1).replace(/^"(.*)"$/, '$1');
  return value?.replace(/%([2-7][\da-f])/gi, (encoded, hex: string) =>
    hex.toLowerCase() === '7f' ? encoded : String.fromCharCode(Number.parseInt(hex, 16)),
  );
}
