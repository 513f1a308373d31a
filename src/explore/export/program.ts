import { resolve } from 'node:path';
import { type Action, ExactNumber, type RelStep } from '../../index.js';
import { parseUrl } from '../../support/url.js';
import { type Journal, lineage, type Move } from '../journal.js';
import type { Walk } from '../walk.js';
import { replaceSecrets } from '../write/secrets.js';
import { FileValue, PickedChoice } from '../write/values.js';
import { encodedBody, isReadOnly, nameOfWrite, type Write } from '../write/write.js';
import { clientCode } from './client.js';
import { literal, quoted } from './literal.js';
import { Scope } from './scope.js';

const CHOICE_FUNCTION = `async function choice(action: Action, field: string, title: string): Promise<unknown> {
  const [found, ...others] = (await action.choices(field)).filter((one) => one.title === title);
  if (!found || others.length > 0) throw new Error(field + ' has no single choice called ' + title + '.');
  return found.value;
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
    const named = [...lineage(move)].find(({ kind }) => kind !== 'refresh' && kind !== 'discover') as Move;
    if (named.kind === 'follow') return this.scope.name(named.steps.at(-1)?.rel ?? '');
    if (named.kind !== 'write') return this.scope.name(named.kind === 'root' ? 'root' : 'resource');
    return named.write.kind === 'send'
      ? this.scope.name('result')
      : this.scope.name(nameOfWrite(named.write), 'Result');
  }

  #codeOf(move: Move): string {
    const headers = move.kind === 'write' ? undefined : this.#journal.headers.get(move);
    const call = headers ? this.#valueCode({ headers }, move) : '';
    const get = call && `.get(${call})`;
    if (move.kind === 'go') return `api.go(${this.scope.fromEnvironment('url', move.url).text})${get}`;
    if (move.kind === 'root') {
      if (!move.wasRefused) return `api.root()${get}`;
      this.scope.addImport('relway', 'HttpError');
      return 'api.root().catch((error) => (error instanceof HttpError ? error.resource : Promise.reject(error)))';
    }
    const isFromRoot = move.kind === 'follow' && move.from.kind === 'root' && !move.from.wasRefused;
    if (isFromRoot && !this.#names.has(move.from)) this.#statements.delete(move.from);
    const from = isFromRoot ? 'api' : this.nameOf(move.from);
    switch (move.kind) {
      case 'follow':
        return from + move.steps.map((step) => `.follow(${this.#stepCode(step, move)})`).join('') + get;
      case 'refresh':
      case 'discover':
        return `${from}.${move.kind}(${call})`;
      case 'items': {
        const item = this.scope.name('item');
        const step = this.#stepCode({ ...move.step, ...(headers && { headers }) }, move);
        return `for await (const ${item} of ${from}.items(${step})) console.log(stringifyJson(${item}.data));`;
      }
      case 'write':
        return this.#writeCode(from, move.write, move);
    }
  }

  /** The same calls as in `sendWrite`. */
  #writeCode(from: string, write: Write, move: Move): string {
    const options = isReadOnly(write) ? { ...write.options, wait: undefined } : write.options;
    if (write.kind === 'send') {
      const request = this.#valueCode({ ...options, body: encodedBody(write) }, move);
      if (typeof write.to === 'string')
        return `api.go(${this.scope.fromEnvironment('url', write.to).text}).send(${request})`;
      return `${from}${write.to ? `.follow(${this.#stepCode(write.to, move)})` : ''}.send(${request})`;
    }
    const action = write.kind === 'submit' ? write.action : undefined;
    const rest = `${this.#valueCode(write.values, move, action)}, ${this.#valueCode(options, move)}`.replace(
      /, \{\}$/,
      '',
    );
    if (!action) return `${from}.update(${rest})`;
    return `${from}.submit(${quoted(action.name)}${rest === '{}' ? '' : `, ${rest}`})`;
  }

  #stepCode({ rel, ...step }: RelStep, move: Move): string {
    return Object.keys(step).length > 0 ? `${quoted(rel)}, ${this.#valueCode(step, move)}` : quoted(rel);
  }

  #valueCode(value: unknown, move: Move, action?: Action): string {
    const hide = (name: string, secret: unknown): unknown =>
      secret instanceof FileValue
        ? secret
        : this.scope.fromEnvironment(name.replace(/^(?:body|headers|params|query|where)\./, ''), secret);
    return literal(replaceSecrets(value, action, hide), (part) => {
      if (part instanceof FileValue) return this.#fileCode(part);
      if (part instanceof PickedChoice) return this.#choiceCode(part, move);
      if (part instanceof ExactNumber) {
        this.scope.addImport('relway', 'ExactNumber');
        return `new ExactNumber(${quoted(part.digits)})`;
      }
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
    return move.kind === 'write' ? this.nameOf(seen) : `${this.nameOf(seen)}.self`;
  }

  #choiceCode({ field, title, value }: PickedChoice, move: Move): string {
    if (move.kind !== 'write' || move.write.kind !== 'submit') return this.#valueCode(value, move);
    this.scope.addImport('relway', 'type Action');
    this.scope.addHelper(CHOICE_FUNCTION);
    const action = `${this.nameOf(move.from)}.action(${quoted(move.write.action.name)})`;
    return `await choice(${action}, ${quoted(field)}, ${quoted(title)})`;
  }

  #fileCode({ path, content, encoding = 'utf-8' }: FileValue): string {
    const file = quoted(resolve(path));
    this.scope.addImport('node:fs', typeof content === 'string' ? 'readFileSync' : 'openAsBlob');
    if (typeof content === 'string') return `new TextDecoder(${quoted(encoding)}).decode(readFileSync(${file}))`;
    return `new File([await openAsBlob(${file})], ${quoted(content.name)}, { type: ${quoted(content.type)} })`;
  }
}

/** A program that repeats a walk's writes and listings, and prints the data of the place that `last` led to. */
export function exportWalk({ journal, connection, redact }: Walk, last: Move): { code: string; variables: string[] } {
  const writer = new Writer(journal, connection.options.trustedOrigins, redact);
  const { scope } = writer;
  const client = `const api = ${clientCode(connection, scope, redact)};`;
  for (const move of journal.moves) if (move.kind === 'write' || move.kind === 'items') writer.write(move);
  const ending = `console.log(stringifyJson(${writer.nameOf(last)}.data, 2));`;
  const body = [...writer.statements, ending].map((line) => `  ${line}`);
  const blocks = [
    ...scope.preamble(),
    `${client}\napi.on('warning', ({ message }) => console.error('warning: ' + message));`,
    // Outside an ES module, such as in a folder with no package.json, there is no top-level await.
    ['async function main(): Promise<void> {', ...body, '}'].join('\n'),
    'main().catch((error: Error) => {\n  console.error(error.message);\n  process.exitCode = 1;\n});',
  ];
  return { code: `${blocks.join('\n\n')}\n`, variables: scope.variables };
}
