import type { Reply } from '../http/exchange.js';
import { namesLogin } from '../http/redirect.js';
import { essenceOf, isHtmlType } from '../support/http-syntax.js';
import { decodeText } from '../support/text.js';

const PASSWORD_FIELD = /<input\s[^<>]*?\btype\s*=\s*["']?password\b/i;

/** The text of an HTML reply. Undefined for any other media type. */
export function htmlOf({ headers, body }: Reply): string | undefined {
  const type = headers['content-type'];
  return isHtmlType(essenceOf(type)) ? decodeText(body, type) : undefined;
}

export function asksForPassword(html: string): boolean {
  return PASSWORD_FIELD.test(html);
}

/** Whether the page at the end of a redirect is a login page. Its path counts, as a script may draw its fields. */
export function isLoginPage(reply: Reply): boolean {
  const html = htmlOf(reply);
  return html !== undefined && (asksForPassword(html) || namesLogin(reply.url));
}
