import { describe, expect, test } from 'vitest';
import { coordinates, timeAxis } from '../../core/data/grid';
import { rickerAt } from '../../core/data/wavelet';
import type { Criterion } from '../../core/inversion/comparison';
import { sampleWeights, skippedTraces } from '../../core/inversion/comparison';
import { diffused, roughness, TIKHONOV, TOTAL_VARIATION } from '../../core/inversion/lattice';
import { MISFIT_IDS, MISFITS } from '../../core/inversion/misfits';
import { filtered, passbandOf, selectedTraces } from '../../core/inversion/selection';
import { shotMisfit } from '../../core/inversion/shot-misfit';
import { SOURCE_ESTIMATORS } from '../../core/inversion/source-estimate';
import { transportCost } from '../../core/inversion/transport';
import { dot, largestMagnitude, plusScaled, scaled } from '../../core/numerics/optimise/vectors';
import { shotOperator } from '../../core/wave/born';
import { bornTiming } from '../../core/wave/born-timing';
import type { Medium } from '../../core/wave/medium';
import { relativeError, testDevice } from '../support/waves';
import {
  bumpPerturbation,
  noise,
  perturbed,
  schemeOfOrder,
  spread,
  time,
  velocity,
  wavelet,
} from './support';

const device = await testDevice('f64');
const pulse = (delay: number, frequency = 15) =>
  Float64Array.from(coordinates(time), (t) => rickerAt(frequency, t - delay));

describe('the gradient through the wave equation', () => {
  const medium: Medium = { velocity, top: 'absorbing' };
  const scheme = schemeOfOrder(4);
  const truth = shotOperator(
    device,
    { medium: perturbed(medium, 4), scheme, timing: bornTiming(wavelet, time, 0.001) },
    spread,
  );
  const gather = { ...spread, time, samples: Float32Array.from(truth.forward(), (value) => 1.02 * value) };
  const selection = {
    minFrequency: 6,
    maxFrequency: 22,
    minOffset: 30,
    minTime: 0.02,
    maxTime: 0.3,
    reductionVelocity: 4000,
  };
  const band = passbandOf(selection, wavelet, time);
  const timing = { ...bornTiming(wavelet, band.input, 0.001, band), interval: 1 };
  const weights = { offsetPower: 0.5, timePower: 1, balance: 'traces' } as const;
  const evaluate = (criterion: Criterion, amount: number, work = {}) =>
    shotMisfit(
      device,
      { medium: perturbed(medium, amount), scheme, timing, everywhere: true, band, criterion },
      gather,
      work,
    );
  const cases = MISFIT_IDS.flatMap((misfit) =>
    (['known', 'scale', 'wavelet'] as const).map((source) => ({ misfit, source })),
  );

  test.each(cases)('leaves a second-order Taylor remainder for $misfit, source $source', (choice) => {
    const criterion = { selection, weights, ...choice };
    const { value, sensitivity } = evaluate(criterion, 0, { gradient: true });
    const slope = dot(sensitivity!.gradient, bumpPerturbation);
    const [coarse, fine] = [2 ** -7, 2 ** -10].map(
      (step) => evaluate(criterion, step).value - value - step * slope,
    );
    expect(Math.log2(coarse / fine) / 3).toBeCloseTo(2, 1);
  });

  test('has the curvature of least squares where the residual vanishes', () => {
    const criterion = { selection, weights, misfit: 'l2', source: 'scale' } as const;
    const along = bumpPerturbation.map(
      (r, i) => (r * velocity.values[i]) / perturbed(medium, 4).velocity.values[i],
    );
    const [less, more] = [-1, 1].map((sign) => evaluate(criterion, 4 + sign / 16).value);
    expect(evaluate(criterion, 4, { along }).curvature! / (256 * (less + more))).toBeCloseTo(1, 2);
  });
});

