import { mkdir } from 'node:fs/promises';
import { STATUS_CODES } from 'node:http';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { RelwayError } from '../../index.js';
import { writeAtomically } from '../../support/atomic-file.js';
import { messageOf } from '../../support/printable.js';
import { parseUrl } from '../../support/url.js';
import { isUtf8Text } from '../body.js';
import { type Attempt, contentTypeOf, type Message } from '../message.js';
import { type HarPair, RECORDING_VERSION } from './schema.js';

const NO_RESPONSE = { status: 0, headers: {}, body: Buffer.alloc(0) };

export async function writeHar(file: string | URL, attempts: readonly Attempt[]): Promise<void> {
  const log = {
    version: '1.2',
    creator: { name: 'relway', version: ownVersion() },
    entries: attempts.map(toEntry),
  };
  try {
    const path = file instanceof URL ? fileURLToPath(file) : file;
    await mkdir(dirname(path), { recursive: true });
    await writeAtomically(path, `${JSON.stringify({ log }, null, 2)}\n`);
  } catch (cause) {
    const message = `The recording ${file} cannot be written: ${messageOf(cause)}.`;
    throw new RelwayError('INVALID_OPTION', message, { option: 'file', cause });
  }
}

/** relway's version, or '' if package.json cannot be found, as in a bundled program. */
function ownVersion(): string {
  try {
    return String(createRequire(import.meta.url)('relway/package.json').version);
  } catch {
    return '';
  }
}

function toEntry({ request, response: given, failure, isPartial, trail, startedAt, milliseconds }: Attempt): object {
  const response = given ?? NO_RESPONSE;
  return {
    startedDateTime: startedAt.toISOString(),
    time: milliseconds,
    request: {
      method: request.method,
      url: request.url,
      queryString: toPairs(parseUrl(request.url)?.searchParams ?? []),
      ...headOf(request),
      bodySize: request.body.length,
      postData: request.body.length > 0 ? contentOf(request, '_encoding') : undefined,
    },
    response: {
      status: response.status,
      statusText: STATUS_CODES[response.status] ?? '',
      ...headOf(response),
      bodySize: -1,
      content: { size: response.body.length, ...contentOf(response, 'encoding') },
      redirectURL: (given && given.status >= 300 && given.headers.location) || '',
    },
    cache: {},
    timings: { send: 0, wait: milliseconds, receive: 0 },
    _relway: { version: RECORDING_VERSION, trail, failure, partial: isPartial || undefined },
  };
}

function headOf({ headers }: Message): object {
  return { httpVersion: 'HTTP/1.1', headers: toPairs(Object.entries(headers)), cookies: [], headersSize: -1 };
}

function contentOf(message: Message, encodingKey: string): object {
  const mimeType = contentTypeOf(message);
  return isUtf8Text(message.body, mimeType)
    ? { mimeType, text: message.body.toString() }
    : { mimeType, text: message.body.toString('base64'), [encodingKey]: 'base64' };
}

function toPairs(pairs: Iterable<[string, string]>): HarPair[] {
  return Array.from(pairs, ([name, value]) => ({ name, value }));
}
