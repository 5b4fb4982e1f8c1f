/** The complex time in a constant velocity gradient (Klimeš, equations 47 to 58), which starts a march. */
import type { GridShape, Point } from '../../../data/grid';
import type { Complex } from '../../../numerics/complex';
import { abs, add, complex, div, log, mul, scale, sqrt } from '../../../numerics/complex';
import { leastSquares, matrixOf } from '../../../numerics/dense';
import { nodePosition } from '../../space';

/** Complex velocity at the nodes. Its imaginary part is negative where there is loss. */
export interface LossyModel extends GridShape {
  re: ArrayLike<number>;
  im: ArrayLike<number>;
}

export interface LinearVelocity {
  source: Point;
  atSource: Complex;
  perX: Complex;
  perZ: Complex;
}

function velocityAt({ source, atSource, perX, perZ }: LinearVelocity, { x, z }: Point): Complex {
  return add(atSource, add(scale(perX, x - source.x), scale(perZ, z - source.z)));
}

/** The linear velocity that best fits some nodes, and its largest relative misfit there. */
export function fittedGradient(
  model: LossyModel,
  source: Point,
  nodes: number[],
): LinearVelocity & { misfit: number } {
  const points = nodes.map((node) => nodePosition(model, node));
  const design = matrixOf(nodes.length, 3, (i, j) => [1, points[i].x - source.x, points[i].z - source.z][j]);
  const { re } = leastSquares(
    design,
    matrixOf(nodes.length, 2, (i, j) => (j ? model.im : model.re)[nodes[i]]),
  );
  const [atSource, perX, perZ] = [0, 2, 4].map((at) => complex(re[at], re[at + 1]));
  const linear = { source, atSource, perX, perZ };
  const misfit = nodes.reduce((most, node, i) => {
    const fitted = velocityAt(linear, points[i]);
    return Math.max(
      most,
      Math.hypot(fitted.re - model.re[node], fitted.im - model.im[node]) / model.re[node],
    );
  }, 0);
  return { ...linear, misfit };
}

/**
 * The time from the source, moved by i `beam` into complex space if it is to be a Gaussian beam. Equation 51 is
 * written as 2 asinh(g ρ / 2) / g, which is even in the gradient g and so has no branch to choose.
 */
export function gradientTime(velocity: LinearVelocity, point: Point, beam: Point = { x: 0, z: 0 }): Complex {
  const { source, perX, perZ } = velocity;
  const shift = add(scale(perX, beam.x), scale(perZ, beam.z));
  const atSource = add(velocity.atSource, mul(complex(0, 1), shift));
  const norm = (x: Complex, z: Complex): Complex => sqrt(add(mul(x, x), mul(z, z)));
  const distance = norm(complex(point.x - source.x, -beam.x), complex(point.z - source.z, -beam.z));
  const straight = div(distance, mul(sqrt(atSource), sqrt(velocityAt(velocity, point))));
  const half = scale(mul(norm(perX, perZ), straight), 0.5);
  if (abs(half) < 1e-5) return straight;
  const asinh = log(add(half, sqrt(add(complex(1), mul(half, half)))));
  return mul(straight, div(asinh, half));
}
