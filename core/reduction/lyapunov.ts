/**
 * A X E + E X Aᵀ + B Bᵀ = 0 for X ≈ Z Zᵀ, by Galerkin projection onto a rational Krylov space that starts from E⁻¹B
 * (Druskin, Simoncini and Zaslavsky, 2010, section 4). Residuals are those of the equation transformed by E's factor.
 */
import { InputError } from '../data/errors';
import { complex, div } from '../numerics/complex';
import type { Matrix } from '../numerics/dense';
import {
  complexZeros,
  frobeniusNorm,
  matrixOf,
  multiply,
  scaleColumns,
  schur,
  selectColumns,
  subtract,
  symmetricEigen,
} from '../numerics/dense';
import { dot, norm } from '../numerics/optimise/vectors';
import { seededRandom } from '../numerics/random';
import type { RationalSpace, ShiftSource } from './arnoldi';
import { INFINITE_SHIFT } from './arnoldi';
import { Basis } from './basis';
import { applied } from './blocks';
import { spectralRadius } from './state-space';

/** Eigenvalues of the small solution below this share of the largest are left out of Z. */
const RANK_CUT = 1e-12;
/** Up to this order the small equation is solved at every step, and beyond it at every tenth of the order. */
const ALWAYS_SOLVED = 50;

/** T Y + Y Tᵀ + F Fᵀ = 0, by Bartels and Stewart’s method. Undefined where T is not stable. */
function denseLyapunov(matrix: Matrix, loads: Matrix): Matrix | undefined {
  const n = matrix.rows;
  const { q, t } = schur(matrix);
  for (let i = 0; i < n; i++) if (!(t.re[i * n + i] < 0)) return undefined;
  const turned = multiply(q, loads, 'HN');
  const right = multiply(turned, turned, 'NH');
  const y = complexZeros(n, n);
  for (let i = n - 1; i >= 0; i--) {
    for (let j = n - 1; j >= 0; j--) {
      let re = right.re[i * n + j];
      let im = right.im[i * n + j];
      for (let k = i + 1; k < n; k++) {
        re += t.re[i * n + k] * y.re[k * n + j] - t.im[i * n + k] * y.im[k * n + j];
        im += t.re[i * n + k] * y.im[k * n + j] + t.im[i * n + k] * y.re[k * n + j];
      }
      for (let k = j + 1; k < n; k++) {
        re += y.re[i * n + k] * t.re[j * n + k] + y.im[i * n + k] * t.im[j * n + k];
        im += y.im[i * n + k] * t.re[j * n + k] - y.re[i * n + k] * t.im[j * n + k];
      }
      const pivot = complex(t.re[i * n + i] + t.re[j * n + j], t.im[i * n + i] - t.im[j * n + j]);
      const value = div(complex(-re, -im), pivot);
      y.re[i * n + j] = value.re;
      y.im[i * n + j] = value.im;
    }
  }
  return { rows: n, columns: n, re: multiply(multiply(q, y), q, 'NH').re };
}

/** The parts outside the space of E⁻¹A times some combinations of its basis: (E⁻¹A V − V T) Y. */
function outsideParts(space: RationalSpace, combinations: Matrix): Matrix {
  const { a, inverseMass } = space.system;
  const { vectors } = space.projection.basis;
  const images = inverseMass(applied(a, multiply(combinations, vectors)));
  return subtract(images, multiply(multiply(combinations, space.matrix, 'NT'), vectors));
}

/** ‖R‖ = √2 ‖(E⁻¹A V − V T) Y‖, without forming X. */
function residualNorm(space: RationalSpace, y: Matrix): number {
  const outside = outsideParts(space, y);
  return Math.sqrt(2 * dot(outside.re, space.system.mass(outside).re));
}

/**
 * The same for one product with A for each input, as in the paper's Proposition 4.1: E⁻¹A leads out of a rational
 * Krylov space along only that many directions. Finding them by probes lets it hold for blocks and infinite shifts.
 */
function cheapResidualNorm(space: RationalSpace, y: Matrix): number {
  const { b, e } = space.system;
  const directions = new Basis(b.columns, e).add(
    outsideParts(space, matrixOf(b.rows, space.order, seededRandom(1).normal)),
  );
  return Math.SQRT2 * frobeniusNorm(multiply(space.projection.testedBy(directions)[0], y));
}

export interface LyapunovStep {
  order: number;
  /** ‖R‖ / ‖B‖², in Frobenius norms. */
  residual: number;
  /** The paper's laxer measure: ‖R‖ / (‖B‖² + ‖E⁻¹‖ ‖A‖ ‖X‖). */
  backwardError: number;
}

export interface LyapunovOptions {
  shifts: ShiftSource;
  mostOrder: number;
  tolerance: number;
  criterion: 'residual' | 'backwardError';
  observe?(steps: LyapunovStep[]): void;
}

export interface Gramian {
  /** The columns of Z, one in each row. */
  factor: Matrix;
  /** The eigenvalues of X E that they carry, descending. */
  values: number[];
  steps: LyapunovStep[];
  converged: boolean;
}

export function solveLyapunov(space: RationalSpace, options: LyapunovOptions): Gramian {
  const { a, b, inverseMass } = space.system;
  const { shifts, mostOrder, tolerance, criterion } = options;
  const operatorNorm = norm(a.re) * spectralRadius(a.rows, inverseMass);
  const steps: LyapunovStep[] = [];
  let y: Matrix | undefined;
  let converged = false;
  space.grow(INFINITE_SHIFT);
  for (let look = 0, more = true; more && !converged;) {
    const shift = shifts(space);
    more = shift !== undefined && space.grow(shift) && space.order < mostOrder;
    if (more && space.order < look) continue;
    look = space.order < ALWAYS_SOLVED ? 0 : 1.1 * space.order;
    const loads = space.projection.coordinates(b);
    y = denseLyapunov(space.matrix, loads);
    if (!y) continue;
    const loadSquare = frobeniusNorm(loads) ** 2;
    const scale = loadSquare + operatorNorm * frobeniusNorm(y);
    const stepOf = (size: number): LyapunovStep => ({
      order: space.order,
      residual: size / loadSquare,
      backwardError: size / scale,
    });
    let step = stepOf(cheapResidualNorm(space, y));
    // Rounding and inexact solves lead out of the space in other directions too, so the last word is the full norm's.
    if (!more || step[criterion] <= tolerance) step = stepOf(residualNorm(space, y));
    steps.push(step);
    options.observe?.(steps);
    converged = step[criterion] <= tolerance;
  }
  if (!y) {
    throw new InputError(
      `The reduced model of order ${space.order} is unstable, so it has no Gramian. Check that A is stable, and not ` +
        'the negative of a stable matrix. If it is stable but A + Aᵀ is not negative definite, raise the order.',
    );
  }
  const { values, vectors } = symmetricEigen(y);
  const kept = [...values.keys()].filter((i) => values[i] > RANK_CUT * values[values.length - 1]).reverse();
  const roots = kept.map((i) => Math.sqrt(values[i]));
  const factor = multiply(
    scaleColumns(selectColumns(vectors, kept), roots),
    space.projection.basis.vectors,
    'TN',
  );
  return { factor, values: kept.map((i) => values[i]), steps, converged };
}
