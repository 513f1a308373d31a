import { HttpError, RelwayError } from '../../index.js';
import { parseUrl } from '../../support/url.js';
import type { SavedApi } from '../config/saved-api.js';
import type { Login } from './credentials.js';
import type { ProxyFor } from './proxy.js';

/** How the command connects, as far as that can explain an error. */
export interface HintFacts {
  saved: SavedApi | undefined;
  login: Login | undefined;
  proxyFor: ProxyFor | undefined;
  isOffline: boolean;
}

const UNKNOWN_AUTHORITY =
  /SELF_SIGNED|UNABLE_TO_(?:VERIFY_LEAF|GET_ISSUER)|self.signed certificate|unable to (?:verify the first|get local issuer)/i;
// Under TLS 1.3 a server may just close the connection, since the client's half of the handshake has ended by then.
const CERTIFICATE_WANTED =
  /certificate.required|alert.(?:bad.certificate|unknown.ca|handshake.failure)|other side closed/i;

/** The advice that follows from how the command connects, which the library cannot know. */
export function hintFor(error: unknown, facts: HintFacts): string | undefined {
  if (!(error instanceof RelwayError)) return undefined;
  if (error.option === 'limits.bodyBytes') return '--max-size raises the limit.';
  const hints = [
    error.code === 'NETWORK_ERROR' && !error.option ? networkHint(error, facts) : loginHint(error, facts),
    error.remedy === 'rewrite' &&
      "If that is the server's internal address, --rewrite from=to maps it to the public one.",
  ];
  return hints.filter(Boolean).join(' ') || undefined;
}

function networkHint({ url, summary, outcome }: RelwayError, { proxyFor, isOffline }: HintFacts): string | undefined {
  const target = url === undefined ? undefined : parseUrl(url);
  const hints = [
    UNKNOWN_AUTHORITY.test(summary) && '--cacert names a private certificate authority.',
    target?.protocol === 'https:' &&
      CERTIFICATE_WANTED.test(summary) &&
      'If the server wants a client certificate, --cert and --key give one.',
    target && proxyFor?.(target) && 'A proxy is set in the environment; no_proxy exempts a host from it.',
    isOffline && outcome === undefined && 'There is no copy: only a run with --offline keeps one.',
  ];
  return hints.filter(Boolean).join(' ') || undefined;
}

function loginHint(error: RelwayError, { saved, login }: HintFacts): string | undefined {
  const tokenUrl = login?.tokenUrl;
  const wasRenewalRefused = error instanceof HttpError && error.url === tokenUrl && error.status < 429;
  if (saved && tokenUrl && (wasRenewalRefused || error.option === 'auth.store'))
    return `The login has ended. Log in again with: relway login @${saved.name}`;
  const metLoginPage = error.remedy === 'auth' && error.code === 'UNSUPPORTED_MEDIA_TYPE';
  if ((error.status !== 401 && !metLoginPage) || error.remedy === 'trustedOrigins') return undefined;
  if (saved?.settings.issuer) return `Log in with: relway login @${saved.name}`;
  if (metLoginPage) return 'To log in there, submit its form with --formats html, and keep the session with --cookies.';
  const withOAuth = saved ? `relway login @${saved.name}` : 'relway config add, then relway login';
  return `--bearer, --user or -H gives credentials. For OAuth 2, use ${withOAuth}.`;
}
