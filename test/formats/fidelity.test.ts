import { describe, expect, test } from 'vitest';
import { failure, ROOT, read } from '../support/client.js';
import { hal, halForms, json, siren, typed } from '../support/server.js';

const codesOf = ({ warnings }: { warnings: { code: string }[] }) => warnings.map(({ code }) => code);

describe('a body that does not fit its label', () => {
  const up = { up: { href: '/up' } };
  test.each([
    ['plain links as HAL-FORMS', halForms({ links: [{ rel: 'up', href: '/up' }] }), 'json'],
    ['Siren as HAL', hal({ links: [{ rel: ['up'], href: '/up' }] }), 'siren'],
    ['HAL as Siren', siren({ _links: up }), 'hal'],
    ['HAL as text', typed('text/plain')({ _links: up }), 'hal'],
    ['HAL as HTML', typed('text/html')({ _links: up }), 'hal'],
  ])('%s is read by its shape, with a warning', async (_, answer, format) => {
    const resource = await read(answer);
    expect([resource.format, resource.link('up').href, codesOf(resource)]).toEqual([
      format,
      `${ROOT}up`,
      ['SPEC_VIOLATION'],
    ]);
  });

  test('JSON with no controls is left as it is labelled', async () => {
    const [text, bare] = [await read(typed('text/plain')({ a: 1 })), await read(hal({ a: 1 }))];
    expect([text.format, bare.format, codesOf(text), codesOf(bare)]).toEqual(['text', 'hal', [], []]);
  });
});

describe('text', () => {
  const latin1 = Buffer.from('{"a":"café"}', 'latin1');
  test.each([
    ['application/json', latin1, 'café', /names no charset.*Latin-1/],
    ['application/json; charset=utf-8', latin1, 'caf\ufffd', /not valid UTF-8/],
    ['application/json; charset=klingon', Buffer.from('{"a":"café"}'), 'café', /unknown charset "klingon"/],
  ])('in %s that has to be guessed warns', async (type, bytes, text, cause) => {
    const { data, warnings } = await read(typed(type)(bytes));
    expect([data.a, warnings]).toMatchObject([text, [{ code: 'BAD_ENCODING', message: expect.stringMatching(cause) }]]);
  });

  test('a replacement character that the server really sent is no fault', async () => {
    expect(codesOf(await read(json({ a: '\ufffd' })))).toEqual([]);
  });
});

describe('numbers', () => {
  test.each(['0.123456789012345678', '1e400', '1e-400', '9007199254740993.0'])(
    '%s is rounded, with a warning',
    async (digits) => {
      const { data, warnings } = await read(json(`{"rate":${digits}}`));
      expect([data.rate, warnings]).toMatchObject([
        Number(digits),
        [{ code: 'PRECISION_LOST', message: expect.stringContaining('"rate"') }],
      ]);
    },
  );

  test.each([
    '1.10',
    '1.5000000000000000000',
    '0.30000000000000004',
    '9007199254740993',
    '"0.123456789012345678"',
    '1E+100',
  ])('%s loses nothing', async (value) => {
    expect(codesOf(await read(json(`{"rate":${value}}`)))).toEqual([]);
  });

  test("an embedded resource's text keeps its digits", async () => {
    expect((await read(hal('{"_embedded":{"item":{"price":1.10}}}'))).embedded()[0]!.text()).toBe('{"price":1.10}');
  });

  test.each([
    [hal, '{"_embedded":{"results":[{"n":1.0},{"n":0.123456789012345678}]}}'],
    [json, '{"limits":[1.10],"results":[{"n":1.0},{"n":0.123456789012345678}]}'],
  ])('of the items of a page, only the one with the number warns', async (answer, body) => {
    expect((await read(answer(body))).embedded('results').map(codesOf)).toEqual([[], ['PRECISION_LOST']]);
  });
});

test('a body of millions of empty items is refused before it is parsed', async () => {
  const error = await failure(read(hal(`{"_embedded":{"item":[${'{},'.repeat(4_500_000)}{}]}}`)));
  expect(error).toMatchObject({ code: 'LIMIT_EXCEEDED', option: 'limits.bodyBytes' });
});

describe('error bodies', () => {
  const problemOf = async (body: unknown, type = 'application/json') =>
    (await failure(read(typed(type)(body, {}, 422)))).problem;

  test.each([
    ['Eve', { _status: 'ERR', _issues: { age: 'low' }, _error: { code: 422, message: 'Insertion failure' } }, 'age'],
    ['Django', { title: ['low'] }, 'title'],
    ['Django, nested', { lines: [{}, { count: ['low'] }], non_field_errors: ['no'] }, 'lines.1.count'],
    ['Django, on a field named message', { message: ['low'] }, 'message'],
    ['FastAPI', { detail: [{ loc: ['body', 'a', 0], msg: 'low' }] }, 'a.0'],
    ['OData', { error: { code: '400', message: 'low', target: 'Age' } }, 'Age'],
    ['OData details', { error: { message: 'Bad', details: [{ message: 'low', target: 'Age' }] } }, 'Age'],
    [
      'Redfish',
      { error: { message: 'Bad', '@Message.ExtendedInfo': [{ Message: 'low', RelatedProperties: ['#/Boot/Mode'] }] } },
      'Boot.Mode',
    ],
    [
      'FHIR',
      { resourceType: 'OperationOutcome', issue: [{ diagnostics: 'low', expression: ['Patient.age'] }] },
      'Patient.age',
    ],
    ['WordPress', { code: 'rest_invalid_param', message: 'Bad', data: { status: 400, params: { age: 'low' } } }, 'age'],
    ['an escaped pointer', { errors: [{ pointer: '#/a~1b/c%20d', detail: 'low' }] }, 'a/b.c d'],
  ])('%s names its field', async (_, body, field) => {
    expect((await problemOf(body)).faults).toEqual([{ field, message: 'low' }]);
  });

  test.each([
    [{ non_field_errors: ['Too late.'] }, 'Too late.'],
    [{ errors: ['One.', 'Two.'] }, 'One. Two.'],
    [{ code: 'X', description: 'Too late.' }, 'Too late.'],
    [{ resourceType: 'OperationOutcome', issue: [{ diagnostics: 'Too late.' }] }, 'Too late.'],
    [['Too late.'], 'Too late.'],
    [{ why: 'late' }, '{"why":"late"}'],
  ])('%j has the detail %j', async (body, detail) => {
    expect(await problemOf(body)).toMatchObject({ detail, faults: [] });
  });

  test('a page of HTML gives a short excerpt of its text', async () => {
    const { detail } = await problemOf(
      `<html><style>p{}</style><h1>Too late</h1><p>${'word '.repeat(500)}`,
      'text/html',
    );
    expect(detail).toMatch(/^Too late (?:word ?){30,40}…$/);
  });

  test('a member of the wrong type is ignored, as RFC 9457 asks', async () => {
    const problem = await problemOf({ type: {}, title: 'Bad', status: 0 }, 'application/problem+json');
    expect(problem).toEqual({ title: 'Bad', status: 422, faults: [] });
  });
});
