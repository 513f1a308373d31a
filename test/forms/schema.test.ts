import { expect, test } from 'vitest';
import * as z from 'zod/mini';
import { halFormsAction, JSON_TYPE, sirenAction } from './support.js';

function isAccepted(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

test.each([
  [{ id: 1, address: { city: 'Oslo' } }, true],
  [{ id: 1, 'address.city': 'Oslo', address: { zip: 150 } }, true],
  [{ id: 1, 'address.city': 'Oslo', address: { city: 'Bergen' } }, false],
  [{ id: 1, address: { city: 'Oslo', zip: 'x' } }, false],
  [{ id: 1, address: { city: 'Oslo', street: 'Main' } }, false],
  [{ id: 1, address: {} }, false],
  [{ id: 1, 'address.city': 'Oslo', address: 'Oslo' }, false],
  [{ address: { city: 'Oslo' } }, false],
  [{ id: 1, address: { city: new Blob([]) } }, false],
  [{ id: 1, address: { city: 'Oslo' }, author: '' }, false],
  [{ id: 1, address: { city: 'Oslo' }, other: 1 }, false],
])('submit and schema() agree on %j', async (values, isValid) => {
  const fields = [
    { name: 'address.city', required: true },
    { name: 'address.zip', type: 'number' },
    { name: 'author', required: true },
  ];
  const action = await sirenAction(fields, { type: JSON_TYPE, href: '/a/{id}' }, { autofill: { author: 'me' } });
  expect([isAccepted(() => action.prepare(values)), action.schema().safeParse(values).success]).toEqual([
    isValid,
    isValid,
  ]);
});

test('jsonSchema() has the real types, choices and rules', async () => {
  const action = await halFormsAction([
    { name: 'title', prompt: 'Title', required: true, maxLength: 80, regex: '[A-Z].*' },
    { name: 'copies', type: 'number', required: true, value: 1, min: 1, max: 9, step: 1 },
    { name: 'due', type: 'date' },
    { name: 'gift', type: 'checkbox', value: false },
    { name: 'sizes', options: { inline: [1, 2, 3], minItems: 1, maxItems: 2 } },
    { name: 'to.email', type: 'email', required: true },
    { name: 'id', readOnly: true, value: 7 },
    { name: 'off', disabled: true },
  ]);
  expect(action.jsonSchema()).toStrictEqual({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    type: 'object',
    additionalProperties: false,
    required: ['title', 'to'],
    properties: {
      title: { title: 'Title', type: 'string', minLength: 1, maxLength: 80, pattern: '^(?:[A-Z].*)$' },
      copies: { type: 'number', minimum: 1, maximum: 9, multipleOf: 1, default: 1 },
      due: { type: 'string', format: 'date' },
      gift: { type: 'boolean', default: false },
      sizes: { type: 'array', items: { type: 'number', enum: [1, 2, 3] }, minItems: 1, maxItems: 2 },
      to: {
        type: 'object',
        additionalProperties: false,
        required: ['email'],
        properties: { email: { type: 'string', format: 'email', minLength: 1 } },
      },
      id: { type: 'number', default: 7, readOnly: true },
    },
  });
});

test("zod's own converter finds the same types in schema()", async () => {
  const action = await halFormsAction([{ name: 'n', type: 'number', min: 1, required: true }, { name: 'note' }]);
  expect(z.toJSONSchema(action.schema())).toEqual(action.jsonSchema());
});
