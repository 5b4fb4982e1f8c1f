/** Polynomials in x, y and z, cut off at a total degree. */
import { indexAt } from '../../../data/grid';
import type { Position, Space } from '../../space';
import { crossAxis } from '../../space';
import type { Triple } from '../vectors';

export const DEGREE = 6;

/** One coefficient for each of POWERS. */
export type Polynomial = number[];

const UP_TO_DEGREE = Array.from({ length: DEGREE + 1 }, (_, i) => i);
const POWERS = UP_TO_DEGREE.flatMap((i) =>
  UP_TO_DEGREE.flatMap((j) => UP_TO_DEGREE.map((k) => [i, j, k])),
).filter(([i, j, k]) => i + j + k <= DEGREE);
const PLACES = new Map(POWERS.map((powers, place) => [String(powers), place]));

/** The coefficient times the product of the given axes' coordinates. */
export function monomial(coefficient: number, ...axes: number[]): Polynomial {
  return POWERS.map((powers) =>
    powers.every((power, a) => power === axes.filter((axis) => axis === a).length) ? coefficient : 0,
  );
}

export function sum(...terms: Polynomial[]): Polynomial {
  return POWERS.map((_, place) => terms.reduce((total, term) => total + term[place], 0));
}

export function multiple(p: Polynomial, factor: number): Polynomial {
  return p.map((coefficient) => coefficient * factor);
}

/** For each term, the places of the pairs of terms that multiply to it. */
const FACTORS = POWERS.map((whole) =>
  POWERS.flatMap((part, place) => {
    const rest = PLACES.get(String(whole.map((power, a) => power - part[a])));
    return rest === undefined ? [] : [[place, rest]];
  }),
);

export function product(p: Polynomial, q: Polynomial): Polynomial {
  return FACTORS.map((pairs) => pairs.reduce((total, [a, b]) => total + p[a] * q[b], 0));
}

export function derivative(p: Polynomial, axis: number): Polynomial {
  return POWERS.map(
    (powers) => (powers[axis] + 1) * (p[PLACES.get(String(powers.with(axis, powers[axis] + 1))) ?? -1] ?? 0),
  );
}

export function partOfDegree(p: Polynomial, degree: number): Polynomial {
  return p.map((coefficient, place) => (POWERS[place].reduce((a, b) => a + b) === degree ? coefficient : 0));
}

export function evaluator(p: Polynomial): (offset: Triple) => number {
  const places = [...p.keys()].filter((place) => p[place]);
  const [xs, ys, zs] = [0, 1, 2].map(() => new Float64Array(DEGREE + 1).fill(1));
  return ([x, y, z]) => {
    for (let power = 1; power <= DEGREE; power++) {
      xs[power] = xs[power - 1] * x;
      ys[power] = ys[power - 1] * y;
      zs[power] = zs[power - 1] * z;
    }
    let total = 0;
    for (const place of places)
      total += p[place] * xs[POWERS[place][0]] * ys[POWERS[place][1]] * zs[POWERS[place][2]];
    return total;
  };
}

/** The series about a point of the polynomial through the nearest DEGREE + 1 nodes along each axis. */
export function taylorSeries(space: Space, values: ArrayLike<number>, point: Position): Polynomial {
  const [xs, ys, zs] = [space.x, crossAxis(space), space.z].map((axis, a) => {
    if (axis.count === 1) return [{ index: 0, basis: monomial(1) }];
    const centre = indexAt(axis, [point.x, point.y ?? 0, point.z][a]);
    const indices = UP_TO_DEGREE.map((i) => Math.round(centre) + i - DEGREE / 2);
    const factor = (index: number, other: number): Polynomial =>
      multiple(sum(monomial(1 / axis.step, a), monomial(centre - other)), 1 / (index - other));
    return indices.map((index) => ({
      index,
      basis: indices
        .filter((other) => other !== index)
        .map((other) => factor(index, other))
        .reduce(product),
    }));
  });
  const valueAt = (ix: number, iy: number, iz: number): number =>
    values[(iy * space.x.count + ix) * space.z.count + iz];
  // Taking out one value keeps the higher terms of a uniform model exactly zero.
  const level = valueAt(xs[0].index, ys[0].index, zs[0].index);
  const trace = (ix: number, iy: number): Polynomial =>
    sum(...zs.map(({ index, basis }) => multiple(basis, valueAt(ix, iy, index) - level)));
  const section = (iy: number): Polynomial =>
    sum(...xs.map(({ index, basis }) => product(basis, trace(index, iy))));
  return sum(monomial(level), ...ys.map(({ index, basis }) => product(basis, section(index))));
}
