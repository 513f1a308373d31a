import { EnvHttpProxyAgent } from 'undici';
import { parseUrl } from '../support/url.js';
import { hasScheme } from './address.js';

function proxyIn(...names: string[]): string {
  const name = names.flatMap((one) => [one, one.toUpperCase()]).find((one) => process.env[one]);
  if (name === undefined) return '';
  const value = process.env[name] as string;
  const url = hasScheme(value) ? value : `http://${value}`;
  // The value may hold a password, so it is not repeated.
  if (!parseUrl(url)) throw new Error(`The variable ${name} is not the URL of a proxy.`);
  return url;
}

/** A dispatcher that obeys `http_proxy`, `https_proxy`, `all_proxy` and `no_proxy`, if a proxy is set. */
export function proxyDispatcher(): EnvHttpProxyAgent | undefined {
  const httpProxy = proxyIn('http_proxy', 'all_proxy');
  const httpsProxy = proxyIn('https_proxy', 'all_proxy');
  if (!httpProxy && !httpsProxy) return undefined;
  // Many proxies tunnel only to port 443, so plain http is forwarded, as curl does it.
  return new EnvHttpProxyAgent({ httpProxy, httpsProxy, proxyTunnel: false });
}
