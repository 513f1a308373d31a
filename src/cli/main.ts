#!/usr/bin/env node
import { run } from './program.js';

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', async (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.stderr.write(`error: The output could not be written: ${error.message}\n`);
  await (await import('./exit.js')).exitEarly(error.code === 'EPIPE' ? 0 : 1);
});
process.stderr.on('error', () => {});

function reportDeadEnd(): void {
  process.stderr.write('error: The command waits for something that can no longer happen.\n');
  process.exitCode = 1;
}
process.once('beforeExit', reportDeadEnd);

// The build makes this file CommonJS, which has no top-level await.
run(process.argv.slice(2)).then(() => {
  process.off('beforeExit', reportDeadEnd);
  // A timer that a line of JavaScript left running must not outlive the shell.
  process.stdout.write('', () => setTimeout(() => process.exit(), 500).unref());
});
