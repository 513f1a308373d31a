import type { CallOptions, Link, RelStep, Resource } from '../index.js';
import { tryRequestUrl } from '../support/url.js';
import { findGroup, type Group, groupsOf, isLink, sizeOfGroup } from './groups.js';
import type { PagedTarget } from './place.js';
import { isSelectable, pageStep } from './steps.js';

/** An item, and the way to it: a link or an embedded copy on one of the pages, or else its URL. */
export interface ListedItem {
  item: Resource;
  target: PagedTarget | string | undefined;
}

function isSameThing(member: Link | Resource, item: Resource): boolean {
  return isLink(member)
    ? !item.isEmbedded && [item.url, item.self].includes(member.href)
    : member.text() === item.text();
}

const urlOf = (item: Resource): string | undefined => tryRequestUrl(item.isEmbedded ? item.self : item.url);

/** Items in runs that came in the same response, each with its URL as the way to it. */
async function* byUrl(items: AsyncIterable<Resource>): AsyncGenerator<ListedItem[]> {
  let run: ListedItem[] = [];
  for await (const item of items) {
    if (run[0] && run[0].item.url !== item.url) {
      yield run;
      run = [];
    }
    run.push({ item, target: urlOf(item) });
  }
  yield run;
}

/** The items under a rel, a page at a time, each with the way to it from the first page. */
export async function* listItems(
  list: Resource,
  { rel, ...step }: RelStep,
  call?: CallOptions,
): AsyncGenerator<ListedItem[]> {
  const first = findGroup(list, rel);
  if (first && !isSelectable(first) && !list.has('next')) {
    // One link may lead to a whole collection, whose pages only the library knows.
    yield* byUrl(list.items(rel, { ...step, ...call }));
    return;
  }
  const steps: RelStep[] = [];
  for await (const page of list.pages(call)) {
    const items = await page.followAll(rel, { ...step, ...call });
    const group = findGroup(page, rel);
    const members = [...(group?.links ?? []), ...(group?.items ?? [])];
    const isInOrder = items.length === members.length && (group?.links.length === 0 || group?.items.length === 0);
    const pagesBefore = steps.length;
    yield items.map((item, i) => {
      const member = isInOrder ? members[i] : members.find((one) => isSameThing(one, item));
      const pageSteps = (): RelStep[] => steps.slice(0, pagesBefore);
      return { item, target: group && member ? { group, member, pageSteps } : urlOf(item) };
    });
    steps.push(pageStep(page, ['next']) ?? { rel: 'next' });
  }
}

/** The rel of the list that `items()` reads when it is given none. Undefined if there is no item. */
export async function relOfList(page: Resource, call?: CallOptions): Promise<string | undefined> {
  const groups = groupsOf(page).toSorted((a, b) => sizeOfGroup(b) - sizeOfGroup(a));
  const [only, ...others] = groups.filter(isSelectable);
  if (only?.items.length && others.length === 0) return only.name;
  for await (const first of page.items(call)) {
    const holdsFirst = ({ links, items }: Group): boolean =>
      [...links, ...items].some((member) => isSameThing(member, first));
    return (groups.find(holdsFirst) ?? groups[0])?.name;
  }
  return undefined;
}
