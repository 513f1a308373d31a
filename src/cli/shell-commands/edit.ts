import { readFile } from 'node:fs/promises';
import { hasCode } from '../../explore/error-code.js';
import { exactData } from '../../explore/exact.js';
import type { Place } from '../../explore/place.js';
import { escapeLine } from '../../explore/text.js';
import { type Difference, differences, withDifferences } from '../../explore/write/differences.js';
import { RelwayError } from '../../index.js';
import { isPlain, type Values } from '../../support/values.js';
import { hasData } from '../commands/result.js';
import { warn } from '../errors.js';
import { updateOptions, type WriteFlags } from '../input/write-flags.js';
import type { Arguments, Command } from '../shell/command.js';
import { EditedFile } from '../shell/editor.js';
import type { Shell } from '../shell/shell.js';
import { Cancelled, type Keyboard } from '../terminal/keyboard.js';
import { note } from '../terminal/output.js';
import { styleFor } from '../terminal/style.js';
import { differenceLines } from '../view/differences.js';
import { actionIn, UPDATE_FLAGS } from './set.js';
import { isEditConflict, makeWrite, showOthersChanges, writeFlags } from './write.js';

const MIN_EDITING_MS = 1000;

function dataToEdit({ resource }: Place): Values {
  const data = exactData(resource);
  if (hasData(resource) && isPlain(data)) return data;
  throw new Error('This resource has no JSON object to edit. send PUT @file replaces a whole body.');
}

/** One run of `edit`, from opening the editor until the server has taken the changes or the user gives up. */
class EditSession {
  readonly #shell: Shell;
  readonly #args: Arguments;
  readonly #flags: WriteFlags;
  readonly #file: EditedFile;
  readonly #draftKey: string;
  #place: Place;

  constructor(shell: Shell, args: Arguments, place: Place, file: EditedFile) {
    this.#shell = shell;
    this.#args = args;
    this.#flags = writeFlags(shell, args);
    this.#file = file;
    this.#draftKey = place.resource.self ?? place.resource.url;
    this.#place = place;
  }

  async run(): Promise<void> {
    const file = this.#file;
    const { edits } = this.#shell.drafts;
    const earlier = edits.get(this.#draftKey);
    const reopens =
      earlier && (await this.#shell.keyboard?.confirm('Go on from your last edit of it?', { isDefault: true }));
    await file.write(withDifferences(dataToEdit(this.#place), reopens ? earlier : []));
    const opened = await readFile(file.path);
    try {
      await this.#editUntilSent();
    } catch (error) {
      const isUntouched = !reopens && opened.equals(await readFile(file.path).catch(() => opened));
      if (isUntouched) await file.remove();
      else note(escapeLine(`What you typed is kept in ${file.path}`));
      throw error;
    }
    if (!this.#flags.dryRun) edits.delete(this.#draftKey);
    await file.remove();
  }

  /** The keyboard, if the user may be asked what to do about a failure. */
  get #keyboard(): Keyboard | undefined {
    return this.#flags.yes ? undefined : this.#shell.keyboard;
  }

  async #editUntilSent(): Promise<void> {
    const openedAt = performance.now();
    this.#file.open(this.#shell.keyboard);
    const hasEndedAtOnce = performance.now() - openedAt < MIN_EDITING_MS;
    try {
      const edited = differences(dataToEdit(this.#place), await this.#file.read());
      if (this.#shell.keyboard && hasEndedAtOnce && edited.length === 0)
        warn('The editor ended at once. One that opens a window must wait for it, as VISUAL="code --wait" does.');
      await this.#send(edited);
    } catch (error) {
      const mayBeApplied = error instanceof RelwayError && (error.outcome === 'applied' || error.outcome === 'unknown');
      if (!this.#keyboard || error instanceof Cancelled || hasCode(error, 'ABORTED') || mayBeApplied) throw error;
      this.#shell.report(error);
      if (!(await this.#keyboard.confirm('Edit it again?', { isDefault: true }))) throw new Cancelled();
      await this.#editUntilSent();
    }
  }

  async #send(edited: Difference[]): Promise<void> {
    const shell = this.#shell;
    // An update cannot leave a member out, so a deleted one is cleared.
    const changes = edited
      .map((change) => ({ ...change, after: change.after ?? null }))
      .filter(({ before, after }) => before !== after);
    if (changes.length === 0) return note('Nothing has changed, so nothing was sent.');
    shell.drafts.edits.set(this.#draftKey, changes);
    note(differenceLines(changes, { ...shell.canvas, style: styleFor(process.stderr) }).join('\n'));
    const options = updateOptions(this.#flags, actionIn(this.#args));
    try {
      await makeWrite(
        shell,
        this.#place,
        { kind: 'update', values: withDifferences({}, changes), options },
        this.#flags,
      );
    } catch (error) {
      const now = isEditConflict(error) ? await showOthersChanges(shell, this.#place) : undefined;
      if (!now || !this.#keyboard) throw error;
      this.#place = now;
      const merged = withDifferences(dataToEdit(now), changes);
      await this.#file.write(merged);
      note('Nothing was written. Your changes, on top of theirs:');
      await this.#send(differences(dataToEdit(now), merged));
    }
  }
}

export const edit: Command = {
  name: 'edit',
  summary: "change this resource's data in your editor",
  details: [
    'It opens $VISUAL or $EDITOR, shows the difference, asks, and sends only what you changed. A deleted member becomes null.',
  ],
  flags: UPDATE_FLAGS,
  async run(shell, args) {
    const place = await shell.load((call) => shell.walk.refresh(shell.place, call));
    dataToEdit(place);
    await new EditSession(shell, args, place, await EditedFile.create()).run();
  },
};
