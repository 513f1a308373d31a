import { HttpResponse, http } from 'msw';
import { setupServer } from 'msw/node';
import { createClient } from 'relway';
import { startDemo } from 'relway/demo';
import { mswHandlers, openRecording } from 'relway/testing';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { ask } from './ask.js';

const FILE = new URL('ask.har', import.meta.url);
// In a replay nothing listens here, and the port need not be the recorded one.
const REPLAYED_ROOT = 'http://127.0.0.1:8080/';

// It replays ask.har. RELWAY_MODE=record writes that file again, and RELWAY_MODE=live leaves it out.
test('with a recording', async () => {
  const recording = await openRecording(FILE);
  const demo = recording.mode === 'replay' ? undefined : await startDemo();
  onTestFinished(() => demo?.close());

  const api = createClient(demo?.url ?? REPLAYED_ROOT, { middleware: recording.middleware });
  expect(await ask(api, 'Tabs?')).toBe(1);
  await recording.save();
});

describe('with msw', () => {
  const server = setupServer();
  beforeAll(() => server.listen({ onUnhandledRequest: 'error' }));
  afterEach(() => server.resetHandlers());
  afterAll(() => server.close());

  test('and handlers of your own', async () => {
    const create = { method: 'POST', properties: [{ name: 'question' }, { name: 'choices' }] };
    const sent: unknown[] = [];
    server.use(
      http.get('https://polls.example/', () => HttpResponse.json({ _links: { questions: { href: '/q' } } })),
      http.get('https://polls.example/q', () => HttpResponse.json({ _templates: { create } })),
      http.post('https://polls.example/q', async ({ request }) => {
        sent.push(await request.json());
        return HttpResponse.json({ title: 'It has been asked before' }, { status: 409 });
      }),
    );

    await expect(ask(createClient('https://polls.example/'), 'Tabs?')).rejects.toMatchObject({
      status: 409,
      problem: { title: 'It has been asked before' },
    });
    expect(sent).toEqual([{ question: 'Tabs?', choices: ['yes', 'no'] }]);
  });

  test('and handlers from the recording', async () => {
    server.use(...(await mswHandlers(FILE, http)));
    expect(await ask(createClient(REPLAYED_ROOT), 'Tabs?')).toBe(1);
  });
});
