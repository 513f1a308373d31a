const utf8 = new TextDecoder();

export interface DecodedText {
  text: string;
  /** Why the text may differ from what the server meant. */
  fault?: string;
}

/** A body as text. A byte-order mark outranks the declared charset; with neither, it is UTF-8. */
export function decodeText(bytes: Uint8Array, contentType: string | undefined): string {
  return decodeBody(bytes, contentType).text;
}

/** Like `decodeText`, and says what had to be guessed or replaced. */
export function decodeBody(bytes: Uint8Array, contentType: string | undefined): DecodedText {
  const declared = contentType?.includes(';') ? /charset\s*=\s*["']?([\w:.-]+)/i.exec(contentType)?.[1] : undefined;
  const named = markedCharset(bytes, declared) ?? declared?.toLowerCase();
  const charset = named === undefined || named === 'utf-8' || !isKnown(named) ? 'utf-8' : named;
  const text = charset === 'utf-8' ? utf8.decode(bytes) : decodeAs(charset, bytes);

  if (!text.includes('\ufffd') || isValid(charset, bytes)) {
    const isGuess = named !== undefined && named !== charset && /[^\0-\x7f]/.test(text);
    return isGuess ? { text, fault: `names the unknown charset "${named}", and was read as UTF-8` } : { text };
  }
  // With no valid UTF-8 sequence at all, the likeliest charset is the one that browsers assume.
  if (named === undefined && !/[^\0-\x7f\ufffd]/.test(text) && isKnown('windows-1252')) {
    const fault = 'is not valid UTF-8 and names no charset, so it was read as Latin-1 (windows-1252)';
    return { text: decodeAs('windows-1252', bytes), fault };
  }
  return { text, fault: `is not valid ${charset.toUpperCase()}, so some characters were replaced by U+FFFD` };
}

function decodeAs(charset: string, bytes: Uint8Array): string {
  const decoder = new TextDecoder(charset);
  // Streaming avoids a short cut in some Node versions that reads windows-1252 as Latin-1, losing "€" and quotes.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function isKnown(charset: string): boolean {
  return isValid(charset, new Uint8Array());
}

function isValid(charset: string, bytes: Uint8Array): boolean {
  try {
    new TextDecoder(charset, { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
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
