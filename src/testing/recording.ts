import type { Middleware } from '../index.js';
import { type Check, listOf, must, oneOf, shape } from '../support/checks.js';
import { readRequestBody } from './body.js';
import { readHar } from './har/read.js';
import { writeHar } from './har/write.js';
import { aFile, aNameList, type ReplayOptions, replayChecks } from './options.js';
import { Recorder } from './record/recorder.js';
import { Player } from './replay/player.js';
import { SecretNames } from './secret-names.js';

/** `record` uses the network and keeps the traffic, `replay` uses only the file, and `live` only the network. */
export type RecordingMode = 'record' | 'replay' | 'live';

/** The options of `openRecording`. */
export interface RecordingOptions extends ReplayOptions {
  /** @defaultValue the environment variable `RELWAY_MODE`, or else `'replay'` */
  mode?: RecordingMode | undefined;
  /** Further headers, parameters, fields and properties whose values are secrets. */
  secretNames?: readonly string[] | undefined;
  /** Further secrets, to be removed wherever they stand. An `undefined`, as from an unset variable, is skipped. */
  secrets?: readonly (string | undefined)[] | undefined;
}

/** A HAR file that has been opened to record to or to replay from. */
export interface Recording {
  /** Tells a test whether it needs its server. */
  readonly mode: RecordingMode;
  /**
   * For the `middleware` option of any number of clients. In a list, put it last.
   * In `replay` mode, a request that the file cannot answer fails with `NOT_RECORDED`.
   */
  readonly middleware: Middleware;
  /**
   * In `record` mode, replaces the file with all the traffic so far. In the other modes it does nothing.
   *
   * @example
   * ```ts
   * import { createClient } from 'relway';
   * import { openRecording } from 'relway/testing';
   *
   * const recording = await openRecording('test/polls.har', { mode: 'record' });
   * await createClient('https://polls.example/', { middleware: recording.middleware }).follow('questions');
   * await recording.save();
   * ```
   * @throws `INVALID_OPTION` if the file cannot be written.
   */
  save(): Promise<void>;
}

const aMode = oneOf('record', 'replay', 'live');
const checkOptions = shape({
  ...replayChecks,
  mode: aMode,
  secretNames: aNameList,
  secrets: listOf(must('a string', (secret) => secret === undefined || typeof secret === 'string')),
} satisfies Record<keyof RecordingOptions, Check>);

/**
 * Opens a HAR file to record to or to replay from.
 *
 * @example
 * ```ts
 * import { createClient } from 'relway';
 * import { openRecording } from 'relway/testing';
 *
 * const recording = await openRecording('test/polls.har', { ignore: ['timestamp'] });
 * const polls = createClient('https://polls.example/', { middleware: recording.middleware });
 * await polls.follow('questions');
 * await recording.save();
 * ```
 * @throws `INVALID_OPTION` for a wrong option or `RELWAY_MODE`, or if the file to replay cannot be read.
 * @throws `MALFORMED_DOCUMENT` if the file to replay is damaged, is not a HAR file, or is from a newer relway.
 */
export async function openRecording(file: string | URL, options: RecordingOptions = {}): Promise<Recording> {
  aFile(file, 'file');
  checkOptions(options, '');
  const mode = options.mode ?? (process.env.RELWAY_MODE?.trim().toLowerCase() || 'replay');
  aMode(mode, 'RELWAY_MODE');
  if (mode === 'record') return record(file, options);
  const save = async (): Promise<void> => {};
  if (mode === 'live') return { mode, middleware: (request, next) => next(request), save };
  const player = new Player(file, await readHar(file), options);
  const middleware: Middleware = async (request) => {
    // A GET that `prefetch` only guessed must not use up a recorded answer, unless the program turns out to need it.
    if (request.whenNeeded) await request.whenNeeded;
    return player.play({ ...request, body: await readRequestBody(request) });
  };
  return { mode: 'replay', middleware, save };
}

function record(file: string | URL, { secretNames, keep, secrets = [] }: RecordingOptions): Recording {
  const recorder = new Recorder(
    new SecretNames(secretNames, keep),
    secrets.filter((secret) => secret !== undefined),
  );
  const write = (): Promise<void> => writeHar(file, recorder.withoutSecrets());
  let saving = Promise.resolve();
  return {
    mode: 'record',
    middleware: recorder.middleware,
    save() {
      // Saves run one after another, so that a slow one cannot overwrite the result of a later one.
      saving = saving.then(write, write);
      return saving;
    },
  };
}
