import type { Place } from '../../explore/place.js';
import {
  editsResource,
  fieldsOf,
  isSecretField,
  listsNoFields,
  needsIfMatch,
  spellValue,
} from '../../explore/write/fields.js';
import { inputsOfForm } from '../../explore/write/inputs.js';
import { type Field, HttpError } from '../../index.js';
import { listed } from '../../support/nearest.js';
import { isEmpty, type Values } from '../../support/values.js';
import { setHint, UsageError, warn } from '../errors.js';
import { requirePairs, type Word } from '../input/pairs.js';
import { valuesFrom } from '../input/values.js';
import { quoteWord } from '../input/words.js';
import { fillOptions, submitOptions, type WriteFlags } from '../input/write-flags.js';
import type { FormContext } from '../shell/ask.js';
import type { Command } from '../shell/command.js';
import { paths } from '../shell/complete.js';
import { FormDialogue } from '../shell/form.js';
import type { Shell } from '../shell/shell.js';
import { warnOfLostSession } from '../warnings.js';
import { FORCE_FLAG, isEditConflict, makeWrite, showOthersChanges, WRITE_FLAGS, writeFlags } from './write.js';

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

/** The place that has the action. A form that edits its resource needs all of the data, and the resource's own ETag. */
async function carrierOf(shell: Shell, name: string, { ifMatch }: WriteFlags): Promise<Place> {
  const { here, keyboard } = shell;
  const isEnough = here.can(name) && !ifMatch && !(keyboard && editsResource(here.action(name), here));
  if (isEnough) return shell.place;
  const whole = await shell.wholePlace();
  return whole.resource.can(name) || !here.can(name) ? whole : shell.place;
}

/** Asks for the form's values and sends it, until the server takes them or the user gives up. */
async function askAndSend(
  shell: Shell,
  place: Place,
  form: FormContext,
  given: Values,
  flags: WriteFlags,
): Promise<void> {
  const { action } = form;
  const { resource } = place;
  const dialogue = new FormDialogue(form, resource, given, flags);
  const draftKey = `${action.name} ${action.method} ${action.href}`;
  const ifMatch = flags.ifMatch || (!flags.force && needsIfMatch(action, resource));
  const options = submitOptions({ ...flags, ifMatch });
  const send = async (): Promise<void> => {
    try {
      await makeWrite(shell, place, { kind: 'submit', action, values: dialogue.values, options }, flags);
    } catch (error) {
      if (!dialogue.canMend(error)) throw error;
      shell.report(error);
      await dialogue.askAgain(error);
      await send();
    }
  };
  try {
    await dialogue.askMissing(shell.drafts.forms.get(draftKey));
    await send();
    shell.drafts.forms.delete(draftKey);
  } catch (error) {
    const { draft } = dialogue;
    if (Object.keys(draft).length > 0) shell.drafts.forms.set(draftKey, draft);
    if (isEditConflict(error)) await showOthersChanges(shell, place);
    if (error instanceof HttpError && shell.drafts.forms.has(draftKey))
      setHint(error, `do ${quoteWord(action.name)} offers your answers again.`);
    throw error;
  }
}

export const doAction: Command = {
  name: 'do',
  usage: '<action> [field=value…]',
  summary: 'fill in a form and send it',
  details: [
    'field=text, field:=json and field=@file give values. What is missing is asked for.',
    'Repeat a field for a list; field[]=text is a list of one, and field.member=text is a nested value.',
    'At a question, Enter keeps the default or leaves the field out, and := starts raw JSON.',
  ],
  arity: [0, Infinity],
  flags: { ...WRITE_FLAGS, ...FORCE_FLAG, '--if-match': 'fail if the resource has changed since it was read' },
  complete,
  async run(shell, args) {
    const [name, ...rest] = args.words;
    if (!name || (name.pair && !shell.here.can(name.text))) {
      const { actions } = (await shell.placeWith(({ actions }) => actions.length > 0)).resource;
      if (actions.length === 0)
        throw new UsageError('There is no action here. discover looks for some; set, edit and send need none.');
      throw new UsageError(`Name an action. The actions here are: ${listed(actions.map((one) => one.name))}.`);
    }
    const { keyboard, walk, signal } = shell;
    const pairs = requirePairs(rest);
    const flags = writeFlags(shell, args);
    const place = await carrierOf(shell, name.text, flags);
    const action = place.resource.action(name.text);
    const inputs = inputsOfForm(action, place.resource, walk.withHeaders({ signal }));
    const values = await valuesFrom(pairs, inputs);
    warnOfLostSession(action, place.resource, shell.connection);
    if (keyboard && pairs.length === 0 && listsNoFields(action)) {
      const advice = editsResource(action, place.resource)
        ? 'set and edit change this resource and keep its other values.'
        : `Give values as in: do ${quoteWord(action.name)} name=value`;
      warn(`The server lists no fields for this action, so its body is empty. ${advice}`);
    }
    if (keyboard)
      await askAndSend(shell, place, { keyboard, action, inputs, options: fillOptions(flags) }, values, flags);
    else await makeWrite(shell, place, { kind: 'submit', action, values, options: submitOptions(flags) }, flags);
  },
};
