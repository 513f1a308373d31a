// Writes `{ self, data, links, items, linkedItems, form }` in each format.
import { STYLES } from '../styles.mjs';

function siren({ self, data, links = {}, items, linkedItems, form }) {
  return {
    properties: data,
    links: Object.entries({ self, ...links }).map(([rel, href]) => ({ rel: [rel], href })),
    entities:
      items?.map((item) => ({ rel: ['item'], ...siren(item) })) ??
      linkedItems?.map((href) => ({ rel: ['item'], href })),
    actions: form && [
      {
        name: 'order',
        method: 'POST',
        href: form.href,
        type: 'application/x-www-form-urlencoded',
        fields: form.fields,
      },
    ],
  };
}

function hal({ self, data, links = {}, items, linkedItems, form }) {
  return {
    ...data,
    _links: {
      ...Object.fromEntries(Object.entries({ self, ...links }).map(([rel, href]) => [rel, { href }])),
      item: linkedItems?.map((href) => ({ href })),
    },
    _embedded: items && { item: items.map(hal) },
    _templates: form && {
      order: {
        method: 'POST',
        target: form.href,
        contentType: 'application/json',
        properties: form.fields.map(({ pattern, ...field }) => ({ ...field, regex: pattern })),
      },
    },
  };
}

export function write(format, resource) {
  const style = STYLES[format];
  if (style)
    return { type: style.type ?? 'application/json', body: Buffer.from(JSON.stringify(style.write(resource.items))) };
  const halType = resource.form ? 'application/prs.hal-forms+json' : 'application/hal+json';
  const [type, document] =
    format === 'siren' ? ['application/vnd.siren+json', siren(resource)] : [halType, hal(resource)];
  return { type, body: Buffer.from(JSON.stringify(document)) };
}
