import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const entry = (path: string): string => fileURLToPath(new URL(`src/${path}.ts`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^relway$/, replacement: entry('index') },
      { find: /^relway\/formats$/, replacement: entry('extra-formats/index') },
      { find: /^relway\/(\w+)$/, replacement: entry('$1/index') },
    ],
  },
  test: {
    include: ['test/**/*.test.ts', 'examples/**/*.test.ts'],
    exclude: ['**/node_modules/**', 'test/interop/**'],
    globalSetup: 'test/support/build.ts',
    server: { deps: { external: [/\/dist\/.+\.js$/] } },
    // Loading everything afresh for each file would take longer than the tests do.
    isolate: false,
    // The default would use one worker on two cores.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 30_000,
    coverage: { include: ['src/**'], reporter: ['text', 'html'] },
  },
});
