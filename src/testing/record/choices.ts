import { isRecord } from '../../support/values.js';
import { isJsonText, textOf } from '../body.js';
import { contentTypeOf, type Message } from '../message.js';

/** A form's field whose value is picked from a list. */
export interface ChoiceField {
  name: string;
  /** Every string in the field's description. Its choices are among them, whatever the format. */
  texts: string[];
  /** Its choices are in another document. */
  isLinked: boolean;
}

const CHOICE_TYPE = /^(?:radio|checkbox|select)$/;
// HAL-FORMS lists choices under `options`, and the Siren extensions under `options` or `group`.
const CHOICE_LISTS = ['options', 'group', 'choices'];
const SELECT = /<select\s[^>]{0,500}?\bname="([^"]+)"[^>]{0,500}>((?:(?!<\/?select)[\s\S]){0,100000})/gi;
const RADIO_OR_CHECKBOX =
  /<input\s(?=[^>]{0,500}?\btype="(?:radio|checkbox)")(?=[^>]{0,500}?\bname="([^"]+)")([^>]{0,500})/gi;

/** The fields with choices in the forms of a JSON or HTML response. */
export function choiceFieldsIn(response: Message): ChoiceField[] {
  const text = textOf(response.body, contentTypeOf(response)) ?? '';
  if (isJsonText(text)) return valuesIn(JSON.parse(text.trimStart())).flatMap(asChoiceField);
  return [...text.matchAll(SELECT), ...text.matchAll(RADIO_OR_CHECKBOX)].map(([, name = '', markup = '']) => ({
    name,
    texts: Array.from(
      markup.matchAll(/\bvalue="([^"]*)"|>([^<>]+)/g),
      ([, value, label = '']) => value ?? label.trim(),
    ),
    isLinked: false,
  }));
}

function asChoiceField(field: unknown): ChoiceField[] {
  if (!isRecord(field) || typeof field.name !== 'string' || /^(?:hidden|password)$/.test(String(field.type))) return [];
  const lists = CHOICE_LISTS.map((key) => field[key]).filter((list) => typeof list === 'object' && list !== null);
  if (lists.length === 0 && !CHOICE_TYPE.test(String(field.type))) return [];
  const texts = valuesIn([field.value, lists]).filter((value) => typeof value === 'string');
  return [{ name: field.name, texts, isLinked: isRecord(field.options) && field.options.link !== undefined }];
}

/** A JSON value and all the values inside it. */
function valuesIn(json: unknown): unknown[] {
  const values = [json];
  for (const value of values) {
    if (typeof value === 'object' && value !== null) for (const member of Object.values(value)) values.push(member);
  }
  return values;
}
