import { refuseWebPage, wholeOf } from '../../explore/follow.js';
import type { Client, Resource } from '../../index.js';
import { withClient } from '../connect.js';
import { downloadToFile, downloadToStdout, openBody } from '../download.js';
import { UsageError } from '../errors.js';
import { finishing } from '../exit.js';
import type { ConnectionFlags } from '../flags.js';
import { followHops, type Hop, type HopOptions, planHop, toHops } from '../input/hops.js';
import { plainWord } from '../input/pairs.js';
import { drained, print } from '../terminal/output.js';
import { withProgress } from '../terminal/progress.js';
import { rawLines } from '../view/body.js';
import { canvasFor } from '../view/screen.js';
import type { WarningPrinter } from '../warnings.js';
import { printChange } from '../watch.js';
import { dataAsJson, isAboutRounding, printItems, printResult, requireData, warnOfNoItems } from './result.js';

interface GetFlags extends ConnectionFlags {
  json?: boolean;
  /** A rel, or `true` for the page's one list. */
  items?: string | true;
  raw?: boolean;
  out?: string;
  watch?: boolean;
  /** In milliseconds. */
  interval?: number;
  fetch?: boolean;
}

/** `relway get`. */
export function get(url: string, words: string[], flags: GetFlags): Promise<void> {
  const hops = toHops(words.map(plainWord));
  if (flags.interval !== undefined && !flags.watch) throw new UsageError('--interval goes with --watch.');
  if (flags.prefetch && flags.items === undefined) throw new UsageError('--prefetch goes with --items.');
  return withClient(url, flags, async (api, _, warnings) => {
    if (flags.json || flags.items !== undefined) warnings.mute(isAboutRounding);
    const options = { fetch: flags.fetch, warnings };
    if (flags.out !== undefined || (flags.raw && !process.stdout.isTTY)) return download(api, hops, flags, options);
    const resource = await withProgress('Loading', async () => followHops(await api.root(), hops, options));
    if (flags.raw) return print(rawLines(resource).join('\n'));
    refuseWebPage(resource, (text) => api.redact(text));
    if (flags.items !== undefined)
      return printAllItems(resource, flags.items === true ? undefined : flags.items, api, options);
    if (flags.json) requireData(resource, api);
    if (flags.watch) return watch(resource, api, flags, warnings);
    printResult(resource, api, flags);
  });
}

/** A pipe or a file gets the very bytes, as they arrive. */
async function download(api: Client, hops: Hop[], { out, offline }: GetFlags, options: HopOptions): Promise<void> {
  const interrupt = new AbortController();
  const call = { signal: interrupt.signal };
  const response = await withProgress('Loading', async () => {
    // A stream passes the cache by, and so would neither keep a copy nor find one.
    if (offline) return new Response((await followHops(await api.root(), hops, options)).bytes());
    const last = hops.at(-1);
    if (!last) return api.root().stream(call);
    const { from, step } = await planHop(await followHops(await api.root(), hops.slice(0, -1), options), last, options);
    return openBody(api, from, step, call);
  });
  if (out === undefined) return downloadToStdout(response);
  const saving = downloadToFile(response, out);
  // After Ctrl-C, the unfinished file is removed before the process ends.
  await finishing(
    () => saving,
    async () => {
      interrupt.abort();
      await saving.catch(() => {});
    },
  );
}

async function printAllItems(
  resource: Resource,
  rel: string | undefined,
  api: Client,
  { fetch, warnings }: HopOptions,
): Promise<void> {
  // An embedded copy may hold only a part of its lists.
  const list = rel !== undefined && resource.has(rel) ? resource : await wholeOf(resource);
  const step = { embedded: !fetch };
  if (rel === undefined) return void (await printItems(list.items(step), api, warnings));
  // The warning below covers every way in which a rel can be empty, so the library's about this one would repeat it.
  warnings.mute(({ code, message }) => code === 'UNREAD_ITEMS' && message.includes(`list "${rel}"`));
  if ((await printItems(list.items(rel, step), api, warnings)) === 0) warnOfNoItems(list, rel);
}

/** Prints the resource, and then each change until the process is ended. With `--json`, each state is one line. */
async function watch(
  resource: Resource,
  api: Client,
  { json, interval }: GetFlags,
  warnings: WarningPrinter,
): Promise<void> {
  let previous: Resource | undefined;
  for await (const state of resource.watch({ interval })) {
    warnings.show(state.warnings);
    if (json) print(dataAsJson(state));
    else if (previous)
      printChange(
        previous,
        state,
        canvasFor(state, (text) => api.redact(text)),
      );
    else printResult(state, api, {});
    previous = state;
    await drained();
  }
}
