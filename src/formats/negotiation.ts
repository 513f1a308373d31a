import { RelwayError } from '../model/errors.js';
import { essenceOf, isJsonType } from '../support/http-syntax.js';
import { stringifyJson } from '../support/json.js';
import type { Format } from './custom.js';
import type { WrittenLink } from './reader.js';
import type { OptionalFormat, Source } from './source.js';

const HAL_FORMS = 'application/prs.hal-forms+json';
const SIREN = 'application/vnd.siren+json';
const HAL = 'application/hal+json';

export interface AcceptOptions {
  /** Media types that the origin has put on a body that did not fit them. */
  without?: Iterable<string>;
}

/** Formats with forms come first. The rest must be there too: some servers answer 406 to HAL-FORMS alone. */
export function acceptHeader(formats: readonly Format[], { without = [] }: AcceptOptions = {}): string {
  const omitted = new Set(without);
  const typesOf = (wanted: Format['preference']): string[] =>
    formats.filter(({ preference = 'first' }) => preference === wanted).flatMap(({ mediaTypes }) => mediaTypes);
  // Spring puts the first `+json` type of `Accept` on plain JSON. After it has done so, HAL is the likeliest to be real.
  const hypermedia =
    omitted.size === 0
      ? [HAL_FORMS, SIREN, ...typesOf('equal'), `${HAL};q=0.9`]
      : [HAL, ...typesOf('equal'), HAL_FORMS, SIREN];
  return [
    ...typesOf('first'),
    ...hypermedia,
    'application/json;q=0.8',
    ...typesOf('last').map((type) => `${type};q=0.2`),
    '*/*;q=0.1',
  ]
    .filter((range) => !omitted.has(essenceOf(range)))
    .join(', ');
}

/** Of links that are one thing in several media types, the one that the client reads best. */
export function bestByType(links: readonly WrittenLink[], formats: readonly Format[]): WrittenLink | undefined {
  const areAlike = (keyOf: (link: WrittenLink) => unknown): boolean =>
    new Set(links.map((link) => stringifyJson([keyOf(link)]))).size === 1;
  const isOneThing =
    areAlike(({ attributes: { name, profile, method, class: classes } }) => [name, profile, method, classes]) &&
    // OGC servers give a language for their HTML alone.
    new Set(links.map(({ attributes }) => attributes.hreflang).filter(Boolean)).size < 2 &&
    (areAlike(({ href }) => withoutFormat(href)) || areAlike(({ attributes }) => attributes.title));
  const types = links.map(({ attributes: { type } }) => (typeof type === 'string' ? essenceOf(type) : ''));
  if (!isOneThing || new Set(types).size < links.length) return undefined;

  const scores = types.map((type) => readability(type, formats));
  const best = Math.max(...scores);
  return best > 0 && scores.indexOf(best) === scores.lastIndexOf(best) ? links[scores.indexOf(best)] : undefined;
}

/** An href without the parameter or the file extension that picks its media type. */
function withoutFormat(href: string): string {
  const [path = '', query = ''] = href.split('?');
  const pairs = query.split('&').filter((pair) => !/^(?:f|_?format|outputformat)=/i.test(pair));
  return `${path.replace(/\.[a-z]+$/i, '')}?${pairs.join('&')}`;
}

/** From worst to best. A user's format stands here by its `preference`, and `+json` for any other JSON. */
const READABLE = [
  'last',
  'application/ld+json',
  '+json',
  'application/json',
  'application/geo+json',
  HAL,
  'equal',
  SIREN,
  HAL_FORMS,
  'first',
];

/** Higher is better, and 0 is for a type in which relway finds no data. */
function readability(type: string, formats: readonly Format[]): number {
  const format = formats.find(({ mediaTypes }) => mediaTypes.some((known) => essenceOf(known) === type));
  if (format) return 1 + READABLE.indexOf(format.preference ?? 'first');
  return isJsonType(type) ? 1 + READABLE.indexOf(READABLE.includes(type) ? type : '+json') : 0;
}

const OPTIONAL: Record<OptionalFormat, { title: string; exported: string; mediaType: string }> = {
  'json-api': { title: 'JSON:API', exported: 'jsonApi', mediaType: 'application/vnd.api+json' },
  'collection-json': {
    title: 'Collection+JSON',
    exported: 'collectionJson',
    mediaType: 'application/vnd.collection+json',
  },
  html: { title: 'HTML', exported: 'html', mediaType: 'text/html' },
};

/** The error for a control that cannot be found because the document's format is off. Undefined if none is. */
export function formatIsOff({ source }: { source: Source }, wanted: string): RelwayError | undefined {
  if (source.unreadFormat === undefined) return undefined;
  const { title, exported, mediaType } = OPTIONAL[source.unreadFormat];
  return new RelwayError(
    'UNSUPPORTED_MEDIA_TYPE',
    `${source.url} is ${title}, which is off, so ${wanted} cannot be found.`,
    {
      url: source.url,
      mediaType,
      remedy: 'formats',
      advice: `Import ${exported} from "relway/formats", and pass it in the "formats" option.`,
    },
  );
}
