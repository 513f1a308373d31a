import { Script } from 'node:vm';
import { ExactNumber } from 'relway';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { failure, ROOT } from '../support/client.js';
import { halFormsAction, JSON_TYPE, MULTIPART, sirenAction } from './support.js';

const codesOf = ({ warnings }: { warnings: { code: string }[] }) => warnings.map(({ code }) => code);

describe('what a field sends', () => {
  const box = { type: 'checkbox', value: 'yes' };
  test.each([
    [[box], undefined, ''],
    [[box], true, 'f=yes'],
    [[box], 'yes', 'f=yes'],
    [[{ ...box, checked: true }], undefined, 'f=yes'],
    [[{ ...box, checked: true }], false, ''],
    [[{ ...box, checked: true }], 'no', ''],
    [[{ type: 'checkbox', checked: true }], undefined, 'f=on'],
    [[{ type: 'checkbox', value: true }], undefined, 'f=true'],
    [[{ type: 'checkbox', value: true }], false, 'f=false'],
    [[{ type: 'checkbox', value: 'true', checked: false }], undefined, ''],
    [[{ type: 'hidden', value: '0' }, box], undefined, 'f=0'],
    [[{ type: 'hidden', value: '0' }, box], true, 'f=yes'],
    [
      [
        { ...box, checked: true },
        { ...box, value: 'b', checked: true, disabled: true },
      ],
      undefined,
      'f=yes',
    ],
    [[{ type: 'radio', value: 'm' }], undefined, ''],
    [[{ type: 'hidden' }, { type: 'radio', value: 'm' }, { type: 'radio', value: 'l' }], undefined, ''],
    [[{ type: 'hidden' }, { type: 'select', options: [{ value: 'm', selected: true }] }], undefined, 'f=m'],
    [[{ type: 'radio', group: [{ title: 'Yes', checked: true }] }], undefined, 'f=on'],
    [[{ type: 'select', options: [{ title: 'Red', selected: true }] }], undefined, 'f=Red'],
    [[{ type: 'select', options: [{ value: 1, selected: true, disabled: true }, { value: 2 }] }], undefined, ''],
    [
      [
        { type: 'submit', value: 'save' },
        { type: 'submit', value: 'drop' },
      ],
      undefined,
      '',
    ],
    [[{ type: 'reset', value: 'Clear' }], undefined, ''],
    [[{ value: 'x', disabled: true }], undefined, ''],
    [[{ required: true, disabled: true }], undefined, ''],
    [[{ required: true, type: 'hidden' }], undefined, ''],
    [[{ type: 'week' }], new Date('2027-01-02T12:00Z'), 'f=2026-W53'],
    [[{ type: 'number' }], new ExactNumber('1.10'), 'f=1.10'],
  ])('%j, given %o, sends "%s"', async (inputs, f, body) => {
    const action = await sirenAction(inputs.map((input) => ({ name: 'f', ...input })));
    expect(action.prepare({ f }).body).toBe(body);
  });

  test('in JSON, a checkbox with no value is a boolean', async () => {
    const action = await halFormsAction([{ name: 'f', type: 'checkbox', checked: true }]);
    expect([action.prepare().body, action.prepare({ f: false }).body]).toEqual(['{"f":true}', '{"f":false}']);
  });

  test("unticking a box removes the target's own pair, and warns in a PATCH", async () => {
    const search = await sirenAction([{ name: 'f', ...box }], { method: 'GET', href: '/a?f=yes&q=1' });
    expect(search.prepare({ f: false }).url).toBe(`${ROOT}a?q=1`);
    const patch = await sirenAction([{ name: 'f', ...box }], { method: 'PATCH' });
    expect(codesOf(patch.prepare({ f: false }))).toEqual(['AMBIGUOUS_VALUE']);
  });

  test('a value for a disabled field is left out with a warning, unless the rules are off', async () => {
    const action = await sirenAction([{ name: 'f', disabled: true }]);
    expect(action.prepare({ f: 1 })).toMatchObject({ body: '', warnings: [{ code: 'DATA_LOSS' }] });
    expect(action.prepare({ f: 1 }, { validate: false }).body).toBe('f=1');
  });

  test('a list of objects that have a "value" is a default, not choices', async () => {
    const fields = [{ name: 'f', value: [{ type: 'home', value: '555' }] }];
    for (const action of [await halFormsAction(fields), await sirenAction(fields, { type: JSON_TYPE })]) {
      expect(action.prepare().body).toBe('{"f":[{"type":"home","value":"555"}]}');
    }
  });

  test.each([
    ['@odata.type', { '@odata.type': 1 }],
    ['owner@odata.bind', { 'owner@odata.bind': 1 }],
    ['address.@odata.type', { address: { '@odata.type': 1 } }],
    ['https://schema.org/name', { 'https://schema.org/name': 1 }],
  ])('the dots in %s', async (name, json) => {
    expect((await halFormsAction([{ name }])).prepare({ [name]: 1 }).body).toBe(JSON.stringify(json));
  });

  test('a Date warns when its local day is not its day in UTC', async () => {
    vi.stubEnv('TZ', 'Europe/Berlin');
    onTestFinished(() => void vi.unstubAllEnvs());
    const action = await sirenAction([{ name: 'f', type: 'date' }]);
    const [midnight, noon] = [0, 12].map((hour) => action.prepare({ f: new Date(2030, 4, 10, hour) }));
    expect(midnight).toMatchObject({ body: 'f=2030-05-09', warnings: [{ code: 'AMBIGUOUS_VALUE' }] });
    expect(noon).toMatchObject({ body: 'f=2030-05-10', warnings: [] });
  });
});

