// Calls functions in another process, one call at a time.
import { fork } from 'node:child_process';
import { once } from 'node:events';

export async function startChild(file, execArgv = []) {
  const child = fork(new URL(file, import.meta.url), { execArgv });
  const exited = once(child, 'exit');
  const answer = async () => {
    const [message] = await Promise.race([once(child, 'message'), exited]);
    if (!message?.answered) throw new Error(`${file} ended before it answered.`);
    return message.result;
  };
  await answer();
  return {
    call(name, ...args) {
      child.send({ name, args });
      return answer();
    },
    stop() {
      child.disconnect();
      return exited;
    },
  };
}

/** The child's side. A function that throws ends the child, and so does the end of the parent. */
export function answerParent(functions) {
  process.on('message', async ({ name, args }) => {
    process.send({ answered: true, result: await functions[name](...args) });
  });
  process.on('disconnect', () => process.exit());
  process.send({ answered: true });
}
