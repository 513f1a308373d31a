import { ExactNumber } from '../../index.js';
import { localPart } from '../../support/nearest.js';
import { variableFor } from '../write/secrets.js';
import { Code, quoted } from './literal.js';

const RESERVED =
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield
  api basic bearer choice console createClient encodeURIComponent env error main openAsBlob process readFileSync
  stringifyJson cookieJar`.split(/\s+/);

const ENV_FUNCTION = `function env(name: string): string {
  const value = process.env[name];
  if (value === undefined) throw new Error('Set the environment variable ' + name + '.');
  return value;
}`;

/** The names, imports and environment variables of one program. */
export class Scope {
  /** The names that are imported, by module. */
  readonly #imports = new Map([['relway', new Set(['createClient', 'stringifyJson'])]]);
  readonly #helpers = new Set<string>();
  readonly #names = new Set(RESERVED);
  /** Each variable, and the value that it stands for. */
  readonly #variables = new Map<string, unknown>();

  get variables(): string[] {
    return [...this.#variables.keys()];
  }

  /** Imports a name, which no variable of the program may take after that. */
  addImport(module: string, name: string): void {
    this.#imports.set(module, (this.#imports.get(module) ?? new Set<string>()).add(name));
    this.#names.add(name);
  }

  /** Puts a block of code before the client, once however often it is added. */
  addHelper(code: string): void {
    this.#helpers.add(code);
  }

  /** The blocks of code that stand before the client: the imports, and then the helpers. */
  preamble(): string[] {
    const sorted = (names: Iterable<string>): string[] => [...names].sort((a, b) => a.localeCompare(b, 'en'));
    const lines = sorted(this.#imports.keys()).map(
      (module) => `import { ${sorted(this.#imports.get(module) ?? []).join(', ')} } from ${quoted(module)};`,
    );
    return [lines.join('\n'), ...this.#helpers];
  }

  /** An unused identifier that recalls a rel or an action. */
  name(hint: string, suffix = ''): string {
    const [first = 'resource', ...rest] =
      localPart(hint)
        .slice(0, 40)
        .match(/[a-z][a-z\d]*/gi) ?? [];
    const capitalised = rest.map((word) => word.charAt(0).toUpperCase() + word.slice(1));
    const start = /[a-z]/.test(first) ? first.charAt(0).toLowerCase() + first.slice(1) : first.toLowerCase();
    const name = numbered(start + capitalised.join('') + suffix, '', (one) => !this.#names.has(one));
    this.#names.add(name);
    return name;
  }

  /** Code that reads a value from the environment. Two different values never share a variable. */
  fromEnvironment(hint: string, value: unknown): Code {
    const variable = numbered(
      variableFor(hint),
      '_',
      (one) => !this.#variables.has(one) || this.#variables.get(one) === value,
    );
    this.#variables.set(variable, value);
    this.addHelper(ENV_FUNCTION);
    const read = `env(${quoted(variable)})`;
    if (typeof value === 'bigint' || value instanceof ExactNumber) {
      this.addImport('relway', 'ExactNumber');
      return new Code(`new ExactNumber(${read})`);
    }
    return new Code(typeof value === 'number' ? `Number(${read})` : read);
  }
}

function numbered(stem: string, separator: string, isFree: (name: string) => boolean): string {
  let name = stem;
  for (let number = 2; !isFree(name); number++) name = `${stem}${separator}${number}`;
  return name;
}
