import type { TrailStep } from '../../index.js';
import { sortedSet } from '../lists.js';
import { byName, isNeeded } from '../map/graph.js';
import type { MappedAction, MappedField } from '../map/model.js';
import {
  added,
  type Finding,
  fromTo,
  isReplaced,
  ONLY_SOME_HAVE_IT,
  type Report,
  removed,
  reportOn,
} from './change.js';
import type { Pair } from './pairs.js';
import { compareUrls, compareVariables } from './transitions.js';

export function* compareActions({ before, after, explanations }: Pair): Generator<Finding> {
  const [was, is] = [byName(before.actions), byName(after.actions)];
  const oldOnly = before.actions.filter(({ name }) => !is.has(name));
  const newOnly = after.actions.filter(({ name }) => !was.has(name));
  const report = ({ name }: MappedAction): Report => reportOn('action', name, { action: name });

  for (const action of oldOnly) yield removed(report(action), explanations.removed(action));
  for (const action of newOnly) yield added(report(action), explanations.added(action));
  for (const action of before.actions) {
    const now = is.get(action.name);
    if (now) yield* compareAction(report(action), action, now);
  }
}

function* compareAction(report: Report, before: MappedAction, after: MappedAction): Generator<Finding> {
  const step = { action: before.name };
  yield* compareUrls(report, before, after);
  if (isReplaced(before.methods, after.methods))
    yield report('absorbed', 'method', `changed its method ${fromTo(before.methods, after.methods)}`);
  if (isReplaced(before.encodings, after.encodings))
    yield report('absorbed', 'encoding', `changed its encoding ${fromTo(before.encodings, after.encodings)}`);

  const [was, is] = [byName(before.fields), byName(after.fields)];
  // An open form takes any field, and lists only those that its resources had. So only a new demand can break a client.
  const names = after.open ? after.fields.filter(isNeeded).map(({ name }) => name) : [...was.keys(), ...is.keys()];
  for (const name of sortedSet(names)) yield* compareField(was.get(name), is.get(name), step);
  // A variable that a field fills has been compared as that field already.
  for (const finding of compareVariables(before, after, step)) if (!is.has(finding.name)) yield finding;
}

function* compareField(
  before: MappedField | undefined,
  after: MappedField | undefined,
  step: TrailStep,
): Generator<Finding> {
  const field = (after ?? before) as MappedField;
  const report = reportOn('field', field.name, step);
  if (before && after) yield* compareRules(report, before, after);
  else if (field.sometimes) yield (after ? added : removed)(report, ONLY_SOME_HAVE_IT);
  else if (field.type === 'hidden')
    yield report('absorbed', after ? 'added' : 'removed', after ? 'is new, and hidden' : 'was hidden, and is gone');
  else if (before) yield removed(report);
  else yield isNeeded(field) ? report('breaking', 'required', 'is new and required') : added(report);
}

const PLAIN_TEXT = /^(?:text|string|search|tel|password|textarea|select|radio)$/;

/** Maps types that take the same values to one name, because formats spell them differently. */
function familyOf({ type, choices }: MappedField): string {
  const member = /^array\[(.*)\]$/.exec(type)?.[1] ?? type;
  if (PLAIN_TEXT.test(member) || (member === 'checkbox' && choices)) return 'text';
  return member === 'range' ? 'number' : member;
}

function* compareRules(report: Report, before: MappedField, after: MappedField): Generator<Finding> {
  if (isNeeded(after) && !isNeeded(before)) yield report('breaking', 'required', 'now needs a value');
  else if (before.required && !after.required) yield report('absorbed', 'required', 'is no longer required');

  const [was, is] = [familyOf(before), familyOf(after)];
  const isLooser = is === 'text' && !['number', 'checkbox', 'file'].includes(was);
  const verdict = isLooser || was === 'hidden' || is === 'hidden' ? 'absorbed' : 'breaking';
  if (was !== is) yield report(verdict, 'type', `changed its type ${fromTo([before.type], [after.type])}`);
  else if (before.multiple && !after.multiple && !after.choices && is !== 'hidden')
    yield report('breaking', 'type', 'takes one value, and no longer a list');
}
