import { readFile } from 'node:fs/promises';
import { join } from 'node:path';

// The same folder from src/ui and from dist, where this code lies as deep.
const FOLDER = join(import.meta.dirname, '../../dist/ui/page');

const TYPES = {
  'index.html': 'text/html; charset=utf-8',
  'main.js': 'text/javascript; charset=utf-8',
  'main.css': 'text/css; charset=utf-8',
  'icon.svg': 'image/svg+xml',
};

export interface Asset {
  type: string;
  bytes: Buffer;
}

/** The files of the built page, by name. No other file is ever served. */
export async function readAssets(): Promise<Map<string, Asset>> {
  const assets = Object.entries(TYPES).map(async ([name, type]) => {
    return [name, { type, bytes: await readFile(join(FOLDER, name)) }] as const;
  });
  return new Map(await Promise.all(assets));
}
