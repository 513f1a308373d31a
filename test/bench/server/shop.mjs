// A process that serves 100,000 items in 10 kinds. A path starts with its layout, such as /embedded-100.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { answerParent } from '../child.mjs';

const KINDS = ['order', 'customer', 'invoice', 'product', 'review', 'ticket', 'shipment', 'coupon', 'store', 'vendor'];
const EACH = 10_000;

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

let requests = 0;

const server = createServer((request, response) => {
  requests++;
  response.setHeader('content-type', 'application/prs.hal-forms+json');
  response.end(JSON.stringify(documentAt(new URL(request.url, 'http://127.0.0.1'))));
});

answerParent({
  async listen() {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    return `http://127.0.0.1:${server.address().port}`;
  },
  requests: () => requests,
});
