import { NotFoundError, type RelStep, type Resource } from '../../index.js';
import { UsageError, warn } from '../errors.js';
import { type Pair, requirePairs, type Word } from '../input/pairs.js';
import { quoteWord } from '../input/words.js';
import type { Command } from '../shell/command.js';
import type { Place } from '../shell/place.js';
import type { Numbered, Shell } from '../shell/shell.js';
import { counted } from '../terminal/text.js';
import { spell } from '../view/table.js';
import { takeStep, wholeUnless } from '../walk/follow.js';
import { findGroup, type Group, groupsOf, isLink, sizeOfGroup } from '../walk/groups.js';
import { lineage } from '../walk/journal.js';
import { dataOf, stepByName, stepToTarget, variablesIn } from '../walk/steps.js';
import { spellValue, variableFields } from '../write/fields.js';
import { isSecretName } from '../write/secrets.js';

export const relNames = ({ here }: Shell): string[] => groupsOf(here).map(({ name }) => quoteWord(name));

/** A rel, and then its variables and the properties that tell its items apart. */
export function completeStep(shell: Shell, [rel]: Word[], partial: string): string[] {
  if (!rel) return partial.includes(':') ? [...relNames(shell), ...shell.here.rels.map(quoteWord)] : relNames(shell);
  const group = findGroup(shell.here, rel.text) ?? shell.numbered[Number(rel.text) - 1]?.group;
  if (!group) return [];
  const records = [...group.items.slice(0, 1000).map(dataOf), ...group.links.map(({ name }) => ({ name }))];
  const pairs = records.flatMap(Object.entries).filter(([, value]) => value !== undefined && typeof value !== 'object');
  if (partial.includes('=')) return pairs.map(([key, value]) => `${quoteWord(key)}=${quoteWord(String(value))}`);
  const keys = sizeOfGroup(group) > 1 ? pairs.map(([key]) => key) : [];
  return [...variablesIn(group), ...keys].map((name) => `${quoteWord(name)}=`);
}

/** The current place, or the whole of it when it is an embedded copy that lacks what is wanted. */
export async function placeWith(shell: Shell, hasWanted: boolean): Promise<Place> {
  const { place } = shell;
  const resource = await shell.load((options) => wholeUnless(hasWanted, place.resource, options));
  return resource === place.resource
    ? place
    : shell.record({ kind: 'refresh', from: place.move }, resource, place.trail, place.route);
}

/** `choices[yes]`: the rel, and what picked the one thing under it. */
function labelOf({ rel, where, name, index, params }: RelStep, group?: Group): string {
  const [first, ...others] = Object.entries({ ...where, ...params }).filter(([key]) => !isSecretName(key));
  // A variable keeps its name, or `size=3` would read as the third.
  const spelled = first && others.length === 0 ? `${params ? `${first[0]}=` : ''}${spellValue(first[1])}` : undefined;
  const pick = name ?? spelled ?? index;
  return pick === undefined || (group && sizeOfGroup(group) === 1 && !params) ? rel : `${rel}[${pick}]`;
}

/** Asks for the variables that a template cannot do without. */
async function withVariables({ keyboard }: Shell, href: string | undefined, pairs: Pair[]): Promise<Pair[]> {
  const all = [...pairs];
  for (const { name, required } of keyboard ? variableFields(href ?? '') : []) {
    if (!keyboard || !required || all.some((pair) => pair.name === name)) continue;
    all.push({
      name,
      kind: 'text',
      value: await keyboard.answer({ prompt: `${spell(name)}: `, hidden: isSecretName(name) }),
    });
  }
  return all;
}

/** A screen can be minutes old, so a dead link gets one more try from a fresh copy of its document. */
function take(shell: Shell, from: Resource, step: RelStep): Promise<Resource> {
  return shell.load(async (options) => {
    try {
      return await takeStep(from, step, options);
    } catch (error) {
      // On a fresh page, the same index may be another thing.
      if (!(error instanceof NotFoundError) || step.index !== undefined) throw error;
      const fresh = await from.refresh(options).catch(() => from);
      if (fresh.text() === from.text() || !fresh.has(step.rel)) throw error;
      return takeStep(fresh, step, options);
    }
  });
}

