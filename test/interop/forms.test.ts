import fc from 'fast-check';
import type { Browser, Page } from 'playwright-core';
import { RelwayError } from 'relway';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { sirenAction } from '../forms/support.js';
import { startChromium } from './servers/chromium.js';

/** The inputs that share one name, spelled as in Siren, and what the user enters. */
interface Control {
  inputs: Record<string, any>[];
  given?: string | boolean | string[] | undefined;
}

type Verdict = 'refused' | [name: string, value: string][];

let browser: Browser;
let page: Page;
beforeAll(async () => {
  browser = await startChromium();
  page = await browser.newPage();
  await page.exposeFunction('typeText', (text: string) => page.keyboard.insertText(text));
});
afterAll(() => browser.close());

async function relwayVerdict(controls: Control[]): Promise<Verdict> {
  const fields = controls.flatMap(({ inputs }, i) => inputs.map((input) => ({ ...input, name: `f${i}` })));
  const values = Object.fromEntries(controls.map(({ given }, i) => [`f${i}`, given]));
  const action = await sirenAction(fields);
  try {
    const pairs = [...new URLSearchParams(action.prepare(values).body as string)];
    expect(action.schema().safeParse(values).success).toBe(true);
    return pairs;
  } catch (error) {
    if (!(error instanceof RelwayError)) throw error;
    expect([error.code, action.schema().safeParse(values).success]).toEqual(['INVALID_FORM', false]);
    return 'refused';
  }
}

/** Runs in the page. A value that a control will not take, such as 31 February, counts as refused. */
async function fillInBrowser(forms: Control[][]): Promise<Verdict[]> {
  const { document, FormData, typeText } = globalThis as any;

  function create(tag: string, attributes: object) {
    const element = document.createElement(tag);
    for (const [key, value] of Object.entries(attributes)) if (value !== false) element.setAttribute(key, value);
    return element;
  }

  async function enter(given: Control['given'], elements: any[]): Promise<boolean> {
    const [first] = elements;
    if (given === undefined || elements.every((element) => element.disabled)) return true;
    if (typeof given === 'boolean') {
      elements.at(-1).checked = given;
      return true;
    }
    if (/^(select|radio|checkbox)/.test(first.type)) {
      const offered = [...(first.options ?? elements)].filter((one) => !one.disabled);
      const wanted = [given].flat();
      for (const one of offered) one[first.options ? 'selected' : 'checked'] = wanted.includes(one.value);
      return wanted.every((value) => offered.some((one) => one.value === value));
    }
    // The lengths bind only text that a user has typed.
    if (given !== '' && (first.minLength >= 0 || first.maxLength >= 0)) {
      first.focus();
      await typeText(given);
    } else first.value = given;
    return first.value.length >= given.length;
  }

  const verdicts: Verdict[] = [];
  for (const controls of forms) {
    const form = create('form', {});
    document.body.replaceChildren(form);
    let isTaken = true;
    for (const [i, { inputs, given }] of controls.entries()) {
      const elements = inputs.map(({ options = [], ...input }) => {
        const element = create(/^(select|textarea)$/.test(input.type) ? input.type : 'input', {
          ...input,
          name: `f${i}`,
        });
        element.append(...options.map((option: object) => create('option', option)));
        return element;
      });
      form.append(...elements);
      isTaken &&= await enter(given, elements);
    }
    verdicts.push(isTaken && form.checkValidity() ? [...new FormData(form)] : 'refused');
  }
  return verdicts;
}

const maybe = <T>(...values: T[]) => fc.option(fc.constantFrom(...values), { nil: undefined, freq: 3 });
const rarely = fc.constantFrom(false, false, false, false, true);
const withoutUndefined = <T extends object>(record: T): T => JSON.parse(JSON.stringify(record));

function single(type: string, attributes: Record<string, fc.Arbitrary<unknown>>, given: string[]) {
  const input = fc.record({ type: fc.constant(type), required: rarely, disabled: rarely, ...attributes });
  return fc.record({ inputs: input.map((one) => [withoutUndefined(one)]), given: maybe('', ...given) });
}

