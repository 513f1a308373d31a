import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Client, createClient, type Middleware } from 'relway';
import { allFormats as formats } from 'relway/formats';
import { diffMaps, generateTypes, mapApi } from 'relway/survey';
import { openRecording } from 'relway/testing';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { typeErrors } from '../survey/compile.js';
import { startDjango, startPygeoapi, startRedfish } from './servers/python.js';
import { startHateoas } from './servers/spring.js';

const folder = mkdtempSync(join(tmpdir(), 'relway-styles-'));
afterAll(() => rmSync(folder, { recursive: true }));

test.each([
  ['Django REST Framework', startDjango, 'rest/', 'books', 12],
  ['Django JSON:API', startDjango, 'jsonapi/', 'books', 12],
  ['Redfish', startRedfish, '', 'Systems', 3],
  ['pygeoapi', startPygeoapi, '', 'data', 1],
  ['Collection+JSON on Spring', () => startHateoas('collection-json'), '', 'employees', 12],
])(
  '%s is mapped, compared, typed and replayed',
  async (name, start, path, rel, count) => {
    const server = await start();
    onTestFinished(server.close);
    const root = server.url + path;

    const methods = new Set<string>();
    const middleware: Middleware = (request, next) => {
      methods.add(request.method);
      return next(request);
    };
    const map = await mapApi(root, { formats, middleware });
    expect([[...methods], map.endedAtBudget]).toEqual([['GET'], undefined]);

    async function list(api: Client) {
      const all = [];
      for await (const { data } of api.follow(rel).items()) all.push(data);
      return all;
    }
    const used = join(folder, `${name.replace(/\W/g, '')}.har`);
    const recording = await openRecording(used, { mode: 'record' });
    const live = await list(createClient(root, { formats, middleware: recording.middleware }));
    await recording.save();
    expect(live).toHaveLength(count);

    const diff = await diffMaps(map, await mapApi(root, { formats, samples: 3 }), { used, formats });
    expect(diff).toMatchObject({ breaking: [], added: [], absorbed: [], unused: [] });
    expect(diff.coverage?.exercised).toContainEqual([{ rel }]);

    const program = `import { createClient } from 'relway'; import type { Api } from './api.js';
    for await (const item of createClient<Api>('').follow('${rel}').items()) item.data;`;
    expect(typeErrors({ 'test/survey/api.ts': generateTypes(map), 'test/survey/program.ts': program })).toEqual([]);

    const replay = await openRecording(used, { mode: 'replay' });
    expect(await list(createClient(root, { formats, middleware: replay.middleware }))).toEqual(live);
  },
  300_000,
);
