/** The uniform model of Hao, Waheed and Alkhalifah, and its exact complex time. */
import type { Point } from '../../core/data/grid';
import { depthAxis, distanceAxis } from '../../core/data/grid';
import type { Complex } from '../../core/numerics/complex';
import { add, complex, div, mul, scale, sqrt, sub } from '../../core/numerics/complex';
import type { Expansion } from '../../core/traveltime/media/attenuating/arrivals';
import { attenuatingArrivals } from '../../core/traveltime/media/attenuating/arrivals';
import { nodePosition } from '../../core/traveltime/space';

export const PAPER = {
  vz: 3000,
  vx: 3349,
  eta: 0.167,
  loss: 0.02498 / (1 - 0.02498 ** 2),
  epsilonQ: 0.25,
  deltaQ: 0.4,
};
export const CENTRE = { x: 1000, z: 1000 };

/** The stationary value of p x + q z on the complex slowness curve. */
export function exactTime(x: number, z: number, changes: Partial<typeof PAPER> = {}): Complex {
  const { vz, vx, eta, loss: k, epsilonQ, deltaQ } = { ...PAPER, ...changes };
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

export function uniform(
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

export function paperErrors(expansion: Expansion, step: number) {
  const table = uniform(step, expansion);
  let [phase, absorption] = [0, 0];
  for (let node = 0; node < table.times.length; node += 7) {
    const { x, z } = nodePosition(table, node);
    const exact = exactTime(Math.abs(x - 1000), Math.abs(z - 1000));
    phase = Math.max(phase, Math.abs(table.times[node] - exact.re));
    absorption = Math.max(absorption, Math.abs(table.absorption[node] - exact.im));
  }
  return { phase, absorption };
}
