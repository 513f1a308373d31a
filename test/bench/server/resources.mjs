// The API. Each function gets the base URL and the numbers in the path, as in `<base>embedded/10000`.
import { CUSTOMER, FIELDS, order, PAGE_SIZE, range } from '../data.mjs';

const orders = (base, count, first = 0) =>
  range(count).map((index) => ({ self: `${base}order/${first + index}`, data: order(first + index) }));

/** These are written once, so that the server adds as little as it can to each client's time. */
export const fixed = {
  root: (base) => ({ data: { name: 'Shop' }, links: { orders: `${base}orders`, checkout: `${base}checkout` } }),
  orders: (base) => ({ data: { count: 20 }, links: { customer: `${base}customer` }, items: orders(base, 20) }),
  customer: () => ({ data: CUSTOMER }),
  checkout: (base) => ({ data: {}, form: { href: `${base}purchases`, fields: FIELDS } }),
  embedded: (base, count) => ({ data: { count }, items: orders(base, count) }),
  linked: (base, count) => ({ data: { count }, linkedItems: range(count).map((id) => `${base}slow/${id}`) }),
  slow: (_, id) => ({ data: order(id) }),
  links: (base, count) => ({
    data: {},
    links: Object.fromEntries(range(count).map((id) => [`rel${id}`, `${base}order/${id}`])),
  }),
  fields: (base, count) => ({
    data: {},
    form: {
      href: `${base}purchases`,
      fields: range(count).map((id) => ({ name: `field${id}`, type: 'text', required: true, maxLength: 20 })),
    },
  }),
};

/** Each of these is asked for once, so none is kept. */
export const endless = {
  order: (_, id) => ({ data: order(id) }),
  basket: fixed.checkout,
  page: (base, first, count) => ({
    data: { count },
    items: orders(base, PAGE_SIZE, first),
    links: first + PAGE_SIZE < count ? { next: `${base}page/${first + PAGE_SIZE}/${count}` } : {},
  }),
};
