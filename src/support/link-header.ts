import { absoluteUrl } from './url.js';
import { setOwn, type Values } from './values.js';

/** One link of a `Link` header. A link with several rels has an entry for each. */
export interface HeaderLink {
  rel: string;
  href: string;
  attributes: Values;
}

const PARAMETER = /\s*;\s*([^\s=;,]*)\s*(?:=\s*(?:"((?:[^"\\]|\\.)*)"|([^;,]*)))?/y;

/** The links of a `Link` header (RFC 8288 §3) that came from `url`. */
export function readLinkHeader(header: string, url = '', onSkip: (reason: string) => void = () => {}): HeaderLink[] {
  const links: HeaderLink[] = [];
  const checkRest = (rest: string): void => {
    if (/[^\s,]/.test(rest)) onSkip('A part of the Link header is not a link and was skipped.');
  };
  const target = /<([^<>]*)>/g;
  let readUpTo = 0;
  for (let found = target.exec(header); found; found = target.exec(header)) {
    checkRest(header.slice(readUpTo, found.index));
    const { attributes, end } = readParameters(header, target.lastIndex);
    readUpTo = target.lastIndex = end;

    const href = escapeBytes((found[1] as string).trim());
    const rels =
      String(attributes.rel ?? '')
        .replace(/^'(.*)'$/, '$1')
        .match(/\S+/g) ?? [];
    const { anchor } = attributes;
    if (rels.length === 0) onSkip('A link in the Link header has no rel and was skipped.');
    // §3.2: an anchor gives the link to another resource, or to a part of this one.
    else if (anchor && absoluteUrl(String(anchor), url) !== url)
      onSkip(`The link "${rels.join(' ')}" in the Link header is about "${anchor}" and was skipped.`);
    else for (const rel of new Set(rels)) links.push({ rel, href, attributes });
  }
  checkRest(header.slice(readUpTo));
  return links;
}

/** §3.3 and §3.4.1: the first of a repeated parameter counts, and `title*` outranks `title`. */
function readParameters(header: string, start: number): { attributes: Values; end: number } {
  const plain: Values = {};
  const extended: Values = {};
  let end = start;
  PARAMETER.lastIndex = start;
  for (let parameter = PARAMETER.exec(header); parameter; parameter = PARAMETER.exec(header)) {
    end = PARAMETER.lastIndex;
    const written = (parameter[1] as string).toLowerCase();
    const text = parameter[2]?.replace(/\\(.)/g, '$1') ?? parameter[3]?.trim() ?? '';
    const [into, name, value] = written.endsWith('*')
      ? [extended, written.slice(0, -1), decodeExtended(text)]
      : [plain, written, text];
    if (name && value !== undefined && !Object.hasOwn(into, name)) setOwn(into, name, value);
  }
  return { attributes: { ...plain, ...extended }, end };
}

/** `UTF-8'de'n%c3%a4chstes`, of RFC 8187 §3.2. Undefined if it cannot be decoded, so that the plain form is used. */
function decodeExtended(value: string): string | undefined {
  const text = value.replace(/^[^']*'[^']*'/, '');
  if (/^iso-8859-1'/i.test(value))
    return text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  try {
    return decodeURIComponent(text);
  } catch {
    return undefined;
  }
}

/** A header's bytes arrive as one character each. Unless they are escaped here, a URL parser encodes them twice. */
function escapeBytes(target: string): string {
  return target.replace(/[\xc2-\xf4][\x80-\xbf]+/g, (bytes) =>
    Array.from(bytes, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`).join(''),
  );
}
