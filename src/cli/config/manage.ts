import { escapeLine, safeJson } from '../../explore/text.js';
import { messageOf } from '../../support/printable.js';
import { isRecord } from '../../support/values.js';
import { checkOneLogin } from '../connection/credentials.js';
import { readRewrite } from '../connection/rewrite.js';
import { readTls } from '../connection/tls.js';
import { UsageError, warn } from '../errors.js';
import { forgetSession } from '../login/logout.js';
import { hasStoredLogin } from '../login/stored-login.js';
import { note, print } from '../terminal/output.js';
import { API_NAME, changeSavedApis, configPath, readSavedApis } from './file.js';
import { notSaved, readName, resolveAddress } from './saved-api.js';
import { readSettings, type Settings, secretIn, toEntry } from './settings.js';

/** `relway config add`. */
export async function addApi(
  typed: string,
  url: string,
  flags: Omit<Settings, 'url'> & { force?: boolean },
): Promise<void> {
  const name = readName(typed);
  const trusted = flags.trust && (await Promise.all(flags.trust.map(resolveAddress)));
  const trust = trusted?.map((other) => new URL(other).origin);
  const settings = { ...flags, url: await resolveAddress(url), trust };
  const secret = secretIn(settings);
  if (secret) throw new UsageError(`A saved API holds no secret: ${secret}.`);
  // A wrong flag is refused now, rather than by every later command.
  checkOneLogin(settings);
  readRewrite(settings.rewrite);
  await readTls(settings);

  await changeSavedApis(async (apis) => {
    // Many file systems ignore case, and the name is part of the name of the login's file.
    const taken = [...apis.keys()].find((other) => other.toLowerCase() === name.toLowerCase());
    if (taken !== undefined && !flags.force) throw new UsageError(`@${taken} is saved already. --force replaces it.`);
    if (taken !== undefined && taken !== name) apis.delete(taken);
    await forgetSession(taken ?? name);
    apis.set(name, toEntry(settings));
  });
  const next = settings.issuer ? `relway login @${name}` : `relway @${name}`;
  note(escapeLine(`Saved @${name} in ${configPath()}. Next: ${next}`));
}

/** `relway config list`. A faulty entry is a warning, and its values are not shown, as one may be a secret. */
export async function listApis({ json }: { json?: boolean }): Promise<void> {
  const apis = await readSavedApis();
  const sound = new Map<string, Settings>();
  for (const [name, entry] of apis) {
    try {
      if (!API_NAME.test(name))
        throw new Error(`"${name}" in ${configPath()} is not a name that can be typed after @.`);
      sound.set(name, readSettings(name, entry));
    } catch (error) {
      warn(messageOf(error));
    }
  }
  if (json) return print(safeJson(Object.fromEntries([...apis].filter(([name]) => sound.has(name))), 2));
  if (apis.size === 0) return note('No API is saved. Save one with: relway config add <name> <url>');

  const width = Math.max(...[...sound.keys()].map((name) => name.length));
  for (const [name, { url, issuer }] of sound) {
    const entry = apis.get(name);
    const others = Object.keys(isRecord(entry) ? entry : {}).filter((key) => key !== 'url');
    const remarks = issuer ? [hasStoredLogin(name) ? 'logged in' : 'not logged in'] : others;
    print(escapeLine(`@${name.padEnd(width)}  ${url}${remarks.length > 0 ? `  (${remarks.join(', ')})` : ''}`));
  }
}

/** `relway config remove`. */
export async function removeApi(typed: string): Promise<void> {
  const name = readName(typed);
  await changeSavedApis(async (apis) => {
    if (!apis.delete(name)) throw notSaved(name, apis);
    await forgetSession(name);
  });
  note(`Removed @${name}.`);
}
