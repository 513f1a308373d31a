import { isUtf8 } from 'node:buffer';
import type { HttpRequest } from '../index.js';
import { essenceOf, isJsonType } from '../support/http-syntax.js';
import { decodeText } from '../support/text.js';

export const FORM = 'application/x-www-form-urlencoded';

/** One part of a multipart body. */
export interface Part {
  /** The part's header lines and the line breaks around them, as Latin-1, so that every byte is kept. */
  head: string;
  name: string;
  fileName: string | undefined;
  type: string;
  bytes: Buffer;
}

/** A request's whole body. This uses up a streamed one. */
export async function readRequestBody({ body, stream }: HttpRequest): Promise<Buffer> {
  if (stream) return Buffer.from(await new Response(stream).arrayBuffer());
  if (body instanceof Blob) return Buffer.from(await body.arrayBuffer());
  return typeof body === 'string' ? Buffer.from(body) : Buffer.from(body ?? []);
}

/** Whether a body can be stored as a HAR's `text`, which is UTF-8, with no change to its bytes or their meaning. */
export function isUtf8Text(bytes: Buffer, type: string): boolean {
  if (!isUtf8(bytes) || bytes.includes(0)) return false;
  return (
    !/charset\s*=\s*(?!["'\s]|utf-?8)|charset\s*=\s*["'](?!utf-?8)/i.test(type) || bytes.every((byte) => byte < 128)
  );
}

/** A body as text, unless it is binary. */
export function textOf(bytes: Buffer, type: string): string | undefined {
  if (isUtf8Text(bytes, type)) return bytes.toString();
  return isTextType(type) ? decodeText(bytes, type) : undefined;
}

export function isTextType(type: string): boolean {
  const essence = essenceOf(type);
  return isJsonType(essence) || /^text\/|xml$/.test(essence);
}

/** The same media type, with its charset changed to UTF-8. */
export function asUtf8(type: string): string {
  return type.replace(/charset\s*=\s*(?!["']?utf-8)["']?[\w:.-]+["']?/i, 'charset=utf-8');
}

/** Whether a text is a JSON object or array. The media type cannot tell, as JSON is sent under all kinds of them. */
export function isJsonText(text: string): boolean {
  if (!/^\s*[{[]/.test(text)) return false;
  try {
    JSON.parse(text.trimStart());
    return true;
  } catch {
    return false;
  }
}

function boundaryOf(type: string): string | undefined {
  const found = /^\s*multipart\/.*boundary=(?:"([^"]+)"|([^\s;]+))/i.exec(type);
  return found?.[1] ?? found?.[2];
}

/** The parts of a multipart body, or nothing if it is not one. */
export function partsOf(bytes: Buffer, type: string): Part[] | undefined {
  const boundary = boundaryOf(type);
  const pieces = boundary ? `\r\n${bytes.toString('latin1')}`.split(`\r\n--${boundary}`) : [];
  if (!pieces.at(-1)?.startsWith('--')) return undefined;
  return pieces.slice(1, -1).map((piece) => {
    const head = piece.slice(0, piece.indexOf('\r\n\r\n') + 4);
    const lines = Buffer.from(head, 'latin1').toString();
    return {
      head,
      name: /[; ]name="?([^"\r]*)/i.exec(lines)?.[1] ?? '',
      fileName: /filename="?([^"\r]*)/i.exec(lines)?.[1],
      type: /content-type:\s*([^\r]*)/i.exec(lines)?.[1] ?? '',
      bytes: Buffer.from(piece.slice(head.length), 'latin1'),
    };
  });
}

export function joinParts(parts: Part[], type: string): Buffer {
  const dashes = `--${boundaryOf(type)}`;
  const pieces = parts.map(({ head, bytes }) => `${dashes}${head}${bytes.toString('latin1')}\r\n`);
  return Buffer.from(`${pieces.join('')}${dashes}--\r\n`, 'latin1');
}

/** Decodes one name or value of a urlencoded form. A malformed escape stays as it is. */
export function formDecoded(text: string): string {
  return new URLSearchParams(`v=${text.replaceAll('&', '%26')}`).get('v') ?? '';
}
