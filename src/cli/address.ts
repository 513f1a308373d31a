import { parseUrl } from '../support/url.js';
import { UsageError } from './errors.js';

const SCHEME = /^[a-z][a-z\d+.-]*:\/\//i;
const LOCAL_NAME = /^[^.[]+$|\.(?:localhost|local|internal|test)$/;
const LOCAL_ADDRESS = /^(?:(?:0|10|127)\.\d+|192\.168|172\.(?:1[6-9]|2\d|3[01]))\.\d+\.\d+$|^\[::1?\]$/;

/** Whether text begins with a scheme, such as `https://`. */
export const hasScheme = (text: string): boolean => SCHEME.test(text);

/** Whether a host is this machine, or is on a private network. */
export const isLocalHost = (host: string): boolean => LOCAL_NAME.test(host) || LOCAL_ADDRESS.test(host);

/** The URL that a user means. With no scheme it is https, or http for a local host. `:3000` is on localhost. */
export function toUrl(typed: string): string {
  const text = typed.trim();
  const url = parseUrl(hasScheme(text) ? text : withScheme(text.replace(/^(?=:\d)/, 'localhost')));
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url.href;
  throw new UsageError(`"${text.replace(/:[^/:]*@/, ':…@')}" is not an http or https URL.`);
}

function withScheme(text: string): string {
  const url = /^(?:[./\\]|$)/.test(text) ? undefined : parseUrl(`https://${text}`);
  if (!url) return '';
  const isLocal = isLocalHost(url.hostname);
  return url.port === '80' || (isLocal && !/^[^/]*:443(?:\/|$)/.test(text)) ? `http://${text}` : url.href;
}
