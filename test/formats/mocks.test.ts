import { createClient, HttpError } from 'relway';
import { allFormats } from 'relway/formats';
import { describe, expect, test } from 'vitest';
import { collect, failure, listen } from '../support/client.js';
import { serve } from '../support/server.js';
import { JSON_API } from './mocks/json-api.js';
import { LINKS } from './mocks/links.js';
import type { Expected, Mock } from './mocks/mock.js';
import { ODATA } from './mocks/odata.js';
import { URL_PROPERTIES } from './mocks/url-properties.js';

// The lines of test/interop/styles.test.ts, on mocks of servers that cannot be started there.

async function start(mock: Mock) {
  const server = await serve({});
  Object.assign(server.routes, mock.routes(server.origin));
  const api = createClient(server.origin + (mock.root ?? '/'), { formats: allFormats });
  const list = mock.list(api);
  return {
    ...server,
    list,
    warnings: listen(api, 'warning'),
    firstItem: async () => (await collect(list.items()))[0]!,
    async expectRequest([line, headers, body]: Expected, write: () => Promise<unknown>) {
      server.routes[line] = { status: 204 };
      await write();
      const last = server.received.at(-1)!;
      expect([server.log().at(-1), JSON.parse(last.body)]).toEqual([line, body]);
      expect(last.headers).toMatchObject(headers);
    },
  };
}

describe.each([...URL_PROPERTIES, ...ODATA, ...LINKS, ...JSON_API])('$name', (mock) => {
  const { key, rel, create, update, refusal } = mock;

  test('lists every item of every page, with no warning', async () => {
    const { list, warnings } = await start(mock);
    const items = await collect(list.items());
    const titles = items.map(({ data }) => key.split('.').reduce((value: any, name) => value[name], data));
    expect([titles, warnings]).toEqual([['Emma', 'Nana'], []]);
  });

  if (rel) {
    test('follows a relation', async () => {
      const item = await (await (await start(mock)).firstItem()).refresh();
      expect((await item.follow(rel)).text()).toContain('Austen');
    });
  }

  if (create) {
    test('creates', async () => {
      const { list, expectRequest } = await start(mock);
      await expectRequest(create[1], async () => (await (await list).discover()).submit('create', create[0]));
    });
  }

  if (update) {
    test('updates', async () => {
      const { firstItem, expectRequest } = await start(mock);
      await expectRequest(update[1], async () => (await firstItem()).update(update[0]));
    });
  }

  test("reads a refusal's cause", async () => {
    const { firstItem, routes } = await start(mock);
    const item = await firstItem();
    const [answer, cause, field] = refusal;
    routes[update?.[1][0] ?? `PUT ${new URL(item.self!).pathname}`] = answer;
    const error = await failure(item.update(update?.[0] ?? { name: 'Dune' }));
    expect(error).toBeInstanceOf(HttpError);
    expect([error.message, error.problem.faults[0]?.field]).toEqual([expect.stringContaining(cause), field]);
  });
});
