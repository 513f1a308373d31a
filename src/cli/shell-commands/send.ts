import { essenceOf, isJsonType, TOKEN } from '../../support/http-syntax.js';
import { UsageError } from '../errors.js';
import { readBytes, readJson, toText } from '../input/files.js';
import type { Word } from '../input/pairs.js';
import type { Command } from '../shell/command.js';
import { paths } from '../shell/complete.js';
import type { Shell } from '../shell/shell.js';
import { readUpload, withContents } from '../write/fields.js';
import { bodyOf, previewSending, type Sending } from '../write/preview.js';
import { isApproved, showResult, WRITE_FLAGS, writeFlags } from './write.js';

const JSON_TYPE = 'application/json';

async function readSending(method: string, body: Word | undefined, given: string | undefined): Promise<Sending> {
  if (!TOKEN.test(method)) throw new UsageError('Usage: send <method> [json]');
  if (!body) return { method, body: undefined, type: undefined };
  if (body.raw.startsWith('@')) {
    const path = body.text.slice(1);
    const upload = await readUpload(path);
    const type = given ?? ((upload.content as File).type || 'application/octet-stream');
    return {
      method,
      type,
      body: isJsonType(essenceOf(type)) ? readJson(toText(await readBytes(path), path), path) : upload,
    };
  }
  const type = given ?? JSON_TYPE;
  if (!isJsonType(essenceOf(type))) return { method, type, body: body.text };
  return { method, type, body: readJson(body.raw.startsWith("'") ? body.text : body.raw, 'The body', UsageError) };
}

/** Where `Resource.send` writes to: `self`, unless that is on another origin or differs only in its query. */
function ownUrl({ here }: Shell): string {
  const { self, url, isEmbedded } = here;
  if (isEmbedded && self === undefined) throw new Error('This embedded resource has no URL of its own to send to.');
  if (self === undefined || isEmbedded) return self ?? url;
  const [named, fetched] = [new URL(self), new URL(url)];
  return named.origin !== fetched.origin || named.pathname === fetched.pathname ? url : self;
}

export const send: Command = {
  name: 'send',
  usage: '<method> [json|@file] [type]',
  summary: 'write to this resource without a form',
  details: [
    'For example: send PATCH {"title": "Emma"} application/merge-patch+json',
    'With a type that is not JSON, the body is sent as it is typed.',
  ],
  arity: [1, 3],
  flags: WRITE_FLAGS,
  complete(_, words, partial) {
    if (words.length === 0)
      return ['POST', 'PUT', 'PATCH', 'DELETE'].map((method) =>
        /^[a-z]/.test(partial) ? method.toLowerCase() : method,
      );
    return words.length === 1 && partial.startsWith('@') ? paths(partial.slice(1)).map((path) => `@${path}`) : [];
  },
  async run(shell, { words: [verb, body, type], flags: given }) {
    const { place, here } = shell;
    const flags = writeFlags(shell, given);
    const sending = await readSending((verb as Word).text.toUpperCase(), body, type?.text);
    if (!(await isApproved(shell, previewSending(ownUrl(shell), here, sending), flags))) return;
    const request = { ...sending, body: withContents(bodyOf(sending)), wait: flags.wait };
    const result = await shell.load((options) => here.send({ ...request, ...options }), 'Sending');
    await showResult(shell, place, { kind: 'send', from: place.move, sending }, sending.method, sending.method, result);
  },
};
