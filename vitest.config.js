import { defineConfig } from 'vitest/config';

/** These replace modules. All others share theirs, since loading every method for each file would take minutes. */
const MOCKING = ['test/electron/*.test.ts', 'test/jobs/faults.test.ts'];
const CLUSTER = process.env.ECHOLITH_SLURM_PARTITION ? [] : ['test/cluster/**'];
const LIMITS = { testTimeout: 180_000, hookTimeout: 180_000 };

export default defineConfig({
  test: {
    maxWorkers: 2,
    globalSetup: 'test/support/global-setup.ts',
    projects: [
      {
        test: {
          ...LIMITS,
          name: 'shared',
          include: ['test/**/*.test.ts'],
          exclude: [...MOCKING, ...CLUSTER],
          isolate: false,
        },
      },
      { test: { ...LIMITS, name: 'isolated', include: MOCKING } },
    ],
  },
});
