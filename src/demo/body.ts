import type { IncomingMessage } from 'node:http';
import { JSON_API } from './design.js';
import type { FieldValues } from './forms.js';
import { valuesOf } from './json-api.js';
import { Problem } from './problem.js';

const MAX_BYTES = 64 * 1024;

export const mediaTypeOf = (request: IncomingMessage): string | undefined =>
  request.headers['content-type']?.split(';')[0]?.trim().toLowerCase();

function readBytes(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    // The rest of a body that is too long is read and dropped. If the socket were closed, the client would miss the 413.
    request.on('data', (chunk: Buffer) => {
      const wasWithinLimit = size <= MAX_BYTES;
      size += chunk.length;
      if (size <= MAX_BYTES) chunks.push(chunk);
      else if (wasWithinLimit) reject(new Problem(413, `A body may have at most ${MAX_BYTES} bytes.`));
    });
    request.on('end', () => resolve(Buffer.concat(chunks)));
    request.on('error', reject);
  });
}

function jsonValues(json: unknown): FieldValues {
  if (typeof json !== 'object' || json === null || Array.isArray(json)) throw new Error('not an object');
  return new Map(Object.entries(json).map(([name, value]) => [name, [value].flat()]));
}

async function formValues(body: Response): Promise<FieldValues> {
  const form = await body.formData();
  return new Map([...new Set(form.keys())].map((name) => [name, form.getAll(name)]));
}

/** Reads a body that must be empty or of the `expected` media type. */
export async function readValues(request: IncomingMessage, expected: string): Promise<FieldValues> {
  const bytes = await readBytes(request);
  if (bytes.length === 0) return new Map();
  // A vote is offered as a link with a method, and clients send those as plain JSON.
  if (expected === JSON_API && bytes.toString() === '{}') return new Map();
  if (mediaTypeOf(request) !== expected) {
    throw new Problem(415, `Send this form as ${expected}.`, { headers: { accept: expected } });
  }
  const body = new Response(bytes, { headers: { 'content-type': request.headers['content-type'] ?? '' } });
  try {
    if (expected === JSON_API) return jsonValues(valuesOf(await body.json()));
    return expected === 'application/json' ? jsonValues(await body.json()) : await formValues(body);
  } catch {
    throw new Problem(
      400,
      `The body is not ${expected === 'application/json' ? 'a JSON object' : `valid ${expected}`}.`,
    );
  }
}
