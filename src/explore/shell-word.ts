import { escapeLine } from './text.js';

/** One word for any POSIX shell, from text with no NUL. What a terminal must not see is written by `printf`. */
export function shellWord(text: string): string {
  if (/^[\w@%+:,./-]+$/.test(text)) return text;
  const spell = (character: string): string => {
    if (character === "'") return "'\\''";
    if (character === '\n' || escapeLine(character) === character) return character;
    const octals = [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`);
    return `'"$(printf '${octals.join('')}')"'`;
  };
  return `'${text.replace(/[^ -&(-~]/gu, spell)}'`;
}
