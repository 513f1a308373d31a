/**
 * A place for strings, such as a `Map`, a Keyv or `fileStore(dir)`. Each method may be async.
 *
 * @example
 * ```ts
 * import { createClient, type Store } from 'relway';
 *
 * const store: Store = new Map<string, string>();
 * const shop = createClient('https://shop.example/', { cache: { store } });
 * ```
 */
export interface Store {
  /** Gives the string, or `undefined` or `null` when there is none. */
  get(key: string): unknown;
  /** `ttl` is the milliseconds after which the value is of no more use. A store may ignore it. */
  set(key: string, value: string, ttl?: number): unknown;
  /** A key that is not there is no error. */
  delete(key: string): unknown;
  /** Runs `work` while no other process holds `key`. If it is there, `oauth2` uses it to renew a token only once. */
  lock?<T>(key: string, work: () => Promise<T>): Promise<T>;
}

/** SHA-256 in hex, so that a key names a credential or a URL without holding it. */
export async function digest(text: string): Promise<string> {
  const hash = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text));
  return Array.from(new Uint8Array(hash), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** Bytes as one character each, which is what `btoa` takes. */
export function toBinaryString(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192)
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + 8192));
  return text;
}

/** Parses a stored value, and throws when it is damaged or from a newer release. */
export function readVersioned(text: unknown, version: number): Record<string, unknown> {
  let json: Record<string, unknown> | null | undefined;
  try {
    json = JSON.parse(text as string);
  } catch {
    // Reported below, without the parser's quotation of the text.
  }
  if (json?.version === version) return json;
  const isNewer = typeof json?.version === 'number' && json.version > version;
  throw new Error(
    isNewer ? `an entry has version ${json?.version}, and this release reads up to ${version}` : 'an entry is corrupt',
  );
}
