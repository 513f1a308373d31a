// Replay and diff, on inputs that relway itself makes from a stand-in for the network.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createClient } from '../../../dist/index.js';
import { diffMaps, mapApi } from '../../../dist/survey/index.js';
import { openRecording } from '../../../dist/testing/index.js';
import { range } from '../data.mjs';

const ROOT = 'http://bench.test/';

/** Middleware that answers each request with a HAL document, so that no request leaves the process. */
const answerWith = (documentOf) => () => ({
  status: 200,
  headers: { 'content-type': 'application/hal+json', 'cache-control': 'no-store' },
  body: Buffer.from(JSON.stringify(documentOf())),
});

/** Gives the number of answers that came in their recorded order. */
async function poll(count, middleware) {
  const api = createClient(ROOT, { middleware });
  let inOrder = 0;
  for (let turn = 0; turn < count; turn++) if ((await api.root().get()).data.turn === turn) inOrder++;
  return inOrder;
}

/** Opens a recording of `count` answers for one URL, and replays all of them. */
export async function replay({ count }) {
  const folder = mkdtempSync(join(tmpdir(), 'relway-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  const file = join(folder, 'polls.har');
  const recording = await openRecording(file, { mode: 'record' });
  let turn = 0;
  await poll(count, [recording.middleware, answerWith(() => ({ turn: turn++ }))]);
  await recording.save();
  return async () => poll(count, (await openRecording(file, { mode: 'replay' })).middleware);
}

/** Compares two maps of `count` rels, every one of which has another name in the second. */
export async function diff({ count }) {
  const mapWith = (prefix) => {
    const _links = Object.fromEntries(range(count).map((id) => [`${prefix}${id}`, { href: ROOT }]));
    return mapApi(ROOT, { middleware: answerWith(() => ({ _links })) });
  };
  const [before, after] = [await mapWith('old'), await mapWith('new')];
  return async () => (await diffMaps(before, after)).breaking.length;
}
