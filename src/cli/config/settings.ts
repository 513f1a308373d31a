// A saved API in the config file, to and from the flags that it stands for. A setting has its flag's name in camel case.
import { dirname, resolve } from 'node:path';
import { listed, nearestFirst } from '../../support/nearest.js';
import { messageOf } from '../../support/printable.js';
import { looksSecret } from '../../support/secrets.js';
import { isRecord, type Values, withoutUndefined } from '../../support/values.js';
import { toUrl } from '../address.js';
import { readRewrite } from '../connection/rewrite.js';
import type { ConnectionFlags, LoginFlags } from '../flags.js';
import { isModulePath } from '../formats.js';
import { expandHome } from '../input/files.js';
import { readHeaderLines } from '../input/headers.js';
import { configPath } from './file.js';
import { hasVariable, isVariable } from './variables.js';

/** A saved API as flags. Its variables are not expanded yet. */
export interface Settings extends ConnectionFlags, LoginFlags {
  url: string;
}

/** Gives a setting as its flag would, or throws a sentence that says what is wrong with it. */
type Reader = (value: unknown) => unknown;

function expecting<T>(expectation: string, test: (value: unknown) => boolean): (value: unknown) => T {
  return (value) => {
    if (!test(value)) throw new Error(`It must be ${expectation}.`);
    return value as T;
  };
}

const isText = (value: unknown): boolean => typeof value === 'string' && value.trim() !== '';
const text = expecting<string>('a string that is not empty', isText);
const texts = expecting<string[]>('a list of strings', (value) => Array.isArray(value) && value.every(isText));
const textsByName = expecting<Record<string, string>>(
  'an object of strings',
  (value) => isRecord(value) && Object.values(value).every((member) => typeof member === 'string'),
);
const oneOf = (names: readonly string[]): Reader =>
  expecting(`one of ${names.join(', ')}`, (value) => names.includes(value as string));
const amountOf = (unit: string): ((value: unknown) => number) =>
  expecting(`a number of ${unit} above 0, with no quotes`, (value) => Number.isFinite(value) && (value as number) > 0);
/** A relative path starts at the config file, so that it means the same in every working folder. */
const path: Reader = (value) => resolve(dirname(configPath()), expandHome(text(value)));

function headerLines(value: unknown): string[] {
  const lines = Object.entries(textsByName(value)).map(([name, content]) => `${name}: ${content}`);
  // Reading them here makes the error for a wrong one name the file.
  readHeaderLines(lines);
  return lines;
}

const READERS: Record<string, Reader> = {
  url: (value) => toUrl(text(value)),
  headers: headerLines,
  bearer: text,
  user: text,
  tokenCommand: text,
  cookies: (value) => (typeof value === 'boolean' ? value : path(value)),
  cacert: path,
  cert: path,
  key: path,
  trust: (value) => texts(value).map(toUrl),
  rewrite: (value) => readRewrite(textsByName(value)),
  linkBase: oneOf(['document', 'root']),
  formats: (value) => texts(value).map((word) => (isModulePath(word) ? path(word) : word)),
  timeout: (value) => Math.ceil(amountOf('seconds')(value) * 1000),
  rate: amountOf('requests in a second'),
  maxSize: (value) => Math.ceil(amountOf('bytes')(value)),
  offline: expecting('true or false', (value) => typeof value === 'boolean'),
  issuer: text,
  clientId: text,
  clientSecret: text,
  scope: text,
  flow: oneOf(['code', 'device', 'client-credentials']),
  param: textsByName,
  port: expecting(
    'a port number',
    (value) => Number.isInteger(value) && (value as number) > 0 && (value as number) < 65_536,
  ),
};

/** Checks one API of the config file. An error names the file, the API and the setting, and never quotes a value. */
export function readSettings(name: string, entry: unknown): Settings {
  const fault = (complaint: string): Error => new Error(`@${name} in ${configPath()} ${complaint}`);
  if (!isRecord(entry) || entry.url === undefined) throw fault('must be an object with a "url".');
  const flags: Values = {};
  for (const [key, value] of Object.entries(entry)) {
    const read = Object.hasOwn(READERS, key) ? READERS[key] : undefined;
    if (!read)
      throw fault(`has the unknown setting "${key}". Known: ${listed(nearestFirst(key, Object.keys(READERS)))}.`);
    try {
      flags[key === 'headers' ? 'header' : key] = read(value);
    } catch (error) {
      throw fault(`has a wrong "${key}". ${messageOf(error)}`);
    }
  }
  const settings = flags as unknown as Settings;
  const secret = secretIn(settings);
  if (secret) throw fault(`holds a secret: ${secret}.`);
  return settings;
}

/** The entry of the config file that `readSettings` reads back as these flags. */
export function toEntry(settings: Settings): Values {
  const { header, cookies, cacert, cert, key, formats, timeout } = settings;
  const absolute = (file: string | undefined): string | undefined => file && resolve(expandHome(file));
  const entry: Values = {
    ...settings,
    headers: header && readHeaderLines(header),
    cookies: typeof cookies === 'string' ? absolute(cookies) : cookies,
    cacert: absolute(cacert),
    cert: absolute(cert),
    key: absolute(key),
    formats: formats?.map((word) => (isModulePath(word) ? absolute(word) : word)),
    timeout: timeout && timeout / 1000,
  };
  return withoutUndefined(Object.fromEntries(Object.keys(READERS).map((name) => [name, entry[name]])));
}

/** Where the settings spell out a secret, and what to write in its place. */
export function secretIn({ url, header = [], bearer, user, clientSecret, param = {} }: Settings): string | undefined {
  const { username, password, searchParams } = new URL(url);
  if (username || password) return "the URL has a user or a password; use --user 'name:$NAME'";
  const inQuery = [...searchParams.keys(), ...Object.keys(param)].find(looksSecret);
  if (inQuery) return `the parameter "${inQuery}" cannot be saved`;
  if (bearer !== undefined && !isVariable(bearer)) return "write the token as '$NAME', or use --token-command";
  if (user !== undefined && !isSafeUser(user)) return "write the user as 'name:$NAME', or leave the password out";
  if (clientSecret !== undefined && !isVariable(clientSecret)) return "write the client secret as '$NAME'";
  // A scheme or a cookie's name may stand before the variable, as in `Token $NAME`.
  const [name] =
    Object.entries(readHeaderLines(header)).find(
      ([name, value]) =>
        looksSecret(name) && !value.split(/;\s*/).every((part) => isVariable(part.replace(/^[\w.-]+[ =]/, ''))),
    ) ?? [];
  return name && `write the header as '${name}: $NAME'`;
}

/** With an empty password, the name is an API key. */
function isSafeUser(user: string): boolean {
  const [name = '', password] = user.split(/:(.*)/s);
  return password === undefined || (password === '' ? hasVariable(name) : isVariable(password));
}
