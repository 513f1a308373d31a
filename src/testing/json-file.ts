import { isUtf8 } from 'node:buffer';
import { readFile } from 'node:fs/promises';
import { RelwayError } from '../index.js';
import { messageOf } from '../support/printable.js';
import { decodeText } from '../support/text.js';

/** How the errors speak of a file. */
interface Wording {
  /** What the file is to the user, such as `recording`. */
  noun: string;
  /** What it should have been, such as `a HAR file`. */
  format: string;
  /** How to make it anew, such as `Record it again`. */
  remake: string;
  /** What is said of a file that does not exist, and of one in another encoding. */
  missing: string;
  notUnicode: string;
}

export interface JsonFile {
  document: unknown;
  /** Throws a `MALFORMED_DOCUMENT` about this file. `why` continues the sentence "The recording a.har …". */
  refuse(why: string): never;
}

/** Reads a file that holds a JSON object, in UTF-8 or UTF-16. Each error names its cause. */
export async function readJsonFile(file: string | URL, wording: Wording): Promise<JsonFile> {
  const subject = `The ${wording.noun} ${file}`;
  const bytes = await readFile(file).catch((cause: NodeJS.ErrnoException) => {
    const isMissing = cause.code === 'ENOENT';
    const why = isMissing ? wording.missing : `cannot be read: ${messageOf(cause)}`;
    throw new RelwayError('INVALID_OPTION', `${subject} ${why}.`, { option: 'file', cause });
  });
  const refuse = (why: string): never => {
    throw new RelwayError('MALFORMED_DOCUMENT', `${subject} ${why}.`);
  };
  if (/^(?:504b0304|1f8b)/.test(bytes.toString('hex', 0, 4))) refuse('is a zip or gzip archive. Unpack it first');

  const source = decodeText(bytes, undefined).trim();
  let document: unknown;
  try {
    document = JSON.parse(source);
  } catch (error) {
    refuse(whyNotJson(source, messageOf(error), wording));
  }
  // JSON in UTF-16 has zero bytes. Any other encoding would have lost its accents in silence.
  if (!isUtf8(bytes) && !bytes.includes(0)) refuse(wording.notUnicode);
  return { document, refuse };
}

/** The parser's own message is not passed on, because it may quote the file, and a browser's HAR holds secrets. */
function whyNotJson(source: string, parserMessage: string, { format, remake }: Wording): string {
  if (source === '') return `is empty. ${remake}`;
  if (/^<{7} /m.test(source)) return `has the markers of a merge conflict. ${remake}`;
  if (!source.startsWith('{')) return `is not ${format}: it is not a JSON object`;
  const position = Number(/position (\d+)/.exec(parserMessage)?.[1] ?? Number.NaN);
  if (position >= source.length || /end of JSON/.test(parserMessage))
    return `is truncated: it ends in the middle of its JSON. ${remake}`;
  const line = Number.isNaN(position) ? '' : ` at line ${source.slice(0, position).split('\n').length}`;
  return `is damaged: it is not valid JSON${line}`;
}