async function followTarget(shell: Shell, target: Numbered, given: Pair[], extra: Partial<RelStep>): Promise<void> {
  const { group, member, steps = [] } = target;
  const pairs = await withVariables(shell, isLink(member) ? member.href : undefined, given);
  const isNew = [...lineage(shell.place.move)].some((move) => move.kind === 'submit' && move.action.method !== 'GET');
  const step = { ...stepToTarget(target, pairs, isNew), ...extra };
  const resource = await take(shell, group.from, step);
  shell.arrive(shell.after(shell.place, [...steps, step], resource, [labelOf(step, group)]));
}

function ambiguity(shell: Shell, group: Group): Error {
  const numbers = shell.numbered.flatMap((target, i) => (target.group === group ? i + 1 : []));
  const [key] = group.items[0] ? Object.keys(dataOf(group.items[0])) : [];
  const ways = [
    numbers.length > 0 && `a number (${numbers[0]}-${numbers.at(-1)})`,
    `${quoteWord(group.name)} ${key ? `${quoteWord(key)}=…` : 'index=0'}`,
  ];
  return new Error(`"${group.name}" has ${sizeOfGroup(group)} matches. Follow ${ways.filter(Boolean).join(' or ')}`);
}

async function followRel(shell: Shell, rel: string, given: Pair[], extra: Partial<RelStep>): Promise<void> {
  const place = await placeWith(shell, shell.here.has(rel));
  const group = findGroup(place.resource, rel);
  if (group && sizeOfGroup(group) > 1 && given.length === 0) throw ambiguity(shell, group);
  const pairs = await withVariables(shell, group && sizeOfGroup(group) === 1 ? group.links[0]?.href : undefined, given);
  const step = { ...stepByName(place.resource, rel, pairs), ...extra };
  const resource = await take(shell, place.resource, step);
  const variables = group ? variablesIn(group) : [];
  if (step.query && variables.length > 0) {
    warn(
      `${Object.keys(step.query).join(', ')} went into the query. The link's variables are: ${variables.join(', ')}.`,
    );
  }
  shell.arrive(shell.after(place, [step], resource, [labelOf(step)]));
}

export const follow: Command = {
  name: 'follow',
  aliases: ['f', 'cd'],
  usage: '<rel|number> [name=value…]',
  summary: 'follow a link, or open an embedded item',
  details: [
    "name=value fills the link's template, else selects among several matches, else goes into the query. index=0 selects the first.",
  ],
  arity: [1, Infinity],
  flags: { '--fetch': 'read it from its URL, although a copy is embedded' },
  complete: completeStep,
  run(shell, { words: [first, ...rest], flags }) {
    const { text, raw } = first as Word;
    const pairs = requirePairs(rest);
    const extra = flags.has('--fetch') ? { embedded: false } : {};
    // A rel that is a number needs quotes.
    if (!/^\d+$/.test(raw)) return followRel(shell, text, pairs, extra);
    const { numbered } = shell;
    const target = numbered[Number(raw) - 1];
    if (!target)
      throw new UsageError(
        `Nothing here has the number ${raw}: there ${numbered.length === 1 ? 'is' : 'are'} ${counted(numbered.length, 'link')}.`,
      );
    return followTarget(shell, target, pairs, extra);
  },
};

/** The step to another page. The body and the `Link` header may both have one, and then the body's counts. */
export function pageStep(page: Resource, rels: string[]): RelStep | undefined {
  const group = rels.map((rel) => findGroup(page, rel)).find(Boolean);
  return group && { rel: group.name, ...(sizeOfGroup(group) > 1 && { index: 0 }) };
}

function turnPage(name: string, word: string, rels: string[]): Command {
  return {
    name,
    summary: `go to the ${word} page`,
    async run(shell) {
      const step = pageStep(shell.here, rels);
      if (!step) throw new Error(`There is no ${word} page.`);
      shell.arrive(shell.after(shell.place, [step], await take(shell, shell.here, step)));
    },
  };
}

export const next = turnPage('next', 'next', ['next']);
export const prev = turnPage('prev', 'previous', ['prev', 'previous']);
