/** A `Uint8Array` that `fetch` takes as a body, spelled so that every TypeScript version reads it. */
export type Bytes = ReturnType<Uint8Array['slice']>;

/** A request as it goes on the wire. */
export interface HttpRequest {
  method: string;
  url: string;
  /** Names are in lower case. */
  headers: Record<string, string>;
  body?: string | Bytes | Blob | undefined;
}

/** A response with its whole body, decompressed. */
export interface HttpResponse {
  status: number;
  /** Names are in lower case; repeated headers are joined with commas. */
  headers: Record<string, string>;
  body: Uint8Array;
}

/** The grammar of a method and of a header name. */
export const TOKEN = /^[!#$%&'*+.^_`|~\w-]+$/;
export const HEADER_VALUE = /^[\t\x20-\x7e\x80-\xff]*$/;

export function isSafeMethod(method: string): boolean {
  return method === 'GET' || method === 'HEAD' || method === 'OPTIONS';
}

/** A media type without its parameters, in lower case; empty when there is none. */
export function essenceOf(contentType: string | undefined): string {
  if (!contentType) return '';
  const end = contentType.search(/[;,]/);
  return (end < 0 ? contentType : contentType.slice(0, end)).trim().toLowerCase();
}

export function isJsonType(essence: string): boolean {
  return essence.endsWith('+json') || essence.endsWith('/json');
}
