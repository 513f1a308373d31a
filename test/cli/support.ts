import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable, Writable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { type DemoOptions, startDemo } from 'relway/demo';
import { expect, onTestFinished, vi } from 'vitest';
import { run } from '../../src/cli/program.js';

export const PROJECT = join(import.meta.dirname, '../..');
export const MAIN = join(PROJECT, 'dist/cli/main.cjs');

export type Env = Record<string, string | undefined>;

export interface Outcome {
  code: number;
  out: string;
  err: string;
}

/** A user with a home folder of their own, and none of this machine's variables. */
export function newUser() {
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'relway-cli-')));
  onTestFinished(() => rmSync(home, { recursive: true, force: true, maxRetries: 3 }));
  const path = (name: string) => join(home, name);
  const foreign = Object.keys(process.env).filter((name) =>
    /^RELWAY_|^NODE_EXTRA_CA_CERTS$|_proxy$|_COLOR$/i.test(name),
  );
  const own: Env = {
    ...Object.fromEntries(foreign.map((name) => [name, undefined])),
    HOME: home,
    USERPROFILE: home,
    XDG_CONFIG_HOME: path('.config'),
    XDG_STATE_HOME: path('state'),
  };

  const envWith = (env: Env = {}) =>
    Object.fromEntries(
      Object.entries({ ...process.env, ...own, ...env }).filter(([, value]) => value !== undefined),
    ) as Record<string, string>;

  /** Starts a program in the home folder. */
  function start(command: string, args: string[], env?: Env) {
    const child = spawn(command, args, { cwd: home, env: envWith(env) });
    onTestFinished(() => void child.kill('SIGKILL'));
    child.stdin.on('error', () => {});
    const seen = { out: '', err: '' };
    child.stdout.setEncoding('utf8').on('data', (text) => {
      seen.out += text;
    });
    child.stderr.setEncoding('utf8').on('data', (text) => {
      seen.err += text;
    });
    const ended = once(child, 'close').then(([code]): Outcome => ({ code, ...seen }));
    return { child, ended };
  }

  const relway = (args: string[], input: string | Uint8Array = '', env: Env = {}, onRead?: (backlog: number) => void) =>
    inProcess(args, Buffer.from(input), { ...own, ...env }, onRead);

  return {
    home,
    path,
    envWith,
    start,
    relway,
    /** Pipes lines to the shell, which shows a screen only for `ls`. */
    script: (url: string, lines: string[], ...flags: string[]) => relway([url, '-q', ...flags], lines.join('\n')),
    write(name: string, content: string | Uint8Array): string {
      writeFileSync(path(name), content);
      return path(name);
    },
    read: (name: string) => readFileSync(path(name), 'utf8'),
    /** Everything in the state folder. */
    stored: () =>
      readdirSync(path('state/relway'), { recursive: true, encoding: 'utf8' }).map((name) => {
        const file = path(`state/relway/${name}`);
        const stats = statSync(file);
        return { file, mode: stats.mode & 0o777, text: stats.isFile() ? readFileSync(file, 'utf8') : undefined };
      }),
  };
}

export type User = ReturnType<typeof newUser>;

/** Runs a command line in this process, which costs a fraction of starting one. `onRead` sees stdout's backlog. */
async function inProcess(args: string[], input: Buffer, env: Env, onRead?: (backlog: number) => void) {
  const seen = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) {
    const reader: Writable = new Writable({
      highWaterMark: 1,
      write(chunk, _, done) {
        seen[name] += chunk;
        if (!onRead) return done();
        setImmediate(() => {
          onRead(reader.writableLength - chunk.length);
          done();
        });
      },
    });
    vi.spyOn(process, name, 'get').mockReturnValue(reader as any);
  }
  // Two chunks, so that the first ends in the middle of a line or of a character.
  const chunks = [input.subarray(0, 1), input.subarray(1)];
  vi.spyOn(process, 'stdin', 'get').mockReturnValue(Readable.from(chunks, { objectMode: false }) as any);
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  try {
    await run(args);
    return { code: Number(process.exitCode ?? 0), out: seen.stdout, err: seen.stderr };
  } finally {
    process.exitCode = undefined;
    vi.restoreAllMocks();
    vi.unstubAllEnvs();
  }
}

const TSX = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;

/** Runs walk.ts in a folder where relway is installed. */
export function runExported(user: User, env?: Env) {
  mkdirSync(user.path('node_modules'));
  symlinkSync(PROJECT, user.path('node_modules/relway'), 'junction');
  return user.start(process.execPath, ['--import', TSX, 'walk.ts'], env).ended;
}

export async function demoServer(options?: DemoOptions) {
  const demo = await startDemo(options);
  onTestFinished(demo.close);
  return demo;
}

/** A failure is one line on stderr, with no stack and no result. */
export function expectFailure(outcome: Outcome, code: 1 | 2, words: string | RegExp): void {
  expect(outcome).toEqual({ code, out: '', err: expect.stringMatching(/^error: .*\n$/) });
  expect(outcome.err).toMatch(words);
}

export function expectOwnerOnly(user: User): void {
  const stored = user.stored();
  expect(stored.length).toBeGreaterThan(0);
  for (const { mode, text } of stored) expect(mode).toBe(text === undefined ? 0o700 : 0o600);
}

export const jsonLines = (text: string): any[] =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

/** The ways in which editors and Windows save a text. */
export const SAVED_AS: [string, (text: string) => Buffer][] = [
  ['a byte-order mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['UTF-16LE and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['UTF-16 with no mark', (text) => Buffer.from(text, 'utf16le')],
];