/** A number, date or time. With no `step` HTML assumes one and relway does not, so each has its own. */
const ranged = (type: string, valid: string[], invalid: string[], steps: (number | string)[]) =>
  single(type, { min: maybe(...valid), max: maybe(...valid), step: fc.constantFrom('any', ...steps) }, [
    ...valid,
    ...invalid,
  ]);

const TEXTS = ['a', 'ab', 'abc', 'ace', 'AB1', 'a b&c=d', 'é+%', '12345'];
const PATTERNS = ['[a-z]+', 'a|ab', '(ab)+c?', '\\d{5}', '[[a-z]&&[^b]]+', '\\p{L}+', '('];
const LENGTHS = { minlength: maybe(0, 2, 3), maxlength: maybe(2, 3, 10) };
const offered = (key: string) =>
  fc
    .tuple(fc.integer({ min: -1, max: 2 }), fc.integer({ min: 1, max: 4 }))
    .map(([chosen, off]) =>
      [...'abc'].map((value, i) => ({ value, [key]: i === chosen && i !== off, disabled: i === off })),
    );
const some = fc.option(fc.subarray([...'abcd']), { nil: undefined });

const control: fc.Arbitrary<Control> = fc.oneof(
  ...['text', 'search', 'tel', 'password'].map((type) =>
    single(type, { ...LENGTHS, pattern: maybe(...PATTERNS) }, TEXTS),
  ),
  single('textarea', LENGTHS, TEXTS),
  single('text', { value: maybe('preset'), readonly: fc.boolean() }, []).map(({ inputs }) => ({ inputs })),
  single('hidden', { value: maybe('token') }, []).map(({ inputs }) => ({ inputs })),
  single('email', { multiple: rarely }, [
    'a@b',
    'a.b+c@d-e.example',
    'a',
    'a@',
    'a@b@c',
    'a@-b',
    'a@b..c',
    'a b@c',
    'a@b,c@d',
    'a@b,',
  ]),
  single('url', {}, ['https://a.example/b?c', 'mailto:a@b', 'urn:x:y', 'a.example', 'http://', 'two words']),
  ranged(
    'number',
    ['-1', '0', '0.3', '1.5', '4', '1e2', '.5'],
    ['x', '+1', '0x10', '1.2.3', '1e999'],
    [1, 2, 0.1, 0.25],
  ),
  ranged(
    'date',
    ['2030-01-31', '2030-02-07', '2032-02-29', '10000-01-01'],
    ['2030-02-29', '2030-04-31', '0000-01-01', '2030-1-1'],
    [1, 2, 7],
  ),
  ranged('month', ['1969-11', '2030-01', '2030-12'], ['2030-13', '2030-00', '2030'], [1, 2, 3]),
  ranged('week', ['2026-W53', '2030-W01', '2030-W52'], ['2030-W53', '2030-W00', '2030-W1'], [1, 2, 5]),
  ranged('time', ['06:00', '17:00', '17:00:00', '17:00:30', '22:15:00.5'], ['24:00', '7:00', '17:60'], [1, 60, 900]),
  ranged(
    'datetime-local',
    ['2030-01-31T09:00', '2030-01-31T17:30:15', '2031-01-01T00:00'],
    ['2030-02-30T09:00', '2030-01-31'],
    [1, 3600],
  ),
  fc.record({
    inputs: single('checkbox', { value: maybe('yes', '1'), checked: maybe(true, false) }, []).map(
      ({ inputs }) => inputs,
    ),
    given: maybe(true, false),
  }),
  fc.record({ inputs: offered('checked').map((all) => all.map((one) => ({ ...one, type: 'checkbox' }))), given: some }),
  fc.record({
    inputs: fc
      .tuple(offered('checked'), rarely)
      .map(([all, required]) => all.map((one) => ({ ...one, type: 'radio', required }))),
    given: maybe(...'abcd'),
  }),
  fc.record({
    inputs: fc
      .tuple(offered('selected'), rarely)
      .map(([options, required]) => [{ type: 'select', multiple: true, required, options }]),
    given: some,
  }),
  fc.record({
    inputs: offered('selected').map((options) => [{ type: 'select', options }]),
    given: fc.constantFrom(...'abcd'),
  }),
);

