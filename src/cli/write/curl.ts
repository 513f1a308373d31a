import { looksSecret } from '../../support/secrets.js';
import type { Connection } from '../connect.js';
import { expandHome } from '../input/files.js';
import { escapeLine } from '../terminal/text.js';
import type { Part, Preview } from './preview.js';
import { variableFor } from './secrets.js';

/** One word for any POSIX shell. What a terminal must not see is written by `printf`. */
function quote(text: string): string {
  if (text.includes('\0')) throw new Error('The request holds a NUL character, which a curl command cannot carry.');
  if (/^[\w@%+:,./-]+$/.test(text)) return text;
  const spell = (character: string): string => {
    if (character === "'") return "'\\''";
    if (character === '\n' || escapeLine(character) === character) return character;
    const octals = [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`);
    return `'"$(printf '${octals.join('')}')"'`;
  };
  return `'${text.replace(/[^ -&(-~]/gu, spell)}'`;
}

/** Inside `--form`, curl has quotes of its own. */
const quoteInForm = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

/** curl reads `-` as stdin. */
const pathOf = (path: string): string => (path === '-' ? './-' : expandHome(path));

function partOption({ name: given, value, type }: Part, redact: (text: string) => string): string {
  // curl ends a name at the first `=`, and would take the rest of it for a file to send.
  const name = given.replace(/[="\r\n\\]/g, encodeURIComponent);
  if (typeof value !== 'string') {
    const { type: fileType } = value.content as File;
    return `--form ${quote(`${name}=@${quoteInForm(pathOf(value.path))};type=${fileType || 'application/octet-stream'}`)}`;
  }
  if (type === undefined) return `--form-string ${quote(`${name}=${redact(value)}`)}`;
  return `--form ${quote(`${name}=${quoteInForm(redact(value))};type=${type}`)}`;
}

function bodyOptions({ body }: Preview, redact: (text: string) => string): string[] {
  if (body === undefined) return [];
  if (Array.isArray(body)) return body.map((part) => partOption(part, redact));
  return [
    typeof body === 'string' ? `--data-raw ${quote(redact(body))}` : `--data-binary ${quote(`@${pathOf(body.path)}`)}`,
  ];
}

function headerOptions(request: Preview, { options, login }: Connection, redact: (text: string) => string): string[] {
  const isTrusted = options.trustedOrigins.includes(new URL(request.url).origin);
  const { 'content-type': type, ...own } = request.headers;
  const headers = {
    ...own,
    ...(isTrusted && options.headers),
    ...(type && !Array.isArray(request.body) && { 'content-type': type }),
  };
  const lines = Object.entries(headers).map(([name, value]) =>
    looksSecret(name)
      ? `-H ${quote(`${name}: `)}"$${variableFor(name)}"`
      : `-H ${quote(value ? `${name}: ${redact(value)}` : `${name};`)}`,
  );
  if (!isTrusted || !login) return lines;
  if (login.scheme === 'bearer') return [...lines, '-H "authorization: Bearer $RELWAY_TOKEN"'];
  return [
    ...lines,
    `--user ${login.user === undefined ? '"$RELWAY_USER":' : quote(`${login.user}:`)}"$RELWAY_PASSWORD"`,
  ];
}

/** The request as a curl command. Credentials come from the environment, and other secrets are masked. */
export function toCurl(request: Preview, connection: Connection, redact: (text: string) => string): string {
  const url = redact(request.url);
  const method = { GET: false, HEAD: '--head' }[request.method] ?? `-X ${quote(request.method)}`;
  const start = ['curl', /[[\]{}]/.test(url) && '--globoff', method, quote(url)].filter(Boolean).join(' ');
  return [start, ...headerOptions(request, connection, redact), ...bodyOptions(request, redact)].join(' \\\n  ');
}
