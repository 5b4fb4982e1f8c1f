import { describe, expect, it } from 'vitest';
import { largestMagnitude } from '../../core/data/statistics';
import type { Gather } from '../../core/data/survey';
import { trace } from '../../core/data/survey';
import { firstArrival, refractionSurvey } from '../../core/examples/refraction';
import { seededRandom } from '../../core/numerics/random';
import { consistentOnsets } from '../../core/processing/alignment';
import { pickFirstBreaks } from '../../core/processing/first-breaks';

const shot = () => refractionSurvey().read(0);
const errorsOf = (gather: Gather) =>
  pickFirstBreaks(gather).map((pick, r) => pick - firstArrival(gather.source, gather.receivers[r]));

describe('first breaks', () => {
  it('are not drawn to the start of a noisy record', () => {
    const [gather, random] = [shot(), seededRandom(3)];
    const errors = errorsOf({ ...gather, samples: gather.samples.map((u) => u + 0.004 * random.normal()) });
    expect(errors.filter((error) => !(Math.abs(error) < 0.002))).toEqual([]);
  });

  it('skip open channels that record only the trigger, and keep a geophone that is wired backwards', () => {
    const gather = shot();
    for (const r of [5, 46, 47]) trace(gather, r).fill(0).set([0.001, -0.002, 0.001], 4);
    trace(gather, 20).forEach((u, i, samples) => (samples[i] = -u));
    const errors = errorsOf(gather);
    expect([...errors.keys()].filter((r) => Number.isNaN(errors[r]))).toEqual([5, 46, 47]);
    expect(largestMagnitude(errors)).toBeLessThan(0.002);
  });

  it('that are half a cycle late are outvoted, while a real delay under one geophone stays', () => {
    const period = 40;
    const arrivals = [100, 106, 112, 127, 124, 130, 136, 142];
    const traces = arrivals.map((at, i) => ({
      samples: Array.from({ length: 300 }, (_, t) =>
        t > at ? Math.sin((2 * Math.PI * (t - at)) / period) * Math.exp((at - t) / period) : 0,
      ),
      at: [1, 7].includes(i) ? at + period / 2 : at,
      offset: 50 + 10 * i,
    }));
    expect(consistentOnsets(traces, 0, period).map(Math.round)).toEqual(arrivals);
  });
});
