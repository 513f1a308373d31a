import { indentJson } from '../../explore/exact.js';
import { REDACTED } from '../../explore/write/secrets.js';
import type { Resource } from '../../index.js';
import { looksSecret } from '../../support/secrets.js';
import type { RawView } from '../protocol.js';

const MAX_RAW_LENGTH = 300_000;

/** A response's headers and text, with no credential in them. */
export function rawView(resource: Resource, redact: (text: string) => string): RawView {
  const headers = [...resource.headers].map(([name, value]): [string, string] => [
    name,
    looksSecret(name) ? REDACTED : value,
  ]);
  if (resource.format === 'binary') return { headers, text: undefined, isCut: false };
  const text = resource.text();
  const shown = redact((text.length <= MAX_RAW_LENGTH && indentJson(text)) || text);
  return { headers, text: shown.slice(0, MAX_RAW_LENGTH), isCut: shown.length > MAX_RAW_LENGTH };
}
