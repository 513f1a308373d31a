import type { Exchange, Reply } from '../../http/exchange.js';
import { namesLogin } from '../../http/redirect.js';
import { RelwayError } from '../../model/errors.js';
import { Warning } from '../../model/warning.js';
import { essenceOf } from '../../support/http-syntax.js';
import { decodeText } from '../../support/text.js';
import type { Call } from '../call.js';
import { tolerantDocumentOf } from '../request.js';

const PASSWORD_FIELD = /<input\s[^<>]*?\btype\s*=\s*["']?password\b/i;

/**
 * Judges where a write ended up. A server that wants a login often redirects to its login page, which answers 200.
 * That is an error. A page that may or may not mean success gives a warning.
 */
export function judgeLanding({ session, ledger }: Call, { method, url }: Exchange, reply: Reply): Warning[] {
  const { redirectedWrite, status, headers } = reply;
  const mediaType = essenceOf(headers['content-type']);
  const isHtml = mediaType === 'text/html' || mediaType === 'application/xhtml+xml';
  if (!redirectedWrite && !isHtml) return [];
  const asksForPassword = isHtml && PASSWORD_FIELD.test(decodeText(reply.body, headers['content-type']));
  const doubt = (what: string): Warning[] => [
    new Warning('UNCERTAIN_WRITE', `${method} ${url} ${what}, so it may not have been applied.`),
  ];
  if (!redirectedWrite) return asksForPassword && status < 300 ? doubt('was answered with a login page') : [];

  const isLogin = asksForPassword || (isHtml && namesLogin(reply.url));
  if (status >= 400) {
    if (isLogin || namesLogin(reply.url)) ledger?.overrule('unknown');
    return [];
  }
  // A client that reads HTML can go on from a login page, and may have meant to end up there.
  const isReadable = !tolerantDocumentOf(session, reply).source.isOpaque;
  if (isLogin && !isReadable) {
    // A write that ends the session, such as a change of password, leads here too.
    ledger?.overrule('unknown');
    const message = `${method} ${url} was redirected to the login page ${reply.url}, so it was probably not applied.`;
    const advice = 'The session has ended, or the client has no credentials.';
    throw new RelwayError('UNSUPPORTED_MEDIA_TYPE', `${message} ${advice}`, {
      url: reply.url,
      status,
      mediaType,
      remedy: 'auth',
    });
  }
  if (isLogin || namesLogin(reply.url)) return doubt(`was redirected to the login page ${reply.url}`);
  if (isHtml && !isReadable) return doubt(`was redirected to the HTML page ${reply.url}`);
  // After a POST, a 302 usually means what a 303 does. After another method, nothing says so.
  return redirectedWrite.status === 302 && method !== 'POST' ? doubt(`was redirected to ${reply.url}`) : [];
}
