import { type Context, createContext, Script } from 'node:vm';
import type { RiskyMatcher } from './pattern.js';

// The limits count milliseconds of processor time. On a busy machine the clock runs on while the process waits,
// and that must not refuse a valid value.
const MATCH_LIMIT = 200;
/** The matches of one synchronous run share this, so that a form full of slow ones cannot add up to a stall. */
const RUN_LIMIT = 400;

// The server's text is data here, never code.
const MATCH = 'started = Date.now(); matched = pattern.test(text); ended = Date.now();';

let sandbox: { context: Context; script: Script } | undefined;
let spentInRun = 0;

/** Only a script's timeout can interrupt a regular expression. */
export const matchWithTimeLimit: RiskyMatcher = (pattern, text) => {
  for (let spent = 0; spent < MATCH_LIMIT && spentInRun < RUN_LIMIT; ) {
    const { matched, cost } = attempt(pattern, text);
    if (spentInRun === 0 && cost > 0) queueMicrotask(resetRun);
    spentInRun += cost;
    if (matched !== undefined) return matched;
    // The least charge bounds the number of attempts.
    spent += Math.max(cost, MATCH_LIMIT / 20);
  }
  return 'timeout';
};

function attempt(pattern: RegExp, text: string): { matched: boolean | undefined; cost: number } {
  sandbox ??= { context: createContext({}), script: new Script(MATCH) };
  const { context, script } = sandbox;
  Object.assign(context, { pattern, text, started: undefined, matched: undefined, ended: undefined });
  const before = process.cpuUsage();
  try {
    script.runInContext(context, { timeout: MATCH_LIMIT + 10 });
  } catch {
    // The timeout may fire just after the match has ended, so `matched` decides.
  }
  context.text = '';
  const { user, system } = process.cpuUsage(before);
  const now = Date.now();
  // The processor time includes other threads' work, so the match is charged no more than it lasted.
  const lasted = (context.ended ?? now) - (context.started ?? now);
  return { matched: context.matched, cost: lasted > 1 ? Math.min(lasted, (user + system) / 1000) : 0 };
}

function resetRun(): void {
  spentInRun = 0;
}
