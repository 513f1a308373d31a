import { asList } from '../support/values.js';

// Servers send "true" for true, "5" for 5, one value for a list, and null or "" for nothing.

export function toText(value: unknown): string | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return String(value);
  return typeof value === 'string' && value !== '' ? value : undefined;
}

export function toFlag(value: unknown): boolean {
  return value === true || (typeof value === 'string' && value.toLowerCase() === 'true');
}

export function toNumber(value: unknown): number | undefined {
  if (value === undefined) return undefined;
  const number = typeof value === 'number' ? value : Number(toText(value)?.trim() || Number.NaN);
  return Number.isFinite(number) ? number : undefined;
}

/** Rels or classes: a list, or one string with spaces between them. */
export function toNames(value: unknown): readonly string[] {
  if (typeof value === 'string') return /^\S+$/.test(value) ? [value] : value.split(/\s+/).filter(Boolean);
  const list = asList(value);
  return list.every(isName) ? list : list.filter(isName);
}

function isName(name: unknown): name is string {
  return typeof name === 'string' && name !== '';
}
