import { type Client, createClient, type Resource } from 'relway';
import { afterAll, beforeAll, expect, test } from 'vitest';
import type { Server } from './servers/process.js';
import { startZetta } from './servers/zetta.js';

let zetta: Server;
let api: Client;
beforeAll(async () => {
  zetta = await startZetta();
  api = createClient(zetta.url);
});
afterAll(() => zetta?.close());

// The embedded copy of a device has no actions.
const led = () => api.follow('server').follow('device', { where: { name: 'porch' }, embedded: false });
const actionsOf = (resource: Resource) => resource.actions.map((action) => action.name);
const stateOf = async (resource: Resource) => ((await (await fetch(resource.self!)).json()) as any).properties.state;

test('finds the device by the local parts of its rels', async () => {
  const device = await api.follow('server').follow('device', { class: 'led' });
  expect(device.classes).toEqual(['device', 'led']);
  expect(device.data).toMatchObject({ type: 'led', name: 'porch', state: 'off' });
});

test('switches it through its actions, which change with its state', async () => {
  expect(actionsOf(await led())).toEqual(['turn-on']);
  const on = await led().submit('turn-on');
  expect([await stateOf(on), actionsOf(on)]).toEqual(['on', ['turn-off']]);

  await expect(led().submit('turn-on')).rejects.toMatchObject({
    code: 'ACTION_NOT_FOUND',
    message: expect.stringContaining('turn-off'),
  });

  const off = await on.submit('turn-off');
  expect([await stateOf(off), actionsOf(off)]).toEqual(['off', ['turn-on']]);
});

test("a stale action meets Zetta's 400, which has a Siren type and no body", async () => {
  const stale = await led();
  const on = await stale.submit('turn-on');
  await expect(stale.submit('turn-on')).rejects.toMatchObject({ code: 'HTTP_ERROR', status: 400, outcome: 'rejected' });
  await on.submit('turn-off');
});

test('runs the GET query on a server and on the root', async () => {
  const names = (found: Resource) => found.embedded('device').map((device) => device.data.name);
  const leds = await api.follow('server').submit('query-devices', { ql: 'where type = "led"' });
  expect(names(leds)).toEqual(['porch']);
  expect(names(await leds.submit('query-devices', { ql: 'where type = "fan"' }))).toEqual([]);
  expect(names(await api.root().submit('query-devices', { server: 'hub', ql: 'where name = "porch"' }))).toEqual([
    'porch',
  ]);
});

test('shows a ws: link, and does not follow it', async () => {
  const root = await api.root();
  expect(root.link('events')?.href).toMatch(/^ws:/);
  await expect(root.follow('events').get()).rejects.toMatchObject({ code: 'INVALID_LINK' });
});
