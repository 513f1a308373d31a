import { fieldsOf, isSecretField, rulesOf } from '../../explore/write/fields.js';
import { describeValue } from '../../explore/write/values.js';
import type { Action, Choice, Field } from '../../index.js';
import { essenceOf } from '../../support/http-syntax.js';
import { isEmpty } from '../../support/values.js';
import { cut, flow, widthOf } from '../terminal/width.js';
import { type Canvas, type Section, shortUrl } from './section.js';
import { cell, drawTable, drawTableWithWholeEnds, spell } from './table.js';

const MAX_NAME_WIDTH = 24;
const SAME_FIELDS = '(the fields above)';

/** A field's default as it may be shown. */
export function shownDefault(field: Field): string | undefined {
  if (isEmpty(field.value)) return undefined;
  return isSecretField(field) ? '****' : spell(describeValue(field.value));
}

const spellChoices = (choices: readonly Choice[]): string => choices.map(({ value }) => spell(value)).join('|');

/** `year:number`, `choices*[]`, `size:s|m|l=m`. */
function signature(field: Field): string {
  const { name, required, multiple, choices, choicesLink, type } = field;
  const plainType = /^(?:array|(?:text|search|any)$)/.test(type) ? '' : spell(type);
  const kind = choices?.length ? spellChoices(choices) : choicesLink ? 'choice' : plainType;
  const value = shownDefault(field);
  return `${spell(name)}${required ? '*' : ''}${multiple ? '[]' : ''}${kind && `:${cut(kind, 32)}`}${value ? `=${cut(value, 20)}` : ''}`;
}

/** A line for each action, and its fields on that line if they fit, or else below it. */
export function actionSections(actions: readonly Action[], { width, style }: Canvas): Section[] {
  if (actions.length === 0) return [];
  const widest = (texts: string[]): number =>
    Math.min(
      MAX_NAME_WIDTH,
      texts.reduce((most, text) => Math.max(most, text.length), 0),
    );
  const nameWidth = widest(actions.map(({ name }) => spell(name)));
  const methodWidth = widest(actions.map(({ method }) => method));

  const namesOf = ({ fields }: Action): string => fields.map(({ name }) => name).join();
  const lines = actions.flatMap((action, i) => {
    const name = cut(spell(action.name).padEnd(nameWidth), width - methodWidth - 4);
    const method = cut(spell(action.method).padEnd(methodWidth), width - widthOf(name) - 4);
    const room = width - widthOf(name) - widthOf(method) - 6;
    const title = action.title && action.title !== action.name ? spell(action.title) : '';
    const fields = fieldsOf(action)
      .filter(({ type }) => type !== 'hidden')
      .map(signature);
    const inline = fields.length > 0 ? `(${fields.join(', ')})` : '';
    const isInline = widthOf(inline) + (title ? widthOf(title) + 2 : 0) <= room;
    // Servers offer PUT and PATCH with the same long list of fields, which would fill the screen twice.
    const isRepeated =
      !isInline && i > 0 && namesOf(action) === namesOf(actions[i - 1] as Action) && room >= SAME_FIELDS.length;
    if (isRepeated) return `  ${style.magenta(name)}  ${method}  ${SAME_FIELDS}`;
    const rest = [isInline && inline, style.dim(cut(title, room))].filter(Boolean).join('  ');
    const below = isInline
      ? []
      : flow(
          fields.map((text, i) => (i < fields.length - 1 ? `${text},` : text)),
          width - 6,
        ).map((line) => cut(`      ${line}`, width));
    return [`  ${style.magenta(name)}  ${method}  ${rest}`.trimEnd(), ...below];
  });
  const remark = actions.some((action) => fieldsOf(action).some(({ required }) => required))
    ? '* is required'
    : undefined;
  return [
    {
      kind: 'actions',
      title: 'Actions',
      remark,
      length: lines.length,
      headLength: 0,
      draw: (from, to) => lines.slice(from, to),
    },
  ];
}

/** Each action with its target, and each field with all that is known of it. */
export function* actionDetails(actions: readonly Action[], canvas: Canvas): Generator<string> {
  const { width, style } = canvas;
  for (const action of actions) {
    const target = [action.method, shortUrl(action.href, canvas), essenceOf(action.type)].filter(Boolean).join(' ');
    yield* drawTable([[cell(action.name, style.magenta), cell(target)]], width);
    if (action.title) yield style.dim(cut(`    ${spell(action.title)}`, width));
    const rows = fieldsOf(action).map((field) => {
      const value = shownDefault(field);
      const facts = [
        field.required && 'required',
        field.readOnly && 'read-only',
        ...rulesOf(field).map((rule) => spell(rule)),
        field.choices && spellChoices(field.choices),
        value && `default ${value}`,
      ];
      return [cell(field.name), cell(field.title, style.dim), { text: facts.filter(Boolean).join(', ') }];
    });
    for (const line of drawTableWithWholeEnds(rows, width - 2)) yield `  ${line}`;
  }
}
