import { editingOf } from '../../formats/conventions/index.js';
import { encodeBody } from '../../forms/encode.js';
import { unsendable } from '../../forms/faults.js';
import { currentValue } from '../../forms/fill.js';
import type { Preparation } from '../../forms/prepare.js';
import { toSendable } from '../../forms/sendable.js';
import type { Form } from '../../model/controls.js';
import { RelwayError } from '../../model/errors.js';
import { Warning } from '../../model/warning.js';
import { essenceOf, isJsonType } from '../../support/http-syntax.js';
import { findRounded, parseExact } from '../../support/json.js';
import { listed } from '../../support/nearest.js';
import { decodeText } from '../../support/text.js';
import { variablesOf } from '../../support/uri-template.js';
import { isPlain, own, type Values } from '../../support/values.js';
import { type Call, forOtherRequests } from '../call.js';
import type { UpdateOptions } from '../call-options.js';
import { unreadable } from '../reading/rels.js';
import { urlOfWhole } from '../reading/walk.js';
import { toExchange, transmit } from '../request.js';
import type { Snapshot } from '../snapshot.js';
import { fillForm } from './form.js';
import { isUnnestable, mergeValues, nestChanges, restoreDigits, toJsonPatch, withoutUnchanged } from './merge.js';
import { chooseForm, hasListedField, narrowed } from './update-form.js';

const MERGE_PATCH = 'application/merge-patch+json';
const JSON_PATCH = 'application/json-patch+json';

type UpdateRequest = Pick<Preparation, 'request' | 'isConfidential'>;

/** What the caller asked `update` for. */
interface Edit {
  values: Values;
  /** A function made the values from the data, and may have copied members that it does not mean to change. */
  isComputed: boolean;
  options: UpdateOptions;
  /** The server has refused a PUT, and allows PATCH. */
  needsPatch: boolean;
}

/** The request that changes the named members of a resource and no others. */
export async function prepareUpdate(call: Call, whole: Snapshot, edit: Edit): Promise<UpdateRequest> {
  const current = currentData(whole);
  const given = restoreDigits(nestChanges(edit.values, current), current) as Values;
  const changes = edit.isComputed ? withoutUnchanged(given, current) : given;
  const form = chooseForm(whole, changes, edit.options.action);
  refuseUnnestable(edit.values, current, form);
  const { request, isConfidential } = form
    ? throughForm(call, whole, form, { current, changes, options: edit.options })
    : await withoutForm(call, whole, { current, changes, needsPatch: edit.needsPatch });
  if (request.method === 'PATCH') return { request, isConfidential };

  const damage = whole.document.warnings.find(({ code }) => code === 'BAD_ENCODING');
  if (damage) {
    const message = `The update was not sent, as it would write damaged text back. ${damage.message}`;
    throw new RelwayError('MALFORMED_DOCUMENT', message, { url: whole.visit.reply.url });
  }
  const warnings = [
    ...request.warnings,
    ...warningsOfLinks(whole, current, changes),
    ...warningsOfWrapper(current, changes),
  ];
  return { request: { ...request, warnings }, isConfidential };
}

function currentData(whole: Snapshot): Values {
  const { document, visit } = whole;
  const error = unreadable(whole, 'the data to update');
  if (error) throw error;
  // In plain JSON, a `links` list may be stored like any other member.
  const body =
    document.format === 'json'
      ? parseExact(decodeText(visit.reply.body, visit.reply.headers['content-type']))
      : document.copyExactData();
  const data = withoutEnvelope(whole, body);
  if (isPlain(data) && document.format !== 'empty') return withoutLinks(data, editingOf(document)?.generatedRels);
  const message = `${visit.reply.url} gave no JSON object, so it has no members to update.`;
  const advice = 'send() replaces it whole.';
  throw new RelwayError('UNSUPPORTED_MEDIA_TYPE', message, { url: visit.reply.url, remedy: 'send', advice });
}

/** The members that changes name, in a style that wraps them. */
export function withoutEnvelope({ document }: Snapshot, data: unknown): unknown {
  const envelope = editingOf(document)?.envelope;
  return envelope !== undefined && isPlain(data) ? data[envelope] : data;
}

/** With no field to say what a dotted name means, it would be stored as a member with a dot in its name. */
function refuseUnnestable(values: Values, current: Values, form: Form | undefined): void {
  if (form && form.fields.length > 0 && !(form.shape && form.isOpen)) return;
  const name = Object.keys(values).find((one) => isUnnestable(one, current) && !(form && hasListedField(form, one)));
  if (name !== undefined)
    throw unsendable(name, 'leads into no object of the resource, so give a nested object instead');
}

function withoutLinks(data: Values, rels: readonly string[] | undefined): Values {
  const { links, ...others } = data;
  if (!rels || !Array.isArray(links)) return data;
  const kept = links.filter((link) => !isPlain(link) || !rels.includes(String(link.rel)));
  return kept.length > 0 ? { ...others, links: kept } : others;
}

