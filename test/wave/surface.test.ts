import { describe, expect, test } from 'vitest';
import { column } from '../../core/data/grid';
import {
  airBoundary,
  groundAt,
  groundOf,
  maskAir,
  surfaceThrough,
  withoutAir,
} from '../../core/data/surface';
import { phaseVelocityRatio, stepLimits } from '../../core/wave/grid-analysis';
import { depthsBelowGround, flattened, unflattened } from '../../core/wave/mapping';
import { modelOf, relativeError } from '../support/waves';

const through = (...pairs: number[][]) => surfaceThrough(pairs.map(([x, z]) => ({ x, z })));

describe('a profile', () => {
  test('is sorted, whether it was reversed or shuffled, and is level beyond its ends', () => {
    for (const surface of [through([20, 4], [10, 8], [0, 0]), through([10, 8], [0, 0], [20, 4], [10, 8])]) {
      expect([-5, 5, 15, 25].map((x) => groundAt(surface, x))).toEqual([0, 4, 6, 4]);
    }
  });

  test('is refused where it overhangs or has two heights', () => {
    expect(() =>
      through([0, 0], [50, 0], [85, 2], [110, 5], [95, 20], [80, 40], [100, 45], [150, 45], [200, 45]),
    ).toThrow(/overhangs at x = 110 m/);
    expect(() => through([0, 0], [50, 0], [50, 30], [99, 30])).toThrow(/two heights at x = 50 m/);
  });
});

describe('air', () => {
  const model = modelOf(30, 20, 10, 10, (x, z) => (z < 33 + 0.2 * x ? 340 : 3000));

  test('ends within half a cell of the true ground', () => {
    for (const { x, z } of airBoundary(model).points)
      expect(Math.abs(z - 33 - 0.2 * x)).toBeLessThanOrEqual(5);
  });

  test('never enters the ground, even under a surface that lies a cell too high', () => {
    expect(new Set(withoutAir(model, through([0, 23], [290, 81])).values)).toEqual(new Set([3000]));
  });

  test('is not mistaken for a uniform first layer', () => {
    const layers = modelOf(30, 20, 10, 10, (_, z) => (z < 150 ? 2000 : 3000));
    expect(withoutAir(layers, through([0, 23], [290, 81])).values).toEqual(layers.values);
  });

  test('is not mistaken for rock of its own value in some columns', () => {
    const tilt = modelOf(30, 20, 10, 10, (x, z) => (z < 40 ? 0 : x < 200 ? 20 : -z));
    const filled = withoutAir(tilt, through([0, 35], [290, 35]));
    expect(column(filled, 25).subarray(4)).toEqual(column(tilt, 25).subarray(4));
  });

  test('is masked above the surface alone', () => {
    const masked = maskAir(model, through([0, 20], [290, 49]));
    expect([0, 29].map((ix) => column(masked, ix).findIndex(Number.isFinite))).toEqual([2, 5]);
  });
});

test('an image of five points per wavelength survives flattening and its inverse', () => {
  const image = modelOf(20, 60, 10, 10, (_, z) => Math.sin((2 * Math.PI * z) / 50));
  const ground = groundOf(through([0, 3], [190, 94]), image);
  const flat = flattened(image, ground, depthsBelowGround(image.z, ground), 'sinc');
  const back = unflattened(flat, ground, image.z, 'sinc');
  expect(relativeError(column(back, 7).subarray(15, 50), column(image, 7).subarray(15, 50))).toBeLessThan(
    0.005,
  );
});

describe('the analysis of a second-order grid', () => {
  const grid = { ...modelOf(2, 2, 10, 10, () => 0), order: 2, velocity: 4000 };
  const limits = stepLimits(grid);

  test('gives the Courant limit on flat ground, and the heuristic none on a 45° climb', () => {
    for (const limit of Object.values(limits)) expect(limit(0)).toBeCloseTo(10 / 4000 / Math.SQRT2, 9);
    expect(limits.heuristic(-1)).toBe(0);
  });

  test('gives the expanded form the limit of its Nyquist mode, and ours a larger one', () => {
    expect(limits.vonNeumann(0.8)).toBeCloseTo(10 / 4000 / Math.sqrt(2 + 0.8 ** 2), 7);
    expect(limits.ours(0.8)).toBeGreaterThan(limits.vonNeumann(0.8));
  });

  test('gives the textbook dispersion along an axis, which time stepping cancels at a Courant number of 1', () => {
    const wave = { slope: 0, direction: 0, wavelength: 60 };
    expect(phaseVelocityRatio(grid, wave)).toBeCloseTo(3 / Math.PI, 9);
    expect(phaseVelocityRatio(grid, { ...wave, timeStep: 10 / 4000 })).toBeCloseTo(1, 9);
    expect(phaseVelocityRatio(grid, { slope: 0.7, direction: 1, wavelength: 3000 })).toBeCloseTo(1, 3);
  });
});
