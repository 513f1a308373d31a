import { isPlain } from '../../support/values.js';
import { safeJson } from '../text.js';

/** Source text to put where a value would stand. */
export class Code {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** A string literal. No text can end it early, or drive the terminal that shows the program. */
export function quoted(text: string): string {
  const inner = safeJson(text).slice(1, -1);
  return `'${inner.replace(/\\.|'/g, (found) => (found === "'" ? "\\'" : found === '\\"' ? '"' : found))}'`;
}

function key(name: string): string {
  if (name === '__proto__') return `[${quoted(name)}]`;
  return /^[a-z_$][\w$]*$/i.test(name) ? name : quoted(name);
}

/** A value as source text. `special` may give the code for any part of it. */
export function literal(value: unknown, special: (value: unknown) => string | undefined = () => undefined): string {
  if (value instanceof Code) return value.text;
  const code = special(value);
  if (code !== undefined) return code;
  if (typeof value === 'string') return quoted(value);
  if (Array.isArray(value)) return `[${value.map((member) => literal(member, special)).join(', ')}]`;
  if (!isPlain(value)) return typeof value === 'bigint' ? `${value}n` : String(value);
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return members.length > 0
    ? `{ ${members.map(([name, member]) => `${key(name)}: ${literal(member, special)}`).join(', ')} }`
    : '{}';
}
