import { readFileSync, writeFileSync } from 'node:fs';
import { type Client, createClient } from 'relway';
import { type DemoChangeName, startDemo } from 'relway/demo';
import { type ApiMap, diffMaps, mapApi } from 'relway/survey';
import { openRecording } from 'relway/testing';
import { describe, expect, onTestFinished, test } from 'vitest';
import { failure } from '../support/client.js';
import { hal, links, serve } from '../support/server.js';
import { mapOf, pathOf, scratch, summary } from './support.js';

async function record(url: string, work: (api: Client) => PromiseLike<unknown>, hasTrails: boolean) {
  const file = scratch()('client.har');
  const recording = await openRecording(file, { mode: 'record' });
  await work(createClient(url, { middleware: recording.middleware }));
  await recording.save();
  const har = readFileSync(file, 'utf8');
  if (!hasTrails)
    writeFileSync(
      file,
      JSON.stringify(JSON.parse(har), (key, value) => (key === '_relway' ? undefined : value)),
    );
  return file;
}

// A map holds no port, so those of one demo serve for the next.
const maps = new Map<string, ApiMap>();
async function demoMap(url: string, changes: DemoChangeName[]) {
  maps.set(changes.join(), maps.get(changes.join()) ?? (await mapApi(url, { samples: 1 })));
  return maps.get(changes.join())!;
}

describe.each([true, false])('with trails: %s', (hasTrails) => {
  async function judge(setup: DemoChangeName[], work: (api: Client) => PromiseLike<unknown>, change: DemoChangeName) {
    const demo = await startDemo();
    onTestFinished(demo.close);
    for (const name of setup) demo.evolve(name);
    const before = await demoMap(demo.url, setup);
    const used = await record(demo.url, work, hasTrails);
    demo.evolve(change);
    return diffMaps(before, await demoMap(demo.url, [...setup, change]), { used });
  }
  const create = (api: Client, more = {}) =>
    api.follow('questions').submit('create', { question: 'Tabs?', choices: ['yes', 'no'], ...more }, { wait: true });
  const vote = (api: Client) =>
    api.follow('questions').follow('questions', { index: 0 }).follow('choices', { index: 0 }).submit('vote');

  test('a new required field breaks a client that creates, and not one that votes', async () => {
    const field = 'questions>create(): field category required';
    expect(summary(await judge([], create, 'required-field')).breaking).toEqual([field]);
    const { breaking, unused } = summary(await judge([], vote, 'required-field'));
    expect([breaking, unused]).toEqual([undefined, expect.arrayContaining([field])]);
  });

  test.each<DemoChangeName[]>(hasTrails ? [['json'], ['multipart']] : [[]])(
    'a field that goes matters only if it was sent %#',
    async (...setup) => {
      const breaking = async (values: object) =>
        summary(await judge(['optional-field', ...setup], (api) => create(api, values), 'optional-field-gone'))
          .breaking;
      const property = 'questions>questions: property author removed';
      expect(await breaking({ author: 'me' })).toEqual(['questions>create(): field author removed', property]);
      expect(await breaking({})).toEqual([property]);
    },
  );

  test('coverage names what is exercised, also after a write, and what is not', async () => {
    const work = async (api: Client) => (await create(api)).follow('choices', { index: 0 }).submit('vote');
    const { coverage } = await judge(['linked', 'async-create'], work, 'put');
    expect(coverage!.exercised.map(pathOf)).toEqual([
      'questions',
      'questions>create()',
      'questions>questions>choices',
      'questions>questions>choices>vote()',
    ]);
    expect(coverage!.notExercised.map(pathOf)).toEqual(
      expect.arrayContaining(['questions>search()', 'questions>questions>delete()']),
    );
  });

  test('a step to an embedded resource may have been taken', async () => {
    const { coverage } = await judge([], (api) => api.follow('questions'), 'required-field');
    expect(coverage!.possibly.map(pathOf)).toEqual(['questions>questions', 'questions>questions>choices']);
  });

  test('a search, a next page, and a walk that starts at a URL are told apart', async () => {
    const work = async (api: Client) => {
      await api.follow('questions').submit('search', { q: 'Tea' });
      await api.follow('questions').follow('next');
      await api.go('/questions').follow('questions', { index: 0 });
    };
    expect((await judge(['linked'], work, 'put')).coverage!.exercised.map(pathOf)).toEqual([
      'questions',
      'questions>next',
      'questions>questions',
      'questions>search()',
    ]);
  });

  test('a templated link and a redirect are followed', async () => {
    const { url, routes } = await serve({
      '/': hal({ _links: { byId: { href: '/things/{id}', templated: true }, a: { href: '/old' }, b: { href: '/b' } } }),
      '/old': { status: 301, headers: { location: '/a' } },
      '/a': hal({ x: 1 }),
      '*': hal({ y: 1 }),
    });
    const before = await mapApi(url);
    const used = await record(
      url,
      (api) => Promise.all([api.follow('byId', { params: { id: 7 } }), api.follow('a')]),
      hasTrails,
    );
    Object.assign(routes, { '/': links({ a: '/a' }), '/a': hal({}) });
    const { breaking, unused } = summary(await diffMaps(before, await mapApi(url), { used }));
    expect(breaking).toEqual(['byId: rel byId removed', 'a: property x removed']);
    expect(unused).toEqual(['b: rel b removed']);
  });

  test('a recording of another API is refused, since it would pass every change', async () => {
    const { url } = await serve({ '/': links({ cats: '/cats' }), '/cats': hal({ lives: 9 }) });
    const used = await record(url, (api) => api.follow('cats'), hasTrails);
    const map = await mapOf({ '/': { name: 'x' } });
    expect((await failure(diffMaps(map, map, { used }))).message).toContain('fits the old map');
  });
});
