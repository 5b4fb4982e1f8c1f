/** The three examples of Klimeš, in metres with z down. */
import type { Point } from '../../core/data/grid';
import { depthAxis, distanceAxis, gridFrom } from '../../core/data/grid';
import { complex } from '../../core/numerics/complex';
import { readStart } from '../../core/methods/media/complex-start';
import { gradientTime } from '../../core/traveltime/media/complex/gradient';
import type { ComplexTimes } from '../../core/traveltime/media/complex/straight-lines';
import { marchLines } from '../../core/traveltime/media/complex/straight-lines';
import { nodePosition } from '../../core/traveltime/space';

export const CORNER = { x: 0, z: 0 };
const BEAM = { x: 110, z: 150 };
export const EXAMPLES = {
  A: { loss: 1, beam: undefined },
  B: { loss: 0, beam: BEAM },
  C: { loss: 1, beam: BEAM },
};

export function lossyExample(name: keyof typeof EXAMPLES, step = 5) {
  const { loss, beam } = EXAMPLES[name];
  const shape = { x: distanceAxis(1000 / step + 1, step), z: depthAxis(1000 / step + 1, step) };
  const model = {
    ...shape,
    re: gridFrom(shape, (_, z) => 1000 + 2 * z).values,
    im: gridFrom(shape, (_, z) => loss * 0.05 * (z - 1000)).values,
  };
  const velocity = {
    source: CORNER,
    atSource: complex(1000, -50 * loss),
    perX: complex(0),
    perZ: complex(2, 0.05 * loss),
  };
  const exact = (point: Point) => gradientTime(velocity, point, beam);
  const context = { input: String, warn: () => undefined };
  return {
    model,
    exact,
    march: (relaxation?: number) =>
      marchLines(model, { ...readStart(model, CORNER, { start: { x: 500 }, beam }, context), relaxation }),
    errorOf: ({ re, im }: ComplexTimes) =>
      re.reduce((most, time, node) => {
        const expected = exact(nodePosition(shape, node));
        return Number.isNaN(time)
          ? most
          : Math.max(most, Math.hypot(time - expected.re, im[node] - expected.im));
      }, 0),
  };
}
