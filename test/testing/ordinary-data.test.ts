import type { Client } from 'relway';
import { describe, expect, test } from 'vitest';
import { halForms, json, serve, siren } from '../support/server.js';
import { record, replay } from './support.js';

test('data whose name only resembles a secret one is kept', async () => {
  const data = {
    secretary: 'Ann-Marie',
    signatureDish: 'Coq-au-vin',
    tokenizer: 'bpe-50k',
    session: 'Opening keynote',
  };
  const server = await serve({ '/': json(data), 'POST /': ({ body }) => json(body) });
  const program = async (api: Client) => [
    (await api.root()).data,
    (await api.root().send({ method: 'POST', body: data })).data,
  ];
  const { file, text } = await record(server, program);
  expect(text).not.toContain('__redacted');
  expect(await program(await replay(file, server.url))).toEqual([data, data]);
});

const CHOICES = ['morning-1', 'evening-2'];
const halForm = (options: object, contentType = 'application/json') =>
  halForms({ _templates: { book: { method: 'POST', contentType, properties: [{ name: 'session', options }] } } });
const group = CHOICES.map((value) => ({ value }));

describe.each([
  ['inline choices', halForm({ inline: CHOICES, maxItems: 1 })],
  ['choices in a multipart form', halForm({ inline: group, maxItems: 1 }, 'multipart/form-data')],
  ['linked choices', halForm({ link: { href: '/choices' }, maxItems: 1 })],
  [
    'radio buttons',
    siren({
      actions: [{ name: 'book', method: 'POST', href: '/', fields: [{ name: 'session', type: 'radio', group }] }],
    }),
  ],
])('a field named session, with %s', (_, form) => {
  test('is kept, and its value has to agree on replay', async () => {
    const server = await serve({ 'GET /': form, 'POST /': json({ session: 'morning-1' }) });
    const book = (api: Client, session: string) => api.root().submit('book', { session });
    const { file, text } = await record(server, (api) => book(api, 'morning-1'));
    expect(text).not.toContain('__redacted');
    const api = await replay(file, server.url);
    await expect(book(api, 'evening-2')).rejects.toThrow(/differs in the field "session"/);
    expect((await book(api, 'morning-1')).data).toEqual({ session: 'morning-1' });
  });
});

test('a session that is not among the choices is still a secret', async () => {
  const server = await serve({ '/': halForm({ inline: CHOICES }), '/login': json({ session: 'hush-77' }) });
  const { text } = await record(server, async (api) => [await api.root(), await api.go('/login')]);
  expect(text).toContain('morning-1');
  expect(text).not.toContain('hush');
});

test('signed links stay apart when an ignored value changes too', async () => {
  const server = await serve({ '/': ({ url }) => json({ file: url.match(/hush-(\w)/)?.[1] }) });
  const read = async (api: Client, sig: string, time: number) => (await api.go(`/?sig=${sig}&time=${time}`)).data.file;
  const { file } = await record(server, async (api) => [await read(api, 'hush-a', 1), await read(api, 'hush-b', 2)]);
  const api = await replay(file, server.url, {}, { ignore: ['time'] });
  expect([await read(api, '__redacted_2__', 8), await read(api, '__redacted_1__', 9)]).toEqual(['b', 'a']);
});
