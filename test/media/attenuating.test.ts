import { describe, expect, it } from 'vitest';
import { depthAxis, distanceAxis, gridFrom } from '../../core/data/grid';
import { attenuatingArrivals } from '../../core/traveltime/media/attenuating/arrivals';
import { nodePosition, separation } from '../../core/traveltime/space';
import { CENTRE, exactTime, PAPER, paperErrors, uniform } from './vti';

describe('attenuating VTI traveltimes', () => {
  it('have an exact solution that matches the tabulated one', () => {
    expect(exactTime(1000, 1000).re).toBeCloseTo(0.462582, 6);
    expect(exactTime(1000, 1000).im).toBeCloseTo(0.01333, 6);
    expect(exactTime(1000, 0).im).toBeCloseTo(0.009307, 6);
  });

  it('are within 1.5 ms and 0.3 ms of it by the plain series', () => {
    const { phase, absorption } = paperErrors('series', 10);
    expect(phase).toBeLessThan(1.5e-3);
    expect(absorption).toBeLessThan(0.3e-3);
  });

  it.each([
    ['shanks', 0.462544, 0.013434],
    ['attenuation', 0.463165, 0.013359],
  ] as const)("approach the %s expansion's own value as the grid is refined", (expansion, re, im) => {
    const tables = [50, 25, 12.5].map((step) => uniform(step, expansion));
    // The grid error is h (a log h + b), which these weights cancel.
    const limit = (part: 'times' | 'absorption') =>
      tables[0][part][0] - 4 * tables[1][part][0] + 4 * tables[2][part][0];
    expect(Math.abs(limit('times') - re)).toBeLessThan(1e-4);
    expect(Math.abs(limit('absorption') - im)).toBeLessThan(2e-5);
  });

  it('are right to second order in a strong loss, by the plain series', () => {
    const [lossy, lossless] = [0.05, 0].map((loss) => uniform(50, 'series', { loss, eta: 0 }).times[0]);
    const [exact, plain] = [0.05, 0].map((loss) => exactTime(1000, 1000, { loss, eta: 0 }).re);
    expect((lossy - lossless) / (exact - plain)).toBeCloseTo(1, 1.4);
  });

  it.each([CENTRE, { x: 513, z: 7 }])('are exact in lossless elliptic rock from %o', (source) => {
    const table = uniform(40, 'attenuation', { loss: 0, eta: 0 }, source);
    table.times.forEach((time, node) => {
      const { x, z } = nodePosition(table, node);
      expect(Math.abs(time - Math.hypot((x - source.x) / PAPER.vx, (z - source.z) / PAPER.vz))).toBeLessThan(
        1e-10,
      );
    });
    expect(table.absorption.every((value) => value === 0)).toBe(true);
  });

  it('absorb in proportion to time where Q is constant, whatever the velocity', () => {
    const shape = { x: distanceAxis(121, 10), z: depthAxis(81, 10) };
    const { values } = gridFrom(shape, (x, z) => 1800 + z + (Math.hypot(x - 700, z - 400) < 150 ? 2000 : 0));
    const source = { x: 203, z: 15 };
    const table = attenuatingArrivals(
      { ...shape, vx: values, vz: values, loss: values.map(() => 1 / 64) },
      source,
    );
    table.times.forEach((time, node) => {
      if (separation(nodePosition(table, node), source) > 0)
        expect((64 * table.absorption[node]) / time).toBeCloseTo(1, 5);
    });
  });
});
