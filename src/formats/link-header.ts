import { setOwn, type Values } from '../support/values.js';
import { toNames } from './coerce.js';
import type { WrittenLink } from './reader.js';

const PARAMETER = /\s*;\s*([^\s=;,]*)\s*(?:=\s*(?:"((?:[^"\\]|\\.)*)"|([^;,]*)))?/y;

/** The links of an RFC 8288 `Link` header. */
export function readLinkHeader(header: string): WrittenLink[] {
  const links: WrittenLink[] = [];
  const target = /<([^<>]*)>/g;
  for (let found = target.exec(header); found; found = target.exec(header)) {
    const attributes: Values = {};
    PARAMETER.lastIndex = target.lastIndex;
    for (let parameter = PARAMETER.exec(header); parameter; parameter = PARAMETER.exec(header)) {
      target.lastIndex = PARAMETER.lastIndex;
      const name = (parameter[1] as string).toLowerCase();
      const value = parameter[2]?.replace(/\\(.)/g, '$1') ?? parameter[3]?.trim() ?? '';
      if (name.endsWith('*')) setOwn(attributes, name.slice(0, -1), decodeExtended(value));
      else if (name && !Object.hasOwn(attributes, name)) setOwn(attributes, name, value);
    }
    // With an anchor, the link belongs to another resource.
    if (attributes.anchor) continue;
    for (const rel of toNames(attributes.rel)) links.push({ rel, href: (found[1] as string).trim(), attributes });
  }
  return links;
}

/** `UTF-8'de'n%c3%a4chstes`, of RFC 8187. */
function decodeExtended(value: string): string {
  const text = value.replace(/^[^']*'[^']*'/, '');
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
