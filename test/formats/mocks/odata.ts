import { json } from '../../support/server.js';
import { JSON_BODY, type Mock, notAllowed } from './mock.js';

const version2: Mock = {
  name: 'OData 2',
  routes(at) {
    const book = (id: number, Title: string) => ({
      __metadata: { uri: `${at}/shop.svc/Books(${id})`, type: 'Shop.Book', etag: 'W/"3"' },
      Title,
      Author: { __deferred: { uri: `${at}/shop.svc/Books(${id})/Author` } },
    });
    return {
      '/shop.svc/': json({ d: { EntitySets: ['Books'] } }),
      '/shop.svc/Books': json({ d: { results: [book(1, 'Emma')], __next: `${at}/shop.svc/Books?$skiptoken=1` } }),
      '/shop.svc/Books?$skiptoken=1': json({ d: { results: [book(2, 'Nana')] } }),
      'OPTIONS /shop.svc/Books': { status: 501 },
      '/shop.svc/Books(1)': json({ d: book(1, 'Emma') }, { etag: 'W/"3"' }),
      '/shop.svc/Books(1)/Author': json({ d: { __metadata: { uri: `${at}/shop.svc/People(9)` }, Name: 'Austen' } }),
    };
  },
  root: '/shop.svc/',
  list: (api) => api.follow('Books'),
  key: 'Title',
  rel: 'Author',
  create: [{ Title: 'Dune' }, ['POST /shop.svc/Books', JSON_BODY, { Title: 'Dune' }]],
  update: [{ Title: 'Dune' }, ['PATCH /shop.svc/Books(1)', { 'if-match': 'W/"3"' }, { Title: 'Dune' }]],
  refusal: [
    json(
      {
        error: {
          code: 'SY/530',
          message: { lang: 'en', value: 'An exception was raised' },
          innererror: { errordetails: [{ code: 'B/1', message: 'It is taken', target: 'Title' }] },
        },
      },
      {},
      400,
    ),
    'It is taken',
    'Title',
  ],
};

const version4: Mock = {
  name: 'OData 4 with minimal metadata and relative URLs',
  routes() {
    const context = (fragment: string) => ({ '@odata.context': `$metadata${fragment}` });
    return {
      '/v4/': json({ ...context(''), value: [{ name: 'Books', kind: 'EntitySet', url: 'Books' }] }),
      '/v4/Books': json({
        ...context('#Books(ID,Title)'),
        value: [{ ID: "e'1/a", Title: 'Emma' }],
        '@odata.nextLink': 'Books?$skiptoken=1',
      }),
      '/v4/Books?$skiptoken=1': json({ ...context('#Books'), value: [{ ID: 'n', Title: 'Nana' }] }),
      'OPTIONS /v4/Books': { status: 405 },
      "/v4/Books('e''1%2Fa')": json(
        { ...context('#Books/$entity'), Title: 'Emma', 'Author@odata.navigationLink': 'People(9)' },
        { etag: 'W/"3"' },
      ),
      '/v4/People(9)': json({ ...context('#People/$entity'), Name: 'Austen' }),
    };
  },
  root: '/v4/',
  list: (api) => api.follow('Books'),
  key: 'Title',
  rel: 'Author',
  create: [{ Title: 'Dune' }, ['POST /v4/Books', JSON_BODY, { Title: 'Dune' }]],
  update: [
    { 'Author@odata.bind': 'People(8)' },
    ["PATCH /v4/Books('e''1%2Fa')", { 'if-match': 'W/"3"' }, { 'Author@odata.bind': 'People(8)' }],
  ],
  refusal: [json({ error: { code: '400', message: 'It is taken', target: 'Title' } }, {}, 400), 'It is taken', 'Title'],
};

