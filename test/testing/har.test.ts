import { gzipSync } from 'node:zlib';
import { openRecording } from 'relway/testing';
import { describe, expect, test } from 'vitest';
import { replay, scratchFile } from './support.js';

const ROOT = 'https://shop.example/';
const pairs = (record: object) => Object.entries(record).map(([name, value]) => ({ name, value }));
const content = (text: string, more = {}) => ({ size: text.length, mimeType: 'application/json', text, ...more });
const entry = (response: object, request = {}, more = {}) => ({
  request: { method: 'GET', url: ROOT, headers: pairs({ ':authority': 'shop.example' }), ...request },
  response: { status: 200, headers: [], content: content('{"name":"é"}'), ...response },
  ...more,
});
const har = (...entries: unknown[]) => JSON.stringify({ log: { version: '1.2', entries } }, null, 2);
const open = (...entries: unknown[]) => replay(scratchFile(har(...entries)), ROOT);

describe("a browser's HAR", () => {
  const base64 = (bytes: Buffer) => content(bytes.toString('base64'), { encoding: 'base64' });
  const gzip = pairs({ 'Content-Encoding': 'gzip', 'Content-Length': '3' });
  const old = { content: content('{"name":"old"}') };

  test.each([
    ['base64', [entry({ content: base64(Buffer.from('{"name":"é"}')) })]],
    ['text that is called base64', [entry({ content: content('{"name":"é"}', { encoding: 'base64' }) })]],
    ['a body that is already unzipped', [entry({ headers: gzip })]],
    ['a body that is still zipped', [entry({ headers: gzip, content: base64(gzipSync('{"name":"é"}')) })]],
    [
      'text that is already decoded',
      [entry({ headers: pairs({ 'Content-Type': 'application/json; charset=ISO-8859-1' }) })],
    ],
    [
      'odd headers',
      [entry({ headers: pairs({ ':status': '200', 'Set-Cookie': 'a=1\nb=2', 'X-Title': '☂\0', Age: 1, X: null }) })],
    ],
    ['a cancelled request first', [entry({ status: 0, content: { size: 0, mimeType: 'x-unknown' } }), entry({})]],
    ['no response at all first', [{ request: { method: 'GET', url: ROOT }, response: null }, entry({})]],
    ['missing content first', [entry({ content: { size: 12 } }), entry({})]],
    ['a 304 with the cached body', [entry({ status: 304 }, { headers: pairs({ 'If-None-Match': '"a"' }) })]],
    [
      'other protocols and a fragment',
      [
        entry({}, { url: 'data:,a' }),
        entry({ status: 101 }, { url: 'wss://shop.example/' }),
        entry({}, { url: `${ROOT}#top` }),
      ],
    ],
    [
      'a redirect with no Location',
      [entry({ status: 302, redirectURL: '/new', content: { size: 99 } }), entry({}, { url: `${ROOT}new` })],
    ],
    [
      'entries out of order',
      [
        entry(old, {}, { startedDateTime: '2026-01-01T09:00:00Z' }),
        entry({}, {}, { startedDateTime: '2026-01-01T10:00:00+02:00' }),
      ],
    ],
  ])('replays with %s', async (_, entries) => {
    expect((await (await open(...entries)).root()).data).toEqual({ name: 'é' });
  });

  test.each([
    [{ status: 0 }, /blocked or cancelled/],
    [{ content: { size: 12 } }, /body was not saved/],
    [{ status: 304, content: { size: 0 } }, /only a 304/],
  ])('says what an entry lacks: %j', async (response, message) => {
    await expect((await open(entry(response))).root().get()).rejects.toThrow(message);
  });

  const [FORM, MULTIPART] = ['application/x-www-form-urlencoded', 'multipart/form-data'];
  const part = (disposition: string, value: string) =>
    `--b\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n${value}\r\n`;
  const scan = new File(['content'], 'a.png');

  test.each([
    ['encoded params', FORM, {}, { params: pairs({ note: 'a+%26+b' }) }],
    ['decoded params', FORM, {}, { text: '', params: pairs({ note: 'a & b' }) }],
    ['a real password', FORM, { password: 'mine' }, { text: 'password=theirs&note=a%20%26%20b' }],
    [
      'multipart params',
      MULTIPART,
      { scan },
      { params: [...pairs({ note: 'a & b' }), { name: 'scan', fileName: 'a.png' }] },
    ],
    [
      'a file left out',
      MULTIPART,
      { scan },
      {
        mimeType: `${MULTIPART}; boundary=b`,
        text: `${part('name="note"', 'a & b')}${part('name="scan"; filename="a.png"', '')}--b--\r\n`,
      },
    ],
  ])('matches a form with %s', async (_, type, more, postData) => {
    const api = await open(entry({ status: 201 }, { method: 'POST', postData: { mimeType: type, ...postData } }));
    const send = (note: string) => api.root().send({ method: 'POST', type, body: { note, ...more } });
    await expect(send('other')).rejects.toThrow(/differs in the field "note"\./);
    expect((await send('a & b')).status).toBe(201);
  });

  test('matches any body where it kept none', async () => {
    const api = await open(entry({ status: 201 }, { method: 'POST', bodySize: 9 }));
    expect((await api.root().send({ method: 'POST', body: { a: 1 } })).status).toBe(201);
  });
});

describe('a file', () => {
  const clean = har(entry({}));

  test.each([
    ['a byte-order mark', `\ufeff${clean}`],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['big-endian UTF-16 and no mark', Buffer.from(clean, 'utf16le').swap16()],
  ])('with %s reads like a clean one', async (_, bytes) => {
    expect((await (await replay(scratchFile(bytes), ROOT)).root()).data).toEqual({ name: 'é' });
  });

  test.each([
    ['', /is empty/],
    [Buffer.from(clean, 'latin1'), /is neither UTF-8 nor UTF-16/],
    ['<html>', /is not a HAR file/],
    ['{"version":1,"kinds":[]}', /is JSON, but not a HAR file/],
    [clean.replace('"log":', '"log"'), /is damaged: it is not valid JSON at line 2/],
    [clean.replace('1.2', '2.0'), /is HAR 2\.0, which is newer/],
    [har(entry({}, {}, { _relway: { version: 2, trail: 'changed' } })), /newer relway: its version is 2/],
    [har(entry({}), entry({ status: 'OK' })), /damaged at log\.entries\[1\]\.response\.status/],
    [har(null), /damaged at log\.entries\[0\]/],
  ])('that is bad names the cause (%#)', async (text, message) => {
    await expect(openRecording(scratchFile(text), { mode: 'replay' })).rejects.toMatchObject({
      code: 'MALFORMED_DOCUMENT',
      message: expect.stringMatching(message),
    });
  });

  test('that is cut anywhere is called truncated', async () => {
    const whole = har(entry({}, {}, { a: [true, null, -1.5e30, '\0'] })).replace(/\s/g, '');
    for (let length = 1; length < whole.length; length += length < whole.length - 50 ? 9 : 1)
      await expect(openRecording(scratchFile(whole.slice(0, length)), { mode: 'replay' })).rejects.toThrow(
        /is truncated/,
      );
  });
});
