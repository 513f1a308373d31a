import type { CallOptions, Link, RelStep, Resource } from '../index.js';
import { findGroup, isLink } from './groups.js';
import type { PagedTarget } from './place.js';
import { pageStep } from './steps.js';

/** An item, and the link or embedded copy that its number stands for. */
export interface ListedItem {
  item: Resource;
  target: PagedTarget | undefined;
}

function isSameThing(member: Link | Resource, item: Resource): boolean {
  return isLink(member)
    ? !item.isEmbedded && [item.url, item.self].includes(member.href)
    : member.text() === item.text();
}

/** The items under a rel, a page at a time, each with the way to it from the first page. */
export async function* listItems(
  list: Resource,
  { rel, ...step }: RelStep,
  call?: CallOptions,
): AsyncGenerator<ListedItem[]> {
  const steps: RelStep[] = [];
  for await (const page of list.pages(call)) {
    const items = await page.followAll(rel, { ...step, ...call });
    const group = findGroup(page, rel);
    const members = [...(group?.links ?? []), ...(group?.items ?? [])];
    const isInOrder = items.length === members.length && (group?.links.length === 0 || group?.items.length === 0);
    const pagesBefore = steps.length;
    yield items.map((item, i) => {
      const member = isInOrder ? members[i] : members.find((one) => isSameThing(one, item));
      return { item, target: group && member && { group, member, pageSteps: () => steps.slice(0, pagesBefore) } };
    });
    steps.push(pageStep(page, ['next']) ?? { rel: 'next' });
  }
}
