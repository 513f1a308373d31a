import { join } from 'node:path';

/** The packages that supply Bun, Deno and the other versions of Node are built for this platform alone. */
export const hasRuntimes = process.platform === 'linux' && process.arch === 'x64';

export const installed = (path) => join(import.meta.dirname, 'node_modules', path);

export const nodeBinary = (major) => installed(`node-${major}/bin/node`);
export const bunBinary = installed('@oven/bun-linux-x64/bin/bun');
export const denoBinary = installed('@deno/linux-x64-glibc/deno');
