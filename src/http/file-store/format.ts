// What `fileStore` puts in a file: the bare value, or JSON that holds the value and the time at which it expires.

const WRAPPER = /^\{"version":1,"discardAt":(\d+|null),"value":/;
// The cache's entries have no lifetime in offline mode, and are known by the way they begin.
const CACHE_ENTRIES = '{"version":1,"sha256":';

/** Enough of a file's beginning for `describeFile`. */
export const HEAD_BYTES = 64;

export function toFileText(value: string, expiresAt: number | undefined): string {
  // A value that looks like the wrapper must be wrapped too, or it would not come back as it is.
  if (expiresAt === undefined && !WRAPPER.test(value)) return value;
  return JSON.stringify({ version: 1, discardAt: expiresAt ?? null, value });
}

export function fromFileText(text: string): string {
  if (!WRAPPER.test(text)) return text;
  try {
    return JSON.parse(text).value;
  } catch {
    // Like a damaged bare value, it goes to its reader, who reports and replaces it.
    return text;
  }
}

/** When a file expires, and whether it may be deleted sooner to make room. */
export function describeFile(head: string): { expiresAt: number; isEvictable: boolean } {
  const expiresAt = Number(WRAPPER.exec(head)?.[1]);
  if (Number.isNaN(expiresAt)) return { expiresAt: Infinity, isEvictable: head.startsWith(CACHE_ENTRIES) };
  return { expiresAt, isEvictable: true };
}
