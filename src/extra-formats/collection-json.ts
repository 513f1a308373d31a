import type { Format, FormatAction, FormatField, FormatSource, Representation } from '../formats/custom.js';
import { before, hrefWithin, parseUrl } from '../support/url.js';
import { asList, isPlain, setOwn, type Values } from '../support/values.js';

const TYPE = 'application/vnd.collection+json';

/**
 * Collection+JSON. An item's pairs become its `data`, each query a GET action, and the template the actions
 * `create` and `update`.
 *
 * @example
 * ```ts
 * import { collectionJson } from 'relway/formats';
 * const staff = createClient('https://staff.example/', { formats: [collectionJson] });
 * await staff.follow('employees').submit('create', { name: 'Ada' });
 * ```
 */
export const collectionJson: Format = {
  name: 'collection-json',
  mediaTypes: [TYPE],
  preference: 'equal',

  matches(source) {
    const collection = collectionIn(source);
    return collection !== undefined && (source.mediaType === TYPE || ('version' in collection && 'href' in collection));
  },

  read(source) {
    const collection = collectionIn(source) ?? {};
    const items = objectsIn(collection.items);
    const template = isPlain(collection.template) ? fieldsOf(collection.template.data) : undefined;
    const raw = source.json();
    const [only] = items;
    if (!only || items.length > 1 || !isAnswerAbout(only, collection, source))
      return readPage(collection, template, source);

    const item = new Item(only, template);
    const links = [
      ...item.links,
      ...linksOf(collection).filter(({ rel }) => !item.links.some((link) => link.rel === rel)),
    ];
    return { raw, data: item.data, links, actions: [...item.actions, ...queriesOf(collection)] };
  },

  write({ values }) {
    // A pair with no value and an absent pair both mean null, and Spring fails on the first.
    const pairs = Object.entries(values).filter(([, value]) => value !== null && value !== undefined);
    return { template: { data: pairs.map(([name, value]) => ({ name, value })) } };
  },

  readProblem(source) {
    const error = collectionIn(source)?.error;
    return isPlain(error)
      ? { title: textOf(error.title), detail: textOf(error.message), code: textOf(error.code) }
      : undefined;
  },
};

class Item implements Representation {
  readonly raw: Values;
  readonly #template: FormatField[] | undefined;

  constructor(raw: Values, template: FormatField[] | undefined) {
    this.raw = raw;
    this.#template = template;
  }

  /** A name that repeats gives a list. */
  get data(): Values {
    const data: Values = {};
    let repeated: Map<string, unknown[]> | undefined;
    for (const pair of asList(this.raw.data)) {
      if (!isPlain(pair) || typeof pair.name !== 'string') continue;
      const value = pair.value ?? pair.array ?? pair.object ?? null;
      if (!Object.hasOwn(data, pair.name)) {
        setOwn(data, pair.name, value);
        continue;
      }
      repeated ??= new Map();
      const values = repeated.get(pair.name) ?? [data[pair.name]];
      values.push(value);
      repeated.set(pair.name, values);
      setOwn(data, pair.name, values);
    }
    return data;
  }

  get links(): NonNullable<Representation['links']> {
    return [...selfOf(this.raw), ...linksOf(this.raw)];
  }

  /** Without a template, the collection is read-only. */
  get actions(): FormatAction[] {
    const href = textOf(this.raw.href);
    if (href === undefined || !this.#template) return [];
    return [
      { name: 'update', method: 'PUT', href, type: TYPE, fields: this.#template },
      { name: 'delete', method: 'DELETE', href, isImplied: true },
    ];
  }
}

function readPage(collection: Values, template: FormatField[] | undefined, source: FormatSource): Representation {
  const { version: _version, href: _href, links: _links, items, queries, template: _template, ...data } = collection;
  // Spring names the target of the template in a query whose rel is `create`.
  const target = textOf(objectsIn(queries).find(isCreate)?.href) ?? textOf(collection.href) ?? hrefWithin(source.url);
  const create = template ? [{ name: 'create', method: 'POST', href: target, type: TYPE, fields: template }] : [];
  const resources = objectsIn(items).map((item) => new Item(item, template));
  return {
    raw: source.json(),
    data,
    links: [...selfOf(collection), ...linksOf(collection)],
    actions: [...create, ...queriesOf(collection)],
    relations: [{ rel: 'item', resources, isList: true }],
  };
}

/** The answer about one item is a collection that holds only it (§1.1.3), and a page may hold one item too. */
function isAnswerAbout(item: Values, collection: Values, { url, status }: FormatSource): boolean {
  const pathOf = (href: unknown): string | undefined => {
    const absolute = typeof href === 'string' ? parseUrl(href, url) : undefined;
    return absolute && before('#', absolute.pathname.replace(/\/$/, '') + absolute.search);
  };
  const own = pathOf(item.href);
  return own !== undefined && (status === 201 || own === pathOf(url) || own === pathOf(collection.href));
}

function collectionIn(source: FormatSource): Values | undefined {
  const body = source.json();
  return isPlain(body) && isPlain(body.collection) ? body.collection : undefined;
}

function selfOf({ href }: Values): { rel: string; href: string }[] {
  return typeof href === 'string' ? [{ rel: 'self', href }] : [];
}

/** A link with no rel or no href is passed on as it is, and relway warns of it. */
function linksOf({ links }: Values): NonNullable<Representation['links']> {
  return objectsIn(links).map(({ prompt, ...link }) => ({
    title: prompt,
    ...link,
    rel: link.rel as string,
    href: link.href as string,
  }));
}

function isCreate({ rel, data }: Values): boolean {
  return rel === 'create' && asList(data).length === 0;
}

/** Queries are named by their rel, and by their `name` where several share one. */
function queriesOf(collection: Values): FormatAction[] {
  const queries = objectsIn(collection.queries).filter((query) => !(collection.template && isCreate(query)));
  const rels = new Set(queries.map(({ rel }) => rel));
  return queries.map(({ rel, name, href, prompt, data }) => ({
    name: (rels.size === queries.length ? (textOf(rel) ?? textOf(name)) : (textOf(name) ?? textOf(rel))) ?? '',
    href: href as string,
    fields: fieldsOf(data),
    ...(typeof prompt === 'string' && { title: prompt }),
  }));
}

/** The format has no types, and writes `""` for "no default". `required` and `regexp` are its usual extensions. */
function fieldsOf(data: unknown): FormatField[] {
  return objectsIn(data).map(({ name, value, prompt, required, regexp }) => ({
    name: name as string,
    type: 'any',
    value: value === '' ? undefined : value,
    required: required === true || required === 'true',
    ...(typeof prompt === 'string' && { title: prompt }),
    ...(typeof regexp === 'string' && { type: 'text', pattern: regexp }),
  }));
}

function objectsIn(list: unknown): Values[] {
  return asList(list).filter(isPlain);
}

function textOf(value: unknown): string | undefined {
  return (typeof value === 'string' && value !== '') || typeof value === 'number' ? String(value) : undefined;
}
