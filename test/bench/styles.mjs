// A list of orders in each other link style: how a server writes it, and how a program that knows the style reads it.

const CUSTOMERS = 100;
const customerOf = ({ id }) => ({ type: 'customers', id: String(id % CUSTOMERS) });

export const STYLES = {
  django: {
    write: (items) => ({
      count: items.length,
      next: null,
      results: items.map(({ self, data }) => ({ url: self, ...data })),
    }),
    read: (page) => page.results,
  },
  odata: {
    write: (items) => ({ '@odata.context': '$metadata#Orders', value: items.map(({ data }) => data) }),
    read: (page) => page.value,
  },
  fhir: {
    write: (items) => ({
      resourceType: 'Bundle',
      entry: items.map(({ self, data }) => ({ fullUrl: self, resource: { resourceType: 'Invoice', ...data } })),
    }),
    read: (page) => page.entry.map(({ resource }) => resource),
  },
  ogc: {
    write: (items) => ({
      type: 'FeatureCollection',
      features: items.map(({ data }) => ({
        type: 'Feature',
        ...data,
        geometry: { type: 'Point', coordinates: [5.1, 52.1] },
      })),
    }),
    read: (page) => page.features,
  },
  hydra: {
    write: (items) => ({ '@id': '/orders', member: items.map(({ self, data }) => ({ '@id': self, ...data })) }),
    read: (page) => page.member,
  },
  'collection-json': {
    type: 'application/vnd.collection+json',
    write: (items) => ({
      collection: {
        items: items.map(({ self, data }) => ({
          href: self,
          data: Object.entries(data).map(([name, value]) => ({ name, value })),
        })),
      },
    }),
    read: ({ collection }) =>
      collection.items.map(({ data }) => Object.fromEntries(data.map(({ name, value }) => [name, value]))),
  },
  'json-api': {
    type: 'application/vnd.api+json',
    limit: 2,
    write: writeJsonApi,
    read: ({ data }) => data.map(({ id, attributes }) => ({ id: Number(id), total: attributes.total })),
    readItem: ({ data }) => ({ id: Number(data.id), total: data.total }),
  },
  // The same document, taking each order's total from its included customer.
  'json-api-related': {
    type: 'application/vnd.api+json',
    limit: 2,
    write: writeJsonApi,
    read({ data, included }) {
      const byKey = new Map(included.map((resource) => [`${resource.type}/${resource.id}`, resource]));
      return data.map(({ id, relationships: { customer } }) => ({
        id: Number(id),
        total: byKey.get(`${customer.data.type}/${customer.data.id}`).attributes.total,
      }));
    },
    readItem: (item) => ({ id: Number(item.data.id), total: item.embedded('customer')[0].data.total }),
  },
};

function writeJsonApi(items) {
  return {
    data: items.map(({ self, data: { id, ...attributes } }) => ({
      type: 'orders',
      id: String(id),
      attributes,
      relationships: { customer: { data: customerOf({ id }), links: { related: `${self}/customer` } } },
      links: { self },
    })),
    included: items.slice(0, CUSTOMERS).map(({ data }) => ({ ...customerOf(data), attributes: { total: data.total } })),
  };
}
