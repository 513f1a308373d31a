import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { beforeAll, expect, test } from 'vitest';

const root = join(import.meta.dirname, '../..');

// `relway` resolves to the built declarations, as it does for a user.
const OPTIONS: ts.CompilerOptions = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  allowImportingTsExtensions: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
  lib: ['lib.es2023.d.ts', 'lib.dom.d.ts', 'lib.dom.iterable.d.ts', 'lib.dom.asynciterable.d.ts'],
  types: ['node'],
  typeRoots: [join(root, 'node_modules/@types')],
};

const PREDECLARED = `
  declare const api: import('relway').Client;
  declare const resource: import('relway').Resource;
  declare const token: string;`;

const FENCE = /^[ \t]*(`{3,})(.*)\r?\n([\s\S]*?)^[ \t]*\1\s*?$/gm;

/** Leaves out the generated docs/api, and the tutorial and guides, whose own tests compile and run their blocks. */
function filesIn(folder: string, pattern: RegExp, recursive = true): string[] {
  const names = readdirSync(join(root, folder), { recursive, encoding: 'utf8' });
  return names
    .filter((name) => pattern.test(name) && !/node_modules|^(api|guides|tutorial)\b/.test(name))
    .map((name) => join(folder, name));
}

/** Each sample is a module of its own, padded so that an error has the page's line number. */
function samplesOf(page: string, text: string): [string, string][] {
  return [...text.matchAll(FENCE)]
    .filter(([, , language]) => /^\s*(ts|typescript)\b/.test(language!))
    .map(({ 3: code, index }) => {
      const line = text.slice(0, index).split('\n').length;
      return [`${page}.${line}.ts`, '\n'.repeat(line) + code];
    });
}

/** The blocks in a source file's doc comments. Without their stars, the comments read like a page. */
const examplesOf = (file: string, text: string) => samplesOf(file, text.replace(/^ *\*(?: |$)/gm, ''));

function compile(sources: [string, string][]): ts.Program {
  const files = new Map(sources.map(([name, text]) => [join(root, name).replaceAll('\\', '/'), text]));
  const host = ts.createCompilerHost(OPTIONS);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  host.readFile = (path) => files.get(path) ?? ts.sys.readFile(path);
  return ts.createProgram([...files.keys()], OPTIONS, host);
}

const read = (name: string) => readFileSync(join(root, name), 'utf8');
const pages = [...filesIn('.', /^README\.md$/, false), ...filesIn('docs', /\.md$/), ...filesIn('examples', /\.md$/)];
const examples = filesIn('src', /\.ts$/).flatMap((file) => examplesOf(file, read(file)));
const sources = [
  ...examples,
  ...pages.flatMap((page) => samplesOf(page, read(page))),
  ...filesIn('examples', /\.ts$/).map((name): [string, string] => [name, read(name)]),
];
const wrong = samplesOf('wrong.md', '- In a list:\r\n\r\n  ```ts\r\n  api.folow(token);\r\n  ```\r\n');

let program: ts.Program;
beforeAll(() => {
  program = compile([['predeclared.d.ts', PREDECLARED], ...sources, ...wrong]);
}, 120_000);

function errorsIn(name: string): string[] {
  const file = program.getSourceFile(join(root, name))!;
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map((error) => {
    const { line } = file.getLineAndCharacterOfPosition(error.start ?? 0);
    const page = relative(root, file.fileName).replace(/\.\d+\.ts$/, '');
    return `${page}:${line + 1} ${ts.flattenDiagnosticMessageText(error.messageText, ' ')}`;
  });
}

test.each(sources.map(([name]) => name))('%s compiles', (name) => {
  expect(errorsIn(name)).toEqual([]);
});

test('a wrong sample is reported with its page and line', () => {
  expect(errorsIn(wrong[0]![0])).toEqual([expect.stringMatching(/^wrong\.md:4 Property 'folow' does not exist/)]);
});

test("the examples in the sources' doc comments are all found", () => {
  const tags = filesIn('src', /\.ts$/).flatMap((file) => read(file).match(/@example/g) ?? []);
  expect(tags).not.toEqual([]);
  expect(examples.length).toBeGreaterThanOrEqual(tags.length);
});
