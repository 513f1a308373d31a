import type { FormatAction, FormatField, Representation } from '../../formats/custom.js';
import { isJsonObject } from '../../support/json.js';
import { asList, setOwn, type Values } from '../../support/values.js';
import { linksOf, objectsIn, queriesOf, selfOf, TYPE, textOf } from './controls.js';

export class Item implements Representation {
  readonly raw: Values;
  readonly #template: FormatField[] | undefined;

  constructor(raw: Values, template: FormatField[] | undefined) {
    this.raw = raw;
    this.#template = template;
  }

  get pairs(): Values[] {
    return objectsIn(this.raw.data);
  }

  /** A name that repeats gives a list. */
  get data(): Values {
    const data: Values = {};
    let repeated: Map<string, unknown[]> | undefined;
    for (const pair of asList(this.raw.data)) {
      if (!isJsonObject(pair) || typeof pair.name !== 'string') continue;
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

/** A response about one item, which is read as that item. */
export class SingleItem implements Representation {
  readonly raw: unknown;
  readonly data: Values;
  readonly pairs: Values[];
  readonly links: NonNullable<Representation['links']>;
  readonly actions: FormatAction[];

  constructor({ data, pairs, links, actions }: Item, collection: Values, raw: unknown) {
    this.raw = raw;
    this.data = data;
    this.pairs = pairs;
    this.links = [...links, ...linksOf(collection).filter(({ rel }) => !links.some((link) => link.rel === rel))];
    this.actions = [...actions, ...queriesOf(collection)];
  }
}
