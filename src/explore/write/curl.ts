import { looksSecret } from '../../support/secrets.js';
import { type ConnectionFacts, curlOptions } from '../connection.js';
import { shellWord } from '../shell-word.js';
import type { Part, Piece, Preview } from './preview.js';
import { variableFor } from './secrets.js';
import type { FileValue } from './values.js';

type Redact = (text: string) => string;

// Linux refuses to start a program with an argument of 128 kB, and some systems with less.
const MAX_ARGUMENT_BYTES = 30_000;
// The library gives an origin that is not trusted only these of a call's headers.
const SENT_TO_ANY_ORIGIN = /^(?:accept|content-|if-)/;

const fitsArgument = (piece: Piece): boolean =>
  typeof piece !== 'string' || (Buffer.byteLength(piece) <= MAX_ARGUMENT_BYTES && !piece.includes('\0'));

/** curl and cat read `-` as stdin, and cat reads `-x` as a flag. */
const pathOf = ({ path }: FileValue): string => (path.startsWith('-') ? `./${path}` : path);

/** Inside `--form`, curl has quotes of its own. */
const quoteInForm = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

function partOption({ name, content, type }: Part, redact: Redact): string {
  if (typeof content !== 'string')
    return `--form ${shellWord(`${name}=@${quoteInForm(pathOf(content))};type=${type}`)}`;
  if (type === undefined) return `--form-string ${shellWord(`${name}=${redact(content)}`)}`;
  return `--form ${shellWord(`${name}=${quoteInForm(redact(content))};type=${type}`)}`;
}

/** The options that carry a body, or undefined if arguments cannot hold it exactly. */
function bodyOptions({ body, parts }: Preview, redact: Redact): string[] | undefined {
  if (body === undefined) return [];
  if (!body.every(fitsArgument)) return undefined;
  if (parts) {
    // curl ends a part's name at the first `=`, and sends no multipart body that has no part.
    const isExact = parts.length > 0 && parts.every(({ name }) => /^[^=]+$/.test(name));
    return isExact ? parts.map((part) => partOption(part, redact)) : undefined;
  }
  const [only = ''] = body;
  return [
    typeof only === 'string'
      ? `--data-raw ${shellWord(redact(only))}`
      : `--data-binary ${shellWord(`@${pathOf(only)}`)}`,
  ];
}

/** Commands that write a body to a pipe. `printf` is built into the shell, so its arguments have no limit. */
function bodyWriter(body: Piece[], redact: Redact): string {
  const printf = (text: string): string =>
    text
      .split('\0')
      .map((stretch) => `printf %s ${shellWord(stretch)}`)
      .join("; printf '\\000'; ");
  const commands = body.map((piece) =>
    typeof piece === 'string' ? printf(redact(piece)) : `cat ${shellWord(pathOf(piece))}`,
  );
  return `{ ${commands.join('; ')}; } |`;
}

function headerOption(name: string, value: string, { secretHeaders }: ConnectionFacts, redact: Redact): string {
  if (looksSecret(name) || secretHeaders?.includes(name)) return `-H ${shellWord(`${name}: `)}"$${variableFor(name)}"`;
  return `-H ${shellWord(value ? `${name}: ${redact(value)}` : `${name};`)}`;
}

function headerOptions(
  url: string,
  own: Record<string, string>,
  connection: ConnectionFacts,
  redact: Redact,
): string[] {
  const { trustedOrigins, headers } = connection.options;
  const isTrusted = trustedOrigins.includes(new URL(url).origin);
  const entries = Object.entries(isTrusted ? { ...headers, ...own } : own);
  const sent = entries.filter(([name]) => isTrusted || SENT_TO_ANY_ORIGIN.test(name));
  // A request that sets `Authorization` itself does not get the connection's credentials.
  const facts = 'authorization' in own ? { ...connection, login: undefined } : connection;
  return [
    ...sent.map(([name, value]) => headerOption(name, value, connection, redact)),
    ...curlOptions(facts, { isTrusted }),
  ];
}

/** The request as a curl command. Credentials come from the environment, and other secrets are masked. */
export function toCurl(request: Preview, connection: ConnectionFacts, redact: Redact): string {
  const url = redact(request.url);
  const method = { GET: false, HEAD: '--head' }[request.method] ?? `-X ${shellWord(request.method)}`;
  const body = bodyOptions(request, redact);
  const { 'content-type': _, ...untyped } = request.headers;
  // With --form, curl chooses the boundary and writes the content type.
  const headers = headerOptions(request.url, body && request.parts ? untyped : request.headers, connection, redact);
  const start = [
    !body && bodyWriter(request.body ?? [], redact),
    'curl',
    /[[\]{}]/.test(url) && '--globoff',
    method,
    shellWord(url),
  ];
  return [start.filter(Boolean).join(' '), ...headers, ...(body ?? ['--data-binary @-'])].join(' \\\n  ');
}
