import type { Warn } from '../model/warning.js';
import { publicHref } from './hrefs.js';
import type { DocumentForm, WrittenForm } from './reader.js';
import type { Source } from './source.js';

interface Carrier {
  source: Source;
  format: string;
  self: string | undefined;
  parent: unknown;
}

/** Gives each form its target, and drops those that have none. */
export function locateForms(forms: readonly WrittenForm[], carrier: Carrier, warn: Warn): DocumentForm[] {
  if (forms.length === 0) return [];
  const { source, parent } = carrier;
  // HAL-FORMS: `_htarget` in the document's URL outranks the target of each of its templates.
  const mayOverride = !parent && carrier.format === 'hal-forms' && source.url.includes('?');
  const override = (mayOverride && new URL(source.url).searchParams.get('_htarget')) || undefined;
  return forms.flatMap((form) => {
    const written = form.isImplied ? form.href : (override ?? form.href);
    // An embedded item's form must never fall back to its parent's address.
    const href =
      written === undefined ? (carrier.self ?? (parent ? undefined : source.url)) : publicHref(source, written);
    if (href !== undefined) return [{ ...form, href }];
    warn('BROKEN_CONTROL', `The action "${form.name}" has no usable target and was skipped.`);
    return [];
  });
}

/** Adds forms under names that are still free. A form that was only implied gives way to one that is described. */
export function mergeForms(forms: readonly DocumentForm[], added: readonly DocumentForm[]): readonly DocumentForm[] {
  if (added.length === 0) return forms;
  const described = new Set(added.filter((form) => !form.isImplied).map(({ name }) => name));
  const kept = forms.filter((form) => !form.isImplied || !described.has(form.name));
  const taken = new Set(kept.map(({ name }) => name));
  return [...kept, ...added.filter(({ name }) => !taken.has(name))];
}
