import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/validation/*.validate.ts'],
    globalSetup: 'test/support/global-setup.ts',
    testTimeout: 3_600_000,
    hookTimeout: 3_600_000,
    fileParallelism: false,
  },
});
