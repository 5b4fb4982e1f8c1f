import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { apparentSigma, countsOf, viewOf } from '../../core/em/sigma/forward';
import type { Detector } from '../../core/em/sigma/tables';
import { NINE_BEDS, sigmaJob } from '../../core/methods/electromagnetic/sigma-examples';
import { seriesOf } from '../reduction/jobs';
import { refusal, runJob } from '../support/jobs';
import { textFolder } from './jobs';

describe('a detector that senses one ring above the well and one below', () => {
  const detector: Detector = {
    sigmas: [10, 30],
    times: [1e-4],
    logCounts: [[7], [5]],
    cells: [0, Math.PI].map((azimuth) => ({ inner: 0, outer: 0.2, along: 0, azimuth })),
    sensitivities: [
      [-0.3, -0.1],
      [-0.3, -0.1],
    ],
  };
  const beds = [
    { virginSigma: 10, invadedSigma: 30, invasion: 0.05 },
    { virginSigma: 27, invasion: 0 },
  ];
  const countsAt = (azimuth: number) =>
    countsOf(viewOf({ depth: 0, azimuth, detector }, { deviation: Math.PI / 2, radius: 0.1 }, [0]), beds);

  test.each([
    [0, 0.75 * 15 + 0.25 * 27],
    [Math.PI, 0.25 * 15 + 0.75 * 27],
  ])('facing %d reads the weighted sigma', (azimuth, sigma) => {
    const counts = countsAt(azimuth);
    expect(counts[0]).toBeCloseTo(Math.exp(8 - sigma / 10), 8);
    expect(apparentSigma(detector, { bins: [0], counts })).toBeCloseTo(sigma, 2);
  });

  test('where sensitivities vary with sigma, the first-order term makes up the difference', () => {
    const varying = {
      ...detector,
      sensitivities: [
        [-0.3, -0.1],
        [-0.1, -0.3],
      ],
    };
    const view = viewOf(
      { depth: 0, azimuth: 0, detector: varying },
      { deviation: Math.PI / 2, radius: 0.1 },
      [0],
    );
    // The rings hold 15 and 27, so the expansion is about 21, where their sensitivities are −0.19 and −0.21.
    const change = (-0.19 * (15 - 21) - 0.21 * (27 - 21)) / 21;
    expect(countsOf(view, beds)[0]).toBeCloseTo(Math.exp(8 - 2.1) * (1 + change), 8);
  });
});

test('sigma-log recovers nine noise-free beds in five windows, and says what the tables cannot tell', async () => {
  const beds = NINE_BEDS.beds.with(0, { virginSigma: 50, invasion: 0 });
  const folder = textFolder();
  const job = sigmaJob(folder, { ...NINE_BEDS, beds, stations: 57, spacing: 3, sectors: [0], noisy: false });
  const run = await runJob({ ...job, window: 2 }, folder.path);
  beds.forEach(({ virginSigma, invasion }, i) => {
    const found = run.metrics.beds[i];
    expect(found.virginSigma / virginSigma).toBeCloseTo(1, 2);
    if (!invasion) return;
    expect(found.invasion / invasion).toBeCloseTo(1, 2);
    expect(found.deviations.correlation).toBeLessThan(-0.5);
  });
  const [{ y: misfits }] = seriesOf(run, 'convergence');
  expect(misfits[0] / misfits[Math.min(5, misfits.length - 1)]).toBeGreaterThan(10 ** 2.5);
  const [headings, first] = readFileSync(join(run.out, 'covariance.csv'), 'utf8').split('\n');
  expect(headings).toContain('Invasion 2 (m)');
  expect(Number(first.split(',')[1]) / run.metrics.beds[0].deviations.virginSigma ** 2).toBeCloseTo(1, 6);
  expect(run.report.warnings.join()).toMatch(/bed 1 lies outside the tables' 5 to 45 c.u./);
  expect(await refusal({ ...job, beds: [{ top: 0 }, { top: 90 }] }, folder.path)).toMatch(
    /No station senses bed 2/,
  );
});
