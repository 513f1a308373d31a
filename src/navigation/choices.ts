import { choicesIn, choicesInCsv } from '../formats/choices.js';
import type { Choice, Form } from '../model/controls.js';
import { RelwayError } from '../model/errors.js';
import { expandHref } from '../support/href.js';
import { essenceOf } from '../support/http-syntax.js';
import { listed, nearestFirst } from '../support/nearest.js';
import { decodeText } from '../support/text.js';
import { requestUrl } from '../support/url.js';
import type { Values } from '../support/values.js';
import { begin, runCall } from './call.js';
import { type CallOptions, checkChoices } from './call-options.js';
import { Pager } from './paging.js';
import { notHypermedia } from './rels.js';
import { get } from './request.js';
import type { Snapshot } from './snapshot.js';

/** A field's choices. Inline ones outrank a link, as HAL-FORMS asks. */
export function loadChoices(
  { document, visit }: Snapshot,
  form: Form,
  name: string,
  options?: CallOptions & { params?: Values },
): Promise<Choice[]> {
  return runCall(visit.session, options, async (call) => {
    call.trail = [...visit.trail, { action: form.name }];
    begin(call, options, checkChoices);
    const field = form.fields.find((one) => one.name === name);
    if (!field) {
      const names = listed(
        nearestFirst(
          String(name),
          form.fields.map((one) => one.name),
        ),
      );
      throw new RelwayError(
        'INVALID_FORM',
        `The action "${form.name}" has no field "${name}". Its fields are: ${names}.`,
      );
    }
    const link = field.choicesLink;
    if (field.choices || !link) return [...(field.choices ?? [])];

    const base = document.source.url;
    const first = await get(
      call,
      requestUrl(expandHref(link.href, options?.params ?? {}, base), base),
      false,
      link.type,
    );
    const pager = new Pager({ from: first, steps: [] });
    const pages: Choice[][] = [];
    for (let page = await pager.advance(call); page; page = await pager.advance(call)) {
      const { body, headers } = page.visit.reply;
      if (/^text\/(?:csv|plain)$/.test(essenceOf(headers['content-type']))) {
        pages.push(choicesInCsv(decodeText(body, headers['content-type']), link));
        continue;
      }
      const unreadable = notHypermedia(page, `the choices of "${name}"`);
      if (unreadable) throw unreadable;
      pages.push(choicesIn(page.document, link));
    }
    return pages.flat();
  });
}
