import { appendFile, chmod, mkdir, readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { escapeLine } from '../../explore/text.js';
import { writeAtomically } from '../../support/atomic-file.js';
import { decodeText } from '../../support/text.js';
import { isRecord } from '../../support/values.js';
import { warn } from '../errors.js';
import { causeOf } from '../input/files.js';
import { isMissing, OWNER_ONLY, setAside, stateFolder } from '../state-folder.js';

const VERSION = 1;
const MAX_LINES = 1000;

/** The lines typed so far. The file has one JSON entry to a line and is appended to, so that shells can share it. */
export class History {
  /** Newest first. */
  readonly lines: string[] = [];
  readonly #path = join(stateFolder(), 'history.jsonl');
  #hasFile = true;

  static async open(): Promise<History> {
    const history = new History();
    await history.#tolerating(() => history.#load());
    return history;
  }

  /** A line that is not stored can be recalled in this shell alone. */
  async add(line: string, { isStored }: { isStored: boolean }): Promise<void> {
    if (line === this.lines[0]) return;
    this.lines.unshift(line);
    if (!isStored || line.startsWith(' ') || !this.#hasFile) return;
    await this.#tolerating(async () => {
      await mkdir(dirname(this.#path), { recursive: true, mode: OWNER_ONLY.folder });
      await appendFile(this.#path, `${JSON.stringify({ version: VERSION, line })}\n`, { mode: OWNER_ONLY.file });
    });
  }

  async #load(): Promise<void> {
    const bytes = await readFile(this.#path).catch((error: unknown) =>
      isMissing(error) ? undefined : Promise.reject(error),
    );
    if (!bytes) return;
    await chmod(this.#path, OWNER_ONLY.file);
    const texts = decodeText(bytes, undefined)
      .split(/\r\n?|\n/)
      .filter((text) => text.trim());
    // An entry of a later version is not ours to read, nor to drop.
    const sound = texts.filter((text) => typeof entryIn(text).version === 'number');
    const kept = sound.length > 2 * MAX_LINES ? sound.slice(-MAX_LINES) : sound;
    for (const { version, line } of kept.map(entryIn).reverse()) {
      if (version === VERSION && typeof line === 'string') this.lines.push(escapeLine(line));
    }
    if (sound.length < texts.length) await setAside(this.#path, 'Part of the history could not be read.');
    const clean = kept.map((text) => `${text}\n`).join('');
    if (!bytes.equals(Buffer.from(clean))) await writeAtomically(this.#path, clean, OWNER_ONLY.file);
  }

  async #tolerating(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.#hasFile = false;
      warn(`History is not kept, as ${this.#path} cannot be used: ${causeOf(error)}.`);
    }
  }
}

function entryIn(text: string): Record<string, unknown> {
  try {
    const entry: unknown = JSON.parse(text);
    return isRecord(entry) ? entry : {};
  } catch {
    return {};
  }
}
