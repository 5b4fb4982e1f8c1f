/** Rock of any symmetry, by its Hooke tensor: its P waves, and the nearest TTI and isotropic rock. */
import type { Matrix3, Triple } from '../vectors';
import {
  apply,
  cross,
  determinant,
  IDENTITY,
  inner,
  inverseTransposed,
  length,
  plus,
  times,
  unit,
} from '../vectors';
import type { Stiffness } from './rock';

/** Stiffnesses over density in Voigt's 6 × 6 matrix, by rows. */
export type Hooke = Float64Array;

const VOIGT = [
  [0, 5, 4],
  [5, 1, 3],
  [4, 3, 2],
];
const PAIRS = [0, 1, 2, 3, 4, 5].map((index) => {
  const i = VOIGT.findIndex((row) => row.includes(index));
  return [i, VOIGT[i].indexOf(index)];
});

function matrixOf(entry: (i: number, j: number) => number): Matrix3 {
  return [
    [entry(0, 0), entry(0, 1), entry(0, 2)],
    [entry(1, 0), entry(1, 1), entry(1, 2)],
    [entry(2, 0), entry(2, 1), entry(2, 2)],
  ];
}

/** Where C_ijkl is, with l fastest, then j, k and i. */
const PLACES = Uint8Array.from(
  VOIGT.flatMap((ij) => VOIGT.flatMap((kl) => ij.flatMap((row) => kl.map((column) => 6 * row + column)))),
);

/** C_ijkl a_j b_l, which for a = b is Christoffel's matrix. */
function christoffel(hooke: Hooke, a: Triple, b = a): Matrix3 {
  const entry = (first: number): number => {
    let sum = 0;
    for (let j = 0, at = first; j < 3; j++, at += 3)
      sum += a[j] * (hooke[PLACES[at]] * b[0] + hooke[PLACES[at + 1]] * b[1] + hooke[PLACES[at + 2]] * b[2]);
    return sum;
  };
  return [
    [entry(0), entry(9), entry(18)],
    [entry(27), entry(36), entry(45)],
    [entry(54), entry(63), entry(72)],
  ];
}

/** The same rock in other axes, each given in the old ones. */
export function inAxes(hooke: Hooke, axes: Matrix3): Hooke {
  const parts = axes.map((a) => axes.map((b) => christoffel(hooke, a, b)));
  return Float64Array.from(
    PAIRS.flatMap(([i, j]) => PAIRS.map(([k, l]) => inner(axes[i], apply(parts[j][l], axes[k])))),
  );
}

/** Whether no strain releases energy, within rounding. Fluids pass. */
export function isStable(hooke: Hooke): boolean {
  const rest = hooke.map((value, at) => value + (at % 7 ? 0 : 1e-6 * hooke[14]));
  for (let k = 0; k < 6; k++) {
    if (!(rest[7 * k] > 0)) return false;
    for (let i = k + 1; i < 6; i++)
      for (let j = k + 1; j < 6; j++) rest[6 * i + j] -= (rest[6 * i + k] * rest[6 * k + j]) / rest[7 * k];
  }
  return true;
}

/** The largest eigenvalue of a symmetric matrix, by the cubic's trigonometric root, and its vector. */
function largestEigen(m: Matrix3): { value: number; vector: Triple } {
  const less = (shift: number): Matrix3 => matrixOf((i, j) => m[i][j] - shift * IDENTITY[i][j]);
  const mean = (m[0][0] + m[1][1] + m[2][2]) / 3;
  const deviator = less(mean);
  const size = Math.sqrt(deviator.reduce((sum, row) => sum + inner(row, row), 0) / 6);
  const cosine = Math.max(-1, Math.min(1, determinant(deviator) / (2 * size ** 3)));
  const value = mean + 2 * size * Math.cos(Math.acos(cosine) / 3);
  const [a, b, c] = less(value);
  const normals = [cross(a, b), cross(b, c), cross(c, a)];
  return { value, vector: unit(normals.reduce((best, next) => (length(next) > length(best) ? next : best))) };
}

/**
 * The ellipsoid pᵀ D p = 1 that has the P slowness surface's place, slope and curvature in one direction: D is half the
 * Hessian of Christoffel's largest eigenvalue. Where `planar`, slowness has no y.
 */
