import { Console } from 'node:console';
import { writeFileSync } from 'node:fs';
import { type Runtime, Session } from 'node:inspector';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Writable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { runInThisContext } from 'node:vm';
import { escapeLines } from '../../explore/text.js';
import { messageOf } from '../../support/printable.js';
import { Cancelled } from '../terminal/keyboard.js';
import { clearProgress } from '../terminal/progress.js';
import { hasColour } from '../terminal/style.js';
import { sizeOf } from '../terminal/width.js';

const BRIDGE = '__relway';

/** Evaluates lines as a browser's console does: `await` works at the top, and declarations last. */
export class JavaScript {
  readonly #session = new Session();
  readonly #replaced = new Map<string, PropertyDescriptor | undefined>();
  readonly #onUncaught: (error: unknown) => void;
  readonly #bridge = { start: (): void => {}, value: undefined as unknown, import: importFromHere };

  /** `scope` gives the names that code can use. `onUncaught` gets what a timer or a forgotten promise throws. */
  constructor(scope: Record<string, () => unknown>, onUncaught: (error: unknown) => void) {
    const console = new Console(escaping(process.stdout), escaping(process.stderr), false);
    const require = createRequire(join(process.cwd(), 'shell'));
    const names = { ...scope, console: () => console, require: () => require, [BRIDGE]: () => this.#bridge };
    for (const [name, get] of Object.entries(names)) {
      this.#replaced.set(name, Object.getOwnPropertyDescriptor(globalThis, name));
      Object.defineProperty(globalThis, name, { get, configurable: true });
    }
    this.#onUncaught = onUncaught;
    process.on('uncaughtException', onUncaught).on('unhandledRejection', onUncaught);
    this.#session.connect();
  }

  /** Gives the value of the code's last statement. A SIGINT stops it until it first awaits. */
  evaluate(code: string): Promise<unknown> {
    // Code that the inspector compiles has no module to import from.
    const expression = code.replace(/\bawait\s+import\(/g, `await ${BRIDGE}.import(`);
    const options = { expression, replMode: true, awaitPromise: true };
    return new Promise((resolve, reject) => {
      this.#bridge.start = () =>
        this.#session.post('Runtime.evaluate', options, (error, outcome) => {
          if (error) return reject(interruption(error));
          const { exceptionDetails, result } = outcome as Runtime.EvaluateReturnType;
          (exceptionDetails ? reject : resolve)(this.#valueOf(result));
        });
      try {
        runInThisContext(`${BRIDGE}.start()`, { breakOnSigint: true });
      } catch (error) {
        reject(interruption(error));
      }
    });
  }

  close(): void {
    this.#session.disconnect();
    process.off('uncaughtException', this.#onUncaught).off('unhandledRejection', this.#onUncaught);
    for (const [name, descriptor] of this.#replaced) {
      if (descriptor) Object.defineProperty(globalThis, name, descriptor);
      else Reflect.deleteProperty(globalThis, name);
    }
  }

  /** The inspector gives a handle for an object, and answers at once within its own thread. */
  #valueOf({ objectId, value, unserializableValue }: Runtime.RemoteObject): unknown {
    if (objectId === undefined)
      return unserializableValue === undefined ? value : runInThisContext(unserializableValue);
    const functionDeclaration = `(value) => { ${BRIDGE}.value = value; }`;
    this.#session.post('Runtime.callFunctionOn', { objectId, functionDeclaration, arguments: [{ objectId }] });
    this.#session.post('Runtime.releaseObject', { objectId });
    return this.#bridge.value;
  }
}

/** Either the inspector or `vm` may be the first to report a SIGINT. */
function interruption(error: unknown): unknown {
  return /execution was (?:terminated|interrupted)/i.test(messageOf(error)) ? new Cancelled() : error;
}

function importFromHere(specifier: string): Promise<unknown> {
  const base = pathToFileURL(join(process.cwd(), 'shell'));
  if (specifier.startsWith('.')) return import(new URL(specifier, base).href);
  return import(specifier).catch(() => import(pathToFileURL(createRequire(base).resolve(specifier)).href));
}

/** `console.log(here.data.name)` prints a server's text too. */
function escaping(stream: NodeJS.WriteStream & { fd: number }): Writable {
  // Ctrl-C stops code at any point, and a stream that is stopped in the middle of a write never writes again.
  const isDirect = stream.isTTY && process.platform !== 'win32';
  const write = (text: string): void => {
    const escaped = escapeLines(text).join('\n');
    clearProgress();
    if (isDirect) writeFileSync(stream.fd, escaped);
    else stream.write(escaped);
  };
  return { write } as Writable;
}

/** A value as the shell prints it. Text has no quotes, so that a script can use it. */
export function valueLines(value: unknown): string[] {
  if (typeof value === 'string') return escapeLines(value);
  const options = { depth: 6, breakLength: Math.min(sizeOf(process.stdout).width, 120) };
  const plain = inspect(value, options);
  const lines = escapeLines(plain);
  const isHarmless = lines.join('\n') === plain;
  return isHarmless && hasColour(process.stdout) ? inspect(value, { ...options, colors: true }).split('\n') : lines;
}
