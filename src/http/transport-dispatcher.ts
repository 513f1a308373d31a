import type { Socket } from 'node:net';
import { Agent, buildConnector, Client, type Dispatcher, getGlobalDispatcher, Pool } from '../support/undici.js';
import type { Cancellation } from './cancellation.js';

export type DispatchOptions = Dispatcher.DispatchOptions & { cancellation?: Cancellation };

const atImport = getGlobalDispatcher();
const stock = isStockAgent(atImport) ? atImport : undefined;
let cancellable: Agent | undefined;

/**
 * The process's dispatcher, unless that is undici's own unconfigured Agent. That Agent gives each connection exactly
 * 10 s to open and cannot be told to stop, so an equal one whose connections obey their request takes its place.
 */
export function defaultDispatcher(): Dispatcher {
  const current = getGlobalDispatcher();
  if (current !== stock) return current;
  cancellable ??= new Agent({ factory: createPool });
  return cancellable;
}

/** undici has no API for this. Whatever is not recognised counts as the user's, so a proxy or a CA is never bypassed. */
function isStockAgent(dispatcher: Dispatcher): boolean {
  const internal = (name: string): unknown => {
    const key = Object.getOwnPropertySymbols(dispatcher).find(({ description }) => description === name);
    return key && Reflect.get(dispatcher, key);
  };
  const [factory, options] = [internal('factory'), internal('options')];
  return (
    /^_?Agent$/.test(dispatcher.constructor.name) &&
    dispatcher.dispatch === Object.getPrototypeOf(dispatcher).dispatch &&
    typeof factory === 'function' &&
    factory.name === 'defaultFactory' &&
    options instanceof Object &&
    Object.values(options).every((value) => value === undefined || value === Number.POSITIVE_INFINITY)
  );
}

function createPool(origin: string | URL): Pool {
  // One connector for the pool, so that its connections resume each other's TLS sessions.
  const connect = buildConnector({ timeout: 0 });
  return new Pool(origin, { factory: () => new CancellableClient(origin, connect) });
}

/** One connection. While it opens, it ends with the request that waits for it; a pool gives it one at a time. */
class CancellableClient extends Client {
  readonly #latest: { cancellation?: Cancellation | undefined };

  constructor(origin: string | URL, connect: buildConnector.connector) {
    const latest: { cancellation?: Cancellation | undefined } = {};
    super(origin, {
      connect(options, callback) {
        // The connector returns its socket, though its type does not say so.
        const socket = connect(options, (...result) => {
          unsubscribe?.();
          callback(...result);
        }) as unknown as Socket;
        const unsubscribe = latest.cancellation?.onCancel((reason) => socket.destroy(reason));
      },
    });
    this.#latest = latest;
  }

  override dispatch(options: DispatchOptions, handler: Dispatcher.DispatchHandler): boolean {
    this.#latest.cancellation = options.cancellation;
    return super.dispatch(options, handler);
  }
}
