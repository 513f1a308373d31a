import { localPart } from '../../support/nearest.js';

// Rels that say nothing about what they lead to.
const GENERIC = /^(?:item|element|member|entry|result|content|data|collection|up|related|self|search|page)$/;
const DATA = [
  /^[-+]?\d[\d.:+TZ/ -]*$/,
  /[\da-f]{8}-[\da-f]{4}-/i,
  // An email address, but not an annotation such as `Members@odata.count`.
  /^[^\s@]+@(?!odata\.|Redfish\.|Message\.)[^\s@]+$/,
  /^\w+:\/\//,
  /[-_:]\d{3,}$/,
  /(?=[a-z]*\d[a-z]+\d[a-z]+\d)[a-z\d]{10,}/i,
];

/** Whether a name is really a value: a number, a date, an id, an address or a token. */
export const looksLikeData = (name: string): boolean => name.length > 100 || DATA.some((form) => form.test(name));

/** Letters and digits alone, so that `Jane Austen` and `jane-austen` are one. */
export const slug = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

export function singular(word: string): string {
  if (/^(?:children|people)$/.test(word)) return word === 'people' ? 'person' : 'child';
  if (/(?:ss|us|is|news|series)$/i.test(word) || word.length < 3) return word;
  return word.replace(/(?<=ss|x|ch|sh)es$|ies$|s$/, (ending) => (ending === 'ies' ? 'y' : ''));
}

export const isPlural = (word: string): boolean => singular(word) !== word;

/** What `acme:line-items` and `lineItem` have in common. */
export const stem = (name: string): string => singular(slug(localPart(name)));

export const isGenericRel = (rel: string): boolean => GENERIC.test(stem(rel));
