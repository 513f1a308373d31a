import type { Layer } from './exchange.js';
import { escapeHeaderBytes } from './redirect.js';

/** Applies `rewrite` to `Location` and `Content-Location`, so that redirects, trust and the cache see the public URL. */
export function rewriteLocations(resolve: (href: string, base: string) => string | undefined): Layer {
  return (next) => async (exchange) => {
    const reply = await next(exchange);
    let { headers } = reply;
    for (const name of ['location', 'content-location']) {
      const href = headers[name];
      if (href) headers = { ...headers, [name]: resolve(escapeHeaderBytes(href), reply.url) ?? href };
    }
    return headers === reply.headers ? reply : { ...reply, headers };
  };
}
