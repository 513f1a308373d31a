import type { Client, Route } from 'relway';
import type { Answer, Routes } from '../../support/server.js';

type Values = Record<string, unknown>;

/** A request as a server needs it: its method and URL, the headers that matter, and its JSON body. */
export type Expected = [line: string, headers: Record<string, string>, body: unknown];

/** A server as its documentation and its published answers show it. Its list holds Emma, and on a further page Nana. */
export interface Mock {
  name: string;
  routes(origin: string): Routes;
  root?: string;
  list(api: Client): Route;
  /** The dotted name of the member that holds an item's title. */
  key: string;
  /** A rel of Emma, which leads to data that holds "Austen". */
  rel?: string;
  /** Absent where nothing says how to create. */
  create?: [values: Values, request: Expected];
  update?: [changes: Values, request: Expected];
  /** An answer to that update, the cause that it gives, and the field that it blames. */
  refusal: [answer: Answer, cause: string, field?: string];
}

export const JSON_BODY = { 'content-type': 'application/json' };
export const notAllowed = (allow: string): Answer => ({ status: 405, headers: { allow } });
