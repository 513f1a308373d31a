import type { Warn } from '../../model/warning.js';
import type { WrittenForm, WrittenLink } from '../reader.js';
import type { RelationsBuilder, RelationsOf } from '../relations.js';
import type { Convention, Editing, Job, Scope } from './convention.js';
import { eve } from './eve.js';
import { fhir } from './fhir.js';
import { FindingsBuilder } from './findings.js';
import { github } from './github.js';
import { hydra } from './hydra.js';
import { formsOfLinks } from './method-links.js';
import { nested } from './nested.js';
import { odata } from './odata.js';
import { odataVerbose } from './odata-verbose.js';
import { ogc } from './ogc.js';
import { redfish } from './redfish.js';
import { urlProperties } from './url-properties.js';

/** The styles come first, so that each can claim its properties before the two general conventions see them. */
const CONVENTIONS: readonly Convention[] = [
  fhir,
  odata,
  odataVerbose,
  redfish,
  hydra,
  ogc,
  eve,
  github,
  nested,
  urlProperties,
];

/** The first answer of the conventions that apply. */
function ask<T>(
  scope: Scope | undefined,
  question: (convention: Convention, scope: Scope) => T | undefined,
): T | undefined {
  if (!scope) return undefined;
  for (const convention of CONVENTIONS) {
    const answer = convention.applies(scope) ? question(convention, scope) : undefined;
    if (answer !== undefined) return answer;
  }
  return undefined;
}

/** Most Siren and HAL nodes hold only plain values. This spares them the conventions. */
export function mayInfer({ data, isPlain }: Scope): boolean {
  if (isPlain) return true;
  for (const key in data) {
    if (key === '_links' || key === '_embedded' || key === '_templates') continue;
    const value = data[key];
    if (typeof value === 'string' ? value.includes('/') : typeof value === 'object' && value !== null) return true;
  }
  return false;
}

export function inferSelf(scope: Scope | undefined): WrittenLink | undefined {
  const href = ask(scope, (convention, within) => convention.self?.(within));
  return href ? { rel: 'self', href, attributes: {} } : undefined;
}

/** `builder` holds the declared relations, and `self` is the link that `inferSelf` gave. */
export function inferRelations<Child>(
  scope: Scope,
  builder: RelationsBuilder<Child>,
  self: WrittenLink | undefined,
): RelationsOf<Child> {
  if (self && !scope.declared.includes(self)) builder.link(self);
  const found = new FindingsBuilder(scope, builder);
  for (const convention of CONVENTIONS) if (convention.applies(scope)) convention.relations?.(scope, found);
  return found.build();
}

export function inferForms(scope: Scope | undefined, links: readonly WrittenLink[], warn: Warn): WrittenForm[] {
  const ofLinks = formsOfLinks(links, warn);
  if (!scope?.isPlain) return ofLinks;
  const ofStyles = CONVENTIONS.flatMap((one) => (one.forms && one.applies(scope) ? one.forms(scope, warn) : []));
  return [...ofStyles, ...ofLinks.filter(({ name }) => !ofStyles.some((form) => form.name === name))];
}

/** How the document's style changes a resource that has no form. */
export function editingOf({ scope }: { scope: Scope | undefined }): Editing | undefined {
  return ask(scope, (convention, within) => convention.editing?.(within));
}

/** The media type in which the document's style creates a member, if the document is a collection. */
export function creationTypeOf({ scope }: { scope: Scope | undefined }): string | undefined {
  return ask(scope, (convention, within) => convention.creationType?.(within));
}

/** What the document says was not done, although it came with a success status. */
export function objectionsOf({ scope }: { scope: Scope | undefined }): string[] {
  if (!scope?.isPlain) return [];
  return ask(scope, (convention, within) => convention.objections?.(within)) ?? [];
}

/** The state of the work that the document describes, if it is a job. */
export function jobOf({ scope }: { scope: Scope | undefined }): Job | undefined {
  return ask(scope, (convention, within) => convention.job?.(within));
}