describe('misfits', () => {
  test.each(MISFIT_IDS)('%s is zero between equal traces, silent ones included', (id) => {
    const gather = Float64Array.of(...pulse(0.2), ...new Float64Array(time.count));
    const { value, adjointSource } = MISFITS[id].measure(gather, gather, time.count);
    expect(value).toBeLessThan(1e-20);
    expect(largestMagnitude(adjointSource)).toBeLessThan(1e-9);
  });

  test('least squares and correlation have a false minimum a cycle away, and envelope and transport none', () => {
    const rising = MISFIT_IDS.filter((id) => {
      const values = Array.from(
        { length: 16 },
        (_, i) => MISFITS[id].measure(pulse(0.15 + 0.006 * i), pulse(0.15), time.count).value,
      );
      return values.every((value, i) => i === 0 || value > values[i - 1]);
    });
    expect(rising).toEqual(['envelope', 'transport']);
  });

  test("transport between shifted boxes costs the shift's square", () => {
    const box = (first: number) =>
      Float64Array.from({ length: 50 }, (_, i) => (i >= first && i < first + 8 ? 3 : 1e-9));
    expect(transportCost(box(5), box(22)).cost).toBeCloseTo(17 ** 2, 3);
  });

  test('a spike pulls on Huber no harder than the mean amplitude', () => {
    const observed = new Float64Array(100).fill(2);
    expect(largestMagnitude(MISFITS.huber.measure(observed.with(7, 1e6), observed, 100).adjointSource)).toBe(
      2,
    );
  });

  test('traces count as skipped once they are more than half a period off', () => {
    const skipped = [0, 0.02, -0.02, 0.04, -0.06].map((shift) =>
      skippedTraces(pulse(0.2 + shift), pulse(0.2), time.count),
    );
    expect(skipped).toEqual([0, 0, 0, 1, 1]);
  });
});

test('an estimated wavelet makes up for a wrong delay, polarity and frequency', () => {
  const gatherOf = (delay: number, frequency: number) =>
    Float64Array.of(...pulse(delay, frequency), ...pulse(delay + 0.09, frequency));
  const observed = scaled(-300, gatherOf(0.17, 13));
  expect(
    relativeError(SOURCE_ESTIMATORS.wavelet(gatherOf(0.14, 15), observed, time.count).matched, observed),
  ).toBeLessThan(0.01);
});

describe('a selection', () => {
  test('halves the amplitude at its corners, and keeps what lies between', () => {
    const long = timeAxis(1500, 0.004);
    const band = passbandOf({ minFrequency: 5, maxFrequency: 20 }, wavelet, long);
    const middle = band.time.count >> 1;
    const gains = [2, 5, 11, 20, 32].map((frequency) => {
      const wave = Float64Array.from(coordinates(long), (t) =>
        Math.cos(2 * Math.PI * frequency * (t - middle * band.time.step)),
      );
      return filtered(device, band, wave, 1)[middle];
    });
    [0, 0.5, 1, 0.5, 0].forEach((gain, i) => expect(gains[i]).toBeCloseTo(gain, 2));
  });

  test('delays its window by offset over the reduction velocity', () => {
    const selection = { minTime: 0.1, maxTime: 0.2, reductionVelocity: 2000 };
    const band = passbandOf(selection, wavelet, time);
    const weights = sampleWeights(new Float64Array(time.count), [300], band, {
      selection,
      weights: { offsetPower: 0, timePower: 0, balance: 'none' },
    });
    const open = coordinates(band.time).filter((_, i) => weights[i] > 0);
    expect([open[0], open.at(-1)]).toEqual([expect.closeTo(0.252), expect.closeTo(0.348)]);
  });

  test('leaves out dead traces and those beyond its offsets', () => {
    const samples = new Float32Array(9 * time.count).fill(1).fill(0, 2 * time.count, 3 * time.count);
    const { receivers } = selectedTraces({ ...spread, time, samples }, { maxOffset: 100 });
    expect(receivers.map(({ x }) => x)).toEqual([68, 162, 209]);
  });
});

describe('on a lattice of three dimensions', () => {
  const lattice = [timeAxis(31, 10), timeAxis(5, 20), timeAxis(41, 5)];
  const nodes = 31 * 5 * 41;
  const [a, b] = [noise(nodes, 1), noise(nodes, 2)];

  test('smoothing is symmetric, and spreads a spike by the lengths asked for', () => {
    const lengths = [15, 0, 10];
    expect(dot(diffused(lattice, a, lengths), b)).toBeCloseTo(dot(a, diffused(lattice, b, lengths)), 9);
    const blob = diffused(lattice, new Float64Array(nodes).with(nodes >> 1, 1), lengths);
    const variance = (position: (i: number) => number) =>
      blob.reduce((sum, share, i) => sum + share * position(i) ** 2, 0);
    expect(variance((i) => 10 * (Math.floor(i / 205) - 15))).toBeCloseTo(15 ** 2, 2);
    expect(variance((i) => 5 * ((i % 41) - 20))).toBeCloseTo(10 ** 2, 2);
  });

  test.each([TIKHONOV, TOTAL_VARIATION])(
    'a penalty has the gradient that central differences give',
    (penalty) => {
      const at = (step: number) => roughness(lattice, plusScaled(a, step, b), penalty, 0.3);
      expect((at(1e-5).value - at(-1e-5).value) / 2e-5 / dot(at(0).gradient, b)).toBeCloseTo(1, 6);
    },
  );
});
