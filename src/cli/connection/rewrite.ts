import { toUrl } from '../address.js';
import { UsageError } from '../errors.js';

/** The pairs of `--rewrite` as the library takes them. Each side may be typed as any other URL may. */
export function readRewrite(pairs: Record<string, string> | undefined): Record<string, string> | undefined {
  return pairs && Object.fromEntries(Object.entries(pairs).map(([from, to]) => [toPrefix(from), toPrefix(to)]));
}

function toPrefix(typed: string): string {
  const { href, origin, pathname } = new URL(toUrl(typed));
  if (href === origin + pathname && !href.includes('*')) return href;
  throw new UsageError(
    '--rewrite takes two URLs with no query, password or wildcard, such as http://app:8080/=https://shop.example/api/.',
  );
}
