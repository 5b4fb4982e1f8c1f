/** The conformal test of Desquilbet, Métivier and Mirebeau (2022, section 5), in km and seconds. */
import { distanceAxis } from '../../core/data/grid';
import type { TtiOptions } from '../../core/traveltime/media/tti/arrivals';
import { ttiSolver } from '../../core/traveltime/media/tti/arrivals';
import type { Stiffness } from '../../core/traveltime/media/tti/rock';
import { Envelope, stiffnessOf } from '../../core/traveltime/media/tti/rock';
import type { Matrix3, Triple } from '../../core/traveltime/media/vectors';
import { cross, IDENTITY, inner, plus, times, tripleOf, unit } from '../../core/traveltime/media/vectors';
import { nodePosition } from '../../core/traveltime/space';

export const MICA = { c11: 178 / 2.79, c13: 14.5 / 2.79, c33: 54.9 / 2.79, c44: 12.2 / 2.79 };
export const MAX_ROCK = stiffnessOf({ vp: 3, vs: 1.5, epsilon: 0.2, delta: 0.1 });
export const MIN_ROCK = stiffnessOf({ vp: 3, vs: 1.5, epsilon: 0.05, delta: 0.2 });

const B: Triple = [1 / 6, 1 / 9, 1 / 18];
const PIVOT = unit([2, 1, 3]);
const [COS, SIN] = [Math.cos((3 * Math.PI) / 5), Math.sin((3 * Math.PI) / 5)];

/** The crystal's three axes in the world. */
export const CRYSTAL = IDENTITY.map((v) =>
  plus(plus(times(v, COS), cross(PIVOT, v), SIN), PIVOT, inner(PIVOT, v) * (1 - COS)),
) as Matrix3;

const denominator = (x: Triple) => 1 - 2 * inner(B, x) + inner(B, B) * inner(x, x);

export const mapped = (x: Triple) => times(plus(x, B, -inner(x, x)), 1 / denominator(x));

export function jacobian(x: Triple) {
  const image = mapped(x);
  const slope = plus(times(B, -2), x, 2 * inner(B, B));
  return IDENTITY.map((row, i) =>
    times(plus(plus(row, x, -2 * B[i]), slope, -image[i]), 1 / denominator(x)),
  ) as Matrix3;
}

export function cube(count: number) {
  const side = distanceAxis(count, 2 / (count - 1), -1);
  return { x: side, y: side, z: side };
}

/** The solver's times on count³ nodes, those of the closed form, and the mapped nodes. */
export function conformalRun(rock: Stiffness, count: number, options: TtiOptions = {}, axis = CRYSTAL[2]) {
  const space = cube(count);
  const solver = ttiSolver(
    { ...space, rockAt: (at) => ({ ...rock, axis, jacobian: jacobian(tripleOf(at)) }) },
    options,
  );
  const { times } = solver({ x: 0, y: 0, z: 0 });
  const points = Array.from(times, (_, node) => mapped(tripleOf(nodePosition(space, node))));
  const envelope = new Envelope().set(rock);
  return { times, points, exact: points.map((point) => envelope.travel(point, axis).time) };
}
