// People edit JSON by hand, and need the line of a mistake. `JSON.parse` names it only in some versions and cases.
import { endOfString } from '../../support/json.js';
import { messageOf } from '../../support/printable.js';

/** Whether some further text would make this valid JSON. */
function isStartOfJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch (error) {
    const message = messageOf(error);
    return message.startsWith('Unexpected end') || Number(/ at position (\d+)[^"]*$/.exec(message)?.[1]) >= text.length;
  }
}

/** The offset of the first character that no JSON could have there, found by bisection. */
function offsetOfFault(text: string): number {
  let [valid, invalid] = [0, text.length + 1];
  while (invalid - valid > 1) {
    const middle = Math.floor((valid + invalid) / 2);
    if (isStartOfJson(text.slice(0, middle))) valid = middle;
    else invalid = middle;
  }
  return valid;
}

function positionOf(text: string, offset: number): string {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  const column = `column ${(lines.at(-1) as string).length + 1}`;
  return /[\r\n]/.test(text.trimEnd()) ? `line ${lines.length}, ${column}` : column;
}

/** Why and where `JSON.parse` refused a text. It quotes at most one character, as the text may hold a secret. */
export function describeJsonFault(text: string, error: unknown): string {
  if (text.trim() === '') return 'it is empty';
  const offset = offsetOfFault(text);
  if (offset === text.length) return 'it ends before every quote and bracket is closed';
  const [character, where] = [text[offset] as string, positionOf(text, offset)];
  if ('/#'.includes(character)) return `comments are not allowed (${where})`;
  if (']}'.includes(character) && text.slice(0, offset).trimEnd().endsWith(','))
    return `no comma may stand before ${character} (${where})`;
  if ("'‘’“”".includes(character)) return `text goes between straight double quotes (${where})`;
  return `${messageOf(error).replace(/, (?:\.\.\.)?".*$|(?: in JSON)? at position.*$/s, '')} (${where})`;
}

/** Throws if an object in valid JSON has one key twice, since parsing would drop the first value in silence. */
export function refuseRepeatedKey(text: string, subject: string): void {
  const openObjects: Set<string>[] = [];
  const [token, colon] = [/["{}]/g, /\s*:/y];
  for (let found = token.exec(text); found; found = token.exec(text)) {
    if (found[0] === '{') openObjects.push(new Set());
    else if (found[0] === '}') openObjects.pop();
    else {
      token.lastIndex = colon.lastIndex = endOfString(text, found.index);
      if (!colon.test(text)) continue;
      const [key, keys] = [JSON.parse(text.slice(found.index, token.lastIndex)) as string, openObjects.at(-1)];
      if (keys?.has(key)) throw new Error(`${subject} has "${key}" twice (${positionOf(text, found.index)}).`);
      keys?.add(key);
    }
  }
}
