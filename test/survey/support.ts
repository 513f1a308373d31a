import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type ApiMap, type Change, diffMaps, type MapDiff, type MapOptions, mapApi } from 'relway/survey';
import { onTestFinished } from 'vitest';

/** JSON documents by path. A number is a status with no body. */
export type Documents = Record<string, unknown> | ((path: string) => unknown);

/** Maps documents with no socket. Their format is told by their shape. */
export function mapOf(documents: Documents, options: MapOptions = {}, root = 'http://api.test/'): Promise<ApiMap> {
  const middleware = ({ url }: { url: string }) => {
    const path = url.slice(root.length - 1);
    const document = (typeof documents === 'function' ? documents(path) : documents[path]) ?? 404;
    const isStatus = typeof document === 'number';
    const body = Buffer.from(isStatus ? '' : JSON.stringify(document));
    return { status: isStatus ? document : 200, headers: { 'content-type': 'application/json' }, body };
  };
  return mapApi(root, { middleware, retry: false, ...options });
}

/** HAL's `_links`. An href stands for its link, and a list stays a list. */
export function to(hrefs: Record<string, unknown>) {
  const link = (one: any): any => (Array.isArray(one) ? one.map(link) : typeof one === 'string' ? { href: one } : one);
  return { _links: Object.fromEntries(Object.entries(hrefs).map(([rel, one]) => [rel, link(one)])) };
}

export const kindOf = (map: ApiMap, name: string) => map.kinds.find((kind) => kind.name === name)!;

export const pathOf = (route: Change['route']) => route.map(({ rel, action }) => rel ?? `${action}()`).join('>');

const lineOf = ({ route, subject, name, change }: Change) => `${pathOf(route)}: ${subject} ${name} ${change}`;

/** The lists of a diff that are not empty, with a line for each entry. */
export function summary({ breaking, added, absorbed, notChecked, unused = [] }: MapDiff) {
  const lists = Object.entries({ breaking, added, absorbed, notChecked, unused });
  return Object.fromEntries(
    lists.filter(([, list]) => list.length > 0).map(([name, list]) => [name, list.map(lineOf)]),
  );
}

export async function diffOf(before: Documents, after: Documents, options?: MapOptions) {
  return summary(await diffMaps(await mapOf(before), await mapOf(after, options)));
}

/** Gives paths in a folder that is removed when the test ends. */
export function scratch(): (name: string) => string {
  const folder = mkdtempSync(join(tmpdir(), 'relway-survey-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return (name) => join(folder, name);
}
