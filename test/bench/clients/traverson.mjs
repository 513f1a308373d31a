import traverson from 'traverson';
import HalAdapter from 'traverson-hal';
import { ROUTE, tally } from '../data.mjs';

traverson.registerMediaType(HalAdapter.mediaType, HalAdapter);

const walk = (url, ...rels) =>
  new Promise((resolve, reject) => {
    const done = (error, document) => (error ? reject(error) : resolve(document));
    traverson.from(url).jsonHal().follow(rels).getResource(done);
  });

export function hops({ base }) {
  return async () => {
    const { _links, ...data } = await walk(`${base}root`, 'orders', 'customer');
    return data;
  };
}

export function embedded({ base, count }) {
  return async () => tally(await walk(`${base}embedded/${count}`, 'item[$all]'));
}

export function distantRead({ origin }) {
  return async () => (await walk(`${origin}/`, ...ROUTE)).name;
}
