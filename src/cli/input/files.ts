import { isUtf8 } from 'node:buffer';
import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { buffer } from 'node:stream/consumers';
import { writeAtomically } from '../../support/atomic-file.js';
import { parseExact } from '../../support/json.js';
import { messageOf } from '../../support/printable.js';
import { decodeText } from '../../support/text.js';
import { describeJsonFault } from './json-faults.js';

/** The path that a user means: no other shell is there to expand `~`. */
export const expandHome = (path: string): string => path.replace(/^~(?=[/\\])/, homedir);

/** `no such file or directory`, without Node's code, call and path. */
export const causeOf = (error: unknown): string => messageOf(error).replace(/^E[A-Z]+: ([^,]*),.*$/s, '$1');

export async function readBytes(path: string): Promise<Uint8Array> {
  try {
    return await readFile(expandHome(path));
  } catch (cause) {
    throw new Error(`${path} could not be read: ${causeOf(cause)}.`, { cause });
  }
}

export async function writeOut(path: string, content: string | Uint8Array | AsyncIterable<Uint8Array>): Promise<void> {
  try {
    await writeAtomically(expandHome(path), content);
  } catch (cause) {
    // Only an error of the file system has a system call. Any other comes from the content's source.
    if (!(cause as NodeJS.ErrnoException).syscall) throw cause;
    throw new Error(`${path} could not be written: ${causeOf(cause)}.`, { cause });
  }
}

/** By its byte-order mark, or by a zero byte beside its first character. */
export function isUtf16([first, second]: Uint8Array): boolean {
  return first === 0 || second === 0 || (first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff);
}

/** The label that makes `TextDecoder` read these bytes as `toText` does. */
export function encodingOf(bytes: Uint8Array): string {
  if (!isUtf16(bytes)) return 'utf-8';
  return bytes[0] === 0 || bytes[0] === 0xfe ? 'utf-16be' : 'utf-16le';
}

/** UTF-8 or UTF-16 as text. Any other encoding is refused, since its letters would reach the server damaged. */
export function toText(bytes: Uint8Array, subject: string): string {
  const text = isUtf16(bytes) || isUtf8(bytes) ? decodeText(bytes, undefined) : undefined;
  if (text === undefined || text.includes('\0')) throw new Error(`${subject} is not UTF-8 or UTF-16 text.`);
  return text;
}

/** Parses JSON, keeping each number's digits. The error never quotes the text, which may hold a secret. */
export function readJson(text: string, subject: string, Failure: new (message: string) => Error = Error): unknown {
  try {
    return parseExact(text);
  } catch (error) {
    throw new Failure(`${subject} is not valid JSON: ${describeJsonFault(text, error)}.`);
  }
}

/** The JSON in a file, or on stdin for `-`. */
export async function readJsonFile(path: string): Promise<unknown> {
  const [subject, bytes] = path === '-' ? ['The input', await buffer(process.stdin)] : [path, await readBytes(path)];
  return readJson(toText(bytes, subject), subject);
}
