import { inspect } from 'node:util';
import type { Route } from 'relway';
import { expect, test } from 'vitest';
import { connect } from '../support/client.js';
import { hal } from '../support/server.js';

const CALLS: Record<string, (route: Route) => Promise<unknown>> = {
  await: async function caller(route) {
    await route;
  },
  followAll: async function caller(route) {
    await route.followAll('a');
  },
  items: async function caller(route) {
    for await (const _ of route.items('a'));
  },
  pages: async function caller(route) {
    for await (const _ of route.pages());
  },
  submit: function caller(route) {
    return route.submit('a');
  },
};

test.each(Object.keys(CALLS))("the stack of an error from %s has the caller's line", async (name) => {
  const { api } = await connect({ '/': hal({}) });
  const error: any = await CALLS[name]!(api.follow('missing')).catch((thrown) => thrown);
  expect(error.stack).toMatch(/^RelwayError: There is no rel.*\n(.*\n)*.*caller.*errors\.test\.ts/);
  expect(inspect(error)).not.toContain('[cause]');
});

test("the stack of a linked item's error has the caller's line", async () => {
  const { api } = await connect({ '/': hal({ _links: { item: [{ href: '/1' }, { href: '/2' }] } }) });
  async function caller() {
    for await (const _ of api.root().items());
  }
  expect((await caller().catch((error) => error)).stack).toMatch(/caller.*errors\.test\.ts/);
});

test('the summary has neither the trail nor advice on options', async () => {
  const { api } = await connect({ '/': hal({ _links: { a: [{ href: '/1' }, { href: '/2' }] } }) });
  const error: any = await api.follow('a').catch((thrown) => thrown);
  expect(error).toMatchObject({ remedy: 'select', summary: expect.stringMatching(/^"a" has 2 matches at \S+\.$/) });
  expect(error.message).toMatch(/followAll\. \(at a\)$/);
});
