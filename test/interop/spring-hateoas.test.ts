import { createClient } from 'relway';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { Server } from './servers/process.js';
import { startHateoas } from './servers/spring.js';

let spring: Server;
beforeAll(async () => {
  spring = await startHateoas();
});
afterAll(() => spring?.close());

/** What the server holds, read without relway. */
async function stored(url: string) {
  const response = await fetch(url, { headers: { accept: 'application/hal+json' } });
  const { _links, ...data } = (await response.json()) as any;
  return data;
}

test('the stock app puts the HAL-FORMS label on a body that is not HAL', async () => {
  const response = await fetch(spring.url, { headers: { accept: 'application/prs.hal-forms+json' } });
  expect(response.headers.get('content-type')).toBe('application/prs.hal-forms+json');
  expect(Object.keys((await response.json()) as object)).toEqual(['links']);
});

describe.each([
  ['undici', {}],
  ['fetch', { fetch }],
])('reading through %s', (_, options) => {
  const employees = () => createClient(spring.url, options).follow('employees');

  test('lists every employee across the pages, from the root', async () => {
    const names = [];
    for await (const employee of employees().items('employeeList')) names.push(employee.data.name);
    expect(names).toEqual(Array.from({ length: 12 }, (_, index) => `Employee ${index + 1}`));
  });

  test('follows a relation, and gets its date as HAL writes it', async () => {
    const clerk = employees().follow('employeeList', { where: { desk: 102 } });
    const manager = await clerk.follow('manager');
    expect(manager.data).toEqual({ name: 'Employee 1', role: 'manager', desk: 101, hired: '2020-01-01' });
  });
});

test('asks for HAL-FORMS only once', async () => {
  const asked: boolean[] = [];
  const watching: typeof fetch = (input, init) => {
    asked.push(new Headers(init?.headers).get('accept')!.includes('hal-forms'));
    return fetch(input, init);
  };
  await createClient(spring.url, { fetch: watching }).follow('employees').follow('next');
  expect(asked).toEqual([true, false, false, false]);
});

describe('writing', () => {
  const employees = () => createClient(spring.url).follow('employees');

  test('creates an employee, and goes on from the reply', async () => {
    const created = await employees().send({ method: 'POST', body: { name: 'Newcomer ☂', role: 'intern', desk: 7 } });
    expect(await stored(created.self!)).toMatchObject({ name: 'Newcomer ☂', role: 'intern', desk: 7 });
    expect((await created.follow('manager')).data.role).toBe('manager');
  });

  test('update keeps the other fields, though the app has only PUT and no form', async () => {
    await employees()
      .follow('employeeList', { where: { desk: 103 } })
      .update({ role: 'buyer' });
    expect(await stored(`${spring.url}employees/3`)).toEqual({
      name: 'Employee 3',
      role: 'buyer',
      desk: 103,
      hired: '2020-03-01',
    });
  });

  test("a refused update gives the server's reason, and changes nothing", async () => {
    const employee = employees().follow('employeeList', { where: { desk: 104 } });
    await expect(employee.update({ desk: -1 })).rejects.toMatchObject({
      status: 400,
      outcome: 'rejected',
      message: expect.stringContaining('desk must not be negative'),
    });
    expect(await stored(`${spring.url}employees/4`)).toMatchObject({ desk: 104 });
  });
});