const GUID = '6e7b768e-07e2-4810-8459-485f84f8f204';
const graph: Mock = {
  name: 'Microsoft Graph',
  routes(at) {
    const context = (fragment: string) => ({ '@odata.context': `${at}/v1.0/$metadata${fragment}` });
    return {
      '/v1.0': json({ ...context(''), value: [{ name: 'users', kind: 'EntitySet', url: 'users' }] }),
      '/v1.0/users': json({
        ...context('#users'),
        '@odata.nextLink': `${at}/v1.0/users?$skiptoken=X`,
        value: [{ id: GUID, displayName: 'Emma', businessPhones: [] }],
      }),
      '/v1.0/users?$skiptoken=X': json({ ...context('#users'), value: [{ id: '2', displayName: 'Nana' }] }),
      'OPTIONS /v1.0/users': { status: 405 },
      [`/v1.0/users/${GUID}`]: json({ ...context('#users/$entity'), id: GUID, displayName: 'Emma' }),
    };
  },
  root: '/v1.0',
  list: (api) => api.follow('users'),
  key: 'displayName',
  create: [{ displayName: 'Dune' }, ['POST /v1.0/users', JSON_BODY, { displayName: 'Dune' }]],
  update: [{ city: 'Bath' }, [`PATCH /v1.0/users/${GUID}`, JSON_BODY, { city: 'Bath' }]],
  refusal: [
    json({ error: { code: 'Request_BadRequest', message: 'No such city.', innerError: {} } }, {}, 400),
    'No such city',
  ],
};

const reference = (path: string) => ({ '@odata.id': `/redfish/v1${path}` });
const redfish = {
  routes() {
    const resource = (path: string, data: object, headers = {}) =>
      json({ ...reference(path), '@odata.context': '/redfish/v1/$metadata#Thing.Thing', ...data }, headers);
    return {
      '/redfish/v1': resource('', { Accounts: reference('/Accounts'), Links: { Sessions: reference('/Sessions') } }),
      '/redfish/v1/Accounts': resource('/Accounts', {
        Members: [{ ...reference('/Accounts/1'), '@odata.type': '#ManagerAccount.v1_0_0.ManagerAccount' }],
        'Members@odata.count': 2,
        'Members@odata.nextLink': '/redfish/v1/Accounts?$skip=1',
      }),
      '/redfish/v1/Accounts?$skip=1': resource('/Accounts', { Members: [reference('/Accounts/2')] }),
      'OPTIONS /redfish/v1/Accounts': notAllowed('GET, HEAD, POST'),
      '/redfish/v1/Accounts/1': resource(
        '/Accounts/1',
        { UserName: 'Emma', Links: { Role: reference('/Roles/1') } },
        { etag: 'W/"gen-2"' },
      ),
      '/redfish/v1/Accounts/2': resource('/Accounts/2', { UserName: 'Nana' }),
      '/redfish/v1/Roles/1': resource('/Roles/1', { Name: 'Austen' }),
    };
  },
  root: '/redfish/v1',
  list: (api) => api.follow('Accounts'),
  key: 'UserName',
  rel: 'Role',
  create: [{ UserName: 'Dune' }, ['POST /redfish/v1/Accounts', JSON_BODY, { UserName: 'Dune' }]],
  update: [{ Enabled: false }, ['PATCH /redfish/v1/Accounts/1', { 'if-match': 'W/"gen-2"' }, { Enabled: false }]],
} satisfies Partial<Mock>;

const idrac: Mock = {
  ...redfish,
  name: 'Redfish on iDRAC',
  refusal: [
    json(
      {
        error: {
          '@Message.ExtendedInfo': [{ Message: 'Lockdown is on.', RelatedProperties: [], Severity: 'Warning' }],
          code: 'Base.1.12.GeneralError',
          message: 'A general error has occurred. See ExtendedInfo for more information',
        },
      },
      {},
      400,
    ),
    'Lockdown is on',
  ],
};

const openBmc: Mock = {
  ...redfish,
  name: 'Redfish on OpenBMC',
  refusal: [
    json({ 'Enabled@Message.ExtendedInfo': [{ Message: 'It is read-only.', MessageSeverity: 'Warning' }] }, {}, 400),
    'It is read-only',
    'Enabled',
  ],
};

export const ODATA = [version2, version4, graph, idrac, openBmc];
