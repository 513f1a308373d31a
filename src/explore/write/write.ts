import {
  type Action,
  type Client,
  type Resource,
  type SendRequest,
  type SubmitOptions,
  stringifyJson,
  type UpdateOptions,
  type WriteOptions,
} from '../../index.js';
import { essenceOf, isJsonType, isSafeMethod } from '../../support/http-syntax.js';
import type { Values } from '../../support/values.js';
import { type Destination, routeTo } from '../follow.js';
import { withContents } from './values.js';

/**
 * A write that the user has asked for. Sending it, previewing it and exporting it all start from this one value,
 * and the library builds the request each time, so the three cannot differ.
 */
export type Write =
  | { kind: 'submit'; action: Action; values: Values; options: SubmitOptions }
  | { kind: 'update'; values: Values; options: UpdateOptions }
  | { kind: 'send'; to?: Destination | undefined; body: unknown; options: Omit<SendRequest, 'body'> };

/** Makes a write from a resource, and gives what it led to. */
export function sendWrite(api: Client, from: Resource, write: Write, call: WriteOptions = {}): Promise<Resource> {
  switch (write.kind) {
    case 'submit':
      return from.submit(write.action.name, withContents(write.values), { ...call, ...write.options });
    case 'update':
      return from.update(withContents(write.values), { ...call, ...write.options });
    case 'send': {
      const target = write.to === undefined ? from : routeTo(api, from, write.to);
      return target.send({ ...call, ...write.options, body: withContents(encodedBody(write)) });
    }
  }
}

/** The library sends text as it is, so a JSON string must be written out first. */
export function encodedBody({ body, options }: Extract<Write, { kind: 'send' }>): unknown {
  return typeof body === 'string' && isJsonType(essenceOf(options.type)) ? stringifyJson(body) : body;
}

/** What a write is called in a trail. */
export function nameOfWrite(write: Write): string {
  if (write.kind === 'submit') return write.action.name;
  return write.kind === 'send' ? write.options.method : 'update';
}

/** The library chooses an update's method, which is PATCH or PUT. */
function methodOf(write: Write): string | undefined {
  if (write.kind === 'submit') return write.action.method;
  return write.kind === 'send' ? write.options.method : undefined;
}

/** Whether it only reads, as a search form does. */
export const isReadOnly = (write: Write): boolean => isSafeMethod(methodOf(write) ?? 'PATCH');

export const isDelete = (write: Write): boolean => methodOf(write) === 'DELETE';