function throughForm(
  { session }: Call,
  carrier: Snapshot,
  form: Form,
  { current, changes, options }: { current: Values; changes: Values; options: UpdateOptions },
): UpdateRequest {
  const type = essenceOf(form.type);
  const isPatch = form.method === 'PATCH';
  if (isPatch && type === JSON_PATCH) {
    const url = carrier.document.resolve(form.href, options.params ?? {});
    return toRequest('PATCH', variablesOf(form.href).length > 0 ? url : form.href, toJsonPatch(changes, current), type);
  }
  // A field that holds an object gets all of it, as only a merge patch is sure to be merged.
  const values = Object.fromEntries(
    Object.entries(changes).map(([name, change]) => {
      const old = own(current, name);
      const isWholeField = type !== MERGE_PATCH && (form.isOpen || form.fields.some((field) => field.name === name));
      return [name, isWholeField && isPlain(change) && isPlain(old) ? mergeValues(old, change) : change];
    }),
  );
  // With no fields, a form only says where the resource is written and how.
  if (form.fields.length === 0 && !form.shape && isJsonType(type) && variablesOf(form.href).length === 0) {
    return toRequest(
      form.method,
      form.href,
      isPatch ? mergeForPatch(type, current, changes) : mergeValues(current, changes),
      form.type as string,
    );
  }
  if (isPatch)
    return fillForm(session, { carrier, form: narrowed(form, values, options) }, { values, options, current });
  // A form that does not list all its fields would leave the other members out.
  const unlisted = form.isOpen ? Object.entries(current).filter(([name]) => !hasListedField(form, name)) : [];
  return fillForm(
    session,
    { carrier, form },
    { values: { ...Object.fromEntries(unlisted), ...values }, options, current },
  );
}

async function withoutForm(
  call: Call,
  whole: Snapshot,
  { current, changes, needsPatch }: { current: Values; changes: Values; needsPatch: boolean },
): Promise<UpdateRequest> {
  const url = urlOfWhole(whole);
  const sendable = nestChanges(toSendable(changes, 'values') as Values, current);
  const { document, visit } = whole;
  const { allow = '', 'accept-patch': patchTypes, 'content-type': label } = visit.reply.headers;
  const offered = patchTypes ?? (await askForPatchTypes(call, whole, current, changes));
  if (offered?.split(',').some((type) => essenceOf(type) === MERGE_PATCH)) {
    return toRequest('PATCH', url, sendable, MERGE_PATCH);
  }
  const style = editingOf(document);
  const allowsOnlyPatch = needsPatch || (/PATCH/i.test(allow) && !/PUT/i.test(allow));
  const method = style?.method ?? (allowsOnlyPatch ? 'PATCH' : 'PUT');
  const ownType = document.format === 'json' && isJsonType(essenceOf(label)) ? essenceOf(label) : 'application/json';
  const type = style?.type ?? ownType;
  // The styles that are edited by PATCH merge nested objects, whose other members may be read-only.
  const patch = style?.method ? sendable : mergeForPatch(type, current, sendable);
  const data = method === 'PATCH' ? patch : mergeValues(current, sendable);
  const shaped = document.shapeWrite(method, data);
  if (document.source.isCustom && !shaped) throw noWayToWrite(whole);
  return toRequest(method, url, shaped?.body ?? data, shaped?.type ?? type);
}

/** A format's `data` is not what its server takes back, unless the format says how to write it. */
function noWayToWrite({ document, visit: { reply } }: Snapshot): RelwayError {
  const message = `${reply.url} has no form that changes it, and the format "${document.format}" does not write without one.`;
  const advice = 'Name a form with "action", or use send().';
  const available = document.forms.map(({ name }) => name);
  return new RelwayError('ACTION_NOT_FOUND', message, { url: reply.url, available, remedy: 'send', advice });
}

/**
 * Some servers name their patch types only in answer to OPTIONS (RFC 5789, section 3.1). That costs a request, so it is
 * asked only where a PUT is known to go wrong: a server may round the digits that it is sent, or ignore a link.
 */
async function askForPatchTypes(
  call: Call,
  whole: Snapshot,
  current: Values,
  changes: Values,
): Promise<string | undefined> {
  if (whole.document.format === 'json') return undefined;
  if (!findRounded(current) && namedLinks(whole, current, changes).length === 0) return undefined;
  const request = { method: 'OPTIONS', url: urlOfWhole(whole), headers: {} };
  const { status, headers } = await transmit(
    call,
    whole.visit,
    toExchange(forOtherRequests(call), whole.visit, request),
  );
  return status < 300 ? headers['accept-patch'] : undefined;
}

function mergeForPatch(type: string, current: Values, changes: Values): Values {
  if (type === MERGE_PATCH) return changes;
  const merged = mergeValues(current, changes);
  return Object.fromEntries(Object.keys(changes).map((name) => [name, own(merged, name)]));
}

function toRequest(method: string, url: string, data: unknown, type: string): UpdateRequest {
  const encoded = encodeBody(data, type, []);
  const request = { method, url, headers: { 'content-type': encoded.type }, body: encoded.body, warnings: [] };
  return { request, isConfidential: false };
}

/** The changes that name a link of the resource rather than a member of its data. */
function namedLinks({ document }: Snapshot, current: Values, changes: Values): string[] {
  const { byRel } = document.relations;
  return Object.keys(changes).filter((name) => byRel.has(name) && currentValue(current, name) === undefined);
}

/** Spring Data REST, for one, answers a PUT with 200 and leaves its associations as they were. */
function warningsOfLinks(whole: Snapshot, current: Values, changes: Values): Warning[] {
  const names = namedLinks(whole, current, changes).map((name) => `"${name}"`);
  if (names.length === 0) return [];
  const message = `The resource has ${listed(names)} as a link and not as data, and a server may ignore that in a PUT.`;
  return [new Warning('UNCERTAIN_WRITE', message)];
}

/** A server that wraps a resource in `data` may want a write wrapped too, and would then ignore what is beside it. */
function warningsOfWrapper(current: Values, changes: Values): Warning[] {
  const wrapped = own(current, 'data');
  const name = Object.keys(changes).find(
    (one) => !Object.hasOwn(current, one) && isPlain(wrapped) && Object.hasOwn(wrapped, one),
  );
  if (name === undefined) return [];
  return [new Warning('UNCERTAIN_WRITE', `The resource has "data.${name}", and the PUT sets "${name}" beside it.`)];
}
