import { REDACTED } from '../../explore/write/secrets.js';
import { type RelStep, stringifyJson } from '../../index.js';
import { parseExact } from '../../support/json.js';
import { looksSecret } from '../../support/secrets.js';
import { setOwn, type Values } from '../../support/values.js';

// An address is the route to a place, as it stands after the `#` of the page's URL:
// `/questions/search();q=tabs/questions;where.id=3`.

/** One move of a route. */
export type Segment =
  | { kind: 'rel'; step: RelStep }
  | { kind: 'search'; action: string; values: Values }
  /** The URL that the data holds at a path. */
  | { kind: 'data'; path: string[] }
  /** A path on the root's origin. */
  | { kind: 'path'; path: string }
  /** The answer to a write, which no route leads back to. */
  | { kind: 'answer'; action: string };

type Redact = (text: string) => string;

const RECORDS = ['where', 'params', 'query'] as const;
const SELECTORS = ['name', 'index'] as const;

/** Leaves only what no browser rewrites and no segment uses as a mark. */
const encode = (text: string): string =>
  encodeURIComponent(Buffer.from(text).toString())
    .replace(/[()~']/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)
    .replaceAll('%3A', ':');

function parseValue(text: string): unknown {
  try {
    return parseExact(text);
  } catch {
    return text;
  }
}

/** Text stands as it is, unless it would read as another JSON value. */
function spellValue(value: unknown): string {
  return typeof value === 'string' && parseValue(value) === value ? value : stringifyJson(value);
}

/** An address stays in the browser's history, so it holds no secret. */
function spellPairs(pairs: [string, unknown][], redact: Redact): string {
  const spelled = pairs.map(([name, value]) => {
    const text = looksSecret(name.replace(/^\w+\./, '')) ? REDACTED : redact(spellValue(value));
    return `;${encode(name)}=${encode(text)}`;
  });
  return spelled.join('');
}

function pairsOf(step: RelStep): [string, unknown][] {
  return [
    ...SELECTORS.flatMap((key): [string, unknown][] => (step[key] === undefined ? [] : [[key, step[key]]])),
    ...RECORDS.flatMap((key) =>
      Object.entries(step[key] ?? {}).map(([name, value]): [string, unknown] => [`${key}.${name}`, value]),
    ),
  ];
}

function spellSegment(segment: Segment, redact: Redact): string {
  switch (segment.kind) {
    case 'rel':
      return encode(segment.step.rel) + spellPairs(pairsOf(segment.step), redact);
    case 'search':
      return `${encode(segment.action)}()${spellPairs(Object.entries(segment.values), redact)}`;
    case 'data':
      return `$${segment.path.map(encode).join(',')}`;
    case 'path':
      return `@${encode(redact(segment.path))}`;
    case 'answer':
      return `~${encode(segment.action)}`;
  }
}

/** The address one segment further. The root's address is empty. */
export function extend(address: string, segment: Segment, redact: Redact): string {
  return `${address}/${spellSegment(segment, redact)}`;
}

function parseSegment(text: string): Segment {
  const [head = '', ...rest] = text.split(';');
  const pairs = rest.map((pair): [string, unknown] => {
    const [name = '', value = ''] = pair.split('=').map(decodeURIComponent);
    return [name, parseValue(value)];
  });
  if (head.startsWith('$')) return { kind: 'data', path: head.slice(1).split(',').map(decodeURIComponent) };
  if (head.startsWith('@')) return { kind: 'path', path: decodeURIComponent(head.slice(1)) };
  if (head.startsWith('~')) return { kind: 'answer', action: decodeURIComponent(head.slice(1)) };
  if (head.endsWith('()'))
    return { kind: 'search', action: decodeURIComponent(head.slice(0, -2)), values: Object.fromEntries(pairs) };
  return { kind: 'rel', step: toStep(decodeURIComponent(head), pairs) };
}

function toStep(rel: string, pairs: [string, unknown][]): RelStep {
  const step: RelStep = { rel };
  for (const [name, value] of pairs) {
    const record = RECORDS.find((key) => name.startsWith(`${key}.`));
    if (record) {
      step[record] ??= {};
      setOwn(step[record], name.slice(record.length + 1), value);
    } else if (name === 'name') step.name = String(value);
    else if (name === 'index') step.index = Number(value);
    else throw new Error(`"${name}" has no meaning in an address.`);
  }
  return step;
}

export function parseAddress(address: string): Segment[] {
  try {
    return address.split('/').filter(Boolean).map(parseSegment);
  } catch (cause) {
    throw cause instanceof URIError ? new Error('The address has a broken % escape.', { cause }) : cause;
  }
}
