import type { FillOptions } from '../../forms/prepare.js';
import type { Field, Form } from '../../model/controls.js';
import { invalidOption, RelwayError } from '../../model/errors.js';
import { isSafeMethod } from '../../support/http-syntax.js';
import { listed } from '../../support/nearest.js';
import { variablesOf } from '../../support/uri-template.js';
import { before, tryRequestUrl } from '../../support/url.js';
import { isPlain, own, type Values } from '../../support/values.js';
import type { Snapshot } from '../snapshot.js';
import { findForm } from './form.js';

/** The form that an update writes with: the one that `action` names, else the resource's own PATCH or PUT form. */
export function chooseForm(whole: Snapshot, changes: Values, action: string | undefined): Form | undefined {
  if (action !== undefined) {
    const form = findForm(whole, action);
    if (!isSafeMethod(form.method) && form.method !== 'DELETE') return form;
    throw invalidOption('action', `names "${action}", which is a ${form.method} and cannot change the resource`);
  }
  const forms = whole.document.forms.filter((form) => isOwnForm(whole, form));
  const patches = forms.filter(({ method }) => method === 'PATCH');
  const puts = forms.filter(({ method }) => method === 'PUT');
  const takesChanges = (form: Form): boolean => Object.keys(changes).every((name) => hasField(form, name));
  const prefersPut = patches.length === 0 || (!patches.some(takesChanges) && puts.some(takesChanges));
  const fitting = prefersPut ? puts : patches;
  // `discover` may describe the same write as a form of the document, under another name.
  const inDocument = fitting.filter(({ isDiscovered }) => !isDiscovered);
  const candidates = inDocument.length > 0 ? inDocument : fitting;
  if (candidates.length < 2) return candidates[0];

  const { url } = whole.visit.reply;
  const available = candidates.map(({ name }) => name);
  const message = `${url} has several forms that change it: ${listed(available)}.`;
  throw new RelwayError('AMBIGUOUS_LINK', message, {
    url,
    available,
    option: 'action',
    advice: 'Name one with "action".',
  });
}

/** A form for a part of the resource, such as its cover picture, has another target. */
function isOwnForm({ document, visit }: Snapshot, { href }: Form): boolean {
  const editLinks = document.relations.links.filter(({ rel }) => rel === 'edit');
  const own = [visit.reply.url, document.self, ...editLinks.map((link) => document.addressOf(link))];
  const target = href.includes('{') ? document.addressOf({ rel: '', href, attributes: { templated: true } }) : href;
  const pathOf = (url: string | undefined): string | undefined => {
    const absolute = tryRequestUrl(url);
    return absolute && before('?', absolute).replace(/\/$/, '');
  };
  const path = pathOf(target);
  return path === undefined ? href.includes('{') && fitsTemplate(href, own) : own.some((url) => pathOf(url) === path);
}

/** Whether a target such as `/books/{id}` could be one of the URLs. */
function fitsTemplate(href: string, urls: (string | undefined)[]): boolean {
  const wanted = before('?', before('{?', href)).split('/').reverse();
  return urls.some((url) => {
    const segments = before('?', url ?? '')
      .split('/')
      .reverse();
    return wanted.every((segment, i) => segment === '' || segment.includes('{') || segment === segments[i]);
  });
}

function hasField(form: Form, name: string): boolean {
  return form.isOpen || form.fields.length === 0 || variablesOf(form.href).includes(name) || hasListedField(form, name);
}

export function hasListedField({ fields }: Form, name: string): boolean {
  return fields.some((field) => field.name === name || field.name.startsWith(`${name}.`));
}

/** A PATCH form without the fields that the values do not name, whose defaults would overwrite what the resource has. */
export function narrowed(form: Form, values: Values, { unknownFields = 'error' }: FillOptions): Form {
  // The error for an unknown name should list every field.
  if (unknownFields === 'error' && !Object.keys(values).every((name) => hasField(form, name))) return form;
  const variables = variablesOf(form.href);
  const isNeeded = ({ name, type, required }: Field): boolean =>
    namesField(values, name) || type === 'hidden' || required || variables.includes(name);
  return { ...form, fields: form.fields.filter(isNeeded) };
}

/** Whether the values have something for a field, under its name or along its dotted path. */
function namesField(values: Values, name: string): boolean {
  if (own(values, name) !== undefined) return true;
  return Object.entries(values).some(
    ([key, inner]) => name.startsWith(`${key}.`) && (!isPlain(inner) || namesField(inner, name.slice(key.length + 1))),
  );
}
