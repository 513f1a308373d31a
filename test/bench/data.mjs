// What the server serves and the results are checked against.

export const FORMATS = ['siren', 'hal'];

export const range = (count) => Array.from({ length: count }, (_, index) => index);

export const order = (id) => ({ id, status: id % 3 ? 'shipped' : 'open', total: id % 100, currency: 'EUR' });

/** The result of reading every order, which is wrong if one is skipped or read twice. */
export function tally(orders) {
  const result = { count: 0, ids: 0, total: 0 };
  for (const data of orders) addToTally(result, data);
  return result;
}

export function addToTally(result, data) {
  result.count++;
  result.ids += data.id;
  result.total += data.total;
}

export function expectedTally(count) {
  const result = tally([]);
  for (let id = 0; id < count; id++) addToTally(result, order(id));
  return result;
}

export const CUSTOMER = { name: 'Example Ltd', country: 'NL', orders: 20 };

export const FIELDS = [
  { name: 'token', type: 'hidden', value: 'a1b2c3' },
  { name: 'currency', type: 'text', value: 'EUR' },
  { name: 'company', type: 'text', required: true, maxLength: 80 },
  { name: 'email', type: 'email', required: true },
  { name: 'street', type: 'text', required: true },
  { name: 'city', type: 'text', required: true },
  { name: 'postcode', type: 'text', required: true, pattern: '^[0-9]{4} [A-Z]{2}$' },
  { name: 'quantity', type: 'number', required: true, min: 1, max: 99 },
  { name: 'delivery', type: 'date' },
  { name: 'note', type: 'text', maxLength: 200 },
];

export const VALUES = {
  company: 'Example Ltd',
  email: 'orders@shop.example',
  street: 'Canal 1',
  city: 'Utrecht',
  postcode: '3511 AB',
  quantity: 3,
  delivery: '2030-01-31',
  note: 'Ring twice & wait',
};

/** What the server must receive from the form, as text. */
export const RECEIVED = Object.fromEntries(FIELDS.map(({ name, value }) => [name, String(VALUES[name] ?? value)]));

export const LATENCY = 20;
export const CONCURRENCY = 8;
export const PAGE_SIZE = 100;

// The distant server. Its route takes four hops, the root included.
export const ROUND_TRIP = 40;
export const ROUTE = ['shop', 'orders', 'customer'];
export const PAGES = 15;

export const WALKERS = 64;
/** A base of its own for each walker, so that no client can share a request between two of them. */
export const basesOf = (base) => range(WALKERS).map((walker) => base.replace(/\/$/, `-${walker}/`));
