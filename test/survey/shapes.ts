// APIs that are unlike the demo. Each has something called `gone`, unless `kept` is false.
import { type Answer, hal, halForms, json, siren } from '../support/server.js';
import { MARK, type Random } from './random.js';
import { to } from './support.js';

export interface Variant extends Random {
  /** Before each path but the root's. */
  at: string;
  method: string;
  kept: boolean;
}

type Answers = Record<string, Answer>;
type Shape = (variant: Variant) => Answers | ((path: string) => Answer);

const selfOf = (document: any): string => document._links.self.href;
const each = (documents: object[], as = hal): Answers =>
  Object.fromEntries(documents.map((one) => [selfOf(one), as(one)]));

export const SHAPES: Record<string, Shape> = {
  'plain HAL with slugs and optional properties'({ at, kept, some, word, below, oneOf }) {
    const people = some([1, 3, 9], () => ({ name: word(), ...to({ self: `${at}/people/${word()}` }) }));
    const comments: Answers = {};
    const posts = some([6, 20], (index) => {
      const self = `${at}/${word()}`;
      const list = some(index === 0 ? [2] : [0, 1, 4], () => ({ text: word(), ...to({ by: selfOf(oneOf(people)) }) }));
      comments[`${self}/comments`] = hal({ count: list.length, ...(list[0] && { _embedded: { comments: list } }) });
      return {
        title: word(),
        ...(below(2) && { subtitle: word() }),
        ...(kept && { gone: below(9) }),
        ...to({ self, author: selfOf(oneOf(people)), comments: `${self}/comments` }),
      };
    });
    const list = hal({ _embedded: { posts } });
    return {
      '/': hal(to({ posts: `${at}/posts` })),
      [`${at}/posts`]: list,
      ...each([...people, ...posts]),
      ...comments,
    };
  },

  'CURIEs, and items that are only linked'({ at, kept, some, word, below }) {
    const curies = [{ name: 'ea', href: '/docs/{rel}', templated: true }];
    const orders = some([1, 2, 50], () => ({
      total: below(99),
      ...to({ self: `${at}/o/${below(1e6)}`, curies, 'ea:shop': '/', ...(kept && { 'ea:gone': '/' }) }),
    }));
    const links = orders.map((order) => ({ href: selfOf(order), name: word(), title: word() }));
    return {
      '/': hal(to({ curies, 'ea:orders': `${at}/o` })),
      [`${at}/o`]: hal(to({ curies, 'ea:order': links.length > 1 ? links : links[0] })),
      ...each(orders),
    };
  },

  'bare arrays that page by the Link header'({ at, kept, some, word, below }) {
    const pages = some([1, 2, 5], () =>
      some([1, 4], () => ({
        title: { rendered: word(), ...(kept && { gone: true }) },
        labels: below(2) ? [] : { [word()]: word() },
        ...to({ self: [`${at}/posts/${below(1e6)}`], collection: [`${at}/posts`] }),
      })),
    );
    const pathOf = (page: number) => `${at}/posts${page > 0 ? `?after=${MARK}${page}` : ''}`;
    const next = (page: number) => (pages[page + 1] ? { link: `<${pathOf(page + 1)}>; rel="next"` } : {});
    return {
      '/': json({ name: word() }, { link: `<${pathOf(0)}>; rel="posts"` }),
      ...Object.fromEntries(pages.map((posts, page) => [pathOf(page), json(posts, next(page))])),
      ...Object.fromEntries(pages.flat().map((post) => [post._links.self[0].href, json(post)])),
    };
  },

  cycles({ at, kept, some, word, below }) {
    const staff = some([8, 30], (id) => id);
    const url = (id: number) => `${at}/staff/${id}`;
    const bosses = staff.map((id) => (id > 0 ? below(id) : undefined));
    const people = staff.map((id) => {
      const reports = staff.filter((other) => bosses[other] === id).map(url);
      const links = { ...(id > 0 && { manager: url(bosses[id]!) }), ...(reports[0] && { reports }) };
      return {
        name: word(),
        ...(kept && { gone: 1 }),
        ...to({ self: url(id), home: '/', buddy: url(below(staff.length)), ...links }),
      };
    });
    return { '/': hal(to({ self: '/', me: url(below(staff.length)) })), ...each(people) };
  },

  'an endless tree'({ at, kept, word, method }) {
    const salt = word();
    return (path) =>
      path === '/'
        ? hal(to({ tree: `${at}/n/${salt}` }))
        : halForms({
            label: salt,
            ...to({ self: path, left: `${path}0`, right: `${path}1`, next: `${path}2` }),
            _templates: { rename: { method, properties: [{ name: 'label' }, ...(kept ? [{ name: 'gone' }] : [])] } },
          });
  },

  'items of which some are refused, and templates that need values'({ at, kept, some, word, below }) {
    const files = some([6, 12], () => ({ name: word(), ...to({ self: `${at}/files/${word()}` }) }));
    const byId = { href: `${at}/files/{id}{?fields${kept ? ',gone' : ''}}`, templated: true };
    return {
      '/': hal(to({ item: files.map(selfOf), admin: `${at}/admin`, byId })),
      [`${at}/admin`]: { status: 401 },
      ...Object.fromEntries(files.map((file) => [selfOf(file), below(2) ? hal(file) : { status: 403 }])),
    };
  },

  'parts that are only embedded, with no address'({ at, kept, some, word, below, method }) {
    const line = (index: number) => ({
      rel: ['line'],
      properties: { sku: word(), ...(index % 3 === 1 && { gift: true }) },
      actions: kept ? [{ name: 'gone', method, href: `${at}/lines/${word()}` }] : [],
    });
    return {
      '/': siren({ links: [{ rel: ['cart'], href: `${at}/cart` }] }),
      [`${at}/cart`]: siren({ properties: { total: below(99) }, entities: some([1, 2, 7], line) }),
    };
  },

  'actions that depend on a state'({ at, kept, some, below, method }) {
    const offered = { draft: ['send', ...(kept ? ['gone'] : [])], sent: ['pay'], paid: [] };
    const states = Object.entries(offered);
    const shift = below(3);
    const bills = some([12, 25], (index) => {
      const [status, names] = states[(index + shift) % 3]!;
      const _templates = Object.fromEntries(names.map((name) => [name, { method }]));
      return { status: MARK + status, _templates, ...to({ self: `${at}/bills/${below(1e6)}` }) };
    });
    return { '/': hal({ _embedded: { bills } }), ...each(bills, halForms) };
  },

  'one resource that goes through its states'({ at, kept, oneOf }) {
    const [state, rels] = oneOf(Object.entries({ queued: ['cancel'], running: ['cancel', 'log'], done: [] }));
    const links = Object.fromEntries(rels.map((rel) => [rel, { href: `${at}/job/${rel}`, method: 'POST' }]));
    return {
      '/': hal(to({ job: `${at}/job`, ...(kept && { gone: `${at}/job` }) })),
      [`${at}/job`]: hal({ state: MARK + state, ...(state === 'done' && { result: 1 }), ...to(links) }),
    };
  },

  'a feed of several types'({ at, kept, some, word, below, oneOf }) {
    const types = { Photo: { width: 1 }, Song: { seconds: 1 }, Note: { text: MARK } };
    const present = Object.entries(types).filter(([type]) => type === 'Note' || below(3));
    const first = oneOf(present);
    const entries = some([1, 9], (index) => {
      const [type, data] = index === 0 ? first : present[index % present.length]!;
      return { _type: MARK + type, ...data, ...to({ self: `${at}/e/${word()}` }) };
    });
    return { '/': hal({ ...(kept && { gone: 1 }), _embedded: { elements: entries } }), ...each(entries) };
  },

  'names that hold ids'({ at, kept, some, below, method }) {
    const ids = some([0, 1, 3], () => 100 + below(2000));
    const fields = [...ids.map((id) => ({ name: `quantity[${id}]` })), ...(kept ? [{ name: 'gone' }] : [])];
    const removals = ids.map((id) => ({ name: `remove-${id}`, method, href: `${at}/cart/${id}` }));
    return {
      '/': siren({
        links: ids.map((id) => ({ rel: [`product-${id}`], href: `${at}/products/${id}` })),
        actions: [{ name: 'update', method, href: `${at}/cart`, fields }, ...removals],
      }),
      '*': siren({ properties: { price: 1 } }),
    };
  },

  'a tree of any depth'({ at, kept, below }) {
    const deepest = 2 + below(3);
    return (path) => {
      const id = path.split('/').at(-1)!;
      const links = { ...(id.length < deepest && { children: [`${path}1`, `${path}2`] }), home: '/' };
      return hal(id ? { name: MARK, ...(kept && { gone: 1 }), ...to(links) } : to({ catalog: `${at}/c/1` }));
    };
  },

  'collections as sub-entities of the root'({ at, kept, some, below }) {
    const entities = ['users', ...(kept ? ['gones'] : [])].map((rel) => ({ rel: [rel], href: `${at}/${rel}` }));
    const members = some([0, 1, 5], () => ({ rel: ['item'], properties: { id: below(99) } }));
    return { '/': siren({ entities }), '*': siren({ class: ['collection'], entities: members }) };
  },

  'every link in an array'({ at, kept, below }) {
    const links = { self: '/', account: [`${at}/account`], ...(kept && { gone: [`${at}/account`] }) };
    return { '/': hal(to(links)), '*': hal({ balance: below(99) }) };
  },
};
