import { groupsOf } from '../../explore/groups.js';
import { dataOf } from '../../explore/steps.js';
import { type Action, type Resource, stringifyJson } from '../../index.js';
import { isPagingRel, isSelfRel } from '../../support/rel-names.js';
import { originOf } from '../../support/url.js';
import type { Change } from '../protocol.js';

/** What a client with hard-coded requests would depend on, by subject. */
function factsOf(resource: Resource): Map<string, string> {
  const pathOf = (url: string): string => url.replace(originOf(resource.url), '');
  const facts = new Map([
    ['URL', pathOf(resource.self ?? resource.url)],
    ['format', resource.format],
    ['data', Object.keys(dataOf(resource)).join(', ')],
  ]);
  for (const { name, method, href, type, fields } of resource.actions) {
    facts.set(`${name}()`, `${method} ${pathOf(href)}`);
    if (type && method !== 'GET' && method !== 'DELETE') facts.set(`${name}() body`, type);
    if (fields.length > 0) facts.set(`${name}() fields`, fields.map((field) => field.name).join(', '));
  }
  for (const { name, links, items } of groupsOf(resource)) {
    const [first] = [...links.map(({ href }) => href), ...items.map(({ self }) => self)];
    const count = items.length > 0 ? `${items.length} embedded, first ` : `${links.length} linked, first `;
    const isList = items.length > 0 || links.length > 1;
    if (!isSelfRel(name) && !isPagingRel(name)) facts.set(name, (isList ? count : '') + pathOf(first ?? ''));
  }
  return facts;
}

/** How one resource differs before and after its server changed. */
export function changesBetween(earlier: Resource, later: Resource): Change[] {
  const [before, after] = [factsOf(earlier), factsOf(later)];
  return [...new Set([...before.keys(), ...after.keys()])]
    .map((subject) => ({ subject, before: before.get(subject), after: after.get(subject) }))
    .filter((change) => change.before !== change.after);
}

/** The names of the actions that are new, or whose fields are. */
export function newActions(earlier: Resource, later: Resource): string[] {
  const spell = ({ name, fields }: Action): string => stringifyJson([name, fields]);
  const known = new Set(earlier.actions.map(spell));
  return later.actions.filter((action) => !known.has(spell(action))).map(({ name }) => name);
}
