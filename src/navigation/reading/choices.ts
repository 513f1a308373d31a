import { choicesIn, choicesInCsv } from '../../formats/choices.js';
import type { Choice, ChoicesLink, Form } from '../../model/controls.js';
import { RelwayError } from '../../model/errors.js';
import { essenceOf } from '../../support/http-syntax.js';
import { listed, nearestFirst } from '../../support/nearest.js';
import { decodeText } from '../../support/text.js';
import type { Values } from '../../support/values.js';
import { type Call, forOtherRequests } from '../call.js';
import { afterStep, failureAt } from '../failure.js';
import { get } from '../request.js';
import { resume, type Snapshot } from '../snapshot.js';
import { urlOfLink } from './link-url.js';
import { Pager } from './pages.js';
import { unreadable } from './rels.js';

/** A field's choices. Inline ones outrank a link, as HAL-FORMS asks. */
export async function loadChoices(
  call: Call,
  { carrier, form }: { carrier: Snapshot; form: Form },
  { name, params = {} }: { name: string; params: Values | undefined },
): Promise<Choice[]> {
  const position = afterStep(resume(carrier).visit, { action: form.name });
  try {
    const field = form.fields.find((one) => one.name === name);
    if (!field) throw fieldNotFound(form, name);
    const link = field.choicesLink;
    if (field.choices || !link) return [...(field.choices ?? [])];

    const url = urlOfLink(carrier.document, { rel: name, href: link.href, attributes: {} }, { params });
    const first = await get(forOtherRequests(call), position, { url, accept: link.type });
    const pager = new Pager({ from: first, steps: [] });
    const pages: Choice[][] = [];
    for (let page = await pager.advance(call); page; page = await pager.advance(call)) {
      pages.push(choicesOnPage(page, link, name));
    }
    return pages.flat();
  } catch (thrown) {
    throw failureAt(position, thrown);
  }
}

function choicesOnPage(page: Snapshot, link: ChoicesLink, name: string): Choice[] {
  const { body, headers } = page.visit.reply;
  if (/^text\/(?:csv|plain)$/.test(essenceOf(headers['content-type']))) {
    return choicesInCsv(decodeText(body, headers['content-type']), link);
  }
  const error = unreadable(page, `the choices of "${name}"`);
  if (error) throw error;
  return choicesIn(page.document, link);
}

function fieldNotFound(form: Form, name: string): RelwayError {
  const names = form.fields.map((one) => one.name);
  const message = `The action "${form.name}" has no field "${name}". Its fields are: ${listed(nearestFirst(String(name), names))}.`;
  return new RelwayError('INVALID_FORM', message);
}
