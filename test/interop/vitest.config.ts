import { defineConfig } from 'vitest/config';
import root from '../../vitest.config.js';

export default defineConfig({
  root: import.meta.dirname,
  resolve: root.resolve,
  test: {
    server: root.test?.server,
    include: ['**/*.test.ts'],
    // A JVM, a browser and Redis at once would starve a small machine.
    fileParallelism: false,
    testTimeout: 60_000,
    hookTimeout: 180_000,
  },
});
