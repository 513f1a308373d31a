import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { tally, VALUES } from '../data.mjs';

// As published, its imports have no file extensions, which Node cannot load.
const modules = join(import.meta.dirname, '../node_modules');
const outfile = join(modules, '.cache/siren-js.cjs');
buildSync({ entryPoints: [join(modules, '@siren-js/client/dist/index.js')], outfile, bundle: true, platform: 'node' });
const { follow, parse, submit } = createRequire(import.meta.url)(outfile);

const load = (target) => follow(target).then(parse);
const linkOf = (entity, rel) => entity.links.find((link) => link.rel.includes(rel));

export function hops({ base }) {
  return async () => {
    const orders = await load(linkOf(await load(`${base}root`), 'orders'));
    return (await load(linkOf(orders, 'customer'))).properties;
  };
}

export function embedded({ base, count }) {
  return async () => tally((await load(`${base}embedded/${count}`)).entities.map((entity) => entity.properties));
}

/** It checks no value unless it is given a validator. */
export function form({ base }) {
  return async () => {
    const action = (await load(linkOf(await load(`${base}root`), 'checkout'))).getAction('order');
    for (const field of action.fields) field.value = VALUES[field.name] ?? field.value;
    return (await submit(action).then(parse)).properties;
  };
}
