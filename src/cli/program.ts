// Only what `--help` needs is imported here. Each command loads its own code, and the library, when it runs.
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';

function version(): string {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

function createProgram(): Command {
  const program = new Command('relway').version(version()).exitOverride().enablePositionalOptions();
  return program;
}

/** Runs one command line, and sets `process.exitCode`: 0 on success, 1 on failure, 2 on wrong usage. */
export async function run(args: string[]): Promise<void> {
  try {
    await createProgram().parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else process.exitCode = (await import('./errors.js')).report(error);
  }
}
