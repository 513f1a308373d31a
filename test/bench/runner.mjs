// One client's process. No client pays for another's garbage, or runs on another's dispatcher.
import { deepStrictEqual } from 'node:assert';
import { setTimeout as sleep } from 'node:timers/promises';
import { answerParent } from './child.mjs';

let operation;

answerParent({
  async load({ client, task, ...setting }) {
    const tasks = await import(`./clients/${client}.mjs`);
    operation = await tasks[task](setting);
  },

  /** Repeats the operation for at least that long. The results are checked after the clock has stopped. */
  async repeat(milliseconds, expected) {
    const results = [];
    const cpuAtStart = process.cpuUsage();
    const start = performance.now();
    let elapsed;
    do {
      results.push(await operation());
      elapsed = performance.now() - start;
    } while (elapsed < milliseconds);
    const { user, system } = process.cpuUsage(cpuAtStart);
    for (const result of results) deepStrictEqual(result, expected);
    return {
      operations: results.length,
      time: elapsed / results.length,
      cpuTime: (user + system) / 1000 / results.length,
    };
  },

  once: () => operation(),

  async heap() {
    // Weak references, finalizers and native buffers are released only in the turns after a collection.
    for (let pass = 0; pass < 3; pass++) {
      globalThis.gc();
      await sleep(20);
    }
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  },
});
