import type { Client, Resource } from '../../index.js';
import { isPlain, type Values } from '../../support/values.js';
import { withClient } from '../connect.js';
import { warn } from '../errors.js';
import type { ConnectionFlags } from '../flags.js';
import { readJsonFile } from '../input/files.js';
import { type Pair, plainWord, type Word } from '../input/pairs.js';
import { print } from '../terminal/output.js';
import { withProgress } from '../terminal/progress.js';
import { followHops, type Hop, refuseWebPage, toHops, wholeUnless } from '../walk/follow.js';
import { findGroup } from '../walk/groups.js';
import { isSelectable, variablesIn } from '../walk/steps.js';
import { toCurl } from '../write/curl.js';
import { valuesFrom, withContents } from '../write/fields.js';
import { fillOptions, submitOptions, type WriteFlags } from '../write/options.js';
import { previewForm } from '../write/preview.js';
import { hasData, printResult } from './result.js';

interface DoFlags extends ConnectionFlags, WriteFlags {
  action: string;
  data?: string;
  json?: boolean;
  fetch?: boolean;
}

/** `relway do`. It needs all the `args` to see which words stand after `--action`. */
export async function submit(url: string, words: string[], flags: DoFlags, args: string[]): Promise<void> {
  const { hops, pairs } = sortWords(words.map(plainWord), args);
  const data = flags.data === undefined ? {} : await readData(flags.data);
  await withClient(url, flags, async (api, connection) => {
    const redact = (text: string): string => api.redact(text);
    const { carrier, spare } = await withProgress('Loading', () => findCarrier(api, hops, flags));
    const action = carrier.action(flags.action);
    const values = { ...data, ...(await valuesFrom([...spare, ...pairs], action)) };
    if (flags.dryRun) return print(toCurl(previewForm(action, values, fillOptions(flags)), connection, redact));

    const result = await withProgress('Sending', () =>
      carrier.submit(action.name, withContents(values), submitOptions(flags)),
    );
    refuseWebPage(result, redact);
    if (flags.json && !hasData(result)) warn('The action was sent, and its answer is not JSON.');
    printResult(result, api, flags.json);
  });
}

/** The pairs at the end are the action's if they stand after `--action`, or after no rel. */
function sortWords(words: Word[], args: string[]): { hops: Hop[]; pairs: Pair[] } {
  const later = args.slice(args.findIndex((arg) => /^--action(?:=|$)/.test(arg)));
  const hasRel = words.some(({ pair }) => !pair || pair.name.includes('://'));
  const earlier = [...words];
  const pairs: Pair[] = [];
  for (let word = earlier.at(-1); word?.pair; word = earlier.at(-1)) {
    const at = later.lastIndexOf(word.raw);
    if (at < 0 && hasRel) break;
    later.splice(at, 1);
    pairs.unshift(word.pair);
    earlier.pop();
  }
  return { hops: toHops(earlier), pairs };
}

async function readData(path: string): Promise<Values> {
  const data = await readJsonFile(path);
  if (!isPlain(data)) throw new Error(`${path} must hold a JSON object of field values.`);
  return data;
}

/** The resource with the action. Pairs that the last rel has no use for are `spare`, and must be fields. */
async function findCarrier(api: Client, hops: Hop[], flags: DoFlags): Promise<{ carrier: Resource; spare: Pair[] }> {
  const last = hops.at(-1);
  const parent = await followHops(await api.root(), hops.slice(0, -1), flags.fetch);
  if (!last) return { carrier: parent, spare: [] };
  const from = await wholeUnless(parent.has(last.rel), parent);
  const group = findGroup(from, last.rel);
  const isUsed = ({ name }: Pair): boolean => !group || isSelectable(group) || variablesIn(group).includes(name);
  const found = await followHops(from, [{ rel: last.rel, pairs: last.pairs.filter(isUsed) }], flags.fetch);
  return {
    carrier: await wholeUnless(found.can(flags.action), found),
    spare: last.pairs.filter((pair) => !isUsed(pair)),
  };
}
