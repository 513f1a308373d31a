import type { IncomingMessage } from 'node:http';
import * as z from 'zod/mini';
import type { CallOptions } from '../../index.js';
import { essenceOf } from '../../support/http-syntax.js';
import type { Explorer } from '../explorer.js';
import type { Answer, Calls, Screen } from '../protocol.js';
import { Refusal } from './guard.js';

// Uploads travel as base64, so this allows about 100 MB of files.
const MAX_CALL_BYTES = 135_000_000;

const position = z.int().check(z.minimum(0));
const stop = z.string();
const form = z.union([position, z.literal('edit')]);
const route = z.object({ address: z.string(), near: z.optional(stop) });
const file = z.object({ name: z.string(), type: z.string(), base64: z.string() });
const submission = z.object({
  stop,
  form,
  entries: z.array(z.object({ field: position, texts: z.array(z.string()), files: z.array(file) })),
  more: z.optional(z.string()),
  force: z.optional(z.boolean()),
});

const SCHEMAS: { [Name in keyof Calls]: z.ZodMiniType<Parameters<Calls[Name]>[0]> } = {
  open: z.extend(route, { isFresh: z.optional(z.boolean()) }),
  follow: z.object({ stop, block: position, index: position, values: z.array(z.tuple([z.string(), z.string()])) }),
  go: z.object({ url: z.string() }),
  refresh: z.object({ stop }),
  discover: z.object({ stop }),
  rows: z.object({ stop, block: position, from: position, filter: z.string() }),
  members: z.object({ stop, path: z.array(position), from: position }),
  raw: z.object({ stop }),
  form: z.object({ stop, form }),
  preview: submission,
  submit: submission,
  map: z.object({ stop: z.optional(stop), isFresh: z.optional(z.boolean()) }),
  visit: z.object({ kind: z.string() }),
  evolve: route,
};

/** The page acts on these values, so a password such as `text` must not be hidden in them. None holds a secret. */
const CONTROL_KEYS = new Set(['address', 'stop', 'form', 'kind', 'here', 'control', 'tone', 'remedy', 'path']);

async function readJson(request: IncomingMessage): Promise<unknown> {
  if (essenceOf(request.headers['content-type']) !== 'application/json') throw new Refusal(415, 'A call takes JSON.');
  const length = Number(request.headers['content-length']);
  if (Number.isNaN(length)) throw new Refusal(411, 'A call needs a Content-Length.');
  if (length > MAX_CALL_BYTES) throw new Refusal(413, 'The page can upload at most 100 MB at once.');
  const text = Buffer.concat(await request.toArray()).toString();
  try {
    return JSON.parse(text);
  } catch {
    throw new Refusal(400, 'The body is not valid JSON.');
  }
}

const isScreen = (result: object): result is Screen => 'crumbs' in result;

async function run(
  explorer: Explorer,
  name: keyof Calls,
  request: unknown,
  call: CallOptions,
): Promise<Answer<object>> {
  try {
    // SCHEMAS has checked that the request is the one that this call takes.
    const result = await explorer[name](request as never, call);
    return { result, sidebar: explorer.sidebar(isScreen(result) ? result.stop : undefined) };
  } catch (error) {
    return { failure: explorer.explain(error), sidebar: explorer.sidebar(undefined) };
  }
}

/** Checks and runs one call of the page, and gives its answer as JSON in which no credential is left. */
export async function answerCall(
  explorer: Explorer,
  { name, request, signal }: { name: string; request: IncomingMessage; signal: AbortSignal },
): Promise<string> {
  if (!Object.hasOwn(SCHEMAS, name)) throw new Refusal(404, 'There is no such call.');
  const parsed = SCHEMAS[name as keyof Calls].safeParse(await readJson(request));
  if (!parsed.success) throw new Refusal(400, `The call's "${parsed.error.issues[0]?.path.join('.')}" is wrong.`);
  const answer = await run(explorer, name as keyof Calls, parsed.data, { signal });
  // The program and the curl command have hidden their secrets already, and a mark in them would break the code.
  const isKept = (key: string): boolean => CONTROL_KEYS.has(key) || key === 'program' || key === 'curl';
  return JSON.stringify(answer, (key, value: unknown) =>
    typeof value === 'string' && !isKept(key) ? explorer.walk.redact(value) : value,
  );
}
