// One small library, written in each link style: a root, pages of two books, and each book at its own URL.

export const ROOT = 'http://library.test/';
const LIST = `${ROOT}books`;

const urlOf = (id) => `${LIST}/${id}`;
const nextAs = (key, href) => (href ? [{ [key]: 'next', [key === 'rel' ? 'href' : 'url']: href }] : []);
const nameValuePairs = (fields) => Object.entries(fields).map(([name, value]) => ({ name, value }));

/**
 * `book` writes one book, and `whole` wraps it when it is read alone.
 * `page` gets the written books and the next page's URL.
 */
export const STYLES = {
  'urls-as-properties': {
    root: { books: LIST },
    book: (id, fields) => ({ url: urlOf(id), ...fields }),
    page: (results, next = null) => ({ next, results }),
  },
  'url-templates': {
    root: { books_url: `${LIST}{?sort}` },
    book: (id, fields) => ({ id, url: urlOf(id), ...fields, reviews_url: `${urlOf(id)}/reviews/{review}` }),
    page: (items, next_url) => ({ items, next_url }),
  },
  'links-inside-data': {
    root: { _links: { books: { href: LIST } } },
    book: (id, fields) => ({ ...fields, _links: { self: { href: urlOf(id) } } }),
    page: (_items, next) => ({ _items, _links: next ? { next: { href: next } } : {} }),
  },
  'links-with-a-method': {
    root: { links: [{ rel: 'books', href: LIST, method: 'GET' }] },
    book: (id, fields) => ({
      ...fields,
      links: [
        { rel: 'self', href: urlOf(id), method: 'GET' },
        { rel: 'lend', href: `${urlOf(id)}/lend`, method: 'POST' },
      ],
    }),
    page: (books, next) => ({ books, links: nextAs('rel', next) }),
  },
  // Spring does this when it has no HAL converter: it answers with the first media type that the request accepts.
  'links-under-a-wrong-media-type': {
    type: 'application/prs.hal-forms+json',
    root: { links: [{ rel: 'books', href: LIST }] },
    book: (id, fields) => ({ ...fields, links: [{ rel: 'self', href: urlOf(id) }] }),
    page: (content, next) => ({ content, links: nextAs('rel', next) }),
  },
  odata: {
    root: { '@odata.context': `${ROOT}$metadata`, value: [{ name: 'books', kind: 'EntitySet', url: 'books' }] },
    book: (id, fields) => ({ '@odata.id': urlOf(id), ...fields }),
    page: (value, next) => ({ '@odata.context': `${ROOT}$metadata#books`, value, '@odata.nextLink': next }),
  },
  redfish: {
    root: { '@odata.id': '/', books: { '@odata.id': '/books' } },
    book: (id, fields) => ({
      '@odata.id': `/books/${id}`,
      ...fields,
      Actions: { '#Book.Lend': { target: `/books/${id}/lend`, 'Days@Redfish.AllowableValues': ['7', '14'] } },
    }),
    page: (books, next) => ({
      '@odata.id': '/books',
      Members: books.map((book) => ({ '@odata.id': book['@odata.id'] })),
      'Members@odata.count': books.length,
      'Members@odata.nextLink': next,
    }),
  },
  fhir: {
    type: 'application/fhir+json',
    root: { resourceType: 'Bundle', type: 'collection', link: [{ relation: 'books', url: LIST }] },
    book: (id, fields) => ({ resourceType: 'Book', id: String(id), ...fields }),
    page: (books, next) => ({
      resourceType: 'Bundle',
      type: 'searchset',
      link: nextAs('relation', next),
      entry: books.map((resource) => ({ fullUrl: `${ROOT}Book/${resource.id}`, resource })),
    }),
  },
  ogc: {
    type: 'application/geo+json',
    root: { links: [{ rel: 'books', href: LIST, type: 'application/geo+json' }] },
    book: (id, fields) => ({ type: 'Feature', id, ...fields, links: [{ rel: 'self', href: urlOf(id) }] }),
    page: (features, next) => ({ type: 'FeatureCollection', features, links: nextAs('rel', next) }),
  },
  hydra: {
    type: 'application/ld+json',
    root: { '@context': '/contexts/Entrypoint', '@id': '/', '@type': 'Entrypoint', books: '/books' },
    book: (id, fields) => ({ '@id': `/books/${id}`, '@type': 'Book', ...fields }),
    page: (member, next) => ({
      '@id': '/books',
      '@type': 'Collection',
      member,
      view: next && { '@id': '/books', next },
    }),
  },
  'json-api': {
    type: 'application/vnd.api+json',
    root: { links: { books: LIST }, meta: {} },
    book: (id, attributes) => ({ type: 'books', id: String(id), attributes, links: { self: urlOf(id) } }),
    whole: (data) => ({ data }),
    page: (data, next = null) => ({ data, links: { next } }),
  },
  'collection-json': {
    type: 'application/vnd.collection+json',
    root: { collection: { version: '1.0', href: ROOT, links: [{ rel: 'books', href: LIST }] } },
    book: (id, fields) => ({ href: urlOf(id), data: nameValuePairs(fields) }),
    whole: (item) => ({ collection: { version: '1.0', href: item.href, items: [item] } }),
    page: (items, next) => ({
      collection: {
        version: '1.0',
        href: LIST,
        items,
        links: nextAs('rel', next),
        template: { data: [{ name: 'title', value: '' }] },
      },
    }),
  },
};

const titleAndYear = (id) => ({ title: `Book ${id}`, year: 1960 + id });

/** A `fetch` that answers as the library in one style, and the requests that it has had. `fieldsOf` gives a book's data. */
export function library(style, { count = 3, fieldsOf = titleAndYear } = {}) {
  const { type = 'application/json', root, book, whole = (one) => one, page } = STYLES[style];
  const books = Array.from({ length: count }, (_, index) => book(index + 1, fieldsOf(index + 1)));

  function documentAt({ pathname, searchParams }) {
    if (pathname === '/') return root;
    const id = /^\/(?:books|Book)\/(\d+)$/.exec(pathname)?.[1];
    if (id) return whole(books[id - 1]);
    if (pathname !== '/books') return undefined;
    const start = Number(searchParams.get('start'));
    return page(books.slice(start, start + 2), start + 2 < count ? `${LIST}?start=${start + 2}` : undefined);
  }

  const requests = [];
  async function fetch(url, { method }) {
    requests.push(`${method} ${url.slice(ROOT.length - 1)}`);
    const document = documentAt(new URL(url));
    return document
      ? Response.json(document, { headers: { 'content-type': type } })
      : new Response(null, { status: 404 });
  }
  return { fetch, requests };
}
