import { symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { openRecording } from 'relway/testing';
import { expect, test } from 'vitest';
import { failureOf, replay, scratchFile } from './support.js';

const ROOT = 'https://shop.example/';
const BODY = '{"name":"é"}';
const GZIP = gzipSync(BODY);

function harFile(content: object, { coding = '', creator = 'test', status = 200, request = {} } = {}) {
  const headers = coding ? [{ name: 'Content-Encoding', value: coding }] : [];
  const response = { status, headers, content: { mimeType: 'application/json', ...content } };
  const entries = [{ request: { method: 'GET', url: ROOT, ...request }, response }];
  const file = scratchFile(JSON.stringify({ log: { version: '1.2', creator: { name: creator }, entries } }));
  writeFileSync(join(dirname(file), 'body.json'), BODY);
  return file;
}

const base64 = (bytes: Buffer) => ({ encoding: 'base64', text: bytes.toString('base64') });
const chunks = (bytes: Buffer, encoding: BufferEncoding) =>
  JSON.stringify([bytes.subarray(0, 7), bytes.subarray(7)].map((chunk) => chunk.toString(encoding)));
const polly = (coding = '') => ({ coding, creator: 'Polly.JS' });

test.each<[string, object, object?]>([
  ["Playwright's _file", { _file: 'body.json', size: -1 }],
  ["Playwright's _file, with the header of a compression", { _file: 'body.json' }, { coding: 'br' }],
  ["Playwright's older _sha1", { _sha1: 'body.json' }],
  ["Polly's base64 chunks", { encoding: 'base64', text: chunks(GZIP, 'base64') }, polly('gzip')],
  ["Polly's hex chunks", { _isBinary: true, text: chunks(GZIP, 'hex') }, polly('gzip')],
  ["Polly's unmarked chunks", { text: chunks(brotliCompressSync(BODY), 'hex') }, polly('br')],
  ["Polly's hex", { _isBinary: true, text: Buffer.from(BODY).toString('hex') }, polly()],
  ['Brotli', base64(brotliCompressSync(BODY)), { coding: 'br' }],
  ['deflate', base64(deflateSync(BODY)), { coding: 'deflate' }],
  ['raw deflate', base64(deflateRawSync(BODY)), { coding: 'deflate' }],
  ['two compressions', base64(brotliCompressSync(GZIP)), { coding: 'gzip, br' }],
  ['gzip that lost its header', base64(GZIP)],
  ['gzip as Latin-1 text', { text: GZIP.toString('latin1') }, { coding: 'gzip' }],
  ['UTF-16 that is no longer compressed', base64(Buffer.from(BODY, 'utf16le')), { coding: 'gzip' }],
  ['an edited body with its old size', { text: BODY, size: 900 }],
])('a body stored as %s replays', async (_, content, options) => {
  expect((await (await replay(harFile(content, options), ROOT)).root()).data).toEqual({ name: 'é' });
});

test('a list of hashes is not taken for chunks', async () => {
  const api = await replay(harFile({ text: '["abcd","0123"]' }, { coding: 'gzip' }), ROOT);
  expect((await api.root()).data).toEqual(['abcd', '0123']);
});

test.each<[object, object]>([
  [{ text: '', size: 0 }, {}],
  [{ size: 0 }, { status: 201 }],
])('an empty body stays empty: %j', async (content, options) => {
  expect((await (await replay(harFile(content, options), ROOT)).root()).bytes()).toHaveLength(0);
});

test.each<[string, object, object?]>([
  ['"gone.json", which is not beside the recording', { _file: 'gone.json' }],
  ['was not saved', { size: -1 }],
  ['was not saved', { size: 0 }],
  ['was not saved', { size: 40 }, { status: 422 }],
  ['only the start', { text: BODY.slice(0, 6), size: 13 }],
  ['gzip, and cannot be decompressed', base64(GZIP.subarray(0, 15)), { coding: 'gzip' }],
  [
    'gzip, and cannot be decompressed',
    { encoding: 'base64', text: chunks(GZIP.subarray(0, 15), 'base64') },
    polly('gzip'),
  ],
  ['compress, and cannot be decompressed', base64(Buffer.from([0x1f, 0x9d, 0x90, 1, 2])), { coding: 'compress' }],
  ['saved as text', { text: GZIP.toString() }, { coding: 'gzip' }],
  ['stored as "base85"', { encoding: 'base85', text: 'abc' }],
])('a body that cannot be had is NOT_RECORDED: %s (%#)', async (reason, content, options) => {
  expect(await failureOf((await replay(harFile(content, options), ROOT)).root())).toMatchObject({
    code: 'NOT_RECORDED',
    message: expect.stringContaining(reason),
  });
});

test("a _file outside the recording's folder is not read, by its path or through a link", async () => {
  const outside = scratchFile(BODY);
  const linking = harFile({ _file: 'link.json' });
  symlinkSync(outside, join(dirname(linking), 'link.json'));
  for (const file of [harFile({ _file: outside }), linking])
    await expect((await replay(file, ROOT)).root().get()).rejects.toThrow(/outside the recording's folder/);
});

test("a request's body is read from its _file too", async () => {
  const request = { method: 'POST', postData: { mimeType: 'application/json', text: '', _file: 'body.json' } };
  const api = await replay(harFile({ text: '{}' }, { request }), ROOT);
  const post = (name: string) => api.root().send({ method: 'POST', body: { name } });
  await expect(post('e')).rejects.toThrow(/differs in the field "name"/);
  expect((await post('é')).status).toBe(200);
});

test('an archive is named as one', async () => {
  await expect(openRecording(scratchFile(GZIP), { mode: 'replay' })).rejects.toThrow(/archive\. Unpack it first/);
});