/** A browser sends an empty pair for a control that nobody filled in, and relway leaves it out. */
function withoutUntouched(verdict: Verdict, controls: Control[]): Verdict {
  if (verdict === 'refused') return verdict;
  return verdict.filter(([name, value]) => value !== '' || controls[Number(name.slice(1))]!.given !== undefined);
}

test('for generated forms and values, relway gives the verdict and the pairs that Chromium gives', async () => {
  const forms = fc.sample(fc.array(control, { minLength: 1, maxLength: 3 }), { seed: 9, numRuns: 2000 });
  const expected = await page.evaluate(fillInBrowser, forms);
  const disagreements = [];
  for (const [i, controls] of forms.entries()) {
    const [chromium, relway] = [withoutUntouched(expected[i]!, controls), await relwayVerdict(controls)];
    if (JSON.stringify(chromium) !== JSON.stringify(relway))
      disagreements.push(JSON.stringify({ controls, chromium, relway }));
  }
  expect(disagreements.sort((a, b) => a.length - b.length).slice(0, 10)).toEqual([]);
  const refused = expected.filter((verdict) => verdict === 'refused').length;
  expect(Math.min(refused, forms.length - refused)).toBeGreaterThan(forms.length / 4);
}, 180_000);

// Each of these is listed in docs/reference/forms.md. A list is the values that are sent.
test.each<[string, Control, Verdict | string[], Verdict | string[]]>([
  ['a field with no value', { inputs: [{ type: 'text' }] }, [''], []],
  ['a select with nothing selected', { inputs: [{ type: 'select', options: [{ value: 'a' }] }] }, ['a'], []],
  ['a range with no value', { inputs: [{ type: 'range' }] }, ['50'], []],
  ['a colour in capitals', { inputs: [{ type: 'color' }], given: '#AABBCC' }, ['#aabbcc'], ['#AABBCC']],
  ['a line break in text', { inputs: [{ type: 'text' }], given: 'a\nb' }, 'refused', ['a\nb']],
  ['no step', { inputs: [{ type: 'number' }], given: '1.5' }, 'refused', ['1.5']],
  ['a default that breaks a rule', { inputs: [{ type: 'number', value: '0', min: 1 }] }, 'refused', ['0']],
  ['a value for a readonly field', { inputs: [{ type: 'email', readonly: true }], given: 'a' }, ['a'], 'refused'],
  ['a path as a URL', { inputs: [{ type: 'url' }], given: '/a' }, 'refused', ['/a']],
  ['an address beyond ASCII', { inputs: [{ type: 'email' }], given: 'é@b' }, 'refused', ['é@b']],
  ['an offset', { inputs: [{ type: 'datetime-local' }], given: '2030-01-01T09:00Z' }, 'refused', ['2030-01-01T09:00Z']],
  ['a length in code points', { inputs: [{ type: 'text', maxlength: 1 }], given: '😀' }, 'refused', ['😀']],
  [
    'a pattern that the v flag refuses',
    { inputs: [{ type: 'text', pattern: '[\\w-]' }], given: '!' },
    ['!'],
    'refused',
  ],
  ['a pattern on a number', { inputs: [{ type: 'number', pattern: '1' }], given: '2' }, ['2'], 'refused'],
  ['a boolean as the value of a box', { inputs: [{ type: 'checkbox', value: true }] }, [], ['true']],
  [
    'a box with a hidden twin',
    {
      inputs: [
        { type: 'hidden', value: '0' },
        { type: 'checkbox', value: '1' },
      ],
      given: true,
    },
    ['0', '1'],
    ['1'],
  ],
  ['a lone submit button', { inputs: [{ type: 'submit', value: 'go' }] }, [], ['go']],
  ['dirname', { inputs: [{ type: 'text', dirname: 'dir' }], given: 'a' }, ['a', 'ltr'], ['a']],
])('they differ on purpose over %s', async (_, one, inChromium, inRelway) => {
  const verdicts = [...(await page.evaluate(fillInBrowser, [[one]])), await relwayVerdict([one])];
  const sent = verdicts.map((verdict) => (verdict === 'refused' ? verdict : verdict.map(([, value]) => value)));
  expect(sent).toEqual([inChromium, inRelway]);
});
