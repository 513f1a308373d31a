import { join } from 'node:path';

/** The packages that supply the other versions of Node are built for this platform alone. */
export const hasRuntimes = process.platform === 'linux' && process.arch === 'x64';

export const nodeBinary = (major) => join(import.meta.dirname, `node_modules/node-${major}/bin/node`);
