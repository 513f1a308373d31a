import { type Action, type Choice, type Field, type FillOptions, RelwayError } from '../../index.js';
import { messageOf } from '../../support/printable.js';
import { warn } from '../errors.js';
import { readJson } from '../input/files.js';
import { Cancelled, type Keyboard } from '../terminal/keyboard.js';
import { note } from '../terminal/output.js';
import { styleFor } from '../terminal/style.js';
import { escapeLine, grouped } from '../terminal/text.js';
import { cut, sizeOf } from '../terminal/width.js';
import { rulesOf, shownDefault } from '../view/actions.js';
import { cell, drawTable, spell } from '../view/table.js';
import { findChoice, fromFile, fromText, isSecretField, spellValue, withContents } from '../write/fields.js';
import { matching, paths } from './complete.js';
import type { Shell } from './shell.js';

const MOST_LISTED = 15;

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

/** Asks for one field of an action, until the form accepts the answer. No answer gives the suggestion, if there is one. */
export async function askField(
  shell: Shell,
  action: Action,
  field: Field,
  options: FillOptions,
  suggestion: unknown,
): Promise<unknown> {
  const choices = await choicesOf(shell, action, field);
  listChoices(choices);
  for (;;) {
    try {
      const values = await readValues(
        shell.keyboard as Keyboard,
        action,
        { ...field, value: suggestion ?? field.value },
        choices,
      );
      const value = values.length === 0 ? suggestion : field.multiple ? values.flat() : values[0];
      const faults = faultsOf(action, { [field.name]: value }, options).filter((fault) => fault.field === field.name);
      if (faults.length === 0) return value;
      for (const { message } of faults) complain(field.name, message);
    } catch (error) {
      if (error instanceof Cancelled || error instanceof RelwayError) throw error;
      complain(`${field.name}:`, messageOf(error));
    }
  }
}

async function choicesOf(shell: Shell, action: Action, field: Field): Promise<readonly Choice[]> {
  if (field.choices || !field.choicesLink) return field.choices ?? [];
  try {
    return await shell.load((options) => action.choices(field.name, options), 'Loading choices');
  } catch (error) {
    if (!(error instanceof RelwayError) || error.code === 'ABORTED') throw error;
    warn(`The choices could not be loaded. ${error.message}`);
    return [];
  }
}

/** Where the values are numbers, a number cannot also mean a place in the list. */
const isNumbered = (choices: readonly Choice[]): boolean =>
  !choices.some(({ value }) => /^\d+$/.test(spellValue(value)));

function listChoices(choices: readonly Choice[]): void {
  const { dim } = styleFor(process.stderr);
  const hasNumbers = isNumbered(choices);
  const rows = choices
    .slice(0, MOST_LISTED)
    .map(({ value, title }, i) => [
      { text: hasNumbers ? `${i + 1})` : '', paint: dim, isRightAligned: true },
      { text: spell(value) },
      cell(title === spellValue(value) ? undefined : title, dim),
    ]);
  for (const line of drawTable(rows, sizeOf(process.stdout).width)) note(line);
  if (choices.length > MOST_LISTED)
    note(dim(`  and ${grouped(choices.length - MOST_LISTED)} more, which Tab completes`));
}

function promptOf(field: Field): string {
  const { bold, dim } = styleFor(process.stderr);
  const { name, title, required, multiple, type } = field;
  const isTelling = title !== undefined && title.toLowerCase() !== name.toLowerCase();
  const rules = rulesOf({
    ...field,
    multiple: false,
    type: /^(?:password|search|select|radio|checkbox)$/.test(type) ? 'text' : type,
  });
  const facts = [
    isTelling && spell(title),
    ...rules,
    type === 'checkbox' && !field.choices && 'yes or no',
    multiple && 'one a line, then an empty line',
  ];
  const remark = cut(facts.filter(Boolean).join(', '), 48);
  const value = shownDefault(field);
  return `${bold(cut(spell(name), 40))}${required ? '*' : ''}${remark && dim(` (${remark})`)}${value ? ` [${cut(value, 30)}]` : ''}: `;
}

async function readValues(
  keyboard: Keyboard,
  action: Action,
  field: Field,
  choices: readonly Choice[],
): Promise<unknown[]> {
  const hidden = isSecretField(field);
  const offered = choices.flatMap(({ value, title }) => [spellValue(value), title ?? []].flat());
  const complete = (line: string): [string[], string] => [
    matching(field.type === 'file' ? pathsOrNone(line) : offered, line),
    line,
  ];
  const values: unknown[] = [];
  do {
    const prompt = values.length === 0 ? promptOf(field) : `${cut(spell(field.name), 40)} ${values.length + 1}: `;
    const text = await keyboard.answer({ prompt, hidden, complete });
    if (text === '') break;
    values.push(hidden ? text : await toValue(text, action, field, choices));
  } while (field.multiple && values.length < (field.maxItems ?? Infinity));
  return values;
}

function pathsOrNone(partial: string): string[] {
  try {
    return paths(partial);
  } catch {
    return [];
  }
}

async function toValue(text: string, action: Action, field: Field, choices: readonly Choice[]): Promise<unknown> {
  if (text.startsWith(':=')) return readJson(text.slice(2), 'That');
  if (field.type === 'file') return fromFile(text.trim().replace(/^@/, ''), field, action);
  const numbered = /^\d+$/.test(text.trim()) && isNumbered(choices) ? choices[Number(text) - 1] : undefined;
  const choice = numbered ?? findChoice(choices, text.trim());
  return choice ? choice.value : fromText(text, field, action);
}