describe('the rules', () => {
  test.each([
    [{ type: 'time', max: '17:00' }, '17:00:00', '17:00:01'],
    [{ type: 'time', min: '22:00', max: '06:00' }, '23:30', '12:00'],
    [{ type: 'time', step: 900 }, '09:45', '09:50'],
    [{ type: 'date' }, '2032-02-29', '2030-02-31'],
    [{ type: 'date', max: '9999-12-31' }, '0001-01-01', '10000-01-01'],
    [{ type: 'week' }, '2026-W53', '2030-W53'],
    [{ type: 'datetime-local', min: '2030-01-01T09:00' }, '2030-01-01 09:00:00', '2030-01-01T09:30+01:00'],
    [{ type: 'number', value: 1, step: 2 }, 3, 4],
    [{ type: 'number', max: 2 }, new ExactNumber('1.999999999999999999'), new ExactNumber('2.50')],
    [{ type: 'array[number]' }, [1, 2], [1, 'x']],
    [{ type: 'email' }, 'jörg@bücher.example', 'a@b..c'],
    [{ type: 'email', multiple: true }, 'a@b, c@d', 'a@b,,c@d'],
    [{ type: 'url' }, '/authors/1', 'shop.example'],
    [{ type: 'checkbox', value: 'yes' }, true, 'maybe'],
    [{ type: 'checkbox', value: 'yes', required: true }, true, false],
    [{ type: 'file' }, new Blob(['x']), './photo.png'],
    [{ pattern: '[a-z&&[^b]]+' }, 'ace', 'abc'],
    [{ pattern: '[\\p{L}--[a-z]]+' }, 'ÄB', 'Äb'],
    [{ pattern: '[\\w-]+' }, 'a-b', 'a b'],
    [{ maxLength: 2 }, 12, 123],
    [{ options: { minItems: 1 } }, ['a'], []],
    [{ type: 'select', options: [{ value: 'a' }, { value: 'b', disabled: true }] }, 'a', 'b'],
    [{ type: 'select', required: true, options: [{ title: 'Choose' }, { value: 'a' }] }, 'a', 'Choose'],
    [{}, 1, Number.NaN],
  ])('%j takes %o and refuses %o, in submit and in schema()', async (rules, good, bad) => {
    const action = await sirenAction([{ name: 'f', ...rules }], { type: MULTIPART });
    expect(action.prepare({ f: good }).warnings).toEqual([]);
    expect((await failure(() => action.prepare({ f: bad }))).faults).toMatchObject([{ field: 'f' }]);
    expect(action.schema().parse({ f: good })).toEqual({ f: good });
    expect(action.schema().safeParse({ f: bad }).success).toBe(false);
  });

  test.each(['[[:alpha:]]+', '\\Aabc\\z'])("%s is another dialect's pattern, and refuses nothing", async (pattern) => {
    const action = await sirenAction([{ name: 'f', pattern }]);
    expect(codesOf(action.prepare({ f: 'abc' }))).toEqual(['RULE_IGNORED']);
  });

  test('a busy machine refuses no valid value', async () => {
    const fields = Array.from({ length: 500 }, (_, i) => ({ name: `f${i}`, pattern: i % 2 ? '(ab)+c?' : '(ab|c)+' }));
    const action = await sirenAction(fields);
    // As under load, a match's time is sometimes up before it has had the processor.
    const { runInContext } = Script.prototype;
    let attempts = 0;
    const starved = vi.spyOn(Script.prototype, 'runInContext').mockImplementation(function (this: Script, ...rest) {
      if (attempts++ % 3 === 0) throw new Error('Script execution timed out');
      return runInContext.apply(this, rest);
    });
    onTestFinished(() => starved.mockRestore());
    const { body } = action.prepare(Object.fromEntries(fields.map(({ name }) => [name, 'ababc'])));
    expect([...new URLSearchParams(body as string)]).toHaveLength(500);
    expect(attempts).toBeGreaterThan(250);
  });
});
