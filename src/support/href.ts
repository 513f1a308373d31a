import { RelwayError } from '../model/errors.js';
import { expandParts, invalidTemplate, parseTemplate, type Template, variablesOf } from './uri-template.js';
import { before, parseUrl } from './url.js';
import { isEmpty, own, type Values } from './values.js';

/**
 * Whether an href is a template although the server did not say so. `{?page}` can be nothing else,
 * while `{a1-b2}` may be literal text, and is a variable only once the caller gives params.
 */
export function looksTemplated(href: string): boolean {
  return /\{[+#./;?&*]/.test(href) && parseTemplate(href) !== undefined;
}

/** Whether an href starts a template's expression, such as `{?page` or `/{id:\d+}`, and yet is no valid template. */
export function isBrokenTemplate(href: string): boolean {
  return href.includes('{') && /\{[+#./;?&*]\w|^[^?#]*\{\w+:/.test(href) && !parseTemplate(href);
}

/**
 * Refuses an href that is not marked as a template, and yet has a variable such as `{id}`: its braces would be sent.
 * Braces around other text, such as a GUID or JSON, are literal.
 */
export function checkNoVariables(href: string): void {
  if (!href.includes('{')) return;
  if (isBrokenTemplate(href)) throw invalidTemplate(href);
  const names = variablesOf(href).filter((name) => /^[a-z_]/i.test(name) && !/^[\da-f-]{32,}$/i.test(name));
  if (names.length > 0) throw missingValues(href, names);
}

/** Expands an href, making sure that each value is there and stays in its place. Text that is no template is kept. */
export function expandHref(href: string, params: Readonly<Values>, base: string): string {
  const parts = href.includes('{') ? parseTemplate(href) : undefined;
  if (!parts) {
    if (isBrokenTemplate(href) || /^[^?#]*\{\w+[^\w}]|\{\w+$/.test(href)) throw invalidTemplate(href);
    return href;
  }

  const missing = requiredVariables(parts).filter((name) => isEmpty(own(params, name)));
  if (missing.length > 0) throw missingValues(href, missing);

  const expanded = expandParts(parts, params);
  if (addsDotSegment(parts, params, expanded) || changesOrigin(parts, expanded, base)) {
    const names = Object.keys(params).join(', ');
    throw new RelwayError('INVALID_LINK', `A value of ${names} would leave its place in ${href}, as "." and ".." do.`);
  }
  return expanded;
}

function missingValues(href: string, names: string[]): RelwayError {
  return new RelwayError('INVALID_LINK', `${href} needs a value for ${names.join(', ')}.`, {
    faults: names.map((field) => ({ field, message: 'is required' })),
    remedy: 'params',
    advice: `Pass params: { ${names.map((name) => `${name}: …`).join(', ')} }.`,
  });
}

/** The plain variables before the query: without one, the URL would name something else. */
export function requiredVariables(parts: Template): string[] {
  const names: string[] = [];
  for (const part of parts) {
    if (/[?#]/.test(typeof part === 'string' ? part : part.operator)) break;
    if (typeof part !== 'string' && part.operator === '') names.push(...part.variables.map(({ name }) => name));
  }
  return names;
}

function countDotSegments(href: string): number {
  const segments = before('#', before('?', href)).split('/');
  return segments.filter((segment) => /^(?:\.|%2e){1,2}$/i.test(segment)).length;
}

// Encoding cannot help here: URL parsers read `%2E%2E` as `..` too.
function addsDotSegment(parts: Template, params: Readonly<Values>, expanded: string): boolean {
  const count = countDotSegments(expanded);
  if (count === 0) return false;
  const harmless = (text: string): string => text.replace(/\.|%2e/gi, 'x') || 'x';
  return count > countDotSegments(expandParts(parts, params, harmless));
}

function changesOrigin([first, second]: Template, expanded: string, base: string): boolean {
  const prefix = typeof first === 'string' ? first : '';
  const expression = typeof first === 'string' ? second : first;
  const operator = typeof expression === 'object' ? expression.operator : '';
  // `{+base}/x`, `https://{tenant}.example` and `https://api{.region}` leave the host to the caller on purpose.
  if (prefix === '' && operator === '+') return false;
  if (/^(?:\w+:)?\/\/[^/]*$/.test(prefix) && (operator === '' || operator === '.')) return false;
  const origin = parseUrl(prefix, base)?.origin;
  return origin !== undefined && origin !== (parseUrl(expanded, base)?.origin ?? origin);
}
