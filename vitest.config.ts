import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^relway$/, replacement: source('index.ts') },
      { find: /^relway\/(\w+)$/, replacement: source('$1/index.ts') },
    ],
  },
  test: {
    include: ['test/**/*.test.ts', 'examples/**/*.test.ts'],
    exclude: ['**/node_modules/**', 'test/interop/**'],
    // Loading the library afresh for each file would take longer than the tests do.
    isolate: false,
    testTimeout: 30_000,
    coverage: { include: ['src/**'], reporter: ['text', 'html'] },
  },
});
