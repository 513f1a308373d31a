import { isUtf16, toText } from './files.js';

const LINE_FEED = 0x0a;

/** The lines of a script, each as soon as it has arrived, so that another program can hold a dialogue. */
export async function* scriptLines(input: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  let pending = Buffer.alloc(0);
  let isWide: boolean | undefined;
  for await (const chunk of input) {
    pending = Buffer.concat([pending, chunk]);
    if (pending.length >= 2) isWide ??= isUtf16(pending);
    // UTF-16 comes from files, and its bytes cannot be split at a line feed, so it is read whole.
    const end = isWide === false ? pending.lastIndexOf(LINE_FEED) + 1 : 0;
    yield* linesOf(pending.subarray(0, end));
    pending = pending.subarray(end);
  }
  yield* linesOf(pending);
}

function linesOf(bytes: Uint8Array): string[] {
  const lines = toText(bytes, 'The script').split(/\r\n?|\n/);
  return lines.at(-1) === '' ? lines.slice(0, -1) : lines;
}
