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

export function isHtmlType(essence: string): boolean {
  return essence === 'text/html' || essence === 'application/xhtml+xml';
}

export function isJsonType(essence: string): boolean {
  return essence.endsWith('+json') || essence.endsWith('/json');
}
