/**
 * Transients of (A + s B(s)) u = b(s), B(s) = B∞ − Σ fₖ(s) Bₖ, from solutions at a few shifts (Zaslavsky and
 * Druskin, 2010). Without relaxations the space is that of rational Arnoldi.
 */
import type { Range } from '../data/grid';
import type { Complex } from '../numerics/complex';
import { complex, mul, scale } from '../numerics/complex';
import type { Matrix } from '../numerics/dense';
import { multiply, subtract, symmetricEigenvalues } from '../numerics/dense';
import { addScaled, dot, scaled } from '../numerics/optimise/vectors';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { multiplySparse } from '../numerics/sparse/matrix';
import { applied, asRow, blockOf, joined, matrixOfComplex, rowsOf } from './blocks';
import type { Inverse, Inverter, Pencil, Solver, Term } from './pencil';
import { constantTerm, linearTerm } from './pencil';
import { Projection } from './projection';
import { MOST_RECIPROCAL } from './rational-sweep';
import { nextShift } from './shifts';
import type { Recurrence } from './tridiagonal';

export interface Diffusion {
  stiffness: SparseMatrix;
  mass: SparseMatrix;
  /** Each Bₖ with its fₖ. */
  relaxations: Term[];
}

export interface Excitation {
  /** b(s) = b₀ − Σ fₖ(s) bₖ: one vector more than there are relaxations. */
  loads: Matrix;
  receivers: SparseMatrix;
}

/** The Laplace transform of all receivers' readings, in one row. */
export type Transform = (s: Complex) => Matrix;

export function diffusionPencil({ stiffness, mass, relaxations }: Diffusion): Pencil {
  const lost = relaxations.map(({ matrix, weight }) => ({
    matrix,
    weight: (s: Complex) => scale(mul(s, weight(s)), -1),
  }));
  return { terms: [constantTerm(stiffness), linearTerm(mass), ...lost] };
}

const realWhere = (s: Complex, matrix: Matrix): Matrix => (s.im ? matrix : { ...matrix, im: undefined });

/** The factors of an excitation's vectors, as a row. */
function loadFactors({ relaxations }: Diffusion, s: Complex): Matrix {
  return realWhere(
    s,
    matrixOfComplex([[complex(1), ...relaxations.map(({ weight }) => scale(weight(s), -1))]]),
  );
}

export function directTransform(diffusion: Diffusion, solver: Solver, excitations: Excitation[]): Transform {
  return (s) => {
    const inverse = solver.inverseAt(s);
    return asRow(
      excitations.map(({ loads, receivers }) =>
        applied(receivers, inverse(multiply(loadFactors(diffusion, s), loads))),
      ),
    );
  };
}

/** One excitation's reduced model. Its basis is orthonormal under B∞. */
export class ReducedDiffusion {
  private readonly projection: Projection;
  private readonly used: Complex[] = [];

  constructor(
    private readonly diffusion: Diffusion,
    private readonly excitation: Excitation,
  ) {
    this.projection = new Projection(diffusionPencil(diffusion), diffusion.mass);
  }

  /**
   * Adds the solutions at a shift, given Q and its inverse there. Only what the model still lacks is solved for
   * (equation 20), so the inverse need not be exact.
   */
  add(s: Complex, matrix: SparseMatrix, inverse: Inverse): void {
    const { projection } = this;
    const { loads, receivers } = this.excitation;
    const own = joined([
      multiply(loadFactors(this.diffusion, s), loads),
      ...(receivers.rows <= MOST_RECIPROCAL ? [blockOf(receivers)] : []),
    ]);
    let residuals = own;
    if (projection.basis.count) {
      const solutions = realWhere(s, projection.solve(s, projection.coordinates(own)));
      residuals = subtract(own, applied(matrix, multiply(solutions, projection.basis.vectors, 'TN')));
    }
    const fresh = projection.basis.add(inverse(residuals));
    this.used.push(...Array.from({ length: Math.max(1, fresh.rows) }, () => s));
  }

  /** By the Ritz values at high frequency, as the paper's shifts are by the spectrum there. */
  nextShift(bounds: Range): number {
    if (!this.used.length) return bounds[0];
    const poles = Array.from(symmetricEigenvalues(this.projection.terms[0]), (value) => complex(-value));
    return nextShift({ poles, used: this.used, bounds }).re;
  }

  transform(): Transform {
    const { projection, excitation } = this;
    const loads = projection.coordinates(excitation.loads);
    const readings = applied(excitation.receivers, projection.basis.vectors);
    return (s) =>
      multiply(projection.solve(s, multiply(loads, loadFactors(this.diffusion, s), 'NT')), readings, 'TN');
  }
}

/** B∞⁻¹, which takes no factorisation where the medium is isotropic or aligned with the grid. */
export function massInverse(mass: SparseMatrix, invert: Inverter): (vector: Float64Array) => Float64Array {
  if (mass.indices.length === mass.rows) return (vector) => vector.map((value, i) => value / mass.re[i]);
  const inverse = invert(mass);
  return (re) => inverse({ rows: 1, columns: re.length, re }).re;
}

/** The spectral Lanczos method, without relaxations: each call takes it to an order. */
export function diffusionLanczos(
  { stiffness, mass }: Diffusion,
  { loads, receivers }: Excitation,
  inverseMass: ReturnType<typeof massInverse>,
): (order: number) => Recurrence {
  const lengthOf = (re: Float64Array): number => Math.sqrt(dot(re, multiplySparse(mass, { re }).re));
  let next = inverseMass(rowsOf(loads, 0, 1).re);
  let length = lengthOf(next);
  let previous: Float64Array = new Float64Array(next.length);
  const recurrence: Recurrence = { norm: complex(length), alphas: [], betas: [], gammas: [], readings: [] };
  return (order) => {
    while (recurrence.alphas.length < order && length > 0) {
      const current = scaled(1 / length, next);
      const image = multiplySparse(stiffness, { re: current }).re;
      const alpha = dot(current, image);
      next = addScaled(addScaled(inverseMass(image), -alpha, current), -length, previous);
      length = lengthOf(next);
      previous = current;
      recurrence.alphas.push(complex(alpha));
      recurrence.betas.push(complex(length));
      recurrence.readings.push(
        Array.from(multiplySparse(receivers, { re: current }).re, (value) => complex(value)),
      );
    }
    return recurrence;
  };
}
