import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const root = join(import.meta.dirname, '../..');

const { name, exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** Each `name` that a user can import, with its declaration file. One that is added to `exports` is never missed. */
export const entryPoints = Object.entries(exports)
  .flatMap(([path, { types, browser }]) => [
    { name: name + path.slice(1), types },
    { name: `${name + path.slice(1)} (browser)`, types: browser?.types },
  ])
  .filter(({ types }) => types)
  .sort((a, b) => (a.name < b.name ? -1 : 1));
