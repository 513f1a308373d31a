import { Readable } from 'node:stream';
import { type Client, createClient, type Middleware } from 'relway';
import { openRecording } from 'relway/testing';
import { describe, expect, test } from 'vitest';
import { TRANSPORTS } from '../support/client.js';
import { json, serve, typed } from '../support/server.js';
import { record, replay } from './support.js';

describe.each(TRANSPORTS)('through %s', (_, transport) => {
  test('a streamed upload arrives whole, and is matched by its content', async () => {
    const server = await serve({ '/': ({ body }) => json({ got: body }) });
    const upload = async (api: Client, ...chunks: string[]) => {
      const body = Readable.from(chunks.map((chunk) => Buffer.from(chunk)));
      return (await api.root().send({ method: 'PUT', type: 'text/plain', body })).data;
    };
    const { file, result } = await record(server, (api) => upload(api, 'one ', 'two'), transport);
    expect(result).toEqual({ got: 'one two' });
    const api = await replay(file, server.url);
    await expect(upload(api, 'other')).rejects.toThrow(/differs in its body/);
    expect(await upload(api, 'one two')).toEqual(result);
  });

  test('a streamed download is recorded without its secrets, and replays as a stream or whole', async () => {
    const server = await serve({ '/': json({ token: 'hush-hush', n: 1 }) });
    const download = async (api: Client) => (await api.root().stream()).json();
    const { file, result, text } = await record(server, download, transport);
    expect(result).toEqual({ token: 'hush-hush', n: 1 });
    expect(text).not.toContain('hush');
    const api = await replay(file, server.url);
    expect([await download(api), (await api.root()).data]).toMatchObject([{ n: 1 }, { n: 1 }]);
  });

  test('an endless download replays as far as it was read, and never passes for whole', async () => {
    const server = await serve({
      '/': (_, response) => void response.writeHead(200, typed('text/plain')('').headers).write('tick'),
    });
    const firstChunk = async (api: Client) => {
      const reader = (await api.root().stream()).body!.getReader();
      const { value } = await reader.read();
      await reader.cancel();
      return Buffer.from(value!).toString();
    };
    const { file, result } = await record(server, firstChunk, transport);
    const api = await replay(file, server.url);
    expect([result, await firstChunk(api)]).toEqual(['tick', 'tick']);
    await expect((await api.root().stream()).text()).rejects.toMatchObject({ code: 'NOT_RECORDED' });
    await expect(api.root().get()).rejects.toThrow(/only the start of its body/);
  });

  test('replayed cookies reach the jar one by one, as placeholders', async () => {
    const cookies = ['sid=hush-1; Expires=Wed, 21 Oct 2099 07:28:00 GMT', 'XSRF-TOKEN=hush-2'];
    const server = await serve({ '/': json({}, { 'set-cookie': cookies }) });
    const program = async (api: Client) => (await api.root()).send({ method: 'POST', body: {} });
    const { file, text } = await record(server, program, { ...transport, cookies: true });
    expect(server.received[1]!.headers['x-xsrf-token']).toBe('hush-2');
    expect(text).not.toContain('hush');

    const { middleware } = await openRecording(file, { mode: 'replay' });
    const sent: Record<string, string>[] = [];
    const spy: Middleware = (request, next) => {
      sent.push(request.headers);
      return next(request);
    };
    await program(createClient(server.url, { cookies: true, middleware: [spy, middleware] }));
    expect(sent[1]!.cookie).toMatch(/^sid=__redacted_\d__; XSRF-TOKEN=__redacted_\d__$/);
  });
});
