import type { Exchange, Reply } from '../../http/exchange.js';
import { namesLogin } from '../../http/redirect.js';
import { RelwayError } from '../../model/errors.js';
import { Warning } from '../../model/warning.js';
import { essenceOf } from '../../support/http-syntax.js';
import type { Call } from '../call.js';
import { asksForPassword, htmlOf, isLoginPage } from '../login-page.js';
import { tolerantDocumentOf } from '../request.js';

const WHOLE_PAGE = /<(?:!doctype\s+html|html[\s>])/i;

/**
 * Judges where a write ended up. A server that wants a login often redirects to its login page, which answers 200.
 * That is an error. An answer that may or may not mean success gives a warning.
 */
export function judgeLanding(call: Call, write: Exchange, reply: Reply): Warning[] {
  // A 301, 307 or 308 takes the write itself along, so only the URL shows that it was sent on to a login page.
  const wasSentToLogin = reply.url !== write.url && reply.status < 300 && !namesLogin(write.url) && isLoginPage(reply);
  const doubt = reply.redirectedWrite || wasSentToLogin ? judgeRedirect(call, write, reply) : judgeAnswer(call, reply);
  if (!doubt) return [];
  return [new Warning('UNCERTAIN_WRITE', `${write.method} ${write.url} ${doubt}, so it may not have been applied.`)];
}

/** What is doubtful about a success that the write's own target gave. */
function judgeAnswer(call: Call, reply: Reply): string | undefined {
  const { status, headers } = reply;
  if (status >= 300) return undefined;
  // RFC 4918 §13: the statuses that count are in the body.
  if (status === 207) return 'was answered with 207, which has a status for each part';
  if (essenceOf(headers['content-type']) === 'application/problem+json') {
    return `was answered with ${status} and a problem document`;
  }
  const html = htmlOf(reply);
  if (html === undefined) return undefined;
  if (asksForPassword(html)) return 'was answered with a login page';
  // A single-page app's server, or a captive portal, gives its page to any request. A short "OK" is no such page.
  const isStrayPage = status === 200 && WHOLE_PAGE.test(html) && !isReadable(call, reply);
  return isStrayPage ? 'was answered with an HTML page' : undefined;
}

/** What is doubtful about the end of a redirect. */
function judgeRedirect(call: Call, { method, url }: Exchange, reply: Reply): string | undefined {
  const { redirectedWrite, status, headers } = reply;
  const isLogin = isLoginPage(reply);
  if (status >= 400) {
    if (isLogin || namesLogin(reply.url)) call.ledger?.overrule('unknown');
    return undefined;
  }
  // A client that reads HTML can go on from a login page, and may have meant to end up there.
  if (isLogin && !isReadable(call, reply)) {
    // A write that ends the session, such as a change of password, leads here too.
    call.ledger?.overrule('unknown');
    const message = `${method} ${url} was redirected to the login page ${reply.url}, so it was probably not applied.`;
    const advice = 'The session has ended, or the client has no credentials.';
    throw new RelwayError('UNSUPPORTED_MEDIA_TYPE', `${message} ${advice}`, {
      url: reply.url,
      status,
      mediaType: essenceOf(headers['content-type']),
      remedy: 'auth',
    });
  }
  if (isLogin || namesLogin(reply.url)) return `was redirected to the login page ${reply.url}`;
  if (htmlOf(reply) !== undefined && !isReadable(call, reply)) return `was redirected to the HTML page ${reply.url}`;
  // After a POST, a 302 usually means what a 303 does. After another method, nothing says so.
  return redirectedWrite?.status === 302 && method !== 'POST' ? `was redirected to ${reply.url}` : undefined;
}

function isReadable({ session }: Call, reply: Reply): boolean {
  return !tolerantDocumentOf(session, reply).source.isOpaque;
}
