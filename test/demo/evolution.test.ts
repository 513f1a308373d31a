import { createClient } from 'relway';
import { type DemoChangeName, startDemo } from 'relway/demo';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { demonstrateEvolution } from '../../src/demo/evolution/report.js';
import { type Attempt, playRounds, type Round } from '../../src/demo/evolution/rounds.js';
import { fixedVoter } from '../../src/demo/evolution/voters.js';
import { collect } from '../support/client.js';

const lines: string[] = [];
let rounds: Round[];
let prefetchedRounds: Round[];
beforeAll(async () => {
  rounds = await demonstrateEvolution((line) => lines.push(line));
  prefetchedRounds = await collect(playRounds({ prefetch: true }));
}, 60_000);

const sent = ({ requests }: Attempt) =>
  requests.map(({ status, method, path }) => `${status} ${method} ${path.replace(/\/\d+/g, '/n')}`);
const writes = ({ requests }: Attempt) => requests.filter(({ method }) => method !== 'GET');
const fields = (attempt: Attempt) => writes(attempt).map((write) => write.fields.join());
const bodyType = (attempt: Attempt) => writes(attempt)[0]?.type;

describe.each([false, true])('one long-lived client with prefetch: %s creates one poll and votes once', (prefetch) => {
  const roundAfter = (name?: DemoChangeName) =>
    (prefetch ? prefetchedRounds : rounds).find(({ change }) => change?.name === name)!;
  const proofs: [DemoChangeName | undefined, (attempt: Attempt) => unknown, unknown][] = [
    [undefined, bodyType, 'application/x-www-form-urlencoded'],
    ['urls-redirect', sent, expect.arrayContaining(['308 GET /questions', '201 POST /v2/questions'])],
    ['optional-field', fields, ['question,choices,author', '']],
    ['hidden-field', fields, ['question,choices,author,formToken', 'formToken']],
    ['hidden-field-gone', fields, ['question,choices,author', '']],
    ['optional-field-gone', fields, ['question,choices', '']],
    ['polls-move', sent, expect.arrayContaining(['200 POST /v2/polls/n/choices/n'])],
    ['paging', sent, expect.arrayContaining(['200 GET /v2/questions?page=2'])],
    ['linked', sent, expect.arrayContaining(['200 GET /v2/polls/n', '200 GET /v2/polls/n/choices/n'])],
    ['hal-forms', fields, ['question,choices', '']],
    ['async-create', sent, expect.arrayContaining(['202 POST /v2/questions', '303 GET /v2/jobs/n'])],
    ['json', bodyType, 'application/json'],
    ['multipart', bodyType, 'multipart/form-data'],
    ['put', sent, expect.arrayContaining(['202 PUT /v2/questions', '200 PUT /v2/polls/n/choices/n'])],
    ['urls-move', (attempt) => sent(attempt).slice(0, 3), ['404 GET /questions', '200 GET /', '200 GET /v3/questions']],
  ];

  test.each(proofs)('after %s', (name, observe, expected) => {
    const { relway } = roundAfter(name);
    expect(relway).toMatchObject({ polls: 1, votes: 1, error: undefined });
    expect(observe(relway)).toEqual(expected);
  });

  test('until a required field appears: then it sends nothing, and names the field', () => {
    expect(rounds.map(({ change }) => change?.name)).toEqual([...proofs.map(([name]) => name), 'required-field']);
    const { relway } = roundAfter('required-field');
    expect(relway).toMatchObject({ polls: 0, error: { code: 'INVALID_FORM', faults: [{ field: 'category' }] } });
    expect(writes(relway)).toEqual([]);
  });
});

async function demoAfter(name: DemoChangeName) {
  const demo = await startDemo({ paged: false });
  onTestFinished(() => demo.close());
  demo.evolve(name);
  return demo;
}

test('the format really changes under a client', async () => {
  const demo = await demoAfter('optional-field');
  const questions = createClient(demo.url).follow('questions');
  expect((await questions).format).toBe('siren');
  demo.evolve('hal-forms');
  expect((await questions).format).toBe('hal-forms');
});

test('a client that gives the required field works again', async () => {
  const demo = await demoAfter('required-field');
  const values = { question: 'Tabs?', choices: ['yes', 'no'], category: 'life' };
  await createClient(demo.url).follow('questions').submit('create', values);
  expect((await demo.polls()).at(-1)).toMatchObject({ question: 'Tabs?', category: 'life' });
});

describe('the client with fixed URLs', () => {
  test('works only while the changes are gentle', () => {
    expect(rounds.filter(({ fixed }) => fixed.votes === 1).map(({ change }) => change?.name)).toEqual([
      undefined,
      'urls-redirect',
      'optional-field',
      'hidden-field-gone',
      'optional-field-gone',
    ]);
  });

  test.each([
    ['hidden-field', 'got 422'],
    ['polls-move', 'got 404'],
    ['paging', 'not in the list'],
    ['linked', 'not in the list'],
    ['hal-forms', 'not in the list'],
    ['async-create', 'got 202'],
    ['json', 'got 415'],
    ['multipart', 'got 415'],
    ['put', 'got 405'],
    ['urls-move', 'got 404'],
    ['required-field', 'got 422'],
  ] as const)('is broken by %s alone', async (name, symptom) => {
    await expect(fixedVoter((await demoAfter(name)).url)('Tabs?')).rejects.toThrow(symptom);
  });
});

test('the table fits 80 columns, and ends with the error', () => {
  expect(lines.filter((line) => line.length > 80)).toEqual([]);
  const text = lines.join('\n');
  expect(text).toMatch(/── POST becomes PUT ─+\n {2}202 PUT \/v2\/questions multipart/);
  expect(text).toContain('Of 15 changes, relway worked after 14, and fixed URLs after 4.');
  expect(text).toMatch(/relway says:\n {2}INVALID_FORM: [\s\S]*category/);
});
