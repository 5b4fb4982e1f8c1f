import { describe, expect, it } from 'vitest';
import { extent } from '../../core/data/statistics';
import { marchWavefronts } from '../../core/traveltime/media/complex/wavefronts';
import { derivativeAlong, directionsOf } from '../../core/traveltime/media/lattice';
import { CORNER, lossyExample } from './lossy';

describe('complex traveltimes', () => {
  it.each([
    ['A', [0.724885, 0.016741], [0.44, 0.88, 0.012, 0.031]],
    ['B', [0.700362, -0.180723], [0.41, 0.851, -0.182, -0.164]],
    ['C', [0.708074, -0.166311], [0.418, 0.86, -0.171, -0.146]],
  ] as const)("are within 1e-5 s in the paper's example %s", (name, [re, im], ranges) => {
    const { exact, march, errorOf } = lossyExample(name);
    expect(exact({ x: 1000, z: 500 })).toEqual({ re: expect.closeTo(re, 6), im: expect.closeTo(im, 6) });
    const times = march(0.002);
    expect(errorOf(times)).toBeLessThan(1e-5);
    [...extent(times.re), ...extent(times.im)].forEach((end, i) =>
      expect(Math.abs(end - ranges[i])).toBeLessThan(0.001),
    );
  });

  it('have real and imaginary gradients at right angles in a lossless beam', () => {
    const { model, march } = lossyExample('B');
    const times = march(0.002);
    const [[xRe, zRe], [xIm, zIm]] = [times.re, times.im].map((part) =>
      directionsOf(model).map((direction) => derivativeAlong(part, direction)),
    );
    const products = xRe
      .map((_, node) => Math.abs(xRe[node] * xIm[node] + zRe[node] * zIm[node]) * model.re[node] ** 2)
      .filter(Number.isFinite);
    expect(products).toHaveLength(101 * 201);
    expect(extent(products)[1]).toBeLessThan(1e-3);
  });

  it('are within 1e-4 s by values alone, and along wavefronts at every node', () => {
    const { model, march, errorOf } = lossyExample('A', 10);
    expect(errorOf(march())).toBeLessThan(1e-4);
    const times = marchWavefronts(model, CORNER, 720);
    expect(times.re.every(Number.isFinite)).toBe(true);
    expect(errorOf(times)).toBeLessThan(1e-4);
  });

  it('stop with an explanation on a grid that is too fine', () => {
    expect(() => lossyExample('C', 2.5).march(0.002)).toThrow(
      /unstable at x = .* ill-posed.* coarser than 2.5 m/,
    );
  });
});
