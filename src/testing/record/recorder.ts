import { type HttpResponse, type Middleware, type MiddlewareRequest, RelwayError } from '../../index.js';
import { formDecoded, readRequestBody } from '../body.js';
import type { Attempt, ResponseMessage } from '../message.js';
import type { SecretNames } from '../secret-names.js';
import { choiceFieldsIn } from './choices.js';
import { SecretStore } from './secret-store.js';
import { SecretWalker } from './secret-walker.js';

/** An attempt, and the `redact` of the client that made it. */
interface Capture {
  attempt: Attempt;
  redact: MiddlewareRequest['redact'];
  /** The body of a streamed response, as far as the program has read it. */
  chunks?: Buffer[];
}

/** Keeps traffic unchanged until it is saved, because a later request can show that something in it is a secret. */
export class Recorder {
  /** In the order in which the requests began. A request that has not ended has `undefined`. */
  readonly #captures: (Capture | undefined)[] = [];
  readonly #secrets = new SecretStore();
  readonly #names: SecretNames;

  constructor(names: SecretNames, secrets: readonly string[]) {
    this.#names = names;
    for (const secret of secrets) this.#secrets.add(secret, { isSearchedFor: true });
  }

  readonly middleware: Middleware = async (request, next) => {
    // A GET that `prefetch` only guessed is recorded once the program needs it, so guesses never change the file.
    if (request.whenNeeded) await request.whenNeeded;
    const position = this.#captures.push(undefined) - 1;
    const { method, url, trail, redact } = request;
    const startedAt = new Date();
    const sent = { method, url, headers: { ...request.headers }, body: await readRequestBody(request) };
    const capture = ({ response, failure }: Partial<Attempt>): Capture => {
      const milliseconds = Math.max(0, Date.now() - startedAt.getTime());
      const attempt = { request: sent, response, failure, isPartial: false, trail, startedAt, milliseconds };
      const captured = { attempt, redact };
      this.#captures[position] = captured;
      // Secrets are collected now as well as on saving, because the client forgets old tokens.
      this.#collectSecrets(captured);
      return captured;
    };

    // A streamed upload has just been used up, so a copy goes in its place.
    const forwarded = request.stream ? { ...request, stream: new Blob([sent.body]).stream() } : request;
    const response = await next(forwarded).catch((error: unknown) => {
      if (error instanceof RelwayError)
        capture({ failure: { code: error.code, message: error.message, outcome: error.outcome } });
      throw error;
    });
    const captured = capture({ response: copyOf(response) });
    return response.stream ? { ...response, stream: copyingInto(captured, response.stream) } : response;
  };

  /** Every attempt that has ended so far, with a placeholder for each secret. */
  withoutSecrets(): Attempt[] {
    const captures = this.#captures.filter((capture) => capture !== undefined);
    for (const capture of captures) {
      const { attempt, chunks } = capture;
      if (chunks && attempt.response) attempt.response.body = Buffer.concat(chunks);
      this.#collectSecrets(capture);
    }
    const secrets = this.#secrets;
    const walker = new SecretWalker(this.#names, {
      text: (text) => secrets.hideIn(text),
      secret: (value) => secrets.placeholderFor(value),
      isKnown: (value) => secrets.has(value),
    });
    return captures.map(({ attempt }) => walker.walk(attempt));
  }

  #collectSecrets({ attempt, redact }: Capture): void {
    if (attempt.response) this.#collectChoices(attempt.response);
    const texts = new Set<string>();
    new SecretWalker(this.#names, {
      text(text) {
        texts.add(text);
        return text;
      },
      secret: (value, { isLocal }) => {
        if (!isLocal) this.#secrets.add(value);
        return value;
      },
      harmless: (value) => this.#secrets.markHarmless(value),
    }).walk(attempt);
    this.#secrets.addFrom([...texts].join('\n'), redact);

    const basic = /^basic +(.+)/i.exec(attempt.request.headers.authorization ?? '')?.[1] ?? '';
    const password = String(Buffer.from(basic, 'base64')).replace(/^[^:]*:?/, '');
    for (const spelling of [password, formDecoded(password)]) this.#secrets.add(spelling);
  }

  /** The choices of a field such as `session` must stay, or the replayed form would refuse the value that was sent. */
  #collectChoices(response: ResponseMessage): void {
    for (const field of choiceFieldsIn(response)) {
      if (!this.#names.has(field.name)) continue;
      this.#names.addChoiceField(field);
      const harmless = field.texts.filter((text) => this.#names.isHarmless(field.name, text));
      for (const text of harmless) this.#secrets.markHarmless(text);
    }
  }
}

function copyOf({ status, headers, body }: HttpResponse): ResponseMessage {
  return { status, headers: { ...headers }, body: Buffer.from(body) };
}

/** Passes a download on as it arrives, since it may never end, and keeps a copy of each chunk. */
function copyingInto(capture: Capture, stream: ReadableStream<Uint8Array>): ReadableStream<Uint8Array> {
  const chunks: Buffer[] = [];
  capture.chunks = chunks;
  capture.attempt.isPartial = true;
  return stream.pipeThrough(
    new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, controller) {
        chunks.push(Buffer.from(chunk));
        controller.enqueue(chunk);
      },
      flush() {
        capture.attempt.isPartial = false;
      },
    }),
  );
}
