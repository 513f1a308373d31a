import type { Format, FormatField, FormatSource, Representation } from '../../formats/custom.js';
import { before, hrefWithin, parseUrl } from '../../support/url.js';
import { asList, isPlain, type Values } from '../../support/values.js';
import { fieldsOf, isCreate, linksOf, objectsIn, queriesOf, selfOf, TYPE, textOf } from './controls.js';
import { Item, SingleItem } from './item.js';

/**
 * Collection+JSON. An item's pairs become its `data`, each query a GET action, and the template the actions
 * `create` and `update`.
 *
 * @example
 * ```ts
 * import { createClient } from 'relway';
 * import { collectionJson } from 'relway/formats';
 *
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
    const [only] = items;
    if (!only || items.length > 1 || !isAnswerAbout(only, collection, source))
      return readPage(collection, template, source);

    return new SingleItem(new Item(only, template), collection, source.json());
  },

  write({ values, resource }) {
    const stored = resource instanceof Item || resource instanceof SingleItem ? resource.pairs : [];
    const pairs = Object.entries(values).flatMap(([name, value]) => pairsFor(name, value, stored));
    return { template: { data: pairs } };
  },

  readProblem(source) {
    const error = collectionIn(source)?.error;
    return isPlain(error)
      ? { title: textOf(error.title), detail: textOf(error.message), code: textOf(error.code) }
      : undefined;
  },
};

/** A value as pairs. A list repeats its name, unless the item holds it in another way. */
function pairsFor(name: string, value: unknown, stored: Values[]): Values[] {
  // A pair with no value and an absent pair both mean null, and Spring fails on the first.
  if (value === null || value === undefined) return [];
  const old = stored.find((pair) => pair.name === name) ?? {};
  const key = ['value', 'array', 'object'].find((one) => typeof old[one] === 'object' && old[one] !== null);
  return key === undefined ? asList(value).map((member) => ({ name, value: member })) : [{ name, [key]: value }];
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
