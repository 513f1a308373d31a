import { type Context, createContext, Script } from 'node:vm';
import type { RiskyMatcher } from './pattern.js';

const TIME_LIMIT = 200;
const SLOW = 5;

let sandbox: { context: Context; script: Script } | undefined;
let spent = 0;

/** Only a script's timeout can interrupt a regular expression. The server's text is data here, never code. */
export const matchWithTimeLimit: RiskyMatcher = (pattern, text) => {
  // Slow matches share one limit within one synchronous run, so a form full of them cannot add up to a stall.
  if (spent >= TIME_LIMIT * 2) return 'timeout';
  sandbox ??= { context: createContext({}), script: new Script('pattern.test(text)') };
  Object.assign(sandbox.context, { pattern, text });
  const start = performance.now();
  try {
    return sandbox.script.runInContext(sandbox.context, { timeout: TIME_LIMIT }) as boolean;
  } catch {
    return 'timeout';
  } finally {
    sandbox.context.text = '';
    const elapsed = performance.now() - start;
    if (elapsed > SLOW) {
      if (spent === 0) queueMicrotask(resetBudget);
      spent += elapsed;
    }
  }
};

function resetBudget(): void {
  spent = 0;
}
