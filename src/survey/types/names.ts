import { escapeUnits } from '../escape.js';
import { isPattern } from '../map/names.js';

// The generated module uses these itself.
const RESERVED = [
  'Api',
  'AnyKind',
  'Array',
  'ReadonlyArray',
  'Blob',
  'Date',
  'Record',
  'URL',
  'Object',
  'Promise',
  'Error',
  'ArrayBuffer',
  'ArrayBufferView',
  'AsyncIterable',
  'Uint8Array',
  'Pick',
  'TextValue',
  'NumberValue',
  'FileValue',
];
const ANY_TEXT = `\${string}`;
const SUFFIXES = ['', 'Data'];

/** A type name for each kind. It and the names made from it are valid identifiers that nothing else has. */
export function typeNames(kinds: readonly string[], root: string): Map<string, string> {
  const taken = new Set([...RESERVED, 'ApiData']);
  return new Map(
    kinds.map((kind) => {
      if (kind === root) return [kind, 'Api'];
      const words =
        kind
          .normalize('NFKD')
          .replace(/\p{M}/gu, '')
          .match(/[a-z\d]+/gi) ?? [];
      const base = words
        .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
        .join('')
        .replace(/^(?![A-Z])/, 'Kind');
      let name = RESERVED.includes(base) ? `${base}Kind` : base;
      for (let number = 2; SUFFIXES.some((suffix) => taken.has(name + suffix)); number++) name = base + number;
      for (const suffix of SUFFIXES) taken.add(name + suffix);
      return [kind, name];
    }),
  );
}

export const schemaName = (typeName: string): string => `${typeName.charAt(0).toLowerCase()}${typeName.slice(1)}Schema`;

/** A server's name as a property key. Anything but printable ASCII and letters is escaped, so it cannot become code. */
export function key(name: string): string {
  if (/^[a-z_$][\w$]*$/i.test(name)) return name;
  return `'${name.replace(/['\\]/g, '\\$&').replace(/[^ -~\p{L}]/gu, escapeUnits)}'`;
}

/** A control's name as a key. A pattern such as `remove-*` becomes an index signature, which needs no `?`. */
export function controlKey(name: string, mark: '' | '?' = ''): string {
  if (!isPattern(name)) return key(name) + mark;
  const parts = name.split('*').map((part) => part.replace(/[^\w[\]:. -]/gu, escapeUnits));
  return `[name: \`${parts.join(ANY_TEXT)}\`]`;
}

/** Members between braces, one to a line. */
export function block(members: string[], end: ';' | ','): string {
  if (members.length === 0) return '{}';
  return `{\n${members.map((member) => `${member.replace(/^/gm, '  ')}${end}\n`).join('')}}`;
}
