#!/usr/bin/env node
import { run } from './program.js';

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', async (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.stderr.write(`error: The output could not be written: ${error.message}\n`);
  await (await import('./exit.js')).exitEarly(error.code === 'EPIPE' ? 0 : 1);
});
process.stderr.on('error', () => {});

await run(process.argv.slice(2));

// A timer that a line of JavaScript left running must not outlive the shell.
process.stdout.write('', () => setTimeout(() => process.exit(), 500).unref());
