import type { HttpRequest, HttpResponse } from '../../model/message.js';
import type { Cancellation } from '../cancellation.js';
import type { Telemetry } from '../telemetry.js';

/** Credentials, as made by `bearer`, `basic`, `apiKey` or `oauth2`. Printing it shows no secret. */
export interface Auth {
  readonly scheme: 'bearer' | 'basic' | 'apiKey' | 'oauth2';
}

/** The header value that proves who the client is. */
export interface Credential {
  value: string;
}

/** What a client lends to a scheme that has to fetch its credential. */
export interface AuthContext {
  telemetry: Telemetry;
  timeout: number;
  /** Ends when the client is closed. */
  lifetime: Cancellation;
  /** Sends a token request, with no credentials, cache or redirects. A refusal is thrown as an `HttpError`. */
  send(request: HttpRequest, cancellation: Cancellation): Promise<HttpResponse>;
}

export interface Scheme {
  header: string;
  /** The secrets that are known before any request, to be hidden in errors and events. */
  secrets: string[];
  /** Stays the same while credentials rotate. Without it, the cache takes each credential for a different user. */
  identity?: string;
  /** The credential, if one is at hand. */
  current(): Credential | undefined;
  /** Fetches a credential. Concurrent callers share one fetch. */
  renew(context: AuthContext): Promise<Credential>;
  /** Present when a 401 can be answered with a new credential. */
  discard?(refused: Credential): void;
}

const schemes = new WeakMap<object, Scheme>();

export function toAuth(name: Auth['scheme'], scheme: Scheme): Auth {
  const auth = Object.freeze({ scheme: name });
  schemes.set(auth, scheme);
  return auth;
}

export function schemeOf(auth: unknown): Scheme | undefined {
  return schemes.get(auth as object);
}
