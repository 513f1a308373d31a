import type { Action } from '../../index.js';
import { looksSecret } from '../../support/secrets.js';
import { isEmpty, isPlain, type Values } from '../../support/values.js';
import { isSecretField } from './fields.js';
import { FileValue } from './values.js';

/** What stands where a secret was. It is the library's own mark. */
export const REDACTED = '[redacted]';

/** Whether the value under a name is a secret, in a form if there is one. */
export function isSecretName(name: string, action?: Action): boolean {
  const field = action?.fields.find((one) => one.name === name);
  return field ? isSecretField(field) : looksSecret(name);
}

/** A copy in which `replace` has stood in for each secret, however deep it is. */
export function replaceSecrets(
  value: unknown,
  action: Action | undefined,
  replace: (name: string, secret: unknown) => unknown,
  name = '',
): unknown {
  if (isPlain(value)) {
    const inner = ([key, member]: [string, unknown]) => [
      key,
      replaceSecrets(member, action, replace, name ? `${name}.${key}` : key),
    ];
    return Object.fromEntries(Object.entries(value).map(inner));
  }
  if (Array.isArray(value)) return value.map((member) => replaceSecrets(member, action, replace, name));
  const isSecret =
    isSecretName(name, action) || (name.includes('.') && looksSecret(name.slice(name.lastIndexOf('.') + 1)));
  const isUpload = value instanceof FileValue && typeof value.content !== 'string';
  return isSecret && !isEmpty(value) && typeof value !== 'boolean' && !isUpload ? replace(name, value) : value;
}

/** The values with every secret masked, the server's own secret defaults too. */
export function masked(values: Values, action: Action): Values {
  const defaults = action.fields.filter((field) => isSecretField(field) && !isEmpty(field.value));
  const all = { ...Object.fromEntries(defaults.map(({ name, value }) => [name, value])), ...values };
  return replaceSecrets(all, action, () => REDACTED) as Values;
}

/** The name of an environment variable for a secret: `RELWAY_X_API_KEY` for `x-api-key`. */
export function variableFor(name: string): string {
  const words = name.replace(/([a-z])([A-Z])/g, '$1_$2').match(/[a-z\d]+/gi) ?? ['secret'];
  return ['RELWAY', ...words].join('_').toUpperCase();
}
