import { type HttpResponse, type Middleware, type MiddlewareRequest, RelwayError } from '../index.js';
import { bytesOf, formDecoded } from './body.js';
import { SecretFinder } from './secret-finder.js';
import type { SecretNames } from './secret-names.js';
import type { Traffic } from './traffic.js';
import { Vault } from './vault.js';

interface Taken {
  traffic: Traffic;
  redact: MiddlewareRequest['redact'];
}

/** Keeps traffic as it was, because any later request can show that something in it is a secret. */
export class Recorder {
  /** In the order in which they began. One that has not ended is empty. */
  readonly #slots: (Taken | undefined)[] = [];
  readonly #vault = new Vault();
  readonly #names: SecretNames;

  constructor(names: SecretNames, secrets: readonly string[]) {
    this.#names = names;
    for (const secret of secrets) this.#vault.add(secret, true);
  }

  readonly middleware: Middleware = async (request, next) => {
    const slot = this.#slots.push(undefined) - 1;
    const { method, url, trail, redact } = request;
    const startedAt = new Date();
    const sent = { method, url, headers: { ...request.headers }, body: await bytesOf(request.body) };
    const take = (response: HttpResponse | undefined, error?: RelwayError): void => {
      const traffic = {
        request: sent,
        response: response && { ...response, headers: { ...response.headers }, body: Buffer.from(response.body) },
        failure: error && { code: error.code, message: error.message, outcome: error.outcome },
        trail,
        startedAt,
        milliseconds: Math.max(0, Date.now() - startedAt.getTime()),
      };
      this.#slots[slot] = { traffic, redact };
      // Now as well as at the end, because a client forgets old tokens.
      this.#learn({ traffic, redact });
    };
    const response = await next(request).catch((error: unknown) => {
      if (error instanceof RelwayError) take(undefined, error);
      throw error;
    });
    take(response);
    return response;
  };

  /** All that has ended so far, with a placeholder for each secret. */
  withoutSecrets(): Traffic[] {
    const taken = this.#slots.filter((slot) => slot !== undefined);
    for (const one of taken) this.#learn(one);
    const vault = this.#vault;
    const finder = new SecretFinder(this.#names, {
      text: (text) => vault.hideIn(text),
      secret: (value) => vault.placeholderFor(value),
      isKnown: (value) => vault.has(value),
    });
    return taken.map(({ traffic }) => finder.walk(traffic));
  }

  #learn({ traffic, redact }: Taken): void {
    const texts = new Set<string>();
    new SecretFinder(this.#names, {
      text(text) {
        texts.add(text);
        return text;
      },
      secret: (value, isLocal) => {
        if (!isLocal) this.#vault.add(value);
        return value;
      },
      kept: (value) => this.#vault.release(value),
    }).walk(traffic);
    this.#vault.addFrom([...texts].join('\n'), redact);

    const basic = /^basic +(.+)/i.exec(traffic.request.headers.authorization ?? '')?.[1] ?? '';
    const password = String(Buffer.from(basic, 'base64')).replace(/^[^:]*:?/, '');
    for (const spelling of [password, formDecoded(password)]) this.#vault.add(spelling);
  }
}
