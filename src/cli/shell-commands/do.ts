import { type Action, BadRequestError, type Fault, type Field } from '../../index.js';
import { listed } from '../../support/nearest.js';
import { isEmpty, setOwn, type Values, valueAt } from '../../support/values.js';
import { report, UsageError } from '../errors.js';
import { requirePairs, type Word } from '../input/pairs.js';
import { quoteWord } from '../input/words.js';
import { askField, complain, faultsOf } from '../shell/ask.js';
import type { Command } from '../shell/command.js';
import { paths } from '../shell/complete.js';
import type { Place } from '../shell/place.js';
import type { Shell } from '../shell/shell.js';
import { fieldsOf, isSecretField, spellValue, valuesFrom, withContents } from '../write/fields.js';
import { fillOptions, submitOptions, type WriteFlags } from '../write/options.js';
import { previewForm } from '../write/preview.js';
import { placeWith } from './follow.js';
import { isApproved, showResult, WRITE_FLAGS, writeFlags } from './write.js';

/** A form that is being filled. */
interface Filling {
  shell: Shell;
  place: Place;
  action: Action;
  values: Values;
  flags: WriteFlags;
}

function complete({ here }: Shell, [name, ...given]: Word[], partial: string): string[] {
  if (!name) return here.actions.map((action) => quoteWord(action.name));
  const [, stem, path] = /^([^=]*=@)(.*)$/.exec(partial) ?? [];
  if (path !== undefined) return paths(path).map((one) => stem + one);
  const fields = fieldsOf(here.action(name.text)).filter((field) => field.type !== 'hidden');
  const open = fields.filter((field) => field.multiple || !given.some(({ pair }) => pair?.name === field.name));
  return open.flatMap((field) => {
    const start = `${quoteWord(field.name)}=`;
    return partial.startsWith(start) ? valuesOffered(field).map((value) => start + quoteWord(value)) : start;
  });
}

function valuesOffered(field: Field): string[] {
  if (field.choices) return field.choices.map(({ value }) => spellValue(value));
  if (field.type === 'checkbox') return ['true', 'false'];
  return isEmpty(field.value) || isSecretField(field) ? [] : [spellValue(field.value)];
}

/** With no values given, every field is asked for. With some, only those without a default; with `--yes`, only the required. */
function missingFields({ action, values, flags }: Filling): Field[] {
  const hasValues = Object.keys(values).length > 0;
  return fieldsOf(action).filter(({ name, type, required, readOnly, value }) => {
    if (type === 'hidden' || valueAt(values, name) !== undefined) return false;
    if (!isEmpty(value)) return !hasValues && !flags.yes && !readOnly;
    return required || !flags.yes;
  });
}

/** A PUT replaces the whole resource, so a field that is left out would lose what it holds now. */
function presentValue({ place: { resource }, action }: Filling, field: Field): unknown {
  const replacesIt = action.method === 'PUT' && action.href === resource.self;
  return replacesIt && isEmpty(field.value) && !isSecretField(field)
    ? (valueAt(resource.data, field.name) ?? undefined)
    : undefined;
}

async function ask(filling: Filling, fields: Field[]): Promise<void> {
  const { shell, action, values, flags } = filling;
  for (const field of fields) {
    const value = await askField(shell, action, field, fillOptions(flags), presentValue(filling, field));
    if (value === undefined) delete values[field.name];
    else setOwn(values, field.name, value);
  }
}

/** The fields that faults are about, if the user can mend every one of them. */
function faultyFields(action: Action, faults: readonly Fault[]): Field[] {
  const fields = fieldsOf(action).filter(({ type }) => type !== 'hidden');
  const found = faults.map((fault) =>
    fields.find(({ name }) => name === fault.field || name === fault.field.replace(/^#?\//, '')),
  );
  return found.includes(undefined) ? [] : [...new Set(found as Field[])];
}

async function fillIn(filling: Filling): Promise<void> {
  const { action, values, flags } = filling;
  const faults = faultsOf(action, values, fillOptions(flags));
  // A mistyped name is reported before the user has answered a whole form for nothing.
  if (faults.length > 0 && faultyFields(action, faults).length === 0) previewForm(action, values, fillOptions(flags));
  const refused = faults.filter(({ field }) => valueAt(values, field) !== undefined);
  for (const { field, message } of refused) complain(field, message);
  await ask(filling, [...new Set([...faultyFields(action, refused), ...missingFields(filling)])]);
}

async function submit(filling: Filling): Promise<void> {
  const { shell, place, action, values, flags } = filling;
  if (!(await isApproved(shell, previewForm(action, values, fillOptions(flags)), flags))) return;
  const options = submitOptions(flags);
  try {
    const result = await shell.load(
      (call) => place.resource.submit(action.name, withContents(values), { ...options, ...call }),
      'Sending',
    );
    await showResult(
      shell,
      place,
      { kind: 'submit', from: place.move, action, values, options },
      action.name,
      action.method,
      result,
    );
  } catch (error) {
    const wasRefused = error instanceof BadRequestError && error.outcome !== 'applied' && error.outcome !== 'unknown';
    const fields = wasRefused && shell.keyboard && !flags.yes ? faultyFields(action, error.problem.faults) : [];
    if (fields.length === 0) throw error;
    report(error, { omitsTrail: true });
    await ask(filling, fields);
    await submit(filling);
  }
}

export const doAction: Command = {
  name: 'do',
  usage: '<action> [field=value…]',
  summary: 'fill in a form and send it',
  details: [
    'field=text, field:=json and field=@file give values; repeat a field for a list. What is missing is asked for.',
    'At a question, Enter keeps the default or leaves the field out, and := starts raw JSON.',
  ],
  arity: [0, Infinity],
  flags: { ...WRITE_FLAGS, '--force': 'send values that the form does not allow' },
  complete,
  async run(shell, { words: [name, ...rest], flags }) {
    if (!name || (name.pair && !shell.here.can(name.text))) {
      const { actions } = (await placeWith(shell, shell.here.actions.length > 0)).resource;
      throw new UsageError(`Name an action. The actions here are: ${listed(actions.map((one) => one.name))}.`);
    }
    const pairs = requirePairs(rest);
    const place = await placeWith(shell, shell.here.can(name.text));
    const action = place.resource.action(name.text);
    const filling = { shell, place, action, values: await valuesFrom(pairs, action), flags: writeFlags(shell, flags) };
    if (shell.keyboard) await fillIn(filling);
    await submit(filling);
  },
};
