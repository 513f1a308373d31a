import type { Format } from '../index.js';
import { Code } from './export/literal.js';
import type { Scope } from './export/scope.js';

/** Formats that are on, and where an exported program imports them from. */
export interface FormatImport {
  /** `relway/formats`, or the absolute path of the user's module. */
  module: string;
  /** The name of the export, which is one format or a list of them. */
  name: string;
  value: Format | readonly Format[];
}

export const BUILT_IN_FORMATS = 'relway/formats';

/** The value of the client's `formats` option. A format that is named twice counts once. */
export const formatsOf = (imports: readonly FormatImport[]): Format[] => [
  ...new Set(imports.flatMap(({ value }) => value)),
];

/** The same value as code. */
export function formatsCode(imports: readonly FormatImport[] | undefined, scope: Scope): Code | undefined {
  if (!imports?.length) return undefined;
  const members = imports.map(({ module, name, value }) => {
    const local = scope.name(name === 'default' ? 'own formats' : name);
    scope.addImport(module, local === name ? name : `${name} as ${local}`);
    return Array.isArray(value) ? `...${local}` : local;
  });
  const [first = ''] = members;
  return new Code(members.length === 1 && first.startsWith('...') ? first.slice(3) : `[${members.join(', ')}]`);
}
