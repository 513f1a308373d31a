import { expect, test } from 'vitest';
import { connect, failure } from '../support/client.js';
import { halForms, json } from '../support/server.js';

const BOOK = { title: 'Emma', shelf: { room: 'A' }, note: null, 'dc.type': 'novel' };

test.each(['publisher.city', 'title.short', 'shelf.place.row', 'note.a.b'])(
  'the dotted name %s is refused, as the data does not show how it nests',
  async (name) => {
    const { api, log } = await connect({ '/': json(BOOK) });
    expect(await failure(api.root().update({ [name]: 1 }))).toMatchObject({
      code: 'INVALID_FORM',
      faults: [{ field: name }],
    });
    expect(log()).toEqual(['GET /']);
  },
);

test('a dotted name may lead into an object or null, be a member itself, or stand in a nested object', async () => {
  const { api, received } = await connect({ '/': json(BOOK), 'PUT /': { status: 204 } });
  await api.root().update({ 'shelf.row': 2, 'note.by': 'Ada', 'dc.type': 'play', labels: { 'a.b': 1 } });
  expect(JSON.parse(received.at(-1)!.body)).toEqual({
    title: 'Emma',
    shelf: { room: 'A', row: 2 },
    note: { by: 'Ada' },
    'dc.type': 'play',
    labels: { 'a.b': 1 },
  });
});

test.each([
  ['a guessed PUT becomes a PATCH', json(BOOK), 'PATCH', ['PUT', 'PATCH']],
  ['a PUT stays refused if PATCH is not allowed', json(BOOK), 'GET', ['PUT']],
  ["a form's PUT stays refused", halForms({ _templates: { default: { method: 'PUT' } } }), 'PATCH', ['PUT']],
])('after a 405, %s', async (_, answer, allow, methods) => {
  const { api, received } = await connect({ 'GET /': answer, '/': { status: 405, headers: { allow } } });
  expect((await failure(api.root().update({ title: 'Nana' }))).status).toBe(405);
  expect(received.map(({ method }) => method).filter((method) => method !== 'GET')).toEqual(methods);
});

test('a change beside the wrapper that holds that member warns', async () => {
  const { api } = await connect({ '/': json({ data: BOOK }), 'PUT /': { status: 204 } });
  expect((await api.root().update({ title: 'Nana' })).warnings).toMatchObject([{ code: 'UNCERTAIN_WRITE' }]);
  expect((await api.root().update({ 'data.title': 'Nana' })).warnings).toEqual([]);
});
