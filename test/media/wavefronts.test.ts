import { describe, expect, it } from 'vitest';
import { distanceAxis } from '../../core/data/grid';
import { volumeFrom } from '../../core/data/volume';
import { smoothField } from '../../core/traveltime/media/smooth-field';
import type { Triple } from '../../core/traveltime/media/vectors';
import { plus, times, unit } from '../../core/traveltime/media/vectors';
import { displacement, squaredDn } from '../../core/traveltime/media/wavefronts/internal-wave';
import type { MovingMedium } from '../../core/traveltime/media/wavefronts/tracing';
import { fan, fishEyeErrors, frontsAfter, gap, LINEAR, linearFlowError, radians, rayEnd } from './moving';

const STILL = (): Triple => [0, 0, 0];

describe('Huygens wavefront tracing', () => {
  it('is within 2 m of the closed form in linear flow, and of first order', () => {
    const [fine, coarse] = [0.001, 0.002].map(linearFlowError);
    expect(fine).toBeLessThan(2);
    expect(Math.abs(coarse / fine - 2)).toBeLessThan(0.2);
  });

  it("keeps spheres in Maxwell's fish-eye, which focus and return", () => {
    const { spheres, focus, source } = fishEyeErrors();
    expect(Math.max(spheres, focus)).toBeLessThan(3);
    expect(source).toBeLessThan(1);
  });

  const source: Triple = [0, 0, 15000];
  const narrow = { source, azimuths: fan(37, 1, 7), dips: fan(27, 1, 7), step: 0.002 };

  it.each([
    ['a constant gradient', { speed: (p: Triple) => 500 + 0.1 * p[2] + 0.02 * p[0], flow: STILL }],
    ['a constant gradient of 1/c²', { speed: (p: Triple) => (5e-7 - 1e-11 * p[2]) ** -0.5, flow: STILL }],
    ['linear flow', LINEAR],
  ])('follows the ray equations in %s, with either kind of neighbour', (_, medium: MovingMedium) => {
    for (const neighbours of ['virtual', 'rays'] as const) {
      const [start, end] = frontsAfter(medium, { ...narrow, neighbours }, 0, 1000);
      for (const ray of [0, 24, 48])
        expect(gap(end[ray].position, rayEnd(medium, source, start[ray].normal, 2, 200))).toBeLessThan(
          neighbours === 'rays' ? 3 : 1,
        );
    }
  });

  const sphere = {
    source: [0, 0, 100] as Triple,
    azimuths: fan(0, 50, 7),
    dips: fan(-80, 20, 9),
    step: 0.01,
  };

  it('carries a sphere along in uniform flow, which the effective sound speed does not', () => {
    const flow: Triple = [60, -20, 5];
    const misses = (effective: boolean) =>
      frontsAfter({ speed: () => 340, flow: () => flow }, { ...sphere, effective }, 100)[0].map(
        ({ position }) => Math.abs(gap(position, plus(sphere.source, flow)) / 340 - 1),
      );
    expect(Math.max(...misses(false))).toBeLessThan(1e-9);
    expect(Math.max(...misses(true))).toBeGreaterThan(0.05);
    // The approximation is exact for level rays straight down the wind.
    const level = { ...sphere, azimuths: radians([0]), dips: [0], effective: true };
    expect(
      frontsAfter({ speed: () => 340, flow: () => [60, 0, 0] }, level, 100)[0][0].position[0],
    ).toBeCloseTo(400, 9);
  });

  it('reflects from a dipping plane as if from an image source', () => {
    const [front] = frontsAfter(
      { speed: () => 1500, flow: STILL, bottom: (x, y) => 300 + 0.2 * x - 0.1 * y },
      sphere,
      100,
    );
    const normal = unit([-0.2, 0.1, 1]);
    const image = plus(sphere.source, times(normal, 2 * 200 * normal[2]));
    expect(front.filter(({ reflection }) => reflection).length).toBeGreaterThan(20);
    for (const { position, reflection } of front)
      expect(gap(position, reflection ? image : sphere.source) / 1500).toBeCloseTo(1, 9);
  });
});

describe('the media that are traced', () => {
  it('are interpolated exactly if quadratic, up to the edges', () => {
    const exact = (x: number, y: number, z: number) => 3 + x * z - 2 * z * z + x * x + y;
    const volume = volumeFrom({ x: distanceAxis(3, 2), y: distanceAxis(2, 4), z: distanceAxis(6, 1) }, exact);
    const field = smoothField(volume, volume.values);
    for (const [x, y, z] of [
      [0.3, 1, 0.2],
      [3.9, 3.5, 4.6],
      [2, 0, 2.5],
    ])
      expect(field(x, y, z)).toBeCloseTo(exact(x, y, z), 10);
  });

  it("have internal waves of Jacobi's shape, which leave the surface and the water ahead still", () => {
    // K(½) = 1.8540746773, where dn² = 1 − m; at K/2 it is √(1 − m).
    expect(squaredDn(1.8540746773, 0.5)).toBeCloseTo(0.5, 9);
    expect(squaredDn(1.8540746773 / 2, 0.5)).toBeCloseTo(Math.SQRT1_2, 9);
    const wave = {
      x: 0,
      y: 0,
      radius: 5000,
      length: 2000,
      amplitude: 5,
      wavenumber: 0.029,
      thermocline: 20,
      top: 0,
      bottom: 80,
    };
    expect(displacement(wave, [3000, 4000, 20])).toBeCloseTo(10, 2);
    expect(displacement(wave, [3000, 4000, 50])).toBeCloseTo(5, 2);
    expect(displacement(wave, [3000, 4000, 0])).toBe(0);
    expect(displacement(wave, [6000, 0, 20])).toBeCloseTo(0, 6);
  });
});
