import { refuseWebPage, wholeOf } from '../../explore/follow.js';
import { findGroup, sizeOfGroup } from '../../explore/groups.js';
import { isSelectable, variablesIn } from '../../explore/steps.js';
import { toCurl } from '../../explore/write/curl.js';
import { inputsOfForm, inputsOfUpdate, updateFormOf } from '../../explore/write/inputs.js';
import { previewWrite } from '../../explore/write/preview.js';
import { sendWrite, type Write } from '../../explore/write/write.js';
import type { Client, Resource } from '../../index.js';
import { isPlain, type Values } from '../../support/values.js';
import { withClient } from '../connect.js';
import { UsageError, warn } from '../errors.js';
import type { ConnectionFlags } from '../flags.js';
import { readJsonFile } from '../input/files.js';
import { followHops, type Hop, toHops } from '../input/hops.js';
import { type Pair, plainWord, type Word } from '../input/pairs.js';
import { valuesFrom } from '../input/values.js';
import { submitOptions, updateOptions, type WriteFlags } from '../input/write-flags.js';
import { print } from '../terminal/output.js';
import { withProgress } from '../terminal/progress.js';
import { type WarningPrinter, warnOfLostSession } from '../warnings.js';
import { hasData, isAboutRounding, printResult } from './result.js';

interface DoFlags extends ConnectionFlags, WriteFlags {
  action?: string;
  set?: boolean;
  discover?: boolean;
  data?: string;
  json?: boolean;
  fetch?: boolean;
}

/** `relway do`. It needs all the `args` to see which words stand after `--action` or `--set`. */
export async function submit(url: string, words: string[], flags: DoFlags, args: string[]): Promise<void> {
  if (flags.action === undefined && !flags.set)
    throw new UsageError('Give --action <name> to submit a form, or --set to change some values.');
  const { hops, pairs } = sortWords(words.map(plainWord), args);
  if (flags.set && pairs.length === 0 && flags.data === undefined)
    throw new UsageError('--set needs name=value pairs after it, or --data.');
  const data = flags.data === undefined ? {} : await readData(flags.data);
  await withClient(url, flags, async (api, connection, warnings) => {
    if (flags.json) warnings.mute(isAboutRounding);
    const redact = (text: string): string => api.redact(text);
    const { carrier: found, spare } = await withProgress('Loading', () => findCarrier(api, hops, flags, warnings));
    const carrier = flags.discover ? await withProgress('Discovering', () => found.discover()) : found;
    warnings.show(carrier.warnings);
    const write = await writeOf(carrier, [...spare, ...pairs], data, flags);
    if (write.kind === 'submit') warnOfLostSession(write.action, carrier, connection);
    if (flags.dryRun) {
      const request = await previewWrite(api, carrier, write);
      warnings.show(request.warnings);
      return print(toCurl(request, connection, redact));
    }
    const result = await withProgress('Sending', () => sendWrite(api, carrier, write));
    warnings.show(result.warnings);
    refuseWebPage(result, redact);
    if (flags.json && !hasData(result)) warn('The action was sent, and its answer is not JSON.');
    printResult(result, api, flags);
  });
}

async function writeOf(carrier: Resource, pairs: Pair[], data: Values, flags: DoFlags): Promise<Write> {
  if (flags.set || flags.action === undefined) {
    const values = await valuesFrom(pairs, inputsOfUpdate(carrier, updateFormOf(carrier, flags.action)), data);
    return { kind: 'update', values, options: updateOptions(flags, flags.action) };
  }
  const action = carrier.action(flags.action);
  const values = await valuesFrom(pairs, inputsOfForm(action, carrier), data);
  return { kind: 'submit', action, values, options: submitOptions(flags) };
}

/** The pairs at the end are the action's if they stand after `--action` or `--set`, or after no rel. */
function sortWords(words: Word[], args: string[]): { hops: Hop[]; pairs: Pair[] } {
  const later = args.slice(args.findIndex((arg) => /^--(?:action|set)(?:=|$)/.test(arg)));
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
async function findCarrier(
  api: Client,
  hops: Hop[],
  flags: DoFlags,
  warnings: WarningPrinter,
): Promise<{ carrier: Resource; spare: Pair[] }> {
  const options = { fetch: flags.fetch, warnings };
  const last = hops.at(-1);
  const parent = await followHops(await api.root(), hops.slice(0, -1), options);
  if (!last) return { carrier: parent, spare: [] };
  const from = parent.has(last.rel) ? parent : await wholeOf(parent);
  const group = findGroup(from, last.rel);
  const isUsed = ({ name }: Pair): boolean =>
    !group || sizeOfGroup(group) > 1 || isSelectable(group) || variablesIn(group).includes(name);
  const found = await followHops(from, [{ rel: last.rel, pairs: last.pairs.filter(isUsed) }], options);
  // An embedded copy has no ETag of its own, and may lack some of the data and the forms.
  const isEnough = !flags.set && !flags.ifMatch && found.can(flags.action ?? '');
  return { carrier: isEnough ? found : await wholeOf(found), spare: last.pairs.filter((pair) => !isUsed(pair)) };
}
