import { describe, expect, it } from 'vitest';
import type { Point } from '../../core/data/grid';
import { depthAxis, distanceAxis, gridFrom } from '../../core/data/grid';
import type { Complex } from '../../core/numerics/complex';
import { add, complex, div, mul, scale, sqrt, sub } from '../../core/numerics/complex';
import type { Expansion } from '../../core/traveltime/media/attenuating/arrivals';
import { attenuatingArrivals } from '../../core/traveltime/media/attenuating/arrivals';
import { nodePosition, separation } from '../../core/traveltime/space';

const PAPER = {
  vz: 3000,
  vx: 3349,
  eta: 0.167,
  loss: 0.02498 / (1 - 0.02498 ** 2),
  epsilonQ: 0.25,
  deltaQ: 0.4,
};
const CENTRE = { x: 1000, z: 1000 };

/** The stationary value of p x + q z on the complex slowness curve. */
function exactTime(x: number, z: number): Complex {
  const { vz, vx, eta, loss: k, epsilonQ, deltaQ } = PAPER;
  const a = scale(complex(1, -2 * k * (1 + epsilonQ)), vx ** 2);
  const b = scale(complex(1, -2 * k), vz ** 2);
  if (!x || !z) return div(complex(x + z), sqrt(x ? a : b));
  const bracket = complex(vx ** 2, -2 * k * vx ** 2 - k * deltaQ * vz ** 2 * (1 + 2 * eta));
  const c = sub(scale(mul(bracket, bracket), vz ** 2 / (vx ** 2 * (1 + 2 * eta))), mul(a, b));
  let p = complex(x / vx ** 2 / Math.hypot(x / vx, z / vz));
  let q = complex(z / vz ** 2 / Math.hypot(x / vx, z / vz));
  for (let i = 0; i < 60; i++) {
    // The ray direction fixes p / q, and the eikonal equation their size.
    const ratio = scale(div(add(b, mul(c, mul(p, p))), add(a, mul(c, mul(q, q)))), x / z);
    const square = mul(ratio, ratio);
    const linear = add(mul(a, square), b);
    q = sqrt(div(complex(2), add(linear, sqrt(add(mul(linear, linear), scale(mul(c, square), 4))))));
    p = mul(ratio, q);
  }
  return add(scale(p, x), scale(q, z));
}

function uniform(
  step: number,
  expansion: Expansion,
  changes: Partial<typeof PAPER> = {},
  source: Point = CENTRE,
) {
  const count = 2000 / step + 1;
  const fields = Object.entries({ ...PAPER, ...changes }).map(([key, value]) => [
    key,
    new Float64Array(count ** 2).fill(value),
  ]);
  const medium = { x: distanceAxis(count, step), z: depthAxis(count, step), ...Object.fromEntries(fields) };
  return attenuatingArrivals(medium, source, expansion);
}

describe('attenuating VTI traveltimes', () => {
  it('have an exact solution that matches the tabulated one', () => {
    expect(exactTime(1000, 1000).re).toBeCloseTo(0.462582, 6);
    expect(exactTime(1000, 1000).im).toBeCloseTo(0.01333, 6);
    expect(exactTime(1000, 0).im).toBeCloseTo(0.009307, 6);
  });

  it.each(['attenuation', 'shanks', 'series'] as const)(
    'are within 1.5 ms and 0.3 ms of it by %s',
    (expansion) => {
      const table = uniform(10, expansion);
      let [phase, absorption] = [0, 0];
      for (let node = 0; node < table.times.length; node += 7) {
        const { x, z } = nodePosition(table, node);
        const exact = exactTime(Math.abs(x - 1000), Math.abs(z - 1000));
        phase = Math.max(phase, Math.abs(table.times[node] - exact.re));
        absorption = Math.max(absorption, Math.abs(table.absorption[node] - exact.im));
      }
      expect(phase).toBeLessThan(1.5e-3);
      expect(absorption).toBeLessThan(0.3e-3);
    },
  );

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
