// Lists what a document holds straight from its JSON, by the formats' specifications and with none of relway's code.

export interface Inventory {
  data: unknown;
  /** What Siren says about the entity itself. */
  about?: { title?: string; classes: string[] };
  /** Each with its `rel`, its `href` and its other attributes. */
  links: any[];
  actions: { name: string; method: string; href?: string; type?: string; title?: string; fields: any[] }[];
  embedded: (Inventory & { rels: string[] })[];
}

const list = (value: unknown): any[] =>
  [value ?? []].flat(Number.POSITIVE_INFINITY).filter((member) => member !== null);
const isObject = (value: unknown) => typeof value === 'object' && value !== null && !Array.isArray(value);
const given = (record: object): any =>
  Object.fromEntries(
    Object.entries(record).filter(([, value]) => value !== undefined && value !== null && value !== ''),
  );

function link({ class: classes, templated: _, ...attributes }: any, rel: string) {
  return given({ ...attributes, classes: classes && list(classes), rel });
}

function sirenFields(inputs: any[]) {
  return [...new Set(inputs.map(({ name }) => name))].map((name) => {
    const group = inputs.filter((input) => input.name === name);
    const [{ type, title, value, class: classes }] = group;
    if (group.length > 1) return { name, type };
    const offers = Array.isArray(value) && value.length > 0 && value.every((member) => member?.value !== undefined);
    const content = offers ? { choices: value.map((member) => ({ value: member.value })) } : { value };
    return given({ name, type, title, classes, ...content });
  });
}

function siren(entity: any): Inventory {
  const { class: classes, title, rel: _rel, links, actions, entities: subs, properties, ...beside } = entity;
  const entities = list(subs);
  return {
    about: given({ title, classes: list(classes) }),
    data: Object.keys(beside).length > 0 ? { ...beside, ...properties } : (properties ?? {}),
    links: [...list(links), ...entities.filter((sub) => sub.href)].flatMap((written) =>
      list(written.rel).map((rel) => link(written, rel)),
    ),
    actions: list(actions).map(({ name, method = 'GET', href, type, title, fields }) =>
      given({ name, method, href, type, title, fields: sirenFields(list(fields)) }),
    ),
    embedded: entities.filter((sub) => !sub.href).map((sub) => ({ ...siren(sub), rels: list(sub.rel) })),
  };
}

function halField({ prompt, regex, required, readOnly, templated, options = {}, ...rest }: any) {
  const { inline, link, selectedValues, minItems, maxItems, valueField = 'value', promptField = 'prompt' } = options;
  const choice = (member: any) =>
    isObject(member) ? given({ value: member[valueField], title: member[promptField] }) : { value: member };
  const flag = (value: unknown) => String(value) === 'true' || undefined;
  return given({
    ...rest,
    ...{
      title: prompt,
      pattern: regex,
      required: flag(required),
      readOnly: flag(readOnly),
      templated: flag(templated),
    },
    ...{ minItems, maxItems, choices: inline?.length ? inline.map(choice) : undefined },
    choicesLink: link?.href && { href: link.href },
    ...(selectedValues?.length && { value: maxItems === 1 ? selectedValues[0] : selectedValues }),
  });
}

/** A link whose method writes is also an action, named after its rel. */
function linkActions(links: any[]) {
  return links
    .filter(({ method }) => /^(post|put|patch|delete)$/i.test(method ?? ''))
    .map(({ rel, method, href, title, payload = {} }, _, all) => ({
      name:
        rel === 'self'
          ? method.toLowerCase()
          : all.some((other) => other.rel === rel && other.href !== href)
            ? `${rel}:${title}`
            : rel,
      method: method.toUpperCase(),
      href,
      fields: Object.keys(payload).map((name) => ({ name })),
    }));
}

function hal(resource: any): Inventory {
  const nested = (rel: string, members: unknown) => list(members).map((member) => ({ ...hal(member), rels: [rel] }));
  if (!isObject(resource))
    return {
      data: resource,
      links: [],
      actions: [],
      embedded: Array.isArray(resource) ? nested('item', resource) : [],
    };
  const { _links, _embedded, _templates, ...data } = resource;
  const links = Object.entries(_links ?? {})
    .filter(([rel]) => rel !== 'curies')
    .flatMap(([rel, links]) => list(links).map((written) => link(written, rel)))
    .filter(({ href }) => typeof href === 'string');
  const templates = Object.entries<any>(_templates ?? {}).map(
    ([name, { method, target, contentType, title, properties }]) =>
      given({
        ...{ name, title, method: method.toUpperCase(), type: contentType },
        href: target || list(_links?.self)[0]?.href,
        fields: list(properties).map(halField),
      }),
  );
  return {
    data,
    links,
    actions: [...templates, ...linkActions(links)],
    embedded: Object.entries(_embedded ?? {}).flatMap(([rel, members]) => nested(rel, members)),
  };
}

export const inventoryOf = (document: unknown, mediaType: string): Inventory =>
  mediaType.includes('siren') ? siren(document) : hal(document);
