import { type ListedItem, listItems, relOfList } from '../../explore/listing.js';
import { stepByName } from '../../explore/steps.js';
import { counted } from '../../explore/text.js';
import type { Resource } from '../../index.js';
import { printItems, warnOfNoItems } from '../commands/result.js';
import { literalsOf, requirePairs, type Word } from '../input/pairs.js';
import type { Command } from '../shell/command.js';
import type { Shell } from '../shell/shell.js';
import { note } from '../terminal/output.js';
import { withProgress } from '../terminal/progress.js';
import { drawItems } from '../view/targets.js';
import { completeStep } from './follow.js';

// A script may list millions of items, and each numbered one keeps its page in memory.
const MAX_NUMBERED_IN_SCRIPT = 10_000;

type Listing = NonNullable<Shell['listing']>;

/** Tables of a screenful each. Pages are read only as far as the tables need. */
async function* drawAll(shell: Shell, pages: AsyncGenerator<ListedItem[]>, listing: Listing): AsyncGenerator<string> {
  const waiting: ListedItem[] = [];
  let pageCount = 0;
  for (let hasEnded = false; !hasEnded || waiting.length > 0; ) {
    const rows = shell.pager.height - 2;
    await withProgress('Reading items (Ctrl-C cancels)', async (update) => {
      while (!hasEnded && waiting.length < rows) {
        const { done, value } = await pages.next();
        if (done) hasEnded = true;
        else {
          for (const found of value) waiting.push(found);
          update(
            `${counted(listing.length + waiting.length, 'item')} on ${counted(++pageCount, 'page')} (Ctrl-C cancels)`,
          );
        }
      }
    });
    const shown = waiting.splice(0, rows);
    for (const { item } of shown) shell.warnings.show(item.warnings);
    const first = listing.length + 1;
    listing.push(...shown.map(({ target }) => target));
    if (shown.length > 0)
      yield* drawItems(
        shown.map(({ item }) => item),
        first,
        shell.canvas,
      );
  }
  yield shell.canvas.style.dim(`${counted(listing.length, 'item')} on ${counted(pageCount, 'page')}`);
}

/** The items one by one, for JSON Lines. They are numbered as they would be on a terminal. */
async function* numbering(pages: AsyncGenerator<ListedItem[]>, listing: Listing): AsyncGenerator<Resource> {
  for await (const page of pages) {
    for (const { item, target } of page) {
      if (listing.length < MAX_NUMBERED_IN_SCRIPT) listing.push(target);
      yield item;
    }
  }
}

export const items: Command = {
  name: 'items',
  usage: '[rel] [name=value…]',
  summary: 'list the items of this and later pages',
  details: ['name=value keeps only the items that have it. In a script or a pipe, it prints JSON Lines.'],
  arity: [0, Infinity],
  complete: completeStep,
  async run(shell, { words }) {
    const hasRel = words[0] !== undefined && (!words[0].pair || shell.here.has(words[0].text));
    const named = hasRel ? (words[0] as Word).text : undefined;
    const { resource: list, move } = await shell.placeWith((resource) => named !== undefined && resource.has(named));
    const typed = named ?? (await shell.load((call) => relOfList(list, shell.walk.withHeaders(call))));
    if (typed === undefined) return note('There are no items here.');
    const { query, ...selected } = stepByName(list, typed, literalsOf(requirePairs(words.slice(hasRel ? 1 : 0))));
    // A page with one link or none is still a list, so pairs filter it.
    const step = query ? { ...selected, where: query } : selected;
    const { signal, pager, walk } = shell;
    if (!list.has(step.rel)) warnOfNoItems(list, step.rel);

    const pages = listItems(list, step, walk.withHeaders({ signal }));
    shell.listing = [];
    if (pager.height === Infinity) await printItems(numbering(pages, shell.listing), shell.api, shell.warnings);
    else await pager.show(drawAll(shell, pages, shell.listing));
    walk.note({ kind: 'items', from: move, step });
  },
};
