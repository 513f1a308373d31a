import { invalidOption } from '../model/errors.js';
import type { Bytes, HttpRequest, HttpResponse } from '../model/message.js';
import type { Exchange, Reply } from './exchange.js';

type Stream = ReadableStream<Uint8Array>;

/** What to send for a request that middleware passed on. Throws rather than lose a streamed upload. */
export function contentToSend(original: HttpRequest, passed: HttpRequest): Pick<HttpRequest, 'body' | 'stream'> {
  const { body } = passed;
  // Middleware that builds a new request, and knows nothing of streams, has not asked to drop the upload.
  const stream = passed.stream ?? original.stream;
  if (stream === undefined) return { body, stream };
  if (body === undefined) {
    if (isUnread(stream)) return { body, stream };
    throw invalidOption('middleware', 'read a streamed upload, and passed on no "body" or new "stream" in its place');
  }
  const isDeliberate = 'stream' in passed && passed.stream === undefined;
  if (isDeliberate || !isUnread(stream)) return { body, stream: undefined };
  throw invalidOption('middleware', 'passed on a "body" beside an unread "stream". Set one of them to undefined');
}

/** The body and stream of the reply that middleware gave, where `inner` is what `next` gave it. */
export function contentToReturn(
  { isStreamed }: Exchange,
  response: HttpResponse,
  inner: Reply | undefined,
): Pick<Reply, 'body' | 'stream'> {
  const { status, body } = response;
  if (!isStreamed || status >= 300) return { body, stream: undefined };
  const stream = body.length > 0 ? new Blob([body as Bytes]).stream() : (response.stream ?? inner?.stream);
  if (stream && !isUnread(stream)) {
    throw invalidOption('middleware', 'read a streamed download, and returned no "body" or new "stream" in its place');
  }
  return { body: new Uint8Array(), stream: stream ?? new Blob([]).stream() };
}

export function isUnread(stream: Stream): boolean {
  try {
    // A stream does not tell whether it has been read, but `Response` refuses one that has.
    return !new Response(stream).bodyUsed;
  } catch {
    return false;
  }
}
