import type { TrailStep } from '../index.js';

/** The headers, with lower-case names, and the decompressed body of a request or a response. */
export interface Message {
  headers: Record<string, string>;
  body: Buffer;
}

export interface RequestMessage extends Message {
  method: string;
  url: string;
}

export interface ResponseMessage extends Message {
  status: number;
}

/** The error that a request ended with, when it got no response. */
export interface Failure {
  code: string;
  message: string;
  outcome?: string | undefined;
}

/** One request as it happened, with its response or its failure. */
export interface Attempt {
  request: RequestMessage;
  response: ResponseMessage | undefined;
  failure: Failure | undefined;
  /** The response was streamed, and its body was not read to the end. */
  isPartial: boolean;
  trail: readonly TrailStep[];
  startedAt: Date;
  milliseconds: number;
}

export function contentTypeOf({ headers }: Pick<Message, 'headers'>): string {
  return headers['content-type'] ?? '';
}

export function mapHeaders(
  headers: Record<string, string>,
  change: (value: string, name: string) => string,
): Record<string, string> {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, change(value, name)]));
}

/** Undoes the joining of `Set-Cookie` headers. The comma in an `Expires` date is not followed by `name=`. */
export function splitSetCookies(joined: string | undefined): string[] {
  return joined ? joined.split(/,\s*(?=[^=;,\s]+=)/) : [];
}
