// The built package, with every option at its default unless a task sets it.
import { deepStrictEqual, rejects } from 'node:assert';
import { setTimeout as sleep } from 'node:timers/promises';
import { Agent } from 'undici';
import { createClient } from '../../../dist/index.js';
import {
  addToTally,
  basesOf,
  CONCURRENCY,
  order,
  RECEIVED,
  ROUND_TRIP,
  ROUTE,
  range,
  tally,
  VALUES,
} from '../data.mjs';

const dataOf = (resource) => resource.data;

const tallyOfAll = (api) => async () => tally((await api.root().followAll('item')).map(dataOf));

const tallyOfItems = (api) => async () => {
  const result = tally([]);
  for await (const item of api.root().items('item')) addToTally(result, item.data);
  return result;
};

export function hops({ base }) {
  const api = createClient(`${base}root`);
  return async () => (await api.follow('orders').follow('customer')).data;
}

export function embedded({ base, count }) {
  const api = createClient(`${base}embedded/${count}`);
  return async () => tally((await api.root()).embedded('item').map(dataOf));
}

export function embeddedItems({ base, count }) {
  return tallyOfItems(createClient(`${base}embedded/${count}`));
}

export function embeddedFollowAll({ base, count }) {
  return tallyOfAll(createClient(`${base}embedded/${count}`));
}

export function form({ base }) {
  const api = createClient(`${base}root`);
  return async () => (await api.follow('checkout').submit('order', VALUES)).data;
}

export function followAll({ base, count }) {
  return tallyOfAll(createClient(`${base}linked/${count}`));
}

export function items({ base, count }) {
  return tallyOfItems(createClient(`${base}linked/${count}`));
}

/** Lists the links, and looks each one up by its rel. */
export function links({ base, count }) {
  const api = createClient(`${base}links/${count}`);
  return async () => {
    const resource = await api.root();
    return resource.links.filter(({ rel, href }) => rel !== 'self' && resource.link(rel).href === href).length;
  };
}

/** Fills, checks and submits every field. */
export function fields({ base, count }) {
  const api = createClient(`${base}fields/${count}`);
  const values = Object.fromEntries(range(count).map((id) => [`field${id}`, `value ${id}`]));
  return async () => Object.keys((await api.root().submit('order', values)).data).length;
}

/** Each operation reads the next `stage` items of one loop. */
export function stream({ base, count, stage }) {
  const items = createClient(`${base}page/0/${count}`).root().items('item');
  const result = tally([]);
  let resident = 0;
  return async () => {
    for (let read = 0; read < stage; read++) {
      addToTally(result, (await items.next()).value.data);
      if (read % 1000 === 0) resident = Math.max(resident, process.memoryUsage.rss());
    }
    return { result, resident };
  };
}

/** Each operation makes `stage` requests to URLs not seen before. Of every ten, one writes and one fails. */
export function soak({ base, stage }) {
  const api = createClient(`${base}root`);
  const { signal } = new AbortController();
  let next = 0;
  const tenRequests = async (first) => {
    for (let id = first; id < first + 7; id++) {
      deepStrictEqual((await api.go(`order/${id}`).get({ signal })).data, order(id));
    }
    deepStrictEqual((await api.go(`basket/${first}`).submit('order', VALUES, { signal })).data, RECEIVED);
    await rejects(api.go(`missing/${first}`).get({ signal }), { status: 404 });
  };
  return async () => {
    const end = next + stage;
    const work = async () => {
      while (next < end) {
        next += 10;
        await tenRequests(next);
      }
    };
    await Promise.all(Array.from({ length: CONCURRENCY }, work));
  };
}

/** Each operation reads `stage` URLs not seen before. Each call combines two signals of its own, as a server's handler might. */
export function gzip({ origin, stage, cache }) {
  const api = createClient(origin, { cache });
  let next = 0;
  return async () => {
    const end = next + stage;
    const work = async () => {
      while (next < end) {
        const id = next++;
        const signal = AbortSignal.any([new AbortController().signal, new AbortController().signal]);
        deepStrictEqual((await api.go(`/gzip/${id}`).get({ signal })).data, order(id));
      }
    };
    await Promise.all(Array.from({ length: CONCURRENCY }, work));
  };
}

export function concurrent({ base }) {
  const api = createClient(`${base}root`);
  const routes = basesOf(base).map((own) => api.go(`${own}root`).follow('orders').follow('customer'));
  return () => Promise.all(routes.map(async (route) => (await route.get()).data));
}

function distantRoute({ origin, prefetch, agent }) {
  const api = createClient(origin, { prefetch, dispatcher: agent && new Agent(agent) });
  return ROUTE.reduce((route, rel) => route.follow(rel), api.root());
}

export function distantRead(setting) {
  const route = distantRoute(setting);
  return async () => (await route.get()).data.name;
}

export function distantWrite(setting) {
  const route = distantRoute(setting);
  return async () => (await route.submit('pay')).data.isPaid;
}

export function distantPages({ origin, prefetch }) {
  const first = createClient(origin, { prefetch }).go('/1/page/1');
  return async () => {
    const seen = [];
    for await (const page of first.pages()) seen.push(await sleep(ROUND_TRIP, page.data.page));
    return seen;
  };
}
