import { BlockList, isIP } from 'node:net';
import { parseUrl } from '../../support/url.js';
import { hasScheme } from '../address.js';

/** Gives the proxy for a URL, or undefined where the request goes direct. */
export type ProxyFor = (url: URL) => string | undefined;

/** The first of these variables that is set, in lower or in upper case. */
function firstSet(...names: string[]): string | undefined {
  return names.flatMap((one) => [one, one.toUpperCase()]).find((one) => process.env[one]);
}

function proxyIn(...names: string[]): string | undefined {
  const name = firstSet(...names);
  if (name === undefined) return undefined;
  const value = process.env[name] as string;
  const url = hasScheme(value) ? value : `http://${value}`;
  // The value may hold a password, so it is not repeated.
  if (!parseUrl(url)) throw new Error(`The variable ${name} is not the URL of a proxy.`);
  return url;
}

/** Reads `http_proxy`, `https_proxy`, `all_proxy` and `no_proxy` as curl does. Undefined if no proxy is set. */
export function proxiesInEnvironment(): ProxyFor | undefined {
  const [http, https] = [proxyIn('http_proxy', 'all_proxy'), proxyIn('https_proxy', 'all_proxy')];
  if (!http && !https) return undefined;
  const exemptions = (process.env[firstSet('no_proxy') ?? 'no_proxy'] ?? '').toLowerCase().match(/[^,\s]+/g) ?? [];
  return (url) => {
    if (exemptions.some((exemption) => exempts(exemption, url))) return undefined;
    return url.protocol === 'https:' ? https : http;
  };
}

/** An entry of `no_proxy` is `*`, a domain with its subdomains, an address or a CIDR range. It may name a port. */
function exempts(entry: string, url: URL): boolean {
  if (entry === '*') return true;
  const [, pattern = entry, port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  if (port !== undefined && port !== (url.port || (url.protocol === 'https:' ? '443' : '80'))) return false;
  const host = url.hostname.replace(/^\[|\]$|\.$/g, '');
  if (isIP(host)) return isInRange(host, pattern.replace(/[[\]]/g, ''));
  const domain = pattern.replace(/^\*?\.|\.$/g, '');
  return host === domain || host.endsWith(`.${domain}`);
}

function isInRange(address: string, range: string): boolean {
  const [family, maxBits] = isIP(address) === 4 ? (['ipv4', 32] as const) : (['ipv6', 128] as const);
  const [network = '', bits = String(maxBits)] = range.split('/');
  if (isIP(network) !== isIP(address) || !/^\d+$/.test(bits) || Number(bits) > maxBits) return false;
  const ranges = new BlockList();
  ranges.addSubnet(network, Number(bits), family);
  return ranges.check(address, family);
}
