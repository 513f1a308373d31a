import { setTimeout as sleep } from 'node:timers/promises';
import { Client, NeverCache } from 'ketting';
import { ROUND_TRIP, ROUTE, tally, VALUES } from '../data.mjs';

/** Ketting's cache does not read Cache-Control, so it is switched off where the server says no-store. */
function connect(url, caching) {
  const client = new Client(url);
  if (caching === 'uncached') client.cache = new NeverCache();
  return client;
}

export function hops({ base, caching }) {
  const client = connect(`${base}root`, caching);
  return async () => (await (await client.follow('orders').follow('customer')).get()).data;
}

export function embedded({ base, caching, count }) {
  const client = connect(`${base}embedded/${count}`, caching);
  return async () => tally((await client.go().get()).getEmbedded().map((state) => state.data));
}

/** Ketting checks only that required fields are there. */
export function form({ base, caching }) {
  const client = connect(`${base}root`, caching);
  return async () => {
    const checkout = await (await client.follow('checkout')).get();
    return (await checkout.action('order').submit(VALUES)).data;
  };
}

const distantState = async (client) => (await ROUTE.reduce((from, rel) => from.follow(rel), client)).get();

export function distantRead({ origin }) {
  const client = connect(origin, 'uncached');
  return async () => (await distantState(client)).data.name;
}

export function distantWrite({ origin }) {
  const client = connect(origin, 'uncached');
  return async () => (await (await distantState(client)).action('pay').submit({})).data.isPaid;
}

export function distantPages({ origin }) {
  const client = connect(`${origin}/1/page/1`, 'uncached');
  return async () => {
    const seen = [];
    for (let page = await client.go().get(); ; page = await page.follow('next').get()) {
      seen.push(await sleep(ROUND_TRIP, page.data.page));
      if (!page.links.has('next')) return seen;
    }
  };
}
