import { exactData } from '../../explore/exact.js';
import { mediaTypeOf } from '../../explore/follow.js';
import { counted, safeJson } from '../../explore/text.js';
import type { Client, Resource, Warning } from '../../index.js';
import { listed, nearestFirst } from '../../support/nearest.js';
import { warn } from '../errors.js';
import { drained, note, print } from '../terminal/output.js';
import { withProgress } from '../terminal/progress.js';
import { styleFor } from '../terminal/style.js';
import { sizeOf } from '../terminal/width.js';
import { canvasFor, drawReport } from '../view/screen.js';
import type { WarningPrinter } from '../warnings.js';

/** Commands that print JSON mute these warnings, because `dataAsJson` keeps the digits. */
export const isAboutRounding = ({ code }: Pick<Warning, 'code'>): boolean => code === 'PRECISION_LOST';

/** A resource's data, with the digits that JavaScript's numbers cannot hold as the server wrote them. */
export function dataAsJson(resource: Resource, indent?: number): string {
  const rounding = resource.warnings.find(isAboutRounding);
  if (!rounding) return safeJson(resource.data, indent);
  const [exact, rounded] = [safeJson(exactData(resource), indent), safeJson(resource.data, indent)];
  // A format may keep its data where `exactData` does not look.
  if (exact === rounded && resource.embedded().length === 0) warn(rounding.message);
  return exact;
}

/** Prints a resource for a reader, or with `json` its data for a program. */
export function printResult(resource: Resource, api: Client, { json }: { json?: boolean }): void {
  if (json) {
    print(dataAsJson(resource, 2));
    return;
  }
  const canvas = canvasFor(resource, (text) => api.redact(text));
  const { lines, isCut } = drawReport(resource, canvas, Math.max(Math.floor(sizeOf(process.stdout).height / 2), 20));
  print(lines.join('\n'));
  if (isCut) note(styleFor(process.stderr).dim('Long lists are cut on a terminal. Pipe to less to see them whole.'));
}

export const hasData = ({ format }: Resource): boolean => format !== 'text' && format !== 'binary';

export function requireData(resource: Resource, api: Client): void {
  if (hasData(resource)) return;
  const type = mediaTypeOf(resource) || 'a body of no known type';
  throw new Error(`${api.redact(resource.url)} answered with ${type}, which has no data. Use get --raw for the body.`);
}

/** An empty list and a mistyped rel look the same, so this cannot be an error. */
export function warnOfNoItems(list: Resource, rel: string): void {
  warn(`There is nothing under "${rel}". The rels are: ${listed(nearestFirst(rel, list.rels))}.`);
}

/** Prints each item's data on a line, holding no more of them than stdout can take. Gives their number. */
export function printItems(items: AsyncIterable<Resource>, api: Client, warnings: WarningPrinter): Promise<number> {
  return withProgress('Reading items', async (update) => {
    let count = 0;
    for await (const item of items) {
      requireData(item, api);
      warnings.show(item.warnings);
      print(dataAsJson(item));
      if (++count % 100 === 0 || count < 100) update(counted(count, 'item'));
      await drained();
    }
    return count;
  });
}
