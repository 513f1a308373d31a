import type { RelStep, Resource } from '../../index.js';
import { listed } from '../../support/nearest.js';
import { printItems, warnOfNoItems } from '../commands/result.js';
import { requirePairs, type Word } from '../input/pairs.js';
import type { Command } from '../shell/command.js';
import type { Numbered, Shell } from '../shell/shell.js';
import { withProgress } from '../terminal/progress.js';
import { counted } from '../terminal/text.js';
import { drawItems } from '../view/targets.js';
import { findGroup, groupsOf, isLink, sizeOfGroup } from '../walk/groups.js';
import { isSelectable, stepByName } from '../walk/steps.js';
import { completeStep, pageStep, placeWith } from './follow.js';

/** An item, and the link or embedded copy that its number stands for. */
interface Found {
  item: Resource;
  target: Numbered | undefined;
}

/** The only rel here that holds a list, or else the only one with something embedded. */
function obviousRel(here: Resource): string {
  const groups = groupsOf(here);
  const lists = groups.filter((group) => sizeOfGroup(group) > 1);
  const [only, ...others] = lists.length > 0 ? lists : groups.filter(isSelectable);
  if (only && others.length === 0) return only.name;
  throw new Error(`Name the rel that holds the items: ${listed(groups.map(({ name }) => name))}.`);
}

async function* eachPage(list: Resource, { rel, ...step }: RelStep, signal: AbortSignal): AsyncGenerator<Found[]> {
  const steps: RelStep[] = [];
  for await (const page of list.pages({ signal })) {
    const items = await page.followAll(rel, { ...step, signal });
    const group = findGroup(page, rel);
    const members = [...(group?.links ?? []), ...(group?.items ?? [])];
    const isAll = items.length === members.length && (group?.links.length === 0 || group?.items.length === 0);
    const isSame = (item: Resource) => (member: (typeof members)[0]) =>
      isLink(member) ? !item.isEmbedded && [item.url, item.self].includes(member.href) : member.text() === item.text();
    const way = [...steps];
    yield items.map((item, i) => {
      const member = isAll ? members[i] : members.find(isSame(item));
      return { item, target: group && member && { group, member, steps: way } };
    });
    steps.push(pageStep(page, ['next']) ?? { rel: 'next' });
  }
}

/** Tables of a screenful each. Pages are read only as far as the tables need. */
async function* drawAll(shell: Shell, pages: AsyncGenerator<Found[]>, listing: Numbered[]): AsyncGenerator<string> {
  const waiting: Found[] = [];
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
    const first = listing.length + 1;
    listing.push(...shown.map(({ target }) => target as Numbered));
    if (shown.length > 0)
      yield* drawItems(
        shown.map(({ item }) => item),
        first,
        shell.canvas,
      );
  }
  yield shell.canvas.style.dim(`${counted(listing.length, 'item')} on ${counted(pageCount, 'page')}`);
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
    const typed = hasRel ? (words[0] as Word).text : obviousRel(shell.here);
    const { resource: list, move } = await placeWith(shell, shell.here.has(typed));
    const { query, ...named } = stepByName(list, typed, requirePairs(words.slice(hasRel ? 1 : 0)));
    // A page with one link or none is still a list, so pairs filter it.
    const step = query ? { ...named, where: query } : named;
    const { rel, ...how } = step;
    const { signal, pager } = shell;
    if (!list.has(rel)) warnOfNoItems(list, rel);

    if (pager.height === Infinity) await printItems(list.items(rel, { ...how, signal }), shell.api);
    else {
      shell.listing = [];
      await pager.show(drawAll(shell, eachPage(list, step, signal), shell.listing));
    }
    shell.journal.record({ kind: 'items', from: move, step });
  },
};
