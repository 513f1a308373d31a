import { once } from 'node:events';
import { type Destination, routeTo } from '../explore/follow.js';
import { byteSize, escapeLine } from '../explore/text.js';
import type { CallOptions, Client, Resource } from '../index.js';
import { writeOut } from './input/files.js';
import { note } from './terminal/output.js';
import { withProgress } from './terminal/progress.js';

const BAR_CELLS = 20;

function progressLabel(received: number, total: number | undefined): string {
  if (total === undefined) return byteSize(received);
  const share = Math.min(received / total, 1);
  const bar = '█'.repeat(Math.floor(share * BAR_CELLS)).padEnd(BAR_CELLS, '░');
  return `${bar} ${Math.floor(share * 100)}%  ${byteSize(received)} of ${byteSize(total)}`;
}

/** Hands a response's body to `write` as it arrives, with a progress bar on a terminal. Gives its size in bytes. */
function transfer(
  { body, headers }: Response,
  write: (chunks: AsyncIterable<Uint8Array>) => Promise<void>,
): Promise<number> {
  // The length of a compressed body is not that of the bytes which come out of it.
  const total = (!headers.has('content-encoding') && Number(headers.get('content-length'))) || undefined;
  return withProgress('Downloading', async (update) => {
    let received = 0;
    async function* chunks(): AsyncGenerator<Uint8Array> {
      for await (const chunk of body ?? []) {
        received += chunk.length;
        update(progressLabel(received, total));
        yield chunk;
      }
    }
    await write(chunks());
    return received;
  });
}

/** Streams a body to a file, which gets its name only once the body is whole. */
export async function downloadToFile(response: Response, path: string): Promise<void> {
  const size = await transfer(response, (chunks) => writeOut(path, chunks));
  note(escapeLine(`Saved ${byteSize(size)} to ${path}.`));
}

/** Streams a body to stdout, at the pace of its reader. */
export async function downloadToStdout(response: Response): Promise<void> {
  await transfer(response, async (chunks) => {
    for await (const chunk of chunks) if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
  });
}

/** The body that a step leads to. An embedded copy has been read already, and any other is streamed. */
export async function openBody(api: Client, from: Resource, to: Destination, call?: CallOptions): Promise<Response> {
  const route = routeTo(api, from, to);
  const isEmbedded =
    typeof to !== 'string' && to.embedded !== false && from.has(to.rel) && from.embedded(to.rel).length > 0;
  return isEmbedded ? new Response((await route.get(call)).bytes()) : route.stream(call);
}
