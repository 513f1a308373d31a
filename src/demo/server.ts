import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { mediaTypeOf } from './body.js';
import { corsHeaders } from './cors.js';
import { changesFrom, type DemoChange, type DemoChangeName, firstDesign, inEffect, JSON_API_CHANGE } from './design.js';
import type { Poll } from './polls.js';
import { respond } from './respond.js';
import { seededPolls } from './seed.js';

/** A request as the demo server saw it. */
export interface DemoRequest {
  /** The HTTP method. */
  method: string;
  /** The path, with its query. */
  path: string;
  /** The media type of the request's body. */
  type: string | undefined;
  /** The names of the fields in the body, if the server got as far as reading it. */
  fields: string[];
  /** The status of the reply. */
  status: number;
}

/** How to start the demo server. */
export interface DemoOptions {
  /** The port on 127.0.0.1. Default: a free one. */
  port?: number;
  /** With `false`, all questions are on one page until the `paging` change. Default: `true`. */
  paged?: boolean;
  /** Called for each request, just before its reply is sent. */
  onRequest?: (request: DemoRequest) => void;
}

/** A running demo server. */
export interface Demo {
  /** The root URL, which never moves. */
  readonly url: string;
  /** The changes that `evolve()` has yet to apply, in order. `json-api` is not among them: ask for it by name. */
  readonly changes: readonly DemoChange[];
  /**
   * Applies the next change, or the named one, and returns it. Returns `undefined` when there is none left.
   *
   * @example
   * ```ts
   * import { startDemo } from 'relway/demo';
   *
   * const demo = await startDemo();
   * console.log(demo.evolve('urls-move')?.title);
   * ```
   * @throws `RangeError` if the name is unknown, or if that change has been applied already.
   */
  evolve(name?: DemoChangeName): DemoChange | undefined;
  /**
   * A copy of the server's data, taken once its asynchronous work is done.
   *
   * @example
   * ```ts
   * import { startDemo } from 'relway/demo';
   *
   * const demo = await startDemo();
   * console.log((await demo.polls()).map(({ question }) => question));
   * ```
   */
  polls(): Promise<Poll[]>;
  /**
   * Stops the server and closes its connections.
   *
   * @example
   * ```ts
   * import { startDemo } from 'relway/demo';
   *
   * const demo = await startDemo();
   * await demo.close();
   * ```
   */
  close(): Promise<void>;
}

/**
 * Starts a polls API on 127.0.0.1. It keeps its data in memory, and can change its URLs, forms and format while it runs.
 *
 * @example
 * ```ts
 * import { createClient } from 'relway';
 * import { startDemo } from 'relway/demo';
 *
 * const demo = await startDemo();
 * console.log((await createClient(demo.url).follow('questions')).data);
 * await demo.close();
 * ```
 * @throws Node's own error, such as `EADDRINUSE`, if it cannot listen on the port.
 */
export async function startDemo({ port = 0, paged = true, onRequest }: DemoOptions = {}): Promise<Demo> {
  const polls = seededPolls();
  let design = firstDesign({ paged });
  let pending = changesFrom(design);
  let pendingByName = [JSON_API_CHANGE];

  const server = createServer(async (request, response) => {
    const { status, headers, body, fields } = await respond(polls, inEffect(design), request);
    onRequest?.({
      method: String(request.method),
      path: String(request.url),
      type: mediaTypeOf(request),
      fields,
      status,
    });
    response.writeHead(status, {
      'cache-control': 'no-cache',
      vary: 'Accept, Origin',
      ...(body && { 'content-length': Buffer.byteLength(body) }),
      ...corsHeaders(request),
      ...headers,
    });
    response.end(body);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    get changes() {
      return pending.map(([change]) => change);
    },
    evolve(name) {
      const all = [...pending, ...pendingByName];
      const next = name === undefined ? pending[0] : all.find(([change]) => change.name === name);
      if (!next) {
        if (name === undefined) return undefined;
        const left = pending.map(([change]) => change.name).join(', ') || 'none';
        throw new RangeError(`${JSON.stringify(name)} is not one of the changes that are left: ${left}.`);
      }
      const [change, edit] = next;
      pending = pending.filter((other) => other !== next);
      pendingByName = pendingByName.filter((other) => other !== next);
      design = { ...design, ...edit(design) };
      return change;
    },
    async polls() {
      await polls.settled();
      return structuredClone(polls.search());
    },
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
