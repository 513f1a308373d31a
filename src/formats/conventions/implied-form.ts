import type { Warn } from '../../model/warning.js';
import { readForm } from '../form.js';
import type { WrittenForm } from '../reader.js';

interface Implied {
  name: string;
  method: string;
  href: string;
  type?: unknown;
  title?: unknown;
  /** Inputs as Siren writes them. */
  fields: readonly unknown[];
  aliases?: readonly string[];
}

/** A JSON form that a convention implies. No convention lists every field, so the form takes others too. */
export function impliedForm(
  { name, method, href, type, title, fields, aliases = [] }: Implied,
  warn: Warn,
): WrittenForm[] {
  const forms = readForm({ method, title }, { name, href, type, fields, defaultType: 'application/json' }, warn);
  return forms.map((form) => ({ ...form, isOpen: true, isImplied: true, aliases }));
}
