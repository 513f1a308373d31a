import { isEmpty, isPlain, type Values } from '../support/values.js';
import type { Document } from './document.js';

/** The rels of a page's lists, empty ones too. Those that its format declares hide those of conventions. */
export function listsOf(document: Document): string[] {
  const declared = new Set(document.reader.lists?.(document.node));
  if (document.relations.byRel.has('item')) declared.add('item');
  return [...(declared.size > 0 ? declared : (document.allRelations.lists ?? []))];
}

/** Whether the target of a link that may lead to a collection is one. */
export function isCollection(document: Document): boolean {
  return listsOf(document).includes('item');
}

/** What a page holds that a loop over its items or pages does not read. Each is a dotted path into its data. */
export interface Unread {
  /** Arrays of objects that are under no rel. */
  lists: string[];
  /** What looks like the address or the cursor of a next page, or says that there is one. */
  next: string | undefined;
}

const MAX_DEPTH = 3;
const NEXT =
  /^(?:next(?:page|results|records)?(?:link|url|uri|href|cursor|token|offset|number)?|continuation(?:token)?|(?:has|is)(?:more|next(?:page)?|truncated))$/;

export function unreadIn(document: Document): Unread {
  const unread: Unread = { lists: [], next: undefined };
  const { byRel } = document.allRelations;
  // What is under a rel has been read as a list, but may still hold a next page that no loop follows.
  const visit = (object: Values, path: string[], isRead: boolean): void => {
    for (const [key, value] of Object.entries(object)) {
      if (HAL_KEYS.has(key)) continue;
      const name = [...path, key].join('.');
      const isLinks = key === 'link' || key === 'links';
      const isValueRead = isRead || isLinks || byRel.has(key);
      if (Array.isArray(value)) {
        if (isLinks && value.some(isNextLink)) unread.next ??= name;
        if (!isValueRead && value.length > 0 && value.every(isPlain)) unread.lists.push(name);
      } else if (namesNextPage(key, value)) unread.next ??= name;
      else if (isPlain(value) && path.length < MAX_DEPTH) visit(value, [...path, key], isValueRead);
    }
  };
  const data = document.scope?.data;
  if (data) visit(data, [], false);
  return byRel.has('next') ? { ...unread, next: undefined } : unread;
}

const HAL_KEYS = new Set(['_links', '_embedded', '_embed', '_templates']);

function isNextLink(link: unknown): boolean {
  return isPlain(link) && (link.rel ?? link.relation) === 'next' && !isEmpty(link.href ?? link.url ?? link.uri);
}

function namesNextPage(key: string, value: unknown): boolean {
  const name = key
    .slice(key.lastIndexOf('.') + 1)
    .toLowerCase()
    .replace(/[^a-z]/g, '');
  return NEXT.test(name) && !isEmpty(value) && value !== false && value !== 0;
}
