import { HEADER_VALUE, TOKEN } from '../../support/http-syntax.js';
import { UsageError } from '../errors.js';

/** Headers from lines of the form `Name: value`. Their names come out in lower case. */
export function readHeaderLines(lines: string[]): Record<string, string> {
  const headers = new Headers();
  for (const line of lines) {
    const colon = line.indexOf(':');
    const [name, value] = [line.slice(0, colon).trim(), line.slice(colon + 1).trim()];
    // The line may hold a secret, so it is not repeated.
    if (colon < 0 || !TOKEN.test(name)) throw new UsageError('A header is written as -H "Name: value".');
    if (!HEADER_VALUE.test(value)) throw new UsageError(`The header ${name} has a character that HTTP cannot carry.`);
    headers.append(name, value);
  }
  return Object.fromEntries(headers);
}
