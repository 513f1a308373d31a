import { resolve } from 'node:path';
import type { Action, RelStep } from '../../index.js';
import { parseUrl } from '../../support/url.js';
import type { Connection } from '../connect.js';
import { expandHome } from '../input/files.js';
import { type Journal, lineage, type Move } from '../walk/journal.js';
import { FileValue } from '../write/fields.js';
import { bodyOf } from '../write/preview.js';
import { replaceSecrets } from '../write/secrets.js';
import { clientCode } from './client.js';
import { literal, quoted } from './literal.js';
import { Scope } from './scope.js';

const ENV_FUNCTION = `function env(name: string): string {
  const value = process.env[name];
  if (value === undefined) throw new Error('Set the environment variable ' + name + '.');
  return value;
}`;

/** Writes the statements of a walk. A move is written only when it has an effect, or when another needs its result. */
class Writer {
  readonly scope = new Scope();
  readonly #journal: Journal;
  readonly #origins: string[];
  readonly #redact: (text: string) => string;
  readonly #order: Map<Move, number>;
  readonly #statements = new Map<Move, string>();
  readonly #names = new Map<Move, string>();

  constructor(journal: Journal, origins: string[], redact: (text: string) => string) {
    this.#journal = journal;
    this.#origins = origins;
    this.#redact = redact;
    this.#order = new Map(journal.moves.map((move, i) => [move, i]));
  }

  /** In the order in which the moves were made. */
  get statements(): string[] {
    return this.#journal.moves.flatMap((move) => {
      const [code, name] = [this.#statements.get(move), this.#names.get(move)];
      if (code === undefined) return [];
      return move.kind === 'items' ? code : `${name ? `const ${name} = ` : ''}await ${code};`;
    });
  }

  /** Writes a move and those that led to it, the earliest first, so that a long walk needs no deep recursion. */
  write(move: Move): void {
    const pending: Move[] = [];
    for (const one of lineage(move)) {
      if (this.#statements.has(one)) break;
      pending.push(one);
    }
    for (const one of pending.reverse()) this.#statements.set(one, this.#codeOf(one));
  }

  /** The variable that holds a move's result. */
  nameOf(move: Move): string {
    this.write(move);
    const name = this.#names.get(move) ?? this.#newName(move);
    this.#names.set(move, name);
    return name;
  }

  #newName(move: Move): string {
    const named = [...lineage(move)].find(({ kind }) => kind !== 'refresh') as Move;
    if (named.kind === 'follow') return this.scope.name(named.steps.at(-1)?.rel ?? '');
    if (named.kind === 'submit') return this.scope.name(named.action.name, 'Result');
    return this.scope.name(named.kind === 'root' ? 'root' : named.kind === 'send' ? 'result' : 'resource');
  }

  #codeOf(move: Move): string {
    if (move.kind === 'go') return `api.go(${this.scope.fromEnvironment('url', move.url).text})`;
    if (move.kind === 'root') {
      if (!move.wasRefused) return 'api.root()';
      this.scope.imports.add('HttpError');
      return 'api.root().catch((error) => (error instanceof HttpError ? error.resource : Promise.reject(error)))';
    }
    const isFromRoot = move.kind === 'follow' && move.from.kind === 'root' && !move.from.wasRefused;
    if (isFromRoot && !this.#names.has(move.from)) this.#statements.delete(move.from);
    const from = isFromRoot ? 'api' : this.nameOf(move.from);
    switch (move.kind) {
      case 'follow':
        return from + move.steps.map((step) => `.follow(${this.#stepCode(step, move)})`).join('');
      case 'refresh':
        return `${from}.refresh()`;
      case 'items': {
        const item = this.scope.name('item');
        return `for await (const ${item} of ${from}.items(${this.#stepCode(move.step, move)})) console.log(stringifyJson(${item}.data));`;
      }
      case 'submit': {
        const options = move.action.method === 'GET' ? { ...move.options, wait: undefined } : move.options;
        const rest = `, ${this.#valueCode(move.values, move, move.action)}, ${literal(options)}`.replace(
          /(?:, \{\})+$/,
          '',
        );
        return `${from}.submit(${quoted(move.action.name)}${rest})`;
      }
      case 'send':
        return `${from}.send(${this.#valueCode({ ...move.sending, body: bodyOf(move.sending) }, move)})`;
    }
  }

  #stepCode({ rel, ...step }: RelStep, move: Move): string {
    return Object.keys(step).length > 0 ? `${quoted(rel)}, ${this.#valueCode(step, move)}` : quoted(rel);
  }

  #valueCode(value: unknown, move: Move, action?: Action): string {
    const hide = (name: string, secret: unknown): unknown =>
      secret instanceof FileValue
        ? secret
        : this.scope.fromEnvironment(name.replace(/^(?:body|params|query|where)\./, ''), secret);
    return literal(replaceSecrets(value, action, hide), (part) => {
      if (part instanceof FileValue) return this.#fileCode(part);
      if (typeof part !== 'string') return undefined;
      if (this.#redact(part) !== part) return this.scope.fromEnvironment('secret', part).text;
      return this.#origins.includes(parseUrl(part)?.origin ?? '') ? this.#urlCode(part, move) : undefined;
    });
  }

  /** A resource that the walk had already seen stands for its URL. */
  #urlCode(url: string, move: Move): string {
    const seen = this.#journal.byUrl.get(url);
    const isEarlier = seen && (this.#order.get(seen) as number) < (this.#order.get(move) as number);
    if (!isEarlier) return this.scope.fromEnvironment('url', url).text;
    return move.kind === 'submit' || move.kind === 'send' ? this.nameOf(seen) : `${this.nameOf(seen)}.self`;
  }

  #fileCode({ path, content }: FileValue): string {
    this.scope.readsFiles = true;
    const file = quoted(resolve(expandHome(path)));
    if (typeof content === 'string') return `await readFile(${file}, 'utf8')`;
    return `new File([await readFile(${file})], ${quoted(content.name)}, { type: ${quoted(content.type)} })`;
  }
}

/** A program that repeats a walk's writes and listings, and prints the data of the place that `last` led to. */
export function exportWalk(
  journal: Journal,
  last: Move,
  connection: Connection,
  redact: (text: string) => string,
): { code: string; variables: string[] } {
  const writer = new Writer(journal, connection.options.trustedOrigins, redact);
  const { scope } = writer;
  const client = `const api = ${clientCode(connection, scope, redact)};`;
  for (const move of journal.moves)
    if (move.kind === 'submit' || move.kind === 'send' || move.kind === 'items') writer.write(move);
  const ending = `console.log(stringifyJson(${writer.nameOf(last)}.data, 2));`;
  const { variables } = scope;
  const imports = [...scope.imports].sort((a, b) => a.localeCompare(b, 'en')).join(', ');
  const blocks = [
    `${scope.readsFiles ? "import { readFile } from 'node:fs/promises';\n" : ''}import { ${imports} } from 'relway';`,
    ...(variables.length > 0 ? [ENV_FUNCTION] : []),
    client,
    // Outside an ES module, such as in a folder with no package.json, there is no top-level await.
    ['async function main(): Promise<void> {', ...[...writer.statements, ending].map((line) => `  ${line}`), '}'].join(
      '\n',
    ),
    'main().catch((error: Error) => {\n  console.error(error.message);\n  process.exitCode = 1;\n});',
  ];
  return { code: `${blocks.join('\n\n')}\n`, variables };
}
