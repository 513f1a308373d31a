import type { IncomingMessage } from 'node:http';
import type { Values } from './forms.js';
import { Problem } from './problem.js';

const MAX_BYTES = 64 * 1024;

export const mediaTypeOf = (request: IncomingMessage): string | undefined =>
  request.headers['content-type']?.split(';')[0]?.trim().toLowerCase();

function readBytes(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    // The rest of a long body is dropped as it arrives: closing the socket would lose the reply.
    request.on('data', (chunk: Buffer) => {
      const fitted = size <= MAX_BYTES;
      size += chunk.length;
      if (size <= MAX_BYTES) chunks.push(chunk);
      else if (fitted) reject(new Problem(413, `A body may have at most ${MAX_BYTES} bytes.`));
    });
    request.on('end', () => resolve(Buffer.concat(chunks)));
    request.on('error', reject);
  });
}

async function jsonValues(body: Response): Promise<Values> {
  const json: unknown = await body.json();
  if (typeof json !== 'object' || json === null || Array.isArray(json)) throw new Error('not an object');
  return new Map(Object.entries(json).map(([name, value]) => [name, [value].flat()]));
}

async function formValues(body: Response): Promise<Values> {
  const form = await body.formData();
  return new Map([...new Set(form.keys())].map((name) => [name, form.getAll(name)]));
}

/** Reads a body that must be empty or of the `expected` media type. */
export async function readValues(request: IncomingMessage, expected: string): Promise<Values> {
  const bytes = await readBytes(request);
  if (bytes.length === 0) return new Map();
  if (mediaTypeOf(request) !== expected) {
    throw new Problem(415, `Send this form as ${expected}.`, { headers: { accept: expected } });
  }
  const body = new Response(bytes, { headers: { 'content-type': request.headers['content-type'] ?? '' } });
  const isJson = expected === 'application/json';
  return (isJson ? jsonValues(body) : formValues(body)).catch(() => {
    throw new Problem(400, `The body is not ${isJson ? 'a JSON object' : `valid ${expected}`}.`);
  });
}
