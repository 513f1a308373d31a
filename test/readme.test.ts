import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

const root = join(import.meta.dirname, '..');
const read = (page: string) => readFileSync(join(root, page), 'utf8');

const INDEX = 'docs/README.md';
// docs/api is generated.
const docs = readdirSync(join(root, 'docs'), { recursive: true, encoding: 'utf8' })
  .map((name) => `docs/${name.replaceAll('\\', '/')}`)
  .filter((page) => page.endsWith('.md') && !page.startsWith('docs/api/'));

const FENCED = /^```.*?^```/gms;

/** The page's links and images within the project, each as a path from the root and perhaps an anchor. */
function linksOf(page: string, text = read(page)): { file: string; anchor?: string }[] {
  const prose = text.replace(FENCED, '').replace(/`[^`\n]*`/g, '');
  return [...prose.matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, target]) => {
    const [path, anchor] = target!.split('#');
    return { file: path ? posix.join(posix.dirname(page), path) : page, anchor };
  });
}

/** As GitHub makes them from the headings. */
function anchorsOf(page: string): string[] {
  const headings = read(page)
    .replace(FENCED, '')
    .matchAll(/^#+ (.+)$/gm);
  return [...headings].map(([, title]) =>
    title!
      .toLowerCase()
      .replace(/[^\w\- ]/g, '')
      .replaceAll(' ', '-'),
  );
}

function brokenLinksOf(page: string, text?: string) {
  return linksOf(page, text).filter(
    ({ file, anchor }) => !existsSync(join(root, file)) || (anchor !== undefined && !anchorsOf(file).includes(anchor)),
  );
}

function missingFrom(page: string, wanted: string[]): string[] {
  const linked = linksOf(page).map(({ file }) => file);
  return wanted.filter((one) => one !== page && !linked.includes(one));
}

test("the README's first example runs on the built package, and ends by itself", async () => {
  const [, code] = /```ts\r?\n(.*?)```/s.exec(read('README.md'))!;
  const args = ['--input-type=module', '--eval', code!];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: root, env: { NO_COLOR: '1' } });
  const [votes, ...questions] = stdout.trim().split('\n');
  expect(votes).toBe('1');
  expect(questions).toHaveLength(13);
  expect(questions).toContain('Tabs?');
});

test('the README links every page at the top of docs', () => {
  const atTop = docs.filter((page) => posix.dirname(page) === 'docs');
  expect(missingFrom('README.md', atTop)).toEqual([]);
});

test('the index lists every page', () => {
  expect(missingFrom(INDEX, docs)).toEqual([]);
});

test('the index of the examples lists every example', () => {
  const folders = readdirSync(join(root, 'examples'), { withFileTypes: true }).filter((one) => one.isDirectory());
  const examples = folders.map(({ name }) => `examples/${name}`);
  expect(missingFrom('examples/README.md', examples)).toEqual([]);
});

test.each(['README.md', 'CHANGELOG.md', 'examples/README.md', ...docs])('every link in %s leads somewhere', (page) => {
  expect(brokenLinksOf(page)).toEqual([]);
});

test('a link to a missing page, picture or heading is found', () => {
  const text = '[a](nowhere.md) ![b](nothing.png) [c](#nowhere) [d](../README.md#nowhere) [e](../README.md#limits)';
  expect(brokenLinksOf(INDEX, text).map(({ file }) => file)).toEqual([
    'docs/nowhere.md',
    'docs/nothing.png',
    INDEX,
    'README.md',
  ]);
});
