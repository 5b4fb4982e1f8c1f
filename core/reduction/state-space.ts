/** Stable linear systems E x′ = A x + B u, y = C x, with E positive definite. Their pencil is s E − A. */
import { InputError } from '../data/errors';
import type { Range } from '../data/grid';
import type { Complex } from '../numerics/complex';
import { complex } from '../numerics/complex';
import type { Matrix } from '../numerics/dense';
import { frobeniusNorm, matrixOf, scale } from '../numerics/dense';
import { seededRandom } from '../numerics/random';
import { SingularMatrixError } from '../numerics/sparse/factor';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { diagonalSparse } from '../numerics/sparse/matrix';
import type { Inverse, Inverter, Solver } from './pencil';
import { applied } from './blocks';
import { constantTerm, directInverter, linearTerm, solverOf } from './pencil';

const POWER_STEPS = 15;

export interface StateSpace {
  a: SparseMatrix;
  /** By default the identity. */
  e?: SparseMatrix;
  /** One vector for each input. */
  b: Matrix;
}

/** A system with its solvers. */
export interface LinearSystem extends StateSpace {
  solver: Solver;
  /** E x and E⁻¹ x. */
  mass(block: Matrix): Matrix;
  inverseMass: Inverse;
  /** (−A)⁻¹, factorised at its first use and kept. */
  inverseAtZero: Inverse;
}

export function linearSystem(system: StateSpace, inverter: () => Inverter = directInverter): LinearSystem {
  const { a, e } = system;
  const mass = e ?? diagonalSparse({ re: new Float64Array(a.rows).fill(1) });
  const solver = solverOf({ terms: [constantTerm(a, -1), linearTerm(mass)] }, inverter());
  let inverseMass: Inverse | undefined;
  let inverseAtZero: Inverse | undefined;
  function invertMass(): Inverse {
    try {
      return inverter()(mass);
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
      throw new InputError(`E is singular in row ${error.row + 1}. Give a positive definite one.`);
    }
  }
  return {
    ...system,
    solver,
    mass: (block) => (e ? applied(e, block) : block),
    inverseMass: (block) => (e ? (inverseMass ??= invertMass())(block) : block),
    inverseAtZero: (block) => (inverseAtZero ??= solver.inverseAt(complex(0)))(block),
  };
}

/** Roughly the largest magnitude among an operator's eigenvalues, by the power method. */
export function spectralRadius(size: number, operator: (vector: Matrix) => Matrix): number {
  let vector = matrixOf(1, size, seededRandom(1).normal);
  let growth = [1, 1];
  for (let step = 0; step < POWER_STEPS; step++) {
    vector = operator(vector);
    growth = [growth[1], frobeniusNorm(vector)];
    vector = scale(vector, 1 / growth[1]);
  }
  return Math.sqrt(growth[0] * growth[1]);
}

/** The paper's ‖A‖ / cond(A) can overshoot the least eigenvalue and cost three digits, so both ends are iterated for. */
export function spectralBounds({ a, mass, inverseMass, inverseAtZero }: LinearSystem): Range {
  return [
    1 / spectralRadius(a.rows, (vector) => inverseAtZero(mass(vector))),
    spectralRadius(a.rows, (vector) => inverseMass(applied(a, vector))),
  ];
}

export function isStable(poles: Complex[]): boolean {
  return poles.every(({ re }) => re < 0);
}
