import { escapeLine, grouped } from '../../explore/text.js';
import { findChoice, fromText, hasOpenCount, isSecretField, rulesOf, spellValue } from '../../explore/write/fields.js';
import type { Inputs } from '../../explore/write/inputs.js';
import { valueOfChoice, withContents } from '../../explore/write/values.js';
import { type Action, type Choice, type Field, type FillOptions, RelwayError } from '../../index.js';
import { messageOf } from '../../support/printable.js';
import { isPlain, own, type Values, withoutUndefined } from '../../support/values.js';
import { readJson } from '../input/files.js';
import { requirePairs } from '../input/pairs.js';
import { fromFile } from '../input/uploads.js';
import { tolerantChoices, valueOfText, valuesFrom } from '../input/values.js';
import { splitWords } from '../input/words.js';
import { Cancelled, type Keyboard } from '../terminal/keyboard.js';
import { note } from '../terminal/output.js';
import { styleFor } from '../terminal/style.js';
import { cut, sizeOf } from '../terminal/width.js';
import { shownDefault } from '../view/actions.js';
import { cell, drawTable, spell } from '../view/table.js';
import { matching, paths } from './complete.js';

const MAX_LISTED = 15;

export function complain(field: string, message: string): void {
  note(styleFor(process.stderr).red(escapeLine(`  ${field} ${message}`)));
}

/** What the form itself has against these values, field by field. */
export function faultsOf(action: Action, values: object, options: FillOptions): RelwayError['faults'] & {} {
  try {
    action.prepare(withContents(values), options);
    return [];
  } catch (error) {
    if (error instanceof RelwayError && error.faults) return error.faults;
    throw error;
  }
}

/** The form that a question belongs to. */
export interface FormContext {
  keyboard: Keyboard;
  action: Action;
  inputs: Inputs;
  options: FillOptions;
}

/** Asks for one field, until the form accepts the answer. No answer gives the suggestion, if there is one. */
export async function askField(form: FormContext, field: Field, suggestion: unknown): Promise<unknown> {
  const choices = await tolerantChoices(field, form.inputs);
  listChoices(choices, field);
  for (;;) {
    try {
      const value = await readValue(form, field, choices, suggestion);
      const faults = faultsOf(form.action, { [field.name]: value }, form.options).filter(
        (fault) => fault.field === field.name,
      );
      if (faults.length === 0) return value;
      for (const { message } of faults) complain(field.name, message);
    } catch (error) {
      if (error instanceof Cancelled || error instanceof RelwayError) throw error;
      complain(`${field.name}:`, messageOf(error));
    }
  }
}

/** Where the values are numbers, a number cannot also mean a place in the list. */
const isNumbered = (choices: readonly Choice[]): boolean =>
  !choices.some(({ value }) => /^\d+$/.test(spellValue(value)));

function listChoices(choices: readonly Choice[], field: Field): void {
  const { dim } = styleFor(process.stderr);
  const hasNumbers = isNumbered(choices);
  const rows = choices
    .slice(0, MAX_LISTED)
    .map(({ value, title }, i) => [
      { text: hasNumbers ? `${i + 1})` : '', paint: dim, isRightAligned: true },
      ...(title === undefined || title === spellValue(value)
        ? [{ text: spell(value) }]
        : [cell(title), { text: spell(value), paint: dim, isUrl: true }]),
    ]);
  for (const line of drawTable(rows, sizeOf(process.stdout).width)) note(line);
  if (choices.length > MAX_LISTED) note(dim(`  and ${grouped(choices.length - MAX_LISTED)} more, which Tab completes`));
  if (choices.length > 0 && hasOpenCount(field))
    note(dim('  Commas make a list: 1,3 is a list of two, and 1, a list of one.'));
}

