import { json } from '../../support/server.js';
import { JSON_BODY, type Mock, notAllowed } from './mock.js';

const github: Mock = {
  name: 'GitHub',
  routes(at) {
    const repo = `${at}/repos/o/r`;
    const issue = (number: number, title: string) => ({
      url: `${repo}/issues/${number}`,
      html_url: `https://code.test/o/r/issues/${number}`,
      labels_url: `${repo}/issues/${number}/labels{/name}`,
      id: 9000 + number,
      node_id: 'I_kw',
      number,
      title,
      user: { login: 'Austen', id: 5, url: `${at}/users/Austen` },
      labels: [{ id: 7, url: `${repo}/labels/bug`, name: 'bug' }],
    });
    return {
      '/': json({ current_user_url: `${at}/user`, repository_url: `${at}/repos/{owner}/{repo}` }),
      '/repos/o/r': json({ id: 3, name: 'r', url: repo, issues_url: `${repo}/issues{/number}`, topics: [] }),
      '/repos/o/r/issues': json([issue(1, 'Emma')], { link: `<${at}/repositories/3/issues?page=2>; rel="next"` }),
      '/repositories/3/issues': json([issue(2, 'Nana')]),
      '/repos/o/r/issues/1': json(issue(1, 'Emma'), { etag: 'W/"a"' }),
    };
  },
  list: (api) => api.follow('repository', { params: { owner: 'o', repo: 'r' } }).follow('issues'),
  key: 'title',
  rel: 'user',
  update: [{ title: 'Dune' }, ['PATCH /repos/o/r/issues/1', JSON_BODY, { title: 'Dune' }]],
  refusal: [
    json(
      { message: 'Validation Failed', errors: [{ resource: 'Issue', field: 'title', code: 'missing_field' }] },
      {},
      422,
    ),
    'missing_field',
    'title',
  ],
};

const namedUrls: Mock = {
  name: 'results that are only a name and a URL, as in PokeAPI',
  routes: (at) => ({
    '/': json({ book: `${at}/book/` }),
    '/book/': json({ count: 2, next: `${at}/book/?offset=1`, results: [{ name: 'Emma', url: `${at}/book/1/` }] }),
    '/book/?offset=1': json({ count: 2, next: null, results: [{ name: 'Nana', url: `${at}/book/2/` }] }),
    '/book/1/': json({ id: 1, name: 'Emma', author: { name: 'Austen', url: `${at}/author/1/` } }),
  }),
  list: (api) => api.follow('book'),
  key: 'name',
  rel: 'author',
  refusal: [json({ detail: 'Method "PUT" not allowed.' }, { allow: 'GET' }, 405), 'not allowed'],
};

const laravel: Mock = {
  name: "Laravel's paginator",
  routes(at) {
    const book = (id: number, title: string) => ({ id, title, url: `${at}/books/${id}`, author_url: `${at}/people/9` });
    const page = (number: number, title: string, next: string | null) =>
      json({
        current_page: number,
        data: [book(number, title)],
        first_page_url: `${at}/books?page=1`,
        last_page: 2,
        links: [{ url: next, label: 'Next &raquo;', active: false }],
        next_page_url: next,
        path: `${at}/books`,
      });
    return {
      '/': json({ books: `${at}/books` }),
      '/books': page(1, 'Emma', `${at}/books?page=2`),
      '/books?page=2': page(2, 'Nana', null),
      'OPTIONS /books': { headers: { allow: 'GET,HEAD,POST' } },
      '/books/1': json(book(1, 'Emma')),
      'PUT /books/1': notAllowed('GET, HEAD, PATCH'),
      '/people/9': json({ name: 'Austen' }),
    };
  },
  list: (api) => api.follow('books'),
  key: 'title',
  rel: 'author',
  create: [{ title: 'Dune' }, ['POST /books', JSON_BODY, { title: 'Dune' }]],
  update: [{ title: 'Dune' }, ['PATCH /books/1', JSON_BODY, { title: 'Dune' }]],
  refusal: [json({ message: 'Invalid.', errors: { title: ['It has been taken.'] } }, {}, 422), 'been taken', 'title'],
};

export const URL_PROPERTIES = [github, namedUrls, laravel];
