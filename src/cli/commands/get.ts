import type { Client, Resource } from '../../index.js';
import { withClient } from '../connect.js';
import { warn } from '../errors.js';
import type { ConnectionFlags } from '../flags.js';
import { plainWord } from '../input/pairs.js';
import { print } from '../terminal/output.js';
import { withProgress } from '../terminal/progress.js';
import { rawLines } from '../view/body.js';
import { followHops, refuseWebPage, toHops, wholeUnless } from '../walk/follow.js';
import { printItems, printResult, requireData, warnOfNoItems } from './result.js';

interface GetFlags extends ConnectionFlags {
  json?: boolean;
  items?: string;
  raw?: boolean;
  fetch?: boolean;
}

/** `relway get`. */
export function get(url: string, words: string[], flags: GetFlags): Promise<void> {
  const hops = toHops(words.map(plainWord));
  return withClient(url, flags, async (api) => {
    const resource = await withProgress('Loading', async () => followHops(await api.root(), hops, flags.fetch));
    if (flags.raw) return printBody(resource);
    refuseWebPage(resource, (text) => api.redact(text));
    if (flags.items !== undefined) return printAllItems(resource, flags.items, flags, api);
    if (flags.json) requireData(resource, api);
    printResult(resource, api, flags.json);
  });
}

/** A pipe or a file gets the very bytes, as a download needs. */
function printBody(resource: Resource): void {
  if (process.stdout.isTTY) print(rawLines(resource).join('\n'));
  else process.stdout.write(resource.bytes());
}

async function printAllItems(resource: Resource, rel: string, { fetch }: GetFlags, api: Client): Promise<void> {
  const list = await wholeUnless(resource.has(rel), resource);
  if (list.stale) warn('The server could not be reached, so these items come from a stale copy.');
  const count = await printItems(list.items(rel, { embedded: !fetch }), api);
  if (count === 0) warnOfNoItems(list, rel);
}
