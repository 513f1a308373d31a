import { typed } from '../../support/server.js';
import type { Mock } from './mock.js';

const TYPE = 'application/vnd.api+json';
const jsonApi = typed(TYPE);

function writes(type: string, collection: string): Pick<Mock, 'create' | 'update' | 'refusal'> {
  const attributes = { title: 'Dune' };
  const errors = [{ title: 'Unprocessable', detail: 'Too long', source: { pointer: '/data/attributes/title' } }];
  return {
    create: [attributes, [`POST ${collection}`, { 'content-type': TYPE }, { data: { type, attributes } }]],
    update: [attributes, [`PATCH ${collection}/1`, { 'content-type': TYPE }, { data: { type, id: '1', attributes } }]],
    refusal: [jsonApi({ errors }, {}, 422), 'Too long', 'title'],
  };
}

const drupal: Mock = {
  name: 'JSON:API on Drupal',
  routes(at) {
    const books = `${at}/jsonapi/node/book`;
    const book = (id: string, title: string) => ({
      type: 'node--book',
      id,
      links: { self: { href: `${books}/${id}?resourceVersion=id%3A5` } },
      attributes: { title },
      relationships: {
        uid: {
          data: { type: 'user--user', id: '9' },
          links: { related: { href: `${books}/${id}/uid?resourceVersion=id%3A5` } },
        },
      },
    });
    return {
      '/jsonapi': jsonApi({ data: [], links: { 'node--book': { href: books } } }),
      '/jsonapi/node/book': jsonApi({
        data: [book('1', 'Emma')],
        links: { next: { href: `${books}?page%5Boffset%5D=1` } },
      }),
      '/jsonapi/node/book?page%5Boffset%5D=1': jsonApi({ data: [book('2', 'Nana')] }),
      'OPTIONS /jsonapi/node/book': { headers: { allow: 'GET, POST' } },
      '/jsonapi/node/book/1': jsonApi({ data: book('1', 'Emma') }),
      '/jsonapi/node/book/1/uid': jsonApi({ data: { type: 'user--user', id: '9', attributes: { name: 'Austen' } } }),
    };
  },
  root: '/jsonapi',
  list: (api) => api.follow('node--book'),
  key: 'title',
  rel: 'uid',
  ...writes('node--book', '/jsonapi/node/book'),
};

const laravel: Mock = {
  name: 'JSON:API on Laravel',
  routes(at) {
    const books = `${at}/v1/books`;
    const book = (id: string, title: string) => ({
      type: 'books',
      id,
      attributes: { title },
      relationships: {
        author: { links: { related: `${books}/${id}/author`, self: `${books}/${id}/relationships/author` } },
      },
      links: { self: `${books}/${id}` },
    });
    return {
      '/v1/books': jsonApi({
        meta: { page: { lastPage: 2 } },
        data: [book('1', 'Emma')],
        links: { next: `${books}?page=2` },
      }),
      '/v1/books?page=2': jsonApi({ data: [book('2', 'Nana')], links: { next: null } }),
      'OPTIONS /v1/books': { headers: { allow: 'GET,HEAD,POST' } },
      '/v1/books/1': jsonApi({ data: book('1', 'Emma') }),
      '/v1/books/1/author': jsonApi({ data: { type: 'users', id: '9', attributes: { name: 'Austen' } } }),
    };
  },
  root: '/v1/books',
  list: (api) => api.root(),
  key: 'title',
  rel: 'author',
  ...writes('books', '/v1/books'),
};

export const JSON_API = [drupal, laravel];
