import { localPart } from '../../support/nearest.js';
import { variableFor } from '../write/secrets.js';
import { Code, quoted } from './literal.js';

const RESERVED =
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield
  api basic bearer console createClient encodeURIComponent env error main process readFile stringifyJson`.split(/\s+/);

/** The names, imports and environment variables of one program. */
export class Scope {
  readonly imports = new Set(['createClient', 'stringifyJson']);
  readsFiles = false;
  readonly #names = new Set(RESERVED);
  /** Each variable, and the value that it stands for. */
  readonly #variables = new Map<string, unknown>();

  get variables(): string[] {
    return [...this.#variables.keys()];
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
    const read = `env(${quoted(variable)})`;
    return new Code(typeof value === 'number' ? `Number(${read})` : read);
  }
}

function numbered(stem: string, separator: string, isFree: (name: string) => boolean): string {
  let name = stem;
  for (let number = 2; !isFree(name); number++) name = `${stem}${separator}${number}`;
  return name;
}
