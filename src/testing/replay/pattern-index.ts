import { append } from '../../support/values.js';
import type { Entry } from '../har/entry.js';
import type { ReplayOptions } from '../options.js';
import { PLACEHOLDER } from '../placeholder.js';
import { SecretNames } from '../secret-names.js';
import { withoutHosts } from './origins.js';
import { type IsIgnored, isWildcard, Pattern, textsAt } from './pattern.js';
import { type RequestValues, valuesOf } from './values.js';

/** The patterns that have their fixed values, meaning those that are not wildcards, under the same keys. */
interface Layout {
  fixedKeys: string[];
  byFixedTexts: Map<string, Pattern[]>;
}

export const VALIDATORS = ['if-none-match', 'if-modified-since'];
const EVERY_PLACEHOLDER = new RegExp(PLACEHOLDER, 'g');

/** The headers by which a server chooses among the representations of a resource. */
export const negotiationOf = ({ headers }: Pick<Entry, 'headers'>): string =>
  `${headers.accept}\n${headers['accept-language']}`;

const fixedTextsOf = (keys: string[], values: RequestValues): string =>
  JSON.stringify(textsAt(keys, values).map((text) => text && withoutHosts(text)));

/** Finds the few patterns that a request may match, at a cost that does not grow with the number of entries. */
export class PatternIndex {
  readonly #patterns = new Map<string, Pattern>();
  /** By method, and then by fixed keys. */
  readonly #layouts = new Map<string, Map<string, Layout>>();

  constructor(entries: Entry[], { ignore = [], keep }: ReplayOptions, played: ReadonlySet<Entry>) {
    const ignored = new Set(ignore.map((name) => name.toLowerCase()));
    const secretNames = new SecretNames([], keep);
    const isIgnoredInForeignFile: IsIgnored = ({ name }) => ignored.has(name.toLowerCase()) || secretNames.has(name);
    // relway has replaced each secret in its own files, so a value that it left, such as a choice, has to agree.
    const isIgnoredInOwnFile: IsIgnored = ({ name, text = '' }) =>
      ignored.has(name.toLowerCase()) || (PLACEHOLDER.test(text) && secretNames.has(name));

    for (const entry of entries) {
      const isIgnored = entry.trail ? isIgnoredInOwnFile : isIgnoredInForeignFile;
      const values = valuesOf(entry.url, entry.body);
      const signature = signatureOf(entry, values, isIgnored);
      let pattern = this.#patterns.get(signature);
      if (!pattern) {
        pattern = new Pattern(entry, values, isIgnored, played);
        this.#patterns.set(signature, pattern);
        this.#file(pattern, values, isIgnored);
      }
      pattern.add(entry, values);
    }
  }

  all(): Pattern[] {
    return [...this.#patterns.values()];
  }

  /** The patterns whose fixed values a request has, apart from the hosts in them. */
  candidatesFor(method: string, live: RequestValues): Pattern[] {
    return [...(this.#layouts.get(method)?.values() ?? [])].flatMap(({ fixedKeys, byFixedTexts }) =>
      fixedKeys.every((key) => live.has(key)) ? (byFixedTexts.get(fixedTextsOf(fixedKeys, live)) ?? []) : [],
    );
  }

  #file(pattern: Pattern, values: RequestValues, isIgnored: IsIgnored): void {
    const fixedKeys = [...values].flatMap(([key, value]) => (isWildcard(value, isIgnored) ? [] : key)).sort();
    const layouts = this.#layouts.get(pattern.first.method) ?? new Map<string, Layout>();
    const layout = layouts.get(JSON.stringify(fixedKeys)) ?? { fixedKeys, byFixedTexts: new Map() };
    append(layout.byFixedTexts, fixedTextsOf(fixedKeys, values), pattern);
    this.#layouts.set(pattern.first.method, layouts.set(JSON.stringify(fixedKeys), layout));
  }
}

/** Entries with the same signature match the same requests equally well, and can answer the same clients. */
function signatureOf(entry: Entry, values: RequestValues, isIgnored: IsIgnored): string {
  const { method, url, body, failure, missing, notModified, headers, isPartial } = entry;
  const texts = [...values].map(([key, value]) =>
    JSON.stringify([key, isIgnored(value) ? true : value.text?.replace(EVERY_PLACEHOLDER, '__redacted_0__')]),
  );
  const validators = missing && notModified && VALIDATORS.map((name) => headers[name]);
  const request = [method, url.origin, negotiationOf(entry), texts.sort(), !body.bytes && !body.params];
  return JSON.stringify([request, failure?.code === 'ABORTED', isPartial, missing, validators]);
}
