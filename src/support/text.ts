const utf8 = new TextDecoder();

/** A body as text. A byte-order mark outranks the declared charset; with neither, it is UTF-8. */
export function decodeText(bytes: Uint8Array, contentType: string | undefined): string {
  const declared = contentType?.includes(';') ? /charset\s*=\s*["']?([\w:.-]+)/i.exec(contentType)?.[1] : undefined;
  const charset = markedCharset(bytes, declared) ?? declared?.toLowerCase();
  if (charset === undefined || charset === 'utf-8') return utf8.decode(bytes);
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(charset);
  } catch {
    return utf8.decode(bytes);
  }
  // Streaming avoids a short cut in some Node versions that reads windows-1252 as Latin-1, losing "€" and quotes.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function markedCharset([first, second, third]: Uint8Array, declared: string | undefined): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  if (declared && /^utf-16[bl]e$/i.test(declared)) return undefined;
  // JSON starts with an ASCII character, so a zero byte beside it gives the byte order away.
  if (first === 0 && second) return 'utf-16be';
  return first && second === 0 ? 'utf-16le' : undefined;
}
