import { limitExceeded, RelwayError } from '../model/errors.js';
import { endOfString, parseWithBigInts } from '../support/json.js';

// Up to this size, parsing first and measuring the result is ten times cheaper than scanning the text,
// and the worst nesting still parses in bounded time and memory.
const SCAN_FIRST = 4 * 1024 * 1024;

export interface JsonSource {
  url: string;
  mediaType: string;
  maxDepth: number;
  /** The most objects and arrays. An empty one takes three bytes in a body, and twenty times that once parsed. */
  maxContainers: number;
}

export function parseJson(text: string, { url, mediaType, maxDepth, maxContainers }: JsonSource): unknown {
  const tooDeep = (): RelwayError => limitExceeded('depth', `The document nests deeper than ${maxDepth} levels`, url);
  if (text.length > SCAN_FIRST) {
    const { depth, containers } = measure(text);
    if (depth > maxDepth) throw tooDeep();
    if (containers > maxContainers)
      throw limitExceeded('bodyBytes', `The document has more than ${maxContainers} objects and arrays`, url);
  }

  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    if (measure(text).depth > maxDepth) throw tooDeep();
    // The engine's own error quotes the body, which may hold a secret, and often gives no position.
    const position = findFault(text);
    const cause = new SyntaxError(`unexpected ${position < text.length ? JSON.stringify(text[position]) : 'end'}`);
    const message = `${url} sent ${mediaType} that is not valid JSON: ${cause.message} at position ${position}.`;
    throw new RelwayError('MALFORMED_DOCUMENT', message, { url, mediaType, position, cause });
  }

  const found = inspect(value, maxDepth);
  if (found & TOO_DEEP) throw tooDeep();
  return found & UNSAFE_NUMBER ? parseWithBigInts(text) : value;
}

const TOO_DEEP = 1;
const UNSAFE_NUMBER = 2;

function inspect(value: unknown, levelsLeft: number): number {
  if (typeof value === 'number') return Math.abs(value) > Number.MAX_SAFE_INTEGER ? UNSAFE_NUMBER : 0;
  if (typeof value !== 'object' || value === null) return 0;
  if (levelsLeft === 0) return TOO_DEEP;
  let found = 0;
  if (Array.isArray(value)) for (let i = 0; i < value.length; i++) found |= inspect(value[i], levelsLeft - 1);
  else {
    for (const key in value) {
      const member = (value as Record<string, unknown>)[key];
      if (typeof member !== 'string') found |= inspect(member, levelsLeft - 1);
    }
  }
  return found;
}

/** The deepest nesting and the number of objects and arrays, found without parsing. */
function measure(text: string): { depth: number; containers: number } {
  let depth = 0;
  let open = 0;
  let containers = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') at = endOfString(text, at) - 1;
    else if (character === ']' || character === '}') open--;
    else if (character === '[' || character === '{') {
      containers++;
      depth = Math.max(depth, ++open);
    }
  }
  return { depth, containers };
}

/** The offset of the first character that valid JSON could not have. */
function findFault(text: string): number {
  let at = 0;
  const take = (pattern: RegExp): boolean => {
    pattern.lastIndex = at;
    if (!pattern.test(text)) return false;
    at = pattern.lastIndex;
    return true;
  };
  const next = (character: string): boolean => take(/[ \t\n\r]*/y) && text[at] === character && ++at > 0;
  const restOfString = (): boolean => {
    while (take(/[ !#-[\]-\uffff]+|\\["\\/bfnrt]|\\u[\da-fA-F]{4}/y));
    return take(/"/y);
  };
  const members = (close: string, member: () => boolean): boolean => {
    if (next(close)) return true;
    do if (!member()) return false;
    while (next(','));
    return next(close);
  };
  const value = (): boolean => {
    if (next('"')) return restOfString();
    if (next('[')) return members(']', value);
    if (next('{')) return members('}', () => next('"') && restOfString() && next(':') && value());
    return take(/true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y);
  };
  if (value()) take(/[ \t\n\r]*/y);
  return at;
}