function promptOf(field: Field): string {
  const { bold, dim } = styleFor(process.stderr);
  const { name, required, multiple, type } = field;
  const title = field.title?.replace(/\s*:$/, '');
  const isTelling = title !== undefined && title.toLowerCase() !== name.toLowerCase();
  const rules = rulesOf({
    ...field,
    multiple: false,
    type: /^(?:password|search|select|radio|checkbox)$/.test(type) ? 'text' : type,
  });
  const facts = [
    isTelling && spell(title),
    ...rules.map((rule) => spell(rule)),
    type === 'checkbox' && !field.choices && 'yes or no',
    multiple && 'one a line, then an empty line',
  ];
  const remark = cut(facts.filter(Boolean).join(', '), 48);
  const value = shownDefault(field);
  return `${bold(cut(spell(name), 40))}${required ? '*' : ''}${remark && dim(` (${remark})`)}${value ? ` [${cut(value, 30)}]` : ''}: `;
}

// At a question, `:=` starts JSON. With nothing after it, it takes a suggestion away.
const JSON_START = ':=';

async function readValue(
  form: FormContext,
  field: Field,
  choices: readonly Choice[],
  suggestion: unknown,
): Promise<unknown> {
  const multiple = field.multiple || (!hasOpenCount(field) && form.inputs.holdsList(field.name));
  const shown = { ...field, multiple, value: suggestion ?? field.value };
  if (isPlain(shown.value) && Object.keys(shown.value).length > 0 && choices.length === 0)
    return readMembers(form, shown, shown.value);
  const hidden = isSecretField(field);
  const offered = choices.flatMap(({ value, title }) => [spellValue(value), title ?? []].flat());
  const complete = (line: string): [string[], string] => [
    matching(field.type === 'file' ? pathsOrNone(line) : offered, line),
    line,
  ];
  const values: unknown[] = [];
  do {
    const prompt = values.length === 0 ? promptOf(shown) : `${cut(spell(field.name), 40)} ${values.length + 1}: `;
    const text = await form.keyboard.answer({ prompt, hidden, complete });
    if (text === '') break;
    if (text === JSON_START && !hidden) return undefined;
    values.push(hidden ? text : await toValue(text, form.inputs, form.inputs.field(field.name) ?? field, choices));
  } while (multiple && values.length < (field.maxItems ?? Infinity));
  if (values.length === 0) return suggestion;
  return multiple || form.inputs.holdsList(field.name) ? values.flat() : values[0];
}

/** Asks for each member of a nested value, and offers what it holds now. */
async function readMembers(form: FormContext, { name, classes }: Field, current: Values): Promise<Values> {
  const members: [string, unknown][] = [];
  for (const [key, value] of Object.entries(current)) {
    const member = { name: `${name}.${key}`, type: 'text', required: false, readOnly: false, classes, value };
    members.push([key, await readValue(form, { ...member, multiple: Array.isArray(value) }, [], value)]);
  }
  return withoutUndefined(Object.fromEntries(members));
}

function pathsOrNone(partial: string): string[] {
  try {
    return paths(partial);
  } catch {
    return [];
  }
}

async function toValue(text: string, inputs: Inputs, field: Field, choices: readonly Choice[]): Promise<unknown> {
  if (text.startsWith(JSON_START)) return readJson(text.slice(JSON_START.length), 'That');
  if (field.type === 'file') return fromFile(text.trim().replace(/^@/, ''), field, inputs.mediaType);
  // `address.city=Oslo address.zip=0150` gives a nested value, as it does after the command.
  if (text.startsWith(`${field.name}.`) && text.includes('='))
    return own(await valuesFrom(requirePairs(splitWords(text)), inputs), field.name);
  const pick = (typed: string): Choice | undefined =>
    (/^\d+$/.test(typed) && isNumbered(choices) ? choices[Number(typed) - 1] : undefined) ?? findChoice(choices, typed);
  const choice = pick(text.trim());
  if (choice) return valueOfChoice(choice, field);
  const members =
    text.includes(',') && (field.multiple || hasOpenCount(field)) ? text.replace(/,\s*$/, '').split(',') : [];
  const picks = members.flatMap((member) => pick(member.trim()) ?? []);
  if (picks.length > 0 && picks.length === members.length) return picks.map((one) => valueOfChoice(one, field));
  return choices.length > 0 ? valueOfText(text, field, inputs) : fromText(text, field, inputs.mediaType);
}
