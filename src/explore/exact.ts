import { type Resource, stringifyJson } from '../index.js';
import { endOfString, parseExact } from '../support/json.js';
import { isPlain, type Values } from '../support/values.js';

// `data` holds JavaScript numbers, which round long decimals and drop trailing zeros. The body still has the digits.

/** A resource's data with each number as the server wrote it, for values that the user may send back. */
export function exactData(resource: Resource): unknown {
  const data: unknown = resource.data;
  if (Array.isArray(data)) return exactList(data, resource.text());
  // Parsing a large page again is wasted if its data has no number at all.
  if (!isPlain(data) || !/[:,[]-?\d/.test(stringifyJson(data))) return data;
  const records = recordsIn(resource.text());
  const withDigits = ([key, value]: [string, unknown]): [string, unknown] => {
    const wanted = roundedJson(value);
    const holder = records.find((record) => Object.hasOwn(record, key) && roundedJson(record[key]) === wanted);
    return [key, holder ? holder[key] : value];
  };
  return Object.fromEntries(Object.entries(data).map(withDigits));
}

function exactList(data: unknown[], text: string): unknown {
  try {
    const exact = parseExact(text);
    return roundedJson(exact) === roundedJson(data) ? exact : data;
  } catch {
    return data;
  }
}

/** Formats keep their data at the top of the document or up to two levels down, as in `data.attributes`. */
function recordsIn(text: string): Values[] {
  const inside = (records: Values[]): Values[] => records.flatMap((record) => Object.values(record).filter(isPlain));
  try {
    const top = [parseExact(text)].filter(isPlain);
    return [...top, ...inside(top), ...inside(inside(top))];
  } catch {
    return [];
  }
}

const roundedJson = (value: unknown): string => JSON.stringify(JSON.parse(stringifyJson(value ?? null)));

/** Valid JSON, indented, with every number, string and key left as it was written. Undefined for other text. */
export function indentJson(text: string): string | undefined {
  try {
    JSON.parse(text);
  } catch {
    return undefined;
  }
  const tokens = /\{\s*\}|\[\s*\]|[^\s"{}[\],:]+|\S/g;
  let result = '';
  let depth = 0;
  const newLine = (): string => `\n${'  '.repeat(Math.min(depth, 100))}`;
  for (let found = tokens.exec(text); found; found = tokens.exec(text)) {
    const [token] = found;
    if (token === '"') {
      tokens.lastIndex = endOfString(text, found.index);
      result += text.slice(found.index, tokens.lastIndex);
    } else if (token === '{' || token === '[') {
      depth++;
      result += token + newLine();
    } else if (token === '}' || token === ']') {
      depth--;
      result += newLine() + token;
    } else if (token === ',') result += token + newLine();
    else result += token === ':' ? ': ' : token.replace(/\s/g, '');
  }
  return result;
}
