import { createServer } from 'node:http';
import { createClient, type Resource } from 'relway';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { listen } from '../servers/listen.js';
import type { Server } from '../servers/process.js';
import { describeWithData, readBytes, readJson } from './data.js';
import { type Inventory, inventoryOf } from './inventory.js';

// The documents link to other people's hosts, so they are only read here: no link is ever followed.

/** Checks that a resource shows all that the inventory lists, and no control besides. */
function expectToHold(
  resource: Resource,
  { data, about = { classes: [] }, links, actions, embedded }: Inventory,
  base: string,
) {
  // A template is expanded first and resolved second, so it stays as written. `{{name}}` is no template.
  const located = <T extends { href?: string }>(control: T): T =>
    control.href === undefined || /(?<!\{)\{[^{}]+\}/.test(control.href)
      ? control
      : { ...control, href: new URL(control.href, base).href };

  expect(resource.data).toEqual(data);
  expect({ title: resource.title, classes: resource.classes }).toMatchObject(about);
  expect(resource.links).toMatchObject(links.map(located));
  expect(resource.actions).toMatchObject(actions.map(located));
  for (const { rel } of links) expect(resource.has(rel), rel).toBe(true);

  const children = resource.embedded();
  expect(children).toHaveLength(embedded.length);
  for (const [index, child] of embedded.entries()) expectToHold(children[index]!, child, base);
  for (const rel of new Set(embedded.flatMap(({ rels }) => rels))) {
    const under = embedded.filter(({ rels }) => rels.includes(rel));
    expect(resource.embedded(rel).map(({ data }) => data)).toEqual(under.map(({ data }) => data));
  }
}

const everyLevel = (inventory: Inventory): Inventory[] => [inventory, ...inventory.embedded.flatMap(everyLevel)];

describeWithData('the public documents', () => {
  const index: { file: string; mediaType: string }[] = readJson('documents/index.json');
  const expected = ({ file, mediaType }: (typeof index)[0]) => inventoryOf(readJson(`documents/${file}`), mediaType);
  const named = (entries: typeof index) => entries.map((entry) => [entry.file, entry] as const);

  let server: Server;
  beforeAll(async () => {
    server = await listen(
      createServer((request, response) => {
        const url = new URL(request.url!, server.url);
        const { file, mediaType } = index.find(({ file }) => `/${file}` === url.pathname)!;
        response.writeHead(Number(url.searchParams.get('status') ?? 200), { 'content-type': mediaType });
        response.end(readBytes(`documents/${file}`));
      }),
    );
  });
  afterAll(() => server.close());

  test('hold enough controls for the comparison to mean something', () => {
    const all = index.map(expected).flatMap(everyLevel);
    const actions = all.flatMap(({ actions }) => actions);
    expect({
      documents: index.length,
      embedded: all.length - index.length,
      links: all.flatMap(({ links }) => links).length,
      actions: actions.length,
      fields: actions.flatMap(({ fields }) => fields).length,
    }).toEqual({ documents: 123, embedded: 136, links: 574, actions: 120, fields: 143 });
  });

  test.each(named(index))('%s loses no link, action, field, embedded item or data', async (_, entry) => {
    const resource = await createClient(server.url).go(entry.file);
    expectToHold(resource, expected(entry), resource.url);
    expect(resource.raw).toEqual(readJson(`documents/${entry.file}`));
  });

  test.each(named(index.filter(({ file }) => /error|problem/.test(file))))(
    '%s loses nothing when it comes as an error',
    async (_, entry) => {
      const error = await createClient(server.url)
        .go(`${entry.file}?status=400`)
        .get()
        .catch((error) => error);
      expect(error).toMatchObject({ code: 'HTTP_ERROR', status: 400 });
      expectToHold(error.resource, expected(entry), error.resource.url);
      const { status: _status, ...members } = error.resource.data;
      expect(error.problem).toMatchObject(members);
    },
  );
});
