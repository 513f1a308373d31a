import { vi } from 'vitest';

/** Runs an example's program, and gives the lines that it printed. */
export async function outputOf(program: () => Promise<unknown>): Promise<string[]> {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  try {
    await program();
    return log.mock.calls.map((parts) => parts.join(' '));
  } finally {
    log.mockRestore();
  }
}
