import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

const root = join(import.meta.dirname, '..');
const read = (page: string) => readFileSync(join(root, page), 'utf8');
const docs = readdirSync(join(root, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

test("the README's first example runs on the built package, and ends by itself", async () => {
  const [, code] = /```ts\r?\n(.*?)```/s.exec(read('README.md'))!;
  const args = ['--input-type=module', '--eval', code!];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: root, env: { NO_COLOR: '1' } });
  const [votes, ...questions] = stdout.trim().split('\n');
  expect(votes).toBe('1');
  expect(questions).toHaveLength(13);
  expect(questions).toContain('Tabs?');
});

test('the README lists every page', () => {
  expect(docs.filter((page) => !read('README.md').includes(`](${page})`))).toEqual([]);
});

function anchorsOf(page: string): string[] {
  const headings = [...read(page).matchAll(/^#+ (.+)$/gm)].map(([, title]) => title!.toLowerCase());
  return headings.map((title) => title.replace(/[^\w\- ]/g, '').replaceAll(' ', '-'));
}

test.each(['README.md', 'examples/README.md', ...docs])('every link in %s leads somewhere', (page) => {
  const prose = read(page).replace(/```.*?```|`[^`\n]*`/gs, '');
  const targets = [...prose.matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, target]) => target!);
  const broken = targets.filter((target) => {
    const [path, anchor] = target.split('#');
    const file = path ? join(dirname(page), path) : page;
    return !existsSync(join(root, file)) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
  });
  expect(broken).toEqual([]);
});
