import { stat } from 'node:fs/promises';
import { essenceOf, isJsonType, TOKEN } from '../../support/http-syntax.js';
import { parseUrl } from '../../support/url.js';
import { withoutUndefined } from '../../support/values.js';
import { UsageError, warn } from '../errors.js';
import { expandHome, readJson, toText } from '../input/files.js';
import type { Word } from '../input/pairs.js';
import { readUpload, SMALL_FILE_BYTES } from '../input/uploads.js';
import { writeOptions } from '../input/write-flags.js';
import type { Command } from '../shell/command.js';
import { paths } from '../shell/complete.js';
import { planDestination } from '../shell/destination.js';
import type { Shell } from '../shell/shell.js';
import { makeWrite, WRITE_FLAGS, writeFlags } from './write.js';

const JSON_TYPE = 'application/json';

interface Content {
  body: unknown;
  type?: string;
  headers?: Record<string, string>;
}

/** RFC 6266: a plain name for every server, and the exact one beside it where the two differ. */
function dispositionOf({ name }: File): string {
  const plain = name.replace(/[^ -~]|["\\%]/gu, '_');
  const encoded = encodeURIComponent(name).replace(
    /['()*]/g,
    (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return `attachment; filename="${plain}"${plain === name ? '' : `; filename*=UTF-8''${encoded}`}`;
}

async function fileContent(path: string, givenType: string | undefined): Promise<Content> {
  const upload = await readUpload(path);
  const file = upload.content;
  const type = givenType ?? (file.type || 'application/octet-stream');
  const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());
  const isJson = isJsonType(essenceOf(type));
  // JSON travels as UTF-8 with no byte-order mark (RFC 8259, 8.1), so only a large file that starts so is sent unread.
  const isSentUnread =
    !isJson ||
    (file.size > SMALL_FILE_BYTES && /^[\s[{][^\0]/.test(String.fromCharCode(...(await bytesOf(file.slice(0, 2))))));
  if (isSentUnread) return { type, body: upload, headers: { 'content-disposition': dispositionOf(file) } };
  return { type, body: readJson(toText(await bytesOf(file), path), path) };
}

async function contentOf(body: Word | undefined, givenType: string | undefined): Promise<Content> {
  if (!body) return { body: undefined };
  if (body.raw.startsWith('@')) return fileContent(body.text.slice(1), givenType);
  const type = givenType ?? JSON_TYPE;
  if (isJsonType(essenceOf(type)))
    return { type, body: readJson(body.raw.startsWith("'") ? body.text : body.raw, 'The body', UsageError) };
  if ((await stat(expandHome(body.text)).catch(() => undefined))?.isFile())
    warn(`The body is the text "${body.text}". To send the file of that name, write @${body.text}`);
  return { type, body: body.text };
}

/** A write goes to a resource's `self`. Reached through an association, that is not the URL which the user followed. */
function warnOfOtherSelf({ here, redact }: Shell, method: string): void {
  const [named, followed] = [parseUrl(here.self ?? ''), new URL(here.url)];
  if (
    here.isEmbedded ||
    here.status === 201 ||
    named?.origin !== followed.origin ||
    named.pathname === followed.pathname
  )
    return;
  const advice = `To aim at the way in, write send ${method} --to ${followed.pathname}`;
  warn(
    redact(
      `This goes to ${named.pathname}, which is this resource's own URL. You came by ${followed.pathname}. ${advice}`,
    ),
  );
}

export const send: Command = {
  name: 'send',
  usage: '<method> [json|@file] [type]',
  summary: 'write to this resource without a form',
  details: [
    'For example: send PATCH {"title": "Emma"} application/merge-patch+json',
    'To set an association: send PUT /departments/2 text/uri-list --to department',
    'With a type that is not JSON, the body is sent as it is typed. A path with spaces is written as @"my file.png".',
  ],
  arity: [1, 3],
  flags: { '--to <rel|number|url>': 'send it there instead, without reading that first', ...WRITE_FLAGS },
  complete(_, words, partial) {
    if (words.length === 0)
      return ['POST', 'PUT', 'PATCH', 'DELETE'].map((method) =>
        /^[a-z]/.test(partial) ? method.toLowerCase() : method,
      );
    return words.length === 1 && partial.startsWith('@') ? paths(partial.slice(1)).map((path) => `@${path}`) : [];
  },
  async run(shell, args) {
    const [verb, text, typeWord] = args.words;
    const method = (verb as Word).text.toUpperCase();
    if (!TOKEN.test(method)) throw new UsageError('Usage: send <method> [json]');
    const flags = writeFlags(shell, args);
    const { body, type, headers } = await contentOf(text, typeWord?.text);
    const aim = args.flags.get('--to')?.at(-1);
    const { from, to } = aim ? await planDestination(shell, aim) : { from: shell.place, to: undefined };
    if (!aim) warnOfOtherSelf(shell, method);
    const options = {
      method,
      type,
      ...writeOptions({ ...flags, headers: headers ? { ...headers, ...flags.headers } : flags.headers }),
    };
    await makeWrite(shell, from, { kind: 'send', to, body, options: withoutUndefined(options) }, flags);
  },
};
