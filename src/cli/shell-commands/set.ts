import { flatten } from '../../explore/columns.js';
import { exactData } from '../../explore/exact.js';
import type { Place } from '../../explore/place.js';
import { hasValidator, spellValue } from '../../explore/write/fields.js';
import { inputsOfUpdate, updateFormOf } from '../../explore/write/inputs.js';
import { isSecretName } from '../../explore/write/secrets.js';
import { isEmpty } from '../../support/values.js';
import { setHint } from '../errors.js';
import { requirePairs } from '../input/pairs.js';
import { valuesFrom } from '../input/values.js';
import { quoteWord } from '../input/words.js';
import { updateOptions } from '../input/write-flags.js';
import type { Arguments, Command } from '../shell/command.js';
import type { Shell } from '../shell/shell.js';
import { FORCE_FLAG, isEditConflict, makeWrite, showOthersChanges, WRITE_FLAGS, writeFlags } from './write.js';

export const UPDATE_FLAGS = {
  ...WRITE_FLAGS,
  ...FORCE_FLAG,
  '--action <name>': 'use this form, where there are several',
};

export const actionIn = ({ flags }: Arguments): string | undefined => flags.get('--action')?.at(-1)?.text;

/** The place to update. It is read again unless it is whole and has a validator, by which the server can report a conflict. */
function currentPlace(shell: Shell): Promise<Place> {
  const { here, place, walk } = shell;
  const mayBeOld = here.isEmbedded || here.fromCache || place.writes !== walk.trace.writes || !hasValidator(here);
  return mayBeOld ? shell.load((call) => walk.refresh(place, call)) : Promise.resolve(place);
}

export const set: Command = {
  name: 'set',
  usage: '<name=value…>',
  summary: 'change some values, and keep the others',
  details: [
    'name=text keeps the kind of value that is there now, name:=json gives any value, and address.city=Oslo reaches inside.',
    'It fails if someone else has changed the resource since you read it.',
  ],
  arity: [1, Infinity],
  flags: UPDATE_FLAGS,
  complete({ here }, _, partial) {
    const members = flatten(exactData(here), 6).filter(([name]) => !isSecretName(name));
    const names = [...members.map(([name]) => name), ...(updateFormOf(here)?.fields.map(({ name }) => name) ?? [])];
    if (!partial.includes('=')) return names.map((name) => `${quoteWord(name)}=`);
    return members.flatMap(([name, value]) =>
      isEmpty(value) || Array.isArray(value) ? [] : `${quoteWord(name)}=${quoteWord(spellValue(value))}`,
    );
  },
  async run(shell, args) {
    const pairs = requirePairs(args.words);
    const flags = writeFlags(shell, args);
    const place = await currentPlace(shell);
    const form = updateFormOf(place.resource, actionIn(args));
    const values = await valuesFrom(
      pairs,
      inputsOfUpdate(place.resource, form, shell.walk.withHeaders({ signal: shell.signal })),
    );
    try {
      await makeWrite(shell, place, { kind: 'update', values, options: updateOptions(flags, actionIn(args)) }, flags);
    } catch (error) {
      if (isEditConflict(error) && (await showOthersChanges(shell, place)) && shell.keyboard)
        setHint(Object(error), 'Run the line again to apply it to the new state.');
      throw error;
    }
  },
};
