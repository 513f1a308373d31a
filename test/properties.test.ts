import fc from 'fast-check';
import { RelwayError, stringifyJson } from 'relway';
import { expect, test } from 'vitest';
import { ROOT, read } from './support/client.js';
import { halForms, siren, typed } from './support/server.js';

const SEEDED = { seed: 20, numRuns: 300 };
const text = fc.string({ unit: 'binary', maxLength: 8 });
const name = fc.oneof(fc.stringMatching(/^[a-z][\w-]{0,6}$/), fc.constantFrom('__proto__', 'constructor', 'é'));

// Random keys would hardly ever be a format's own, and so would test little.
const KEYS =
  '_links _embedded _templates curies self href templated rel class entities links actions fields properties name method type target value options inline link required regex __proto__ toString'.split(
    ' ',
  );
const { value: controlLike } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 6, depthSize: 'xlarge' },
    fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.constantFrom('/a', '/{a}', '{', 'http://[', 'self', 'POST', '(', true)),
    fc.array(tie('value'), { maxLength: 2 }),
    { weight: 3, arbitrary: fc.dictionary(fc.constantFrom(...KEYS), tie('value'), { maxKeys: 4 }) },
  ),
}));

async function orRelwayError(work: () => unknown) {
  try {
    await work();
  } catch (error) {
    expect(error).toBeInstanceOf(RelwayError);
    // This code would mean that something unexpected was thrown and wrapped.
    expect((error as RelwayError).code, String(error)).not.toBe('INVALID_OPTION');
  }
}

test('an href resolves as the URL standard says, however plain it looks', async () => {
  const start = fc.constantFrom(
    '',
    '/',
    '//',
    'http://api.test',
    'http://api.test/',
    'http://api.test:80/',
    'HTTP://API.test/',
  );
  const piece = fc.constantFrom(...'/ / a B . .. %2e ? # @ : = & , + ~ - _ é \\ \' " ^ |'.split(' '), ' ', '\t', '\n');
  const href = fc.tuple(start, fc.array(piece, { maxLength: 5 })).map(([first, rest]) => first + rest.join(''));
  await fc.assert(
    fc.asyncProperty(fc.array(href, { minLength: 20, maxLength: 20 }), async (hrefs) => {
      const { links } = await read(siren({ links: hrefs.map((href) => ({ rel: ['a'], href })) }));
      const expected = hrefs.map((href) => URL.parse(href, ROOT)?.href ?? href);
      expect(links.map(({ href }) => href)).toEqual(expected);
    }),
    { ...SEEDED, numRuns: 100 },
  );
});

test('any JSON value is read, or gives a RelwayError', async () => {
  const type = fc.constantFrom('json', 'hal+json', 'prs.hal-forms+json', 'vnd.siren+json', 'problem+json');
  await fc.assert(
    fc.asyncProperty(
      fc.oneof(fc.jsonValue(), controlLike),
      type,
      fc.constantFrom(200, 200, 400),
      (value, subtype, status) =>
        orRelwayError(async () => {
          const root = await read(typed(`application/${subtype}`)(JSON.stringify(value), {}, status));
          expect(stringifyJson(root.raw)).toBe(JSON.stringify(value));
          for (const resource of [root, ...root.embedded()]) {
            void [resource.data, resource.title, resource.self, resource.links, resource.warnings];
            for (const rel of resource.rels.filter(Boolean))
              await orRelwayError(() =>
                resource.followAll(rel, { type: 'a/b', name: 'a' }).then(() => resource.follow(rel)),
              );
            for (const action of resource.actions) await orRelwayError(() => action.prepare());
          }
        }),
    ),
    { ...SEEDED, numRuns: 600 },
  );
});

