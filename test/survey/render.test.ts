import { renderMap } from 'relway/survey';
import { expect, test } from 'vitest';
import { hostileApi } from './hostile.js';
import { mapOf, to } from './support.js';

const api = {
  '/': to({ self: '/', 'https://rels.test/books': '/books', dead: '/dead' }),
  '/books': { ...to({ up: '/', next: '/books' }), _templates: { add: { method: 'POST' } } },
};

test('a diagram has a box for each kind and an arrow for each rel', async () => {
  expect(await renderMap(await mapOf(api), 'mermaid')).toBe(`flowchart LR
  k0["<b>root</b>"]
  k1["<b>books</b><br>add()"]
  k0 -->|"books"| k1
  k1 -->|"up"| k0
`);
});

test('a page has the graph, the details and the problems', async () => {
  const page = await renderMap(await mapOf(api), 'html');
  expect(page.match(/<a href="#kind-\d" class="box/g)).toHaveLength(2);
  expect(page).toContain('<h3>books</h3>');
  expect(page).toContain('The link &#34;dead&#34; gives 404');
  expect(page).not.toContain('NaN');
});

test('both say when the budget ended the crawl', async () => {
  const map = await mapOf(api, { budget: 1 });
  for (const format of ['mermaid', 'html'] as const) expect(await renderMap(map, format)).toContain('page budget');
});

test("a server's text stays text", async () => {
  const map = await mapOf(hostileApi);
  const label = String.raw`"(?:[\p{L}\p{N} ,()/-]|#\d+;|</?b>|<br>)+"`;
  const [, ...lines] = (await renderMap(map, 'mermaid')).trimEnd().split('\n');
  for (const line of lines)
    expect(line).toMatch(new RegExp(`^  k\\d+(?:\\[${label}\\]| -->\\|${label}\\| k\\d+)$`, 'u'));

  const page = await renderMap(map, 'html');
  expect(page).toContain('&#60;img src=x');
  expect(page).not.toMatch(/<img|<script|(?!\n)\p{Cc}/u);
});
