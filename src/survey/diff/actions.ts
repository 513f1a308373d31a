import type { TrailStep } from '../../index.js';
import { sortedSet } from '../lists.js';
import { byName, isNeeded } from '../map/graph.js';
import type { MappedAction, MappedField } from '../map/model.js';
import { about, type Finding, fresh, fromTo, gone, isReplaced, OCCASIONAL, type Say } from './change.js';
import type { Pair } from './pairs.js';
import { compareUrls, compareVariables } from './transitions.js';

export function* compareActions({ before, after, doubts }: Pair): Generator<Finding> {
  const [was, is] = [byName(before.actions), byName(after.actions)];
  const lost = before.actions.filter(({ name }) => !is.has(name));
  const found = after.actions.filter(({ name }) => !was.has(name));
  const say = ({ name }: MappedAction): Say => about('action', name, { action: name });

  for (const action of lost) yield gone(say(action), doubts.gone(action));
  for (const action of found) yield fresh(say(action), doubts.fresh(action));
  for (const action of before.actions) {
    const now = is.get(action.name);
    if (now) yield* compareAction(say(action), action, now);
  }
}

function* compareAction(say: Say, before: MappedAction, after: MappedAction): Generator<Finding> {
  const step = { action: before.name };
  yield* compareUrls(say, before, after);
  if (isReplaced(before.methods, after.methods))
    yield say('absorbed', 'method', `changed its method ${fromTo(before.methods, after.methods)}`);
  if (isReplaced(before.encodings, after.encodings))
    yield say('absorbed', 'encoding', `changed its encoding ${fromTo(before.encodings, after.encodings)}`);

  const [was, is] = [byName(before.fields), byName(after.fields)];
  for (const name of sortedSet([...was.keys(), ...is.keys()])) yield* compareField(was.get(name), is.get(name), step);
  // A field fills the variable of its name, wherever in the request it travels.
  for (const finding of compareVariables(before, after, step)) if (!is.has(finding.name)) yield finding;
}

function* compareField(
  before: MappedField | undefined,
  after: MappedField | undefined,
  step: TrailStep,
): Generator<Finding> {
  const field = (after ?? before) as MappedField;
  const say = about('field', field.name, step);
  if (before && after) yield* compareRules(say, before, after);
  else if (field.sometimes) yield (after ? fresh : gone)(say, OCCASIONAL);
  else if (field.type === 'hidden')
    yield say('absorbed', after ? 'added' : 'removed', after ? 'is new, and hidden' : 'was hidden, and is gone');
  else if (before) yield gone(say);
  else yield isNeeded(field) ? say('breaking', 'required', 'is new and required') : fresh(say);
}

const PLAIN_TEXT = /^(?:text|string|search|tel|password|textarea|select|radio)$/;

/** Types that take the same values are one: formats spell them differently. */
function familyOf({ type, choices }: MappedField): string {
  const member = /^array\[(.*)\]$/.exec(type)?.[1] ?? type;
  if (PLAIN_TEXT.test(member) || (member === 'checkbox' && choices)) return 'text';
  return member === 'range' ? 'number' : member;
}

function* compareRules(say: Say, before: MappedField, after: MappedField): Generator<Finding> {
  if (isNeeded(after) && !isNeeded(before)) yield say('breaking', 'required', 'now needs a value');
  else if (before.required && !after.required) yield say('absorbed', 'required', 'is no longer required');

  const [was, is] = [familyOf(before), familyOf(after)];
  const isLooser = is === 'text' && !['number', 'checkbox', 'file'].includes(was);
  const verdict = isLooser || was === 'hidden' || is === 'hidden' ? 'absorbed' : 'breaking';
  if (was !== is) yield say(verdict, 'type', `changed its type ${fromTo([before.type], [after.type])}`);
  else if (before.multiple && !after.multiple && !after.choices && is !== 'hidden')
    yield say('breaking', 'type', 'takes one value, and no longer a list');
}
