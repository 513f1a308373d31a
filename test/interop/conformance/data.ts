import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'vitest';

const folder = join(import.meta.dirname, '../../../../shared/conformance');

export const readBytes = (path: string) => readFileSync(join(folder, path));
export const readJson = (path: string) => JSON.parse(readBytes(path).toString());

/** The public test data is not ours to ship, so a clone may be without it. */
export function describeWithData(name: string, suite: () => void) {
  if (existsSync(folder)) return describe(name, suite);
  const notice = `Skipped ${name}: there is no ../shared/conformance beside the project.`;
  process.stderr.write(`${notice}\n`);
  test.skip(notice, () => {});
}
