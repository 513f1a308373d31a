import { join } from 'node:path';
import { type Server, startServer } from './process.js';

/** A Zetta server named "hub", with one LED named "porch" that starts off. */
export function startZetta(): Promise<Server> {
  return startServer(process.execPath, [join(import.meta.dirname, 'zetta-hub.cjs')]);
}
