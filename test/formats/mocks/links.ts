import { json, typed } from '../../support/server.js';
import { JSON_BODY, type Mock, notAllowed } from './mock.js';

const fhir = typed('application/fhir+json;charset=utf-8');
const patient = (id: string, text: string) => ({
  resourceType: 'Patient',
  id,
  meta: { versionId: '4', profile: ['http://profiles.test/patient'] },
  name: [{ text }],
  generalPractitioner: [{ reference: 'Practitioner/9' }],
});
const FHIR_BODY = { 'content-type': 'application/fhir+json' };

const hapi: Mock = {
  name: 'HAPI FHIR',
  routes(at) {
    const bundle = (id: string, text: string, link: object[]) =>
      fhir({
        resourceType: 'Bundle',
        type: 'searchset',
        link,
        entry: [
          { fullUrl: `${at}/baseR4/Patient/${id}`, resource: patient(id, text), search: { mode: 'match' } },
          { resource: { resourceType: 'OperationOutcome', issue: [] } },
        ],
      });
    return {
      '/baseR4/metadata': fhir({ resourceType: 'CapabilityStatement', rest: [{ resource: [{ type: 'Patient' }] }] }),
      '/baseR4/Patient': bundle('1', 'Emma', [{ relation: 'next', url: `${at}/baseR4?_getpages=a` }]),
      '/baseR4?_getpages=a': bundle('2', 'Nana', []),
      'OPTIONS /baseR4/Patient': { status: 400 },
      '/baseR4/Patient/1': fhir(patient('1', 'Emma'), {
        etag: 'W/"4"',
        'content-location': '/baseR4/Patient/1/_history/4',
      }),
      '/baseR4/Practitioner/9': fhir({ resourceType: 'Practitioner', id: '9', name: [{ text: 'Austen' }] }),
    };
  },
  root: '/baseR4/metadata',
  list: (api) => api.follow('Patient'),
  key: 'name.0.text',
  rel: 'generalPractitioner',
  create: [{ resourceType: 'Patient' }, ['POST /baseR4/Patient', FHIR_BODY, { resourceType: 'Patient' }]],
  update: [
    { active: false },
    ['PUT /baseR4/Patient/1', { ...FHIR_BODY, 'if-match': 'W/"4"' }, { ...patient('1', 'Emma'), active: false }],
  ],
  refusal: [
    fhir(
      { resourceType: 'OperationOutcome', issue: [{ diagnostics: 'No boolean', expression: ['Patient.active'] }] },
      {},
      422,
    ),
    'No boolean',
    'Patient.active',
  ],
};

const geoJson = typed('application/geo+json');
const scene = (id: string) => ({ type: 'Feature', id, geometry: null, properties: { gsd: 10 }, assets: {} });
const stac: Mock = {
  name: 'STAC API',
  routes() {
    const item = (id: string) => ({
      ...scene(id),
      links: [
        { rel: 'self', href: `/collections/c/items/${id}` },
        { rel: 'collection', href: '/collections/c' },
      ],
    });
    const search = (method: string) => ({ rel: 'search', href: '/search', type: 'application/geo+json', method });
    return {
      '/': json({ type: 'Catalog', id: 'root', links: [search('POST'), search('GET')] }),
      '/search': geoJson({
        type: 'FeatureCollection',
        features: [item('Emma')],
        links: [{ rel: 'next', href: '/search?token=next:Emma', method: 'GET' }],
      }),
      '/search?token=next:Emma': geoJson({ type: 'FeatureCollection', features: [item('Nana')], links: [] }),
      '/collections/c/items/Emma': geoJson(item('Emma')),
      '/collections/c': json({ type: 'Collection', id: 'c', title: 'Austen' }),
    };
  },
  list: (api) => api.follow('search'),
  key: 'id',
  rel: 'collection',
  update: [
    { 'properties.gsd': 20 },
    [
      'PUT /collections/c/items/Emma',
      { 'content-type': 'application/geo+json' },
      { ...scene('Emma'), properties: { gsd: 20 } },
    ],
  ],
  refusal: [json({ code: 'ConflictError', description: 'The item is locked' }, {}, 409), 'The item is locked'],
};

