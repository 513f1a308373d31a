import { type Design, JSON_API } from './design.js';
import type { Form, FormField } from './forms.js';
import { jsonApiDocument } from './json-api.js';
import { Problem } from './problem.js';
import type { View, ViewLink } from './views.js';

export interface Renderer {
  type: string;
  render(view: View): object;
}

const selfLink = (view: View, rel = 'self'): ViewLink => ({ rel, href: view.self, title: view.title });

const sirenField = ({ options, ...field }: FormField): object =>
  options ? { ...field, type: 'radio', value: options.map((value) => ({ value })) } : field;

function siren(view: View): object {
  const { members } = view;
  return {
    class: [view.kind],
    title: view.title,
    properties: view.data,
    entities: members?.views.map((member) => ({
      rel: [members.rel],
      ...(members.embedded ? siren(member) : { class: [member.kind], href: member.self, title: member.title }),
    })),
    actions: view.forms.map((form) => ({ ...form, fields: form.fields.map(sirenField) })),
    links: [selfLink(view), ...view.links].map(({ rel, href, title }) => ({ rel: [rel], href, title })),
  };
}

const halLink = ({ href, title }: ViewLink): object => ({ href, title });

const halTemplate = (form: Form): object => ({
  title: form.title,
  method: form.method,
  target: form.href,
  contentType: form.type,
  properties: form.fields.map(({ title, options, ...field }) => ({
    ...field,
    prompt: title,
    ...(options && { type: 'radio', options: { inline: options, maxItems: 1 } }),
  })),
});

/** Plain HAL has no forms, but a GET form can be written as a templated link. */
const queryLinks = (view: View): [string, object][] =>
  view.forms
    .filter((form) => form.method === 'GET')
    .map(({ name, title, href, fields }) => [
      name,
      { href: `${href}{?${fields.map((field) => field.name).join(',')}}`, templated: true, title },
    ]);

function hal(view: View, { withForms }: { withForms: boolean }): object {
  const { members, forms } = view;
  return {
    ...view.data,
    _links: {
      ...Object.fromEntries([selfLink(view), ...view.links].map((link) => [link.rel, halLink(link)])),
      ...(members?.embedded === false && { [members.rel]: members.views.map((member) => halLink(selfLink(member))) }),
      ...(!withForms && Object.fromEntries(queryLinks(view))),
    },
    ...(members?.embedded && {
      _embedded: { [members.rel]: members.views.map((member) => hal(member, { withForms })) },
    }),
    ...(withForms &&
      forms.length > 0 && { _templates: Object.fromEntries(forms.map((form) => [form.name, halTemplate(form)])) }),
  };
}

const SIREN: Renderer = { type: 'application/vnd.siren+json', render: siren };
const HAL_FAMILY: Renderer[] = [
  { type: 'application/prs.hal-forms+json', render: (view) => hal(view, { withForms: true }) },
  { type: 'application/hal+json', render: (view) => hal(view, { withForms: false }) },
  { type: 'application/json', render: (view) => hal(view, { withForms: false }) },
];

function renderersOf({ servesJsonApi, servesSiren }: Design): Renderer[] {
  if (servesJsonApi) return [{ type: JSON_API, render: jsonApiDocument }];
  return servesSiren ? [SIREN, ...HAL_FAMILY] : HAL_FAMILY;
}

function qualities(accept: string): Map<string, number> {
  return new Map(
    accept.split(',').map((range) => {
      const quality = /;\s*q=([\d.]+)/i.exec(range)?.[1];
      return [range.replace(/;.*/, '').trim().toLowerCase(), Number(quality ?? 1) || 0];
    }),
  );
}

/** The format that `accept` ranks highest. If several tie, the server's own order decides. */
export function negotiate(design: Design, accept: string | undefined): Renderer {
  const ranges = qualities(accept || '*/*');
  const quality = ({ type }: Renderer): number =>
    ranges.get(type) ?? ranges.get('application/*') ?? ranges.get('*/*') ?? 0;
  const offers = renderersOf(design);
  const best = offers.reduce((best, offer) => (quality(offer) > quality(best) ? offer : best));
  if (quality(best) > 0) return best;
  throw new Problem(406, `Accept one of ${offers.map(({ type }) => type).join(', ')}.`);
}
