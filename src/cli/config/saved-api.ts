import { listed, nearestFirst } from '../../support/nearest.js';
import { withoutUndefined } from '../../support/values.js';
import { toUrl } from '../address.js';
import { UsageError } from '../errors.js';
import type { ConnectionFlags } from '../flags.js';
import { readHeaderLines } from '../input/headers.js';
import { API_NAME, readSavedApis, type SavedApis } from './file.js';
import { readSettings, type Settings } from './settings.js';
import { expandVariables, hasVariable, maskVariables, valuesOfVariables } from './variables.js';

export interface SavedApi {
  name: string;
  settings: Settings;
}

/** A typed URL or `@name`, with the flags that apply to it. */
export interface Endpoint {
  url: URL;
  flags: ConnectionFlags;
  saved: SavedApi | undefined;
  /** The headers whose values came from variables, and so are secrets whatever their names are. */
  secretHeaders: string[];
  /** The values of those variables. */
  secrets: string[];
}

/** The name in `@name` or `name`. */
export function readName(typed: string): string {
  const name = typed.replace(/^@/, '');
  if (API_NAME.test(name)) return name;
  throw new UsageError('A saved API has a name of letters, digits, dots, hyphens and underscores, such as @shop.');
}

export function notSaved(name: string, apis: SavedApis): UsageError {
  const known = nearestFirst(name, [...apis.keys()]).map((one) => `@${one}`);
  const next = known.length > 0 ? `Saved: ${listed(known)}.` : `Save it with: relway config add ${name} <url>`;
  return new UsageError(`No API is saved as @${name}. ${next}`);
}

export async function findSavedApi(typed: string): Promise<SavedApi> {
  const [name, apis] = [readName(typed), await readSavedApis()];
  if (!apis.has(name)) throw notSaved(name, apis);
  return { name, settings: readSettings(name, apis.get(name)) };
}

/** The URL that a user means, who may have typed `@name` or `@name/path`. */
export async function resolveAddress(typed: string): Promise<string> {
  return (await locate(typed)).url;
}

export async function resolveEndpoint(typed: string, given: ConnectionFlags): Promise<Endpoint> {
  const { url, saved } = await locate(typed);
  const merged = saved ? mergeFlags(saved, given) : { flags: given, secretHeaders: [], secrets: [] };
  return { url: new URL(url), saved, ...merged };
}

async function locate(typed: string): Promise<{ url: string; saved?: SavedApi }> {
  const [, name, path] = /^(@[^/]*)(\/.*)?$/s.exec(typed.trim()) ?? [];
  if (name === undefined) return { url: toUrl(typed) };
  const saved = await findSavedApi(name);
  const { url } = saved.settings;
  // The path is resolved as `./path`, so that it can never name another host.
  return { saved, url: path ? new URL(`.${path}`, url.replace(/\/?(?:[?#].*)?$/, '/')).href : url };
}

/** A flag outranks the saved value: a header that of its name, and any credential all the saved ones. */
function mergeFlags({ name, settings }: SavedApi, given: ConnectionFlags): Omit<Endpoint, 'url' | 'saved'> {
  const expand = (text: string): string => (given.replay ? maskVariables(text) : expandVariables(text, `@${name}`));
  const givenHeaders = readHeaderLines(given.header ?? []);
  const hasOwnLogin = (given.bearer ?? given.user ?? given.tokenCommand ?? givenHeaders.authorization) !== undefined;
  const savedHeaders = Object.entries(readHeaderLines(settings.header ?? [])).filter(
    ([header]) => !Object.hasOwn(givenHeaders, header) && !(hasOwnLogin && header === 'authorization'),
  );
  const { bearer, user, tokenCommand, cert, key, ...saved } = settings;
  const flags = {
    ...saved,
    ...(!hasOwnLogin && { bearer: bearer && expand(bearer), user: user && expand(user), tokenCommand }),
    // A saved key belongs to the saved certificate.
    ...(given.cert === undefined && { cert, key }),
    ...withoutUndefined({ ...given }),
    header: [...savedHeaders.map(([header, value]) => `${header}: ${expand(value)}`), ...(given.header ?? [])],
    rewrite: (saved.rewrite ?? given.rewrite) && { ...saved.rewrite, ...given.rewrite },
  };
  return {
    flags,
    secretHeaders: savedHeaders.filter(([, value]) => hasVariable(value)).map(([header]) => header),
    secrets: savedHeaders.flatMap(([, value]) => valuesOfVariables(value)),
  };
}