const ld = typed('application/ld+json; charset=utf-8');
const MERGE_PATCH = 'application/merge-patch+json';
const apiPlatform = (prefix: string): Mock => ({
  name: `API Platform ${prefix ? 'with' : 'without'} the hydra: prefix`,
  routes() {
    const book = (id: number, title: string) => ({
      '@id': `/api/books/${id}`,
      '@type': 'Book',
      title,
      owner: '/api/users/jane',
    });
    const page = (member: object, view: object) =>
      ld({
        '@context': '/api/contexts/Book',
        '@id': '/api/books',
        '@type': `${prefix}Collection`,
        [`${prefix}member`]: [member],
        [`${prefix}view`]: { '@id': '/api/books?page=1', '@type': `${prefix}PartialCollectionView`, ...view },
        [`${prefix}search`]: { [`${prefix}template`]: '/api/books{?title,order[id],id[]}', [`${prefix}mapping`]: [{}] },
      });
    return {
      '/api': ld({ '@context': '/api/contexts/Entrypoint', '@id': '/api', '@type': 'Entrypoint', book: '/api/books' }),
      '/api/books': page(book(1, 'Emma'), { [`${prefix}next`]: '/api/books?page=2' }),
      '/api/books?page=2': page(book(2, 'Nana'), { [`${prefix}previous`]: '/api/books?page=1' }),
      'OPTIONS /api/books': notAllowed('GET, POST'),
      '/api/books/1': ld({ '@context': '/api/contexts/Book', ...book(1, 'Emma') }, { 'accept-patch': MERGE_PATCH }),
      '/api/users/jane': ld({ '@id': '/api/users/jane', name: 'Austen' }),
    };
  },
  root: '/api',
  list: (api) => api.follow('book'),
  key: 'title',
  rel: 'owner',
  create: [{ title: 'Dune' }, ['POST /api/books', { 'content-type': 'application/ld+json' }, { title: 'Dune' }]],
  update: [{ title: 'Dune' }, ['PATCH /api/books/1', { 'content-type': MERGE_PATCH }, { title: 'Dune' }]],
  refusal: prefix
    ? [
        ld({ '@type': 'hydra:Error', 'hydra:title': 'An error occurred', 'hydra:description': 'It is lent' }, {}, 400),
        'gave 400: It is lent',
      ]
    : [
        ld({ title: 'An error occurred', violations: [{ propertyPath: 'title', message: 'Too long' }] }, {}, 422),
        'Too long',
        'title',
      ],
});

const paypal: Mock = {
  name: 'links with methods, as PayPal writes them',
  routes() {
    const link = (rel: string, href: string, method = 'GET') => ({ href, rel, method });
    const invoice = (id: number, note: string) => ({
      id: `INV-${id}`,
      note,
      links: [
        link('self', `/invoices/${id}`),
        link('edit', `/invoices/${id}`, 'PATCH'),
        link('send', `/invoices/${id}/send`, 'POST'),
        link('payer', '/payers/9', 'DELETE'),
        link('payer', '/payers/9'),
      ],
    });
    return {
      '/': json({ links: [link('invoices', '/invoices')] }),
      '/invoices': json({
        total_items: 2,
        invoices: [invoice(1, 'Emma')],
        links: [link('next', '/invoices?page=2'), link('create', '/invoices', 'POST')],
      }),
      '/invoices?page=2': json({ total_items: 2, invoices: [invoice(2, 'Nana')], links: [link('prev', '/invoices')] }),
      'OPTIONS /invoices': { status: 404 },
      '/invoices/1': json(invoice(1, 'Emma')),
      '/payers/9': json({ name: 'Austen' }),
    };
  },
  list: (api) => api.follow('invoices'),
  key: 'note',
  rel: 'payer',
  create: [{ note: 'Dune' }, ['POST /invoices', JSON_BODY, { note: 'Dune' }]],
  update: [{ note: 'Dune' }, ['PATCH /invoices/1', JSON_BODY, { note: 'Dune' }]],
  refusal: [
    json(
      {
        name: 'UNPROCESSABLE_ENTITY',
        message: 'It could not be performed.',
        details: [{ issue: 'PAID', description: 'It is paid.' }],
      },
      {},
      422,
    ),
    'It is paid',
  ],
};

const wordPress: Mock = {
  name: 'WordPress',
  routes(at) {
    const posts = `${at}/wp-json/wp/v2/posts`;
    const post = (id: number, rendered: string) => ({
      id,
      title: { rendered },
      author: 9,
      _links: {
        self: [{ href: `${posts}/${id}` }],
        author: [{ embeddable: true, href: `${at}/wp-json/wp/v2/users/9` }],
      },
    });
    const args = { title: { type: 'object', required: false }, status: { type: 'string', enum: ['draft'] } };
    return {
      '/wp-json/': json({
        name: 'Blog',
        url: at,
        routes: { '/wp/v2/posts': { _links: { self: [{ href: posts }] } } },
        _links: {},
      }),
      '/wp-json/wp/v2/posts': json([post(1, 'Emma')], { link: `<${posts}?page=2>; rel="next"` }),
      '/wp-json/wp/v2/posts?page=2': json([post(2, 'Nana')]),
      'OPTIONS /wp-json/wp/v2/posts': json({ endpoints: [{ methods: ['POST'], args }] }),
      '/wp-json/wp/v2/posts/1': json(post(1, 'Emma'), { allow: 'GET, POST, PUT, PATCH, DELETE' }),
      '/wp-json/wp/v2/users/9': json({ name: 'Austen' }),
    };
  },
  root: '/wp-json/',
  list: (api) => api.follow('/wp/v2/posts'),
  key: 'title.rendered',
  rel: 'author',
  create: [{ title: 'Dune' }, ['POST /wp-json/wp/v2/posts', JSON_BODY, { title: 'Dune' }]],
  update: [{ title: 'Dune' }, ['PUT /wp-json/wp/v2/posts/1', JSON_BODY, { id: 1, title: 'Dune', author: 9 }]],
  refusal: [
    json(
      { code: 'rest_invalid_param', message: 'Invalid parameter(s)', data: { params: { title: 'Too long' } } },
      {},
      400,
    ),
    'Too long',
    'title',
  ],
};

export const LINKS = [hapi, stac, apiPlatform('hydra:'), apiPlatform(''), paypal, wordPress];