const viaResponse = async ({ body, headers }: any) => [...(await new Response(body, { headers }).formData())];
test.each([
  ['POST', 'application/json', ({ body }: any) => Object.entries(JSON.parse(body))],
  ['POST', 'application/x-www-form-urlencoded', ({ body }: any) => [...new URLSearchParams(body)]],
  ['POST', 'multipart/form-data', viaResponse],
  ['GET', undefined, ({ url }: any) => [...new URL(url).searchParams]],
])('values survive %s %s', async (method, type, decode) => {
  await fc.assert(
    fc.asyncProperty(
      fc.uniqueArray(fc.tuple(name, text), { selector: ([key]) => key, minLength: 1 }),
      async (entries) => {
        const root = await read(
          siren({ actions: [{ name: 'a', href: '/', method, type, fields: entries.map(([name]) => ({ name })) }] }),
        );
        expect(await decode(root.action('a').prepare(Object.fromEntries(entries)))).toEqual(entries);
      },
    ),
    { ...SEEDED, numRuns: 100 },
  );
});

test.each([
  ['text/uri-list', fc.array(fc.webUrl(), { minLength: 1 }), (body: string) => body.split('\r\n')],
  ['text/plain', text, (body: string) => body.slice('f='.length, -2)],
])('a value survives %s', async (type, values, decode) => {
  const action = (
    await read(siren({ actions: [{ name: 'a', href: '/', method: 'PUT', type, fields: [{ name: 'f' }] }] }))
  ).action('a');
  fc.assert(
    fc.property(
      values as fc.Arbitrary<unknown>,
      (f) => void expect(decode(action.prepare({ f }).body as string)).toEqual(f),
    ),
    { ...SEEDED, numRuns: 50 },
  );
});

test('one model reads the same as Siren and as HAL-FORMS', async () => {
  const unique = <T extends { name: string }>(member: fc.Arbitrary<T>) =>
    fc.uniqueArray(member, { selector: (one) => one.name, maxLength: 3 });
  const href = fc.stringMatching(/^\/?[a-z]{1,5}(\{\?q\})?$/);
  const field = fc.record({
    name,
    type: fc.constantFrom('text', 'hidden', 'number'),
    required: fc.boolean(),
    value: fc.oneof(text, fc.integer(), fc.boolean()),
    title: text,
  });
  const parts = {
    data: fc.dictionary(name, fc.jsonValue({ maxDepth: 2 }), { maxKeys: 3 }),
    links: unique(fc.record({ name, href })),
    forms: unique(
      fc.record({
        name,
        href,
        title: text,
        method: fc.constantFrom('GET', 'POST', 'DELETE'),
        type: fc.constantFrom('application/json', 'multipart/form-data'),
        fields: unique(field),
      }),
    ),
  };
  const model = fc.record({ ...parts, items: fc.array(fc.record(parts), { maxLength: 2 }) });

  const asSiren = ({ data, links, forms, items = [] }: any): object => ({
    rel: ['item'],
    properties: data,
    links: links.map(({ name, href }: any) => ({ rel: [name], href })),
    actions: forms,
    entities: items.map(asSiren),
  });
  const asTemplate = ({ name, href, type, fields, ...rest }: any) => [
    name,
    {
      ...rest,
      target: href,
      contentType: type,
      properties: fields.map(({ title, ...field }: any) => ({ ...field, prompt: title })),
    },
  ];
  const asHal = ({ data, links, forms, items = [] }: any): object => ({
    ...data,
    _links: Object.fromEntries(links.map(({ name, href }: any) => [name, { href }])),
    _templates: Object.fromEntries(forms.map(asTemplate)),
    _embedded: { item: items.map(asHal) },
  });
  const view = (resource: any): object => [
    stringifyJson(resource.data),
    resource.links,
    resource.actions,
    resource.embedded('item').map(view),
  ];

  await fc.assert(
    fc.asyncProperty(model, async (one) => {
      const fromSiren = await read(siren(asSiren(one)));
      expect([fromSiren.links.length, fromSiren.actions.length]).toEqual([one.links.length, one.forms.length]);
      expect(view(await read(halForms(asHal(one))))).toEqual(view(fromSiren));
    }),
    { ...SEEDED, numRuns: 100 },
  );
});
