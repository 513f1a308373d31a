import type { Destination } from '../../explore/follow.js';
import { findGroup, type Group, isLink, isSingle, sizeOfGroup } from '../../explore/groups.js';
import type { Place } from '../../explore/place.js';
import { dataOf, stepByName, variablesIn } from '../../explore/steps.js';
import { counted } from '../../explore/text.js';
import { variableFields } from '../../explore/write/fields.js';
import { isSecretName } from '../../explore/write/secrets.js';
import { requestUrl } from '../../support/url.js';
import { setOwn, type Values } from '../../support/values.js';
import { toUrl } from '../address.js';
import { resolveAddress } from '../config/saved-api.js';
import { UsageError, warn } from '../errors.js';
import { literalsOf, requirePairs, type Word } from '../input/pairs.js';
import { quoteWord } from '../input/words.js';
import { spell } from '../view/table.js';
import type { Shell } from './shell.js';

/** `orders/1` is a path, while `api.example/orders` and `localhost:3000` are hosts. `@name` is a saved API. */
export async function resolveTyped(typed: string, base: string): Promise<string> {
  if (typed.startsWith('@')) return requestUrl(await resolveAddress(typed));
  const isHost =
    /^(?:localhost|[\w-]*:\d+|(?:[\w-]+\.)+(?!(?:json|xml|html?|csv|txt|php)\b)[\w-]+(?::\d+)?|\[[\da-f:]+\](?::\d+)?)(?:[/?]|$)/i.test(
      typed,
    );
  return requestUrl(isHost ? toUrl(typed) : typed, base);
}

/** Asks for the variables that a template cannot do without. */
async function withVariables({ keyboard }: Shell, href: string | undefined, given: Values): Promise<Values> {
  const values = { ...given };
  for (const { name, required } of variableFields(href ?? '')) {
    if (!keyboard || !required || Object.hasOwn(values, name)) continue;
    setOwn(values, name, await keyboard.answer({ prompt: `${spell(name)}: `, hidden: isSecretName(name) }));
  }
  return values;
}

function ambiguity(shell: Shell, group: Group): Error {
  const numbers = shell.numbered.flatMap((target, i) =>
    typeof target === 'object' && target.group === group ? i + 1 : [],
  );
  const [key] = group.items[0] ? Object.keys(dataOf(group.items[0])) : group.links[0]?.name ? ['name'] : [];
  const ways = [
    numbers.length > 0 && `a number (${numbers[0]}-${numbers.at(-1)})`,
    `${quoteWord(group.name)} ${key ? `${quoteWord(key)}=…` : 'index=0'}`,
  ];
  return new Error(`"${group.name}" has ${sizeOfGroup(group)} matches. Follow ${ways.filter(Boolean).join(' or ')}`);
}

/** Where to go, and the place to go there from. That is a later page for some items, and the whole for an embedded copy. */
interface Plan {
  from: Place;
  to: Destination;
}

async function planByNumber(shell: Shell, number: number, given: Values): Promise<Plan> {
  const { numbered, listing } = shell;
  const target = numbered[number - 1];
  if (!target && number >= 1 && number <= numbered.length)
    throw new UsageError(`Item ${number} cannot be opened by its number. Select it with follow <rel> name=value.`);
  if (!target) {
    const count = `${numbered.length === 1 ? 'is' : 'are'} ${counted(numbered.length, listing ? 'numbered item' : 'link')}`;
    throw new UsageError(`Nothing here has the number ${number}: there ${count}.`);
  }
  if (typeof target === 'string') return { from: shell.place, to: target };
  const values = await withVariables(shell, isLink(target.member) ? target.member.href : undefined, given);
  const { from, step } = shell.walk.planStep(shell.place, target, values);
  return { from, to: step };
}

async function planByRel(shell: Shell, rel: string, given: Values): Promise<Plan> {
  const from = await shell.placeWith((resource) => resource.has(rel));
  const group = findGroup(from.resource, rel);
  if (group && !isSingle(group) && Object.keys(given).length === 0) throw ambiguity(shell, group);
  const values = await withVariables(
    shell,
    group && sizeOfGroup(group) === 1 ? group.links[0]?.href : undefined,
    given,
  );
  const step = stepByName(from.resource, rel, values);
  const variables = group ? variablesIn(group) : [];
  if (step.query && variables.length > 0)
    warn(
      `${Object.keys(step.query).join(', ')} went into the query. The link's variables are: ${variables.join(', ')}.`,
    );
  return { from, to: step };
}

/** What a rel or a number stands for, with the pairs that were typed after it. */
export function planStep(shell: Shell, { text, raw }: Word, pairs: Word[]): Promise<Plan> {
  const values = literalsOf(requirePairs(pairs));
  // A rel that is a number needs quotes.
  return /^\d+$/.test(raw) ? planByNumber(shell, Number(raw), values) : planByRel(shell, text, values);
}

/** Like `planStep`, where a URL or a path will do too. */
export async function planDestination(shell: Shell, word: Word, pairs: Word[] = []): Promise<Plan> {
  const isAddress = /^@|\//.test(word.text) && !shell.here.has(word.text) && pairs.length === 0;
  if (isAddress) return { from: shell.place, to: await resolveTyped(word.text, shell.connection.url) };
  return planStep(shell, word, pairs);
}
