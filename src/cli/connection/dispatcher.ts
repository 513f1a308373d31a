import tls from 'node:tls';
import { Agent, Dispatcher, ProxyAgent } from '../../support/undici.js';
import type { ProxyFor } from './proxy.js';
import type { Tls } from './tls.js';

export interface NetworkSettings extends Tls {
  proxyFor: ProxyFor | undefined;
  /** The origins that are shown the client certificate, which is a credential like any other. */
  ownOrigins: readonly string[];
  timeout: number | undefined;
}

/** A dispatcher for the proxies and certificates, or undefined if there are none. */
export function createDispatcher(settings: NetworkSettings): Dispatcher | undefined {
  return (settings.proxyFor ?? settings.ca ?? settings.identity) ? new PerOriginDispatcher(settings) : undefined;
}

/** Chooses the proxy and the client certificate for each origin. */
class PerOriginDispatcher extends Dispatcher {
  readonly #settings: NetworkSettings;
  /** One for each pair of a proxy and whether the certificate is shown. */
  readonly #agents = new Map<string, Dispatcher>();

  constructor(settings: NetworkSettings) {
    super();
    this.#settings = settings;
  }

  override dispatch(options: Dispatcher.DispatchOptions, handler: Dispatcher.DispatchHandler): boolean {
    return this.#agentFor(new URL(String(options.origin))).dispatch(options, handler);
  }

  #agentFor(url: URL): Dispatcher {
    const { proxyFor, ownOrigins, ca, identity, timeout } = this.#settings;
    const [uri, isOwn] = [proxyFor?.(url), ownOrigins.includes(url.origin)];
    const key = `${uri} ${isOwn}`;
    let agent = this.#agents.get(key);
    if (!agent) {
      const connect = { timeout, ca: ca && [...defaultAuthorities(), ...ca], ...(isOwn && identity) };
      // Many proxies tunnel only to port 443, so plain http is forwarded, as curl does it.
      agent = uri ? new ProxyAgent({ uri, proxyTunnel: false, requestTls: connect }) : new Agent({ connect });
      this.#agents.set(key, agent);
    }
    return agent;
  }
}

/** Node's `ca` replaces its own list, but a private API may still link to a public host or log in at one. */
function defaultAuthorities(): readonly string[] {
  return (tls as { getCACertificates?(): string[] }).getCACertificates?.() ?? tls.rootCertificates;
}
