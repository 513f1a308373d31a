// A saved API holds no secret. It names an environment variable in the secret's place, as `$NAME` or `${NAME}`.
import { UsageError } from '../errors.js';

const VARIABLE = /\$(?:([A-Z_][A-Z\d_]*)\b|\{([A-Za-z_]\w*)\})/g;

export function hasVariable(text: string): boolean {
  return text.search(VARIABLE) >= 0;
}

/** Whether the text is one variable and nothing else. */
export function isVariable(text: string): boolean {
  return text.match(VARIABLE)?.[0] === text;
}

/** The text with each variable's value in its place. `user` names who needs them, for the error. */
export function expandVariables(text: string, user: string): string {
  return text.replace(VARIABLE, (_, bare?: string, braced?: string) => {
    const name = (bare ?? braced) as string;
    const value = process.env[name];
    if (!value) throw new UsageError(`${user} needs the environment variable ${name}, which is not set.`);
    return value;
  });
}

/** The values of the variables in a text, as far as they are set. */
export function valuesOfVariables(text: string): string[] {
  return [...text.matchAll(VARIABLE)].flatMap(([, bare, braced]) => process.env[(bare ?? braced) as string] || []);
}

/** The text with a placeholder for each variable, for a replay, which needs no real secret. */
export function maskVariables(text: string): string {
  return text.replace(VARIABLE, 'replayed');
}
