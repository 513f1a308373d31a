// Maps an API of 100,000 items in 10 kinds, and prints the requests and peak memory that it took.
// Usage: npm run build && node test/bench/survey.mjs
// The server and each crawl have a process of their own, so a peak is the crawl's alone.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';

const KINDS = ['order', 'customer', 'invoice', 'product', 'review', 'ticket', 'shipment', 'coupon', 'store', 'vendor'];
const EACH = 10_000;
const LIMITS = { requests: 200, megabytes: 200 };
const LAYOUTS = {
  'pages of 100, embedded': 'embedded-100',
  'pages of 100, linked': 'linked-100',
  'one page, embedded': `embedded-${EACH}`,
  'one page, linked': `linked-${EACH}`,
};

/** Each links to items of three other kinds, and has an optional property and an action of some states only. */
function item(base, kind, id) {
  const self = `${base}/${kind}s/${id}`;
  const others = [1, 2, 3].map((step) => KINDS[(KINDS.indexOf(kind) + step) % KINDS.length]);
  const related = others.map((other) => [other, { href: `${base}/${other}s/${(id * 7919 + 13) % EACH}` }]);
  return {
    id,
    [`${kind}Name`]: `${kind} number ${id}`,
    status: id % 3 ? 'open' : 'closed',
    ...(id % 4 === 0 && { note: 'Handle with care.' }),
    _links: { self: { href: self }, collection: { href: `${base}/${kind}s` }, ...Object.fromEntries(related) },
    ...(id % 3 && { _templates: { close: { method: 'POST', properties: [{ name: 'reason' }] } } }),
  };
}

function page(base, kind, number) {
  const [style, size] = base.slice(1).split('-');
  const last = EACH / size - 1;
  const ids = Array.from({ length: size }, (_, index) => number * size + index);
  const link = (to) => ({ href: `${base}/${kind}s?page=${to}` });
  const paging = last > 0 && { first: link(0), last: link(last), ...(number < last && { next: link(number + 1) }) };
  const _links = { self: link(number), ...paging, ...(number > 0 && { prev: link(number - 1) }) };
  return style === 'embedded'
    ? { total: EACH, _links, _embedded: { item: ids.map((id) => item(base, kind, id)) } }
    : { total: EACH, _links: { ..._links, item: ids.map((id) => ({ href: `${base}/${kind}s/${id}` })) } };
}

function documentAt({ pathname, searchParams }) {
  const [, layout, plural, id] = pathname.split('/');
  const base = `/${layout}`;
  if (!plural) return { _links: Object.fromEntries(KINDS.map((kind) => [`${kind}s`, { href: `${base}/${kind}s` }])) };
  const kind = plural.slice(0, -1);
  return id ? item(base, kind, Number(id)) : page(base, kind, Number(searchParams.get('page')));
}

async function serve() {
  let requests = 0;
  const server = createServer((request, response) => {
    requests++;
    response.setHeader('content-type', 'application/prs.hal-forms+json');
    response.end(JSON.stringify(documentAt(new URL(request.url, 'http://127.0.0.1'))));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  process.on('message', () => process.send(requests)).on('disconnect', () => process.exit());
  process.send(`http://127.0.0.1:${server.address().port}`);
}

async function crawl(url) {
  const { mapApi } = await import('../../dist/survey/index.js');
  const start = performance.now();
  const { kinds } = await mapApi(url);
  const seconds = Number(((performance.now() - start) / 1000).toFixed(1));
  const megabytes = Math.round(process.resourceUsage().maxRSS / 1024);
  process.send({ kinds: kinds.length, megabytes, seconds }, () => process.exit());
}

async function measure() {
  const answerOf = async (child) => (await once(child, 'message'))[0];
  const server = fork(import.meta.filename, ['serve']);
  const origin = await answerOf(server);
  const rows = {};
  let earlier = 0;
  for (const [name, layout] of Object.entries(LAYOUTS)) {
    const result = await answerOf(fork(import.meta.filename, ['crawl', `${origin}/${layout}`]));
    server.send('count');
    const total = await answerOf(server);
    rows[name] = { requests: total - earlier, ...result };
    earlier = total;
  }
  server.disconnect();
  console.table(rows);
  const isOver = (row) => Object.entries(LIMITS).some(([name, limit]) => row[name] >= limit);
  process.exitCode = Object.values(rows).some(isOver) ? 1 : 0;
}

const [role = 'measure', url] = process.argv.slice(2);
await { serve, crawl, measure }[role](url);