export function osculating(hooke: Hooke, direction: Triple, planar: boolean): Matrix3 {
  const normal = unit(direction);
  const gamma = christoffel(hooke, normal);
  const { value, vector: polarisation } = largestEigen(gamma);
  const along = (i: number, j: number): number => polarisation[i] * polarisation[j];
  const inverse = inverseTransposed(matrixOf((i, j) => value * (IDENTITY[i][j] + along(i, j)) - gamma[i][j]));
  const shear = matrixOf((i, j) => inverse[i][j] - along(i, j) / value);
  // Row j is the derivative of Christoffel's matrix by p_j, times the polarisation.
  const mixed = christoffel(hooke, polarisation, normal);
  const turns = IDENTITY.map((axis, j) =>
    plus(mixed[j], apply(christoffel(hooke, axis, normal), polarisation)),
  );
  const direct = christoffel(hooke, polarisation);
  return matrixOf((i, j) =>
    planar && (i === 1) !== (j === 1) ? 0 : direct[i][j] + inner(turns[i], apply(shear, turns[j])),
  );
}

const MOST_TURNS = 40;

/** The time to cover an offset in uniform rock, which is that of the latest plane wave, and that wave's slowness. */
export function hookeTravel(
  hooke: Hooke,
  offset: Triple,
  planar: boolean,
): { time: number; slowness: Triple } {
  let best = { time: 0, slowness: offset };
  let normal = unit(offset);
  let step = normal;
  for (let turn = 0; turn < MOST_TURNS && length(step) > 1e-6; turn++) {
    const ellipsoid = osculating(hooke, normal, planar);
    const slowness = times(normal, 1 / Math.sqrt(inner(normal, apply(ellipsoid, normal))));
    const time = inner(slowness, offset);
    // Newton's step is halved where it overshoots.
    if (time > best.time) {
      best = { time, slowness };
      step = plus(unit(apply(inverseTransposed(ellipsoid), offset)), normal, -1);
    } else step = times(step, 0.5);
    normal = unit(plus(unit(best.slowness), step));
  }
  return best;
}

/** C_iikk and C_ikik, which no rotation changes. */
function traces(hooke: Hooke): [number, number] {
  const diagonal = hooke[0] + hooke[7] + hooke[14];
  return [
    diagonal + 2 * (hooke[1] + hooke[2] + hooke[8]),
    diagonal + 2 * (hooke[21] + hooke[28] + hooke[35]),
  ];
}

/** Nearest in the sum of squares of the 81 stiffnesses. */
export function nearestIsotropic(hooke: Hooke): Stiffness {
  const [dilatation, voigt] = traces(hooke);
  const [c11, c44] = [(dilatation + 2 * voigt) / 15, (3 * voigt - dilatation) / 30];
  return { c11, c13: c11 - 2 * c44, c33: c11, c44 };
}

/** The rock averaged over all turns about an axis, and the sum of the squares of its stiffnesses. */
function averagedAbout(hooke: Hooke, axis: Triple): Stiffness & { axis: Triple; squares: number } {
  const gamma = christoffel(hooke, axis);
  const c33 = inner(axis, apply(gamma, axis));
  const pressure = matrixOf((i, j) => hooke[VOIGT[i][j]] + hooke[6 + VOIGT[i][j]] + hooke[12 + VOIGT[i][j]]);
  const c13 = (inner(axis, apply(pressure, axis)) - c33) / 2;
  const c44 = (gamma[0][0] + gamma[1][1] + gamma[2][2] - c33) / 2;
  const [dilatation, voigt] = traces(hooke);
  const across = dilatation - 4 * c13 - c33;
  const c11 = (across + 2 * (voigt - 4 * c44 - c33)) / 8;
  const c12 = across / 2 - c11;
  const squares = 2 * c11 ** 2 + 2 * c12 ** 2 + (c11 - c12) ** 2 + c33 ** 2 + 4 * c13 ** 2 + 8 * c44 ** 2;
  return { c11, c13, c33, c44, axis, squares };
}

/** A cube's axes and diagonals. */
const FIRST_AXES = Array.from({ length: 13 }, (_, i) =>
  unit([(i % 3) - 1, (Math.floor(i / 3) % 3) - 1, Math.floor(i / 9) - 1]),
);
/** In radians. */
const AXIS_STEPS = { first: 0.25, last: 1e-3 };

/** Nearest likewise. The average is a projection, so the best axis keeps most; a compass search finds it. */
export function nearestTti(hooke: Hooke): Stiffness & { axis: Triple } {
  const bestOf = (axes: Triple[]): ReturnType<typeof averagedAbout> =>
    axes.map((axis) => averagedAbout(hooke, axis)).reduce((a, b) => (b.squares > a.squares ? b : a));
  let best = bestOf(FIRST_AXES);
  for (let step = AXIS_STEPS.first; step > AXIS_STEPS.last;) {
    const { axis } = best;
    const next = bestOf(IDENTITY.flatMap((side) => [step, -step].map((by) => unit(plus(axis, side, by)))));
    if (next.squares > best.squares * (1 + 1e-12)) best = next;
    else step /= 2;
  }
  return best;
}
