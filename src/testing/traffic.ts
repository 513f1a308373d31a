import type { TrailStep } from '../index.js';
import type { HarFailure } from './har.js';

/** The headers, with lower-case names, and the decompressed body of a request or a response. */
export interface Message {
  headers: Record<string, string>;
  body: Buffer;
}

export interface Sent extends Message {
  method: string;
  url: string;
}

export interface Answer extends Message {
  status: number;
}

/** One attempt as it happened. Without a response, it has a failure. */
export interface Traffic {
  request: Sent;
  response: Answer | undefined;
  failure: HarFailure | undefined;
  trail: readonly TrailStep[];
  startedAt: Date;
  milliseconds: number;
}

export function typeOf({ headers }: Pick<Message, 'headers'>): string {
  return headers['content-type'] ?? '';
}

export function mapHeaders(
  headers: Record<string, string>,
  change: (value: string, name: string) => string,
): Record<string, string> {
  return Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, change(value, name)]));
}
