import { join } from 'node:path';
import { type Server, startServer } from './process.js';

/** Spring Data REST on H2, with 12 books by 3 authors, 5 to a page. Each start has fresh data. */
export function startSpring(): Promise<Server> {
  const jar = join(import.meta.dirname, 'spring/target/library.jar');
  return startServer('java', ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Xmx384m', '-jar', jar]);
}
