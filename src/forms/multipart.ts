import { HEADER_VALUE } from '../support/http-syntax.js';
import { isPlain } from '../support/values.js';
import { type Entry, flatten, toText } from './entries.js';
import { encodeJsonValue } from './json-body.js';

/** Built here rather than by FormData, so that both transports send the same bytes and line breaks are kept. */
export function encodeMultipart(entries: readonly Entry[]): { body: Blob; type: string } {
  const random = Array.from(crypto.getRandomValues(new Uint32Array(4)), (part) => part.toString(36));
  const boundary = `relway-${random.join('')}`;
  const parts = flatten(entries).flatMap(([name, value]) => {
    const head = `--${boundary}\r\nContent-Disposition: form-data; name="${quote(name)}"`;
    if (value instanceof Blob || value instanceof Uint8Array) {
      const { name: filename = 'blob', type = '' } = value as { name?: string; type?: string };
      const safeType = type && HEADER_VALUE.test(type) ? type : 'application/octet-stream';
      return [`${head}; filename="${quote(filename)}"\r\nContent-Type: ${safeType}\r\n\r\n`, value as Blob, '\r\n'];
    }
    if (isPlain(value)) return [`${head}\r\nContent-Type: application/json\r\n\r\n${encodeJsonValue(name, value)}\r\n`];
    return [`${head}\r\n\r\n${toText(name, value)}\r\n`];
  });
  return { body: new Blob([...parts, `--${boundary}--\r\n`]), type: `multipart/form-data; boundary=${boundary}` };
}

// HTML's escapes, plus the backslash that some servers would read as escaping the closing quote.
function quote(name: string): string {
  return name.replace(/["\r\n\\]/g, encodeURIComponent);
}
