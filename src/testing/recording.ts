import type { Middleware } from '../index.js';
import { type Check, listOf, must, oneOf, shape } from '../support/checks.js';
import { bytesOf } from './body.js';
import { readHar } from './har.js';
import { aFile, freeNames, names, type ReplayOptions, replayChecks } from './options.js';
import { Player } from './player.js';
import { Recorder } from './recorder.js';
import { SecretNames } from './secret-names.js';
import { takesOf } from './takes.js';
import { writeHar } from './write-har.js';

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

/** A HAR file in use. */
export interface Recording {
  readonly mode: RecordingMode;
  /** For the `middleware` option of any number of clients. In a list, put it last. */
  readonly middleware: Middleware;
  /** In `record` mode, replaces the file with all the traffic so far. In the other modes it does nothing. */
  save(): Promise<void>;
}

const aMode = oneOf('record', 'replay', 'live');
const checkOptions = shape({
  ...replayChecks,
  mode: aMode,
  secretNames: names,
  secrets: listOf(must('a string', (secret) => secret === undefined || typeof secret === 'string')),
} satisfies Record<keyof RecordingOptions, Check>);

/** Opens a HAR file to record to or to replay from. In `replay` mode, a missing or damaged file is an error here. */
export async function openRecording(file: string | URL, options: RecordingOptions = {}): Promise<Recording> {
  aFile(file, 'file');
  checkOptions(options, '');
  const mode = options.mode ?? (process.env.RELWAY_MODE?.trim().toLowerCase() || 'replay');
  aMode(mode, 'RELWAY_MODE');
  if (mode === 'record') return record(file, options);
  const save = async (): Promise<void> => {};
  if (mode === 'live') return { mode, middleware: (request, next) => next(request), save };
  const player = new Player(file, takesOf(await readHar(file)), freeNames(options));
  const middleware: Middleware = async (request) => player.play({ ...request, body: await bytesOf(request.body) });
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
      // In turn, so that an older state never lands on a newer one.
      saving = saving.then(write, write);
      return saving;
    },
  };
}
