// The same work by hand on undici.request and JSON.parse, for a program that knows the format and trusts the server.
import { Agent, request } from 'undici';
import { basesOf, CONCURRENCY, ROUTE, tally, VALUES } from '../data.mjs';

const READERS = {
  siren: {
    href: (document, rel) => document.links.find((link) => link.rel.includes(rel)).href,
    data: (document) => document.properties,
    embedded: (document) => document.entities.filter((entity) => entity.rel.includes('item')),
    linked: (document) => document.entities.filter((entity) => entity.rel.includes('item')),
    form: (document) => document.actions.find((action) => action.name === 'order'),
    encode: (values) => new URLSearchParams(values).toString(),
  },
  hal: {
    href: (document, rel) => document._links[rel].href,
    // The control keys stay in: a program that reads properties by name has no need to take them out.
    data: (document) => document,
    embedded: (document) => document._embedded.item,
    linked: (document) => document._links.item,
    form({ _templates: { order } }) {
      return { href: order.target, method: order.method, type: order.contentType, fields: order.properties };
    },
    encode: JSON.stringify,
  },
};

async function load(url, options) {
  const { statusCode, body } = await request(url, options);
  const text = await body.text();
  if (statusCode !== 200) throw new Error(`${url} answered ${statusCode}.`);
  return JSON.parse(text);
}

const withoutLinks = ({ _links, ...data }) => data;

function isValid({ required, pattern, regex = pattern, min, max, maxLength }, value) {
  if (value === undefined) return !required;
  return !(value < min || value > max || value.length > maxLength || (regex && !new RegExp(regex).test(value)));
}

export function hops({ base, format }) {
  const { href, data } = READERS[format];
  return async () => {
    const root = await load(`${base}root`);
    const orders = await load(href(root, 'orders'));
    return withoutLinks(data(await load(href(orders, 'customer'))));
  };
}

export function embedded({ base, format, count }) {
  const { embedded, data } = READERS[format];
  return async () => tally(embedded(await load(`${base}embedded/${count}`)).map(data));
}

export function form({ base, format }) {
  const { href, form, encode, data } = READERS[format];
  return async () => {
    const root = await load(`${base}root`);
    const { href: target, method, type, fields } = form(await load(href(root, 'checkout')));
    const values = {};
    for (const field of fields) {
      values[field.name] = VALUES[field.name] ?? field.value;
      if (!isValid(field, values[field.name])) throw new Error(`${field.name} is not valid.`);
    }
    return withoutLinks(data(await load(target, { method, headers: { 'content-type': type }, body: encode(values) })));
  };
}

export function followAll({ base, format, count }) {
  const { linked, data } = READERS[format];
  return async () => {
    const queue = linked(await load(`${base}linked/${count}`)).entries();
    const orders = [];
    const work = async () => {
      for (const [index, { href }] of queue) orders[index] = data(await load(href));
    };
    await Promise.all(Array.from({ length: CONCURRENCY }, work));
    return tally(orders);
  };
}

export function concurrent({ base, format }) {
  const walks = basesOf(base).map((own) => hops({ base: own, format }));
  return () => Promise.all(walks.map((walk) => walk()));
}

/** One request to the URL that the route ends at. */
export function distantRead({ origin, agent }) {
  const options = agent && { dispatcher: new Agent(agent) };
  return async () => (await load(`${origin}/1/${ROUTE.at(-1)}`, options)).name;
}

export function distantWrite({ origin }) {
  const options = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{}' };
  return async () => (await load(`${origin}/1/payments`, options)).isPaid;
}
