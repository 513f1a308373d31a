import { spawnSync } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { safeJson } from '../../explore/text.js';
import { isPlain, type Values } from '../../support/values.js';
import { readBytes, readJson, toText } from '../input/files.js';
import { refuseRepeatedKey } from '../input/json-faults.js';
import type { Keyboard } from '../terminal/keyboard.js';

const IS_WINDOWS = process.platform === 'win32';

/** A JSON file that the user changes in `$VISUAL` or `$EDITOR`. Only its owner can read it. */
export class EditedFile {
  readonly path: string;

  private constructor(path: string) {
    this.path = path;
  }

  static async create(): Promise<EditedFile> {
    return new EditedFile(join(await mkdtemp(join(tmpdir(), 'relway-edit-')), 'data.json'));
  }

  write(data: Values): Promise<void> {
    return writeFile(this.path, `${safeJson(data, 2)}\n`, { mode: 0o600 });
  }

  /** Gives the terminal to the editor until it ends. The variable may hold flags, as in `code --wait`. */
  open(keyboard: Keyboard | undefined): void {
    const editor = process.env.VISUAL || process.env.EDITOR || (IS_WINDOWS ? 'notepad' : 'vi');
    // Without a terminal, stdin is the script, which the editor must not read.
    const stdio = [keyboard ? 'inherit' : 'ignore', keyboard ? 'inherit' : 2, 'inherit'] as const;
    const run = () =>
      IS_WINDOWS
        ? spawnSync(`${editor} "${this.path}"`, { shell: true, stdio: [...stdio] })
        : spawnSync('sh', ['-c', `${editor} "$1"`, 'sh', this.path], { stdio: [...stdio] });
    // A Ctrl-C in the editor reaches this process too.
    const ignore = (): void => {};
    process.on('SIGINT', ignore);
    const { status, signal, error } = keyboard ? keyboard.withSignals(run) : run();
    process.off('SIGINT', ignore);
    if (status === 0) return;
    const cause =
      error?.message ?? (status === 127 ? 'it was not found' : `it ended with ${signal ?? `status ${status}`}`);
    throw new Error(`The editor "${editor}" failed: ${cause}. VISUAL or EDITOR names the editor.`);
  }

  async read(): Promise<Values> {
    const subject = 'The edited text';
    const text = toText(await readBytes(this.path), subject);
    const data = readJson(text, subject);
    refuseRepeatedKey(text, subject);
    if (!isPlain(data)) throw new Error('The edited text must be one JSON object.');
    return data;
  }

  remove(): Promise<void> {
    return rm(dirname(this.path), { recursive: true, force: true });
  }
}
