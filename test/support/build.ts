import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

/** The tests that start a process run dist/, so a bare `vitest` first builds it if it is out of date. */
export function setup(): void {
  execFileSync(process.execPath, [join(import.meta.dirname, '../../scripts/ready.mjs')], { stdio: 'inherit' });
}
