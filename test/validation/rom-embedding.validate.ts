import { describe, expect, it } from 'vitest';
import { bump, curve, largestError } from '../support/profiles';
import { runExample, runJob } from '../support/jobs';

describe('rom-embedding', () => {
  const closed = (depth: number) => 2000 + 1000 * bump(depth, 1000, 250);

  it('finds the velocity of a closed medium on both grids', async () => {
    const run = await runExample('closed-embedding');
    for (const series of [0, 1, 2])
      expect(largestError(curve(run, 'velocity', series), closed)).toBeLessThan(0.025);
    await expect(runJob({ ...run.job, surfaceVelocity: 3000, poles: 36 }, run.folder)).rejects.toThrow(
      /that of 2000 m\/s at the surface/,
    );
  });

  it('finds the velocity over an open bottom, and will not take it for a closed one', async () => {
    const run = await runExample('open-embedding');
    const open = (depth: number) => 2000 + 600 * bump(depth, 600, 200) - 400 * bump(depth, 1300, 200);
    expect(largestError(curve(run, 'velocity', 0), open, 1900)).toBeLessThan(0.01);
    expect(largestError(curve(run, 'velocity', 1), open)).toBeLessThan(0.1);
    expect(run.metrics.depth).toBeGreaterThan(1900);
    await expect(runJob({ ...run.job, bottom: 'closed', poles: 36 }, run.folder)).rejects.toThrow(
      /Set bottom to open/,
    );
  });
});
