import { withValueAt } from '../../explore/write/differences.js';
import { findChoice, fromText, spellValue } from '../../explore/write/fields.js';
import type { Inputs } from '../../explore/write/inputs.js';
import { valueOfChoice } from '../../explore/write/values.js';
import { type Choice, type Field, RelwayError } from '../../index.js';
import { listed } from '../../support/nearest.js';
import { own, type Values } from '../../support/values.js';
import { warn } from '../errors.js';
import { withProgress } from '../terminal/progress.js';
import { gather, literalOf, type Pair } from './pairs.js';
import { carriesFiles, fromFile } from './uploads.js';

/** Typed text as a field's value. The title of a choice stands for that choice, also if the choices are behind a link. */
export async function valueOfText(text: string, field: Field | undefined, inputs: Inputs): Promise<unknown> {
  const mayBeTitle = field?.choicesLink && !field.choices && text !== '' && !/^\/|:\/\//.test(text);
  if (!mayBeTitle) return fromText(text, field, inputs.mediaType);
  const choices = await tolerantChoices(field, inputs);
  const choice = findChoice(choices, text);
  if (choice) return spellValue(choice.value) === text ? choice.value : valueOfChoice(choice, field);
  const namesakes = choices.filter(({ title }) => title?.toLowerCase() === text.toLowerCase());
  if (namesakes.length > 1) {
    const values = listed(namesakes.map(({ value }) => spellValue(value)));
    throw new Error(`Several choices of "${field.name}" are called "${text}". Give the value of one: ${values}.`);
  }
  // A linked list may be one page of many, so the value could still be right.
  if (choices.length > 0)
    warn(`"${text}" is not among the choices that were read for "${field.name}", so it is taken as typed.`);
  return fromText(text, field, inputs.mediaType);
}

/** A field can be filled without its linked choices, so failing to read them is a warning. */
export async function tolerantChoices(field: Field, inputs: Inputs): Promise<readonly Choice[]> {
  try {
    return await withProgress('Loading choices', () => inputs.choices(field));
  } catch (error) {
    if (!(error instanceof RelwayError) || error.code === 'ABORTED') throw error;
    warn(`The choices of "${field.name}" could not be loaded. ${error.summary}`);
    return [];
  }
}

async function valueOfPair(pair: Pair, inputs: Inputs): Promise<unknown> {
  const { name, kind, value } = pair;
  const field = inputs.field(name);
  if (kind === 'json') return literalOf(pair);
  if (kind === 'file') return fromFile(value, field, inputs.mediaType);
  if (field?.type === 'file' && value !== '' && carriesFiles(inputs.mediaType))
    throw new Error(`"${name}" takes a file, and was given text. To upload a file, write ${name}=@${value}`);
  return valueOfText(value, field, inputs);
}

/** The values that pairs give, on top of earlier ones. `tags[]=a` is a list of one, and `address.city=Oslo` nests. */
export async function valuesFrom(pairs: Pair[], inputs: Inputs, earlier: Values = {}): Promise<Values> {
  const entries: [string, unknown][] = [];
  for (const pair of pairs) {
    // Some servers, such as PHP's, have the brackets in the field's own name.
    const isMember =
      pair.name.endsWith('[]') &&
      inputs.field(pair.name) === undefined &&
      inputs.field(pair.name.slice(0, -2)) !== undefined;
    const name = isMember ? pair.name.slice(0, -2) : pair.name;
    const value = await valueOfPair({ ...pair, name }, inputs);
    entries.push([name, isMember ? [value] : value]);
  }
  // One typed value for a field that holds a list now is a list of one. JSON is taken as it is.
  const isMeantAsList = (name: string, given: unknown): boolean =>
    !Array.isArray(given) && inputs.holdsList(name) && pairs.some((pair) => pair.name === name && pair.kind === 'text');
  let values = earlier;
  for (const [name, given] of Object.entries(gather(entries))) {
    const value = isMeantAsList(name, given) ? [given] : given;
    const parent = inputs.parentOf(name);
    const path = parent ? [parent.name, ...name.slice(parent.name.length + 1).split('.')] : [name];
    if (parent && own(values, parent.name) === undefined) values = withValueAt(values, [parent.name], parent.value);
    values = withValueAt(values, path, value);
  }
  return values;
}
