// The parser alone: the package's entry point would bring its expander into a browser's bundle.
import type { Template as Tree } from 'uri-template/dist/ast.js';
import { parse as parseTree } from 'uri-template/dist/grammar.js';
import { RelwayError } from '../model/errors.js';
import { ExactNumber } from './json.js';
import { Lru } from './lru.js';
import { isPlain, own, type Values } from './values.js';

export interface Variable {
  name: string;
  explode: boolean;
  prefix: number | undefined;
}

export interface Expression {
  operator: string;
  variables: Variable[];
}

/** Literals, already encoded, and expressions. */
export type Template = readonly (string | Expression)[];

// RFC 6570's varspec, plus the hyphens and brackets that servers put in names. The parser is laxer and stricter.
const VARSPEC = /^(?:[\w[\]]|%[\da-f]{2})(?:\.?(?:[\w[\]-]|%[\da-f]{2}))*(?:\*|:[1-9]\d{0,3})?$/i;
const parsed = new Lru<Template | null>(200_000);

/** The parts of a template, or undefined when the text is not one. */
export function parseTemplate(text: string): Template | undefined {
  const known = parsed.get(text);
  return (known === undefined ? parsed.set(text, parse(text), text.length + 100) : known) ?? undefined;
}

function parse(text: string): Template | null {
  const names: string[] = [];
  const operators: string[] = [];
  let valid = true;
  // The parser sees a stand-in for each name, since it refuses `page-size` and `ids[]`, and no operator,
  // since it refuses Spring's `{*path}`.
  const disguised = text.replace(/\{([+#./;?&*]?)([^{}]*)\}|[{}]/g, (_, operator = '', list?: string) => {
    const specs = (list ?? '').split(',');
    valid &&= specs.every((spec) => spec.length < 1000 && VARSPEC.test(spec));
    operators.push(operator);
    return `{${specs.map((spec) => spec.replace(/^[^:*]+/, (name) => `${names.push(name) - 1}`))}}`;
  });
  if (!valid) return null;
  return (parseTree(disguised, { startRule: 'template' }) as Tree).parts.map((part) => {
    if (part.type === 'literal') return encodeReserved(part.value);
    const variables = part.variables.map(({ name, modifier }) => ({
      name: names[Number(name)] as string,
      explode: modifier?.type === 'explode',
      prefix: modifier?.type === 'substr' ? modifier.length : undefined,
    }));
    return { operator: operators.shift() as string, variables };
  });
}

export function variablesOf(href: string): string[] {
  if (!href.includes('{')) return [];
  const parts = parseTemplate(href) ?? [];
  return [
    ...new Set(parts.flatMap((part) => (typeof part === 'string' ? [] : part.variables.map(({ name }) => name)))),
  ];
}

/**
 * Expands a URI template as RFC 6570 says. It also takes Spring's `{*path}`, whose value may hold slashes.
 *
 * @example
 * ```ts
 * import { expandTemplate } from 'relway';
 *
 * expandTemplate('/books{?q,page}', { q: 'sea & sky' }); // /books?q=sea%20%26%20sky
 * ```
 * @throws `INVALID_LINK` if the template is not valid, or a value cannot go in a URL.
 */
export function expandTemplate(template: string, variables: Readonly<Record<string, unknown>> = {}): string {
  const parts = typeof template === 'string' ? parseTemplate(template) : undefined;
  if (!parts) throw invalidTemplate(String(template));
  return expandParts(parts, variables);
}

export function invalidTemplate(text: string): RelwayError {
  return new RelwayError('INVALID_LINK', `"${text}" is not a valid URI template.`);
}

/** `disguise` may change the text of each value before it is encoded. */
export function expandParts(parts: Template, values: Readonly<Values>, disguise = (text: string) => text): string {
  let result = '';
  for (const part of parts) {
    if (typeof part === 'string') {
      result += part;
      continue;
    }
    const { operator } = part;
    if (operator === '*') {
      const segments = part.variables.flatMap(({ name }) => segmentsOf(name, own(values, name)));
      const path = segments.map((segment) => segment && encodeUnreserved(disguise(segment))).join('/');
      result += path === '' || result.endsWith('/') ? path : `/${path}`;
      continue;
    }
    const encode = operator === '+' || operator === '#' ? encodeReserved : encodeUnreserved;
    const pieces = part.variables.flatMap((variable) =>
      expandVariable(variable, own(values, variable.name), operator, (text) => encode(disguise(text))),
    );
    const separator = operator === '?' ? '&' : operator && '/.;&'.includes(operator) ? operator : ',';
    if (pieces.length > 0) result += (operator === '+' ? '' : operator) + pieces.join(separator);
  }
  return result;
}

/** The value of `{*path}`: a path, or a list of segments. */
function segmentsOf(name: string, value: unknown): string[] {
  if (value === undefined || value === null) return [];
  if (Array.isArray(value)) return value.map((segment) => textOf(name, segment));
  return textOf(name, value).replace(/^\/+/, '').split('/');
}

function expandVariable(
  { name, explode, prefix }: Variable,
  value: unknown,
  operator: string,
  encode: (text: string) => string,
): string[] {
  if (value === undefined || value === null) return [];
  const isNamed = operator === '?' || operator === '&' || operator === ';';
  const pair = (key: string, text: string): string => (text === '' && operator === ';' ? key : `${key}=${text}`);
  const labelled = (text: string): string => (isNamed ? pair(encodeReserved(name), text) : text);
  const encoded = (member: unknown): string => encode(textOf(name, member));

  if (!Array.isArray(value) && !isPlain(value)) {
    const text = textOf(name, value);
    return [labelled(encode(prefix ? [...text].slice(0, prefix).join('') : text))];
  }
  if (prefix) throw new RelwayError('INVALID_LINK', `The template shortens "${name}", so it takes a single value.`);
  const entries = Object.entries(value).filter(([, member]) => member !== undefined && member !== null);
  if (entries.length === 0) return [];
  if (Array.isArray(value)) {
    const members = entries.map(([, member]) => encoded(member));
    return explode ? members.map(labelled) : [labelled(members.join(','))];
  }
  if (explode) return entries.map(([key, member]) => pair(encode(key), encoded(member)));
  return [labelled(entries.flat().map(encoded).join(','))];
}

/** The text of a single value in a URL. */
export function textOf(name: string, value: unknown): string {
  if (value instanceof Date && !Number.isNaN(value.getTime())) return value.toISOString();
  if (typeof value === 'number' && !Number.isFinite(value))
    throw new RelwayError('INVALID_LINK', `The value of "${name}" is ${value}, which cannot go in a URL.`);
  const isScalar = ['string', 'number', 'boolean', 'bigint'].includes(typeof value);
  if (isScalar || value instanceof URL || value instanceof ExactNumber) return String(value);
  throw new RelwayError('INVALID_LINK', `The value of "${name}" cannot go in a URL. Give text, a number or a boolean.`);
}

const utf8 = new TextEncoder();

function percentEncode(text: string): string {
  return Array.from(utf8.encode(text), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join('');
}

function encodeUnreserved(text: string): string {
  return text.replace(/[^\w.~-]+/g, percentEncode);
}

function encodeReserved(text: string): string {
  return text.replace(/%(?![\da-fA-F]{2})|[^\w.~:/?#[\]@!$&'()*+,;=%-]+/g, percentEncode);
}
