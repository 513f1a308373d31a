const BIGINT_MARK = `bigint-${Math.random().toString(36).slice(2)}:`;

/** Like `JSON.stringify`, but writes a `bigint` as its exact digits, so that `data` can be written back. */
export function stringifyJson(value: unknown, indent?: number): string {
  // An application's own `BigInt.prototype.toJSON` would turn the digits into a string.
  if (!('toJSON' in BigInt.prototype)) {
    try {
      return JSON.stringify(value, null, indent);
    } catch {
      // Most likely a bigint. Any other cause is thrown again below.
    }
  }
  function mark(this: Record<string, unknown>, key: string, member: unknown): unknown {
    const original = typeof member === 'bigint' ? member : this[key];
    return typeof original === 'bigint' ? BIGINT_MARK + original : member;
  }
  return JSON.stringify(value, mark, indent)?.replace(new RegExp(`"${BIGINT_MARK}(-?\\d+)"`, 'g'), '$1');
}

/** Parses valid JSON, keeping each integer beyond 2^53 as a `bigint`. */
export function parseWithBigInts(text: string): unknown {
  let marked = '';
  let copied = 0;
  const tokens = /"|-?\d[\d.eE+-]*/g;
  for (let token = tokens.exec(text); token; token = tokens.exec(text)) {
    const [found] = token;
    if (found === '"') tokens.lastIndex = endOfString(text, token.index);
    else if (found.length > 15 && /^-?\d+$/.test(found) && !Number.isSafeInteger(Number(found))) {
      marked += `${text.slice(copied, token.index)}"${BIGINT_MARK}${found}"`;
      copied = tokens.lastIndex;
    }
  }
  return JSON.parse(marked + text.slice(copied), (_key, value: unknown) =>
    typeof value === 'string' && value.startsWith(BIGINT_MARK) ? BigInt(value.slice(BIGINT_MARK.length)) : value,
  );
}

/** The offset just past the string that opens at `start`. */
export function endOfString(text: string, start: number): number {
  let at = start + 1;
  for (; at < text.length && text[at] !== '"'; at++) if (text[at] === '\\') at++;
  return at + 1;
}
