import { MARK, randomFrom } from './random.js';
import { to } from './support.js';

export interface ShopShape {
  /** Chooses the data: how much there is, its ids and states, and what is null or absent. */
  seed: number;
  siren: boolean;
  embeds: boolean;
  base?: string;
  /** Changes each order before it is written. */
  edit?: (order: View) => void;
}

export interface View {
  kind: string;
  self: string;
  data: Record<string, unknown>;
  links: Record<string, string>;
  lists: Record<string, View[]>;
  forms: Record<string, object[]>;
}

function viewsOf({ seed, base = '', edit }: ShopShape): View[] {
  const { below: random, word, some } = randomFrom(seed);
  const all: View[] = [];
  const view = (kind: string, path: string, rest: Partial<View>): View => {
    all.push({ kind, self: path === '/' ? path : base + path, data: {}, links: {}, lists: {}, forms: {}, ...rest });
    return all.at(-1)!;
  };
  const collection = (name: string, members: View[]) => {
    const last = Math.max(Math.ceil(members.length / 10) - 1, 0);
    const pathOf = (page: number) => `/${name}${page > 0 ? `?page=${page}` : ''}`;
    for (let page = 0; page <= last; page++) {
      view(name, pathOf(page), {
        data: { total: members.length },
        links: { ...(page < last && { next: base + pathOf(page + 1), last: base + pathOf(last) }) },
        lists: { item: members.slice(page * 10, page * 10 + 10) },
        forms: { create: [{ name: 'name', required: true }] },
      });
    }
    return base + pathOf(0);
  };

  const customers = some([1, 4, 25], () =>
    view('customer', `/customers/${word()}`, { data: { name: word(), phone: random(2) ? word() : null } }),
  );
  const orders = some([0, 12, 40], () => {
    const isOpen = random(2) === 0;
    const order = view('order', `/orders/${1000 + random(1e6)}`, {
      data: {
        total: random(500),
        status: isOpen ? `${MARK}-open` : `${MARK}-sent`,
        tags: some([0, 2], word),
        stock: Object.fromEntries(some([0, 1, 3], () => [`sku-${1000 + random(1000)}`, random(9)])),
        ...(random(3) === 0 && { note: word() }),
      },
      links: { customer: customers[random(customers.length)]!.self, collection: `${base}/orders` },
      forms: {
        update: [
          { name: 'note', value: random(2) ? word() : undefined },
          { name: 'csrf', type: 'hidden', value: word() },
          { name: 'courier', type: 'select', options: some([1, 3], word) },
        ],
        ...(isOpen && { cancel: [] }),
      },
    });
    edit?.(order);
    return order;
  });
  view('root', '/', { links: { orders: collection('orders', orders), customers: collection('customers', customers) } });
  return all;
}

function asSiren({ kind, self, data, links, lists, forms }: View, embeds: boolean): object {
  return {
    class: [kind],
    title: `${MARK} title`,
    properties: data,
    links: Object.entries({ self, ...links }).map(([rel, href]) => ({ rel: [rel], href })),
    entities: Object.entries(lists).flatMap(([rel, members]) =>
      members.map((one) => ({
        rel: [rel],
        ...(embeds ? asSiren(one, embeds) : { class: [one.kind], href: one.self }),
      })),
    ),
    actions: Object.entries(forms).map(([name, fields]) => ({
      name,
      method: 'POST',
      href: self,
      type: 'application/json',
      fields,
    })),
  };
}

function asHal({ self, data, links, lists, forms }: View, embeds: boolean): object {
  const filled = Object.entries(lists).filter(([, members]) => members.length > 0);
  const members = Object.fromEntries(
    filled.map(([rel, list]) => [rel, list.map((one) => (embeds ? asHal(one, embeds) : one.self))]),
  );
  return {
    ...data,
    ...to({ self, ...links, ...(!embeds && members) }),
    ...(embeds && { _embedded: members }),
    _templates: Object.fromEntries(
      Object.entries(forms).map(([name, properties]) => [name, { method: 'POST', properties }]),
    ),
  };
}

/** The documents of a shop, by path. */
export function shop(shape: ShopShape): Record<string, unknown> {
  return Object.fromEntries(
    viewsOf(shape).map((view) => [view.self, (shape.siren ? asSiren : asHal)(view, shape.embeds)]),
  );
}
