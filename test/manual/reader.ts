// Follows a page of the manual as a reader would: saves its files, types its commands and compares what they print.
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { type Env, MAIN, newUser, PROJECT } from '../cli/support.js';

/** A fenced block of a page. */
export interface Block {
  language: string;
  text: string;
  /** The title of the section that it is in. */
  section: string;
}

const HEADING_OR_FENCE = /^#+ (.+)$|^```(\w*)\n([\s\S]*?)^```$/gm;

/** The page's blocks in order. `addresses` maps each address in the page to that of the test's own server. */
export function blocksOf(page: string, addresses: Record<string, string> = {}): Block[] {
  let source = readFileSync(join(PROJECT, page), 'utf8').replaceAll('\r\n', '\n');
  for (const [written, real] of Object.entries(addresses)) source = source.replaceAll(written, real);
  const blocks: Block[] = [];
  let section = '';
  for (const [, heading, language = '', text = ''] of source.matchAll(HEADING_OR_FENCE)) {
    if (heading) section = heading;
    else blocks.push({ language, text, section });
  }
  return blocks;
}

/** Matches the output that a page shows, in which `…` stands for any text. Spaces at the end of a line do not count. */
export function patternOf(shown: string): string {
  const literal = (text: string) => text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&').replaceAll('\n', ' *\\n');
  return shown
    .trim()
    .split(/\n?…\n?/)
    .map(literal)
    .join('[^]*?');
}

const PROGRAMS: Record<string, string[]> = {
  relway: [MAIN],
  tsx: ['--import', 'tsx'],
  tsc: [join(PROJECT, 'node_modules/typescript/bin/tsc')],
};

const wordsOf = (line: string) => [...line.matchAll(/'([^']*)'|(\S+)/g)].map(([, quoted, bare]) => quoted ?? bare!);

/** A reader with an empty project, in which relway and the given packages are installed. */
export function newReader({ env = {}, packages = [] }: { env?: Env; packages?: string[] } = {}) {
  const user = newUser();
  const files = new Map<string, string>();

  function install(name: string, folder: string): void {
    const link = user.path(`node_modules/${name}`);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(folder, link, 'junction');
  }
  user.write('package.json', '{ "type": "module" }');
  install('relway', PROJECT);
  for (const name of ['tsx', 'zod', '@types/node']) install(name, join(PROJECT, 'node_modules', name));
  for (const name of packages) install(name, join(PROJECT, 'test/interop/node_modules', name));

  /** Starts a line such as `NAME=value npx tsx main.ts`, without a shell or npx. */
  function start(line: string) {
    const words = wordsOf(line.replace(/\s+#.*/, ''));
    const variables = words.splice(0, words.indexOf('npx') + 1).slice(0, -1);
    const [name = '', ...args] = words;
    if (!PROGRAMS[name]) throw new Error(`The reader cannot run: ${line}`);
    // This is the reporter that Node uses at a terminal.
    const reporter = args.includes('--test') ? ['--test-reporter=spec'] : [];
    const own = Object.fromEntries(variables.map((pair) => pair.split('=')));
    const { child, ended } = user.start(process.execPath, [...PROGRAMS[name], ...reporter, ...args], {
      ...env,
      ...own,
    });
    let printed = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        printed += text;
      });
    }
    return { child, ended, printed: () => printed };
  }

  /** A block of code begins with a comment that names its file. With ", continued", it is added to that file. */
  function save({ text }: Block): void {
    const [comment, name, isContinued] = /^(?:\/\/|<!--) ([\w./-]+\.\w+)(, continued)?(?: -->)?\n/.exec(text) ?? [];
    if (!comment || !name) throw new Error(`This block names no file, so nothing would run it:\n${text}`);
    files.set(name, (isContinued ? files.get(name) : '') + text.slice(comment.length));
    user.write(name, files.get(name)!);
  }

  /** Runs each `$` line of a transcript. A command has to succeed, unless `echo $?` shows its exit code. */
  async function type({ text }: Block, meanwhile?: (running: ReturnType<typeof start>) => Promise<void>) {
    const entries = text.replaceAll('\\\n', '').split(/^\$ (?!echo \$\?)/m);
    for (const entry of entries.slice(1)) {
      const [, line, shown, code = '0'] = /^(.*)\n([\s\S]*?)(?:\$ echo \$\?\n(\d+)\n)?$/.exec(entry)!;
      const running = start(line!);
      await meanwhile?.(running);
      const outcome = await running.ended;
      const printed = running.printed().trim();
      // On a mismatch, comparing the texts shows the difference better than the pattern would.
      if (!new RegExp(`^${patternOf(shown!)}$`).test(printed)) expect(printed, line).toBe(shown!.trim());
      expect(outcome.code, `${line}\n${printed}`).toBe(Number(code));
    }
  }

  /** Does what a block says. An `sh` block installs or starts something, which the test does in its own way. */
  async function follow(block: Block): Promise<void> {
    if (block.language === 'console') await type(block);
    else if (block.language !== 'sh') save(block);
  }

  return { user, files, start, save, type, follow };
}
