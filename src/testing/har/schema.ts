import { z } from 'zod';
import { isRecord } from '../../support/values.js';

/** The version of the members that relway adds to a HAR entry. */
export const RECORDING_VERSION = 1;

// Programs leave out or null much of what HAR 1.2 requires, so the schema demands only what a replay cannot do without.
const optional = <T>(schema: z.ZodType<T>) => schema.nullish().transform((value) => value ?? undefined);
const text = z.string().catch('');
const size = z.number().catch(-1);
const pair = z.object({ name: z.string(), value: z.union([z.string(), z.number().transform(String)]).catch('') });
const list = <T>(member: z.ZodType<T>) => optional(z.array(member)).transform((members) => members ?? []);
const content = z.object({
  mimeType: text,
  size,
  text: optional(z.string()),
  encoding: optional(z.string()),
  comment: text,
  // HAR has no `encoding` for a request's body, so relway writes this one.
  _encoding: optional(z.string()),
  // Playwright keeps the body in this file. Its older versions call the member `_sha1`.
  _file: optional(z.string()),
  _sha1: optional(z.string()),
  // Polly, up to version 5, marks a body that it has stored in hexadecimal.
  _isBinary: z.boolean().catch(false),
});

export const harEntrySchema = z.object({
  startedDateTime: text,
  request: z.object({
    method: z.string(),
    url: z.string(),
    headers: list(pair),
    bodySize: size,
    postData: optional(content.extend({ params: list(pair.extend({ fileName: optional(z.string()) })) })),
  }),
  response: z.preprocess(
    (response) => (isRecord(response) || response == null ? { status: 0, content: {}, ...response } : response),
    z.object({
      status: z.int(),
      headers: list(pair),
      redirectURL: text,
      bodySize: size,
      content: z.preprocess((given) => given ?? {}, content),
    }),
  ),
  _relway: z
    .object({
      version: z.int(),
      trail: z.array(z.object({ rel: z.string().optional(), action: z.string().optional() })),
      failure: z.object({ code: z.string(), message: z.string(), outcome: z.string().optional() }).optional(),
      partial: z.boolean().optional(),
    })
    .optional(),
});

/** One entry as the file has it. */
export type HarEntry = z.output<typeof harEntrySchema>;

/** A body as the file has it: a response's `content` or a request's `postData`. */
export type HarContent = z.output<typeof content>;

/** A header, a cookie or a parameter. */
export type HarPair = z.output<typeof pair>;
