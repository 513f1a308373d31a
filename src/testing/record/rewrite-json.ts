import { endOfString } from '../../support/json.js';

/** An object or an array. */
interface Container {
  /** The key whose value it is. A member of an array has the array's key. */
  key: string;
  /** Its `name` and `type` members, which an object has if it is the field of a form. */
  name?: string;
  type?: string;
}

/** A key, a string or a number. */
export interface Token {
  kind: 'key' | 'string' | 'number';
  text: string;
  key: string;
  container: Container;
}

type PlacedToken = Token & { start: number; end: number };

/** Changes tokens of valid JSON in place, so that spacing, key order and big integers stay as they were sent. */
export function rewriteJson(json: string, change: (token: Token) => string): string {
  let result = '';
  let copied = 0;
  for (const token of tokensOf(json)) {
    const changed = change(token);
    if (changed === token.text) continue;
    result += json.slice(copied, token.start) + JSON.stringify(changed);
    copied = token.end;
  }
  return result + json.slice(copied);
}

function tokensOf(json: string): PlacedToken[] {
  const found: PlacedToken[] = [];
  const open: Container[] = [];
  const next = /["{}[\]]|-?\d[\d.eE+-]*/g;
  const colon = /\s*:/y;
  const lastKeys = new Map<Container, string>();
  for (let match = next.exec(json); match; match = next.exec(json)) {
    const { 0: lead, index: start } = match;
    const container = open.at(-1) ?? { key: '' };
    const key = lastKeys.get(container) ?? container.key;
    if (lead === '{' || lead === '[') open.push({ key });
    else if (lead === '}' || lead === ']') open.pop();
    else if (lead !== '"') found.push({ kind: 'number', text: lead, key, container, start, end: next.lastIndex });
    else {
      const end = endOfString(json, start);
      next.lastIndex = colon.lastIndex = end;
      const text: string = JSON.parse(json.slice(start, end));
      const kind = colon.test(json) ? 'key' : 'string';
      if (kind === 'key') lastKeys.set(container, text);
      else if (key === 'name' || key === 'type') container[key] = text;
      found.push({ kind, text, key, container, start, end });
    }
  }
  return found;
}
