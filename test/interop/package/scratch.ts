import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';

export const root = join(import.meta.dirname, '../../..');

// A git hook exports GIT_DIR, which would point the scratch repository's commands at the real one.
const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GIT_')));
// Bun and Deno would otherwise contact their makers.
const env = { ...inherited, DO_NOT_TRACK: '1', DENO_NO_UPDATE_CHECK: '1' };

/** Gives stdout. A failure's message has it too, because that is where tsc reports. */
export async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  try {
    return (await promisify(execFile)(command, args, { cwd, env })).stdout;
  } catch (error: any) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** Folders outside the checkout, so that nothing resolves to the checkout's packages by accident. */
export function createScratch() {
  const base = mkdtempSync(join(tmpdir(), 'relway package '));
  return {
    folder(name: string): string {
      mkdirSync(join(base, name));
      return join(base, name);
    },
    remove: () => rmSync(base, { recursive: true, force: true }),
  };
}

/** Commits the working tree, less what git ignores, to a new repository: what a clone would hold. */
export async function commitCopy(folder: string): Promise<void> {
  const isHeavy = (path: string) => ['.git', 'node_modules', 'target'].includes(basename(path));
  cpSync(root, folder, { recursive: true, filter: (path) => path === root || !isHeavy(path) });
  const settings = ['user.name=test', 'user.email=test@relway.example', 'commit.gpgSign=false'];
  await run(folder, 'git', 'init', '--quiet');
  await run(folder, 'git', 'add', '--all');
  await run(folder, 'git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '--quiet', '--message=Copy');
}

export function writeJson(file: string, value: unknown): void {
  writeFileSync(file, JSON.stringify(value));
}
