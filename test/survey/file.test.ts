import { readFileSync, writeFileSync } from 'node:fs';
import { readMap, writeMap } from 'relway/survey';
import { expect, test } from 'vitest';
import { failure } from '../support/client.js';
import { mapOf, scratch, to } from './support.js';

async function saved(change: (text: string) => string | Buffer = String) {
  const map = await mapOf({
    '/': { größe: 1, 'a\u202e\n"[': 1, ...to({ next: '/', a: '/a' }) },
    '/a': { b: [1, 'x'] },
  });
  const file = scratch()('map.json');
  await writeMap(file, map);
  writeFileSync(file, change(readFileSync(file, 'utf8')));
  return { map, file };
}

test.each<[string, (text: string) => string | Buffer]>([
  ['as written', String],
  ['with a byte-order mark and CRLF', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['in UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['in big-endian UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
])('a map reads %s', async (_, change) => {
  const { map, file } = await saved(change);
  expect(await readMap(file)).toEqual(map);
});

test.each<[string, (text: string) => string | Buffer]>([
  ['is empty', () => ''],
  ['is truncated', (text) => text.slice(0, 200)],
  ['not a JSON object', () => '<html>'],
  ['not valid JSON at line 2', (text) => text.replace('": 1,', '": 1;')],
  ['merge conflict', (text) => text.replace('\n', '\n<<<<<<< HEAD\n')],
  ['not a relway map', () => '{"name":"x"}'],
  ['is a HAR recording', () => '{"log":{"entries":[]}}'],
  ['from a newer relway', (text) => text.replace('"relwayMap": 1', '"relwayMap": 2')],
  ['kinds.0.formats is missing', (text) => text.replace('"formats"', '"other"')],
  ['a kind "gone"', (text) => text.replace('"to": ["a"]', '"to": ["gone"]')],
  ['not in UTF-8', (text) => Buffer.from(text, 'latin1')],
])('a bad map is refused: %s', async (cause, change) => {
  const { file } = await saved(change);
  expect(await failure(readMap(file))).toMatchObject({
    code: 'MALFORMED_DOCUMENT',
    message: expect.stringContaining(cause),
  });
});

test('a missing map is named', async () => {
  expect((await failure(readMap('no-such-map.json'))).message).toBe('The map no-such-map.json does not exist.');
});
