/**
 * Transients of (A + s B(s)) u = b(s), B(s) = B∞ − Σ fₖ(s) Bₖ, from solutions at a few shifts (Zaslavsky and
 * Druskin, 2010). Without relaxations the space is that of rational Arnoldi.
 */
import type { Range } from '../data/grid';
import type { Complex } from '../numerics/complex';
import { complex, mul, scale } from '../numerics/complex';
import type { Matrix } from '../numerics/dense';
import { multiply, subtract, symmetricEigenvalues, zeros } from '../numerics/dense';
import { dot } from '../numerics/optimise/vectors';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { multiplySparse, SparseBuilder } from '../numerics/sparse/matrix';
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

/** B∞⁻¹. Only the unknowns that tilted tensors couple take a factorisation. */
export function massInverse(mass: SparseMatrix, invert: Inverter): (vector: Float64Array) => Float64Array {
  const { rows, starts, indices, re } = mass;
  const scales = Float64Array.from({ length: rows }, (_, i) => 1 / re[starts[i]]);
  const coupled = Int32Array.from(scales.keys()).filter((i) => starts[i + 1] - starts[i] > 1);
  const places = new Map(Array.from(coupled, (row, place) => [row, place]));
  const builder = new SparseBuilder(coupled.length);
  coupled.forEach((row, place) => {
    for (let at = starts[row]; at < starts[row + 1]; at++)
      builder.add(place, places.get(indices[at]) as number, re[at]);
  });
  const inverse = coupled.length ? invert(builder.build()) : undefined;
  const load = zeros(1, coupled.length);
  return (vector) => {
    const result = new Float64Array(rows);
    for (let i = 0; i < rows; i++) result[i] = scales[i] * vector[i];
    if (!inverse) return result;
    for (let k = 0; k < coupled.length; k++) load.re[k] = vector[coupled[k]];
    const solution = inverse(load).re;
    for (let k = 0; k < coupled.length; k++) result[coupled[k]] = solution[k];
    return result;
  };
}

/** The spectral Lanczos method, without relaxations: each call takes it to an order. */
export function diffusionLanczos(
  { stiffness }: Diffusion,
  { loads, receivers }: Excitation,
  inverseMass: ReturnType<typeof massInverse>,
): (order: number) => Recurrence {
  // The recurrence runs on the currents B∞ v, so that it never multiplies by B∞. Neither vector is scaled.
  let current = rowsOf(loads, 0, 1).re;
  let field = inverseMass(current);
  let length = Math.sqrt(dot(field, current));
  let previous = { current, length: Infinity };
  const recurrence: Recurrence = { norm: complex(length), alphas: [], betas: [], gammas: [], readings: [] };
  return (order) => {
    while (recurrence.alphas.length < order && length > 0) {
      const image = multiplySparse(stiffness, { re: field }).re;
      const alpha = dot(field, image) / length ** 2;
      const [forward, back] = [1 / length, length / previous.length];
      const before = previous.current;
      for (let i = 0; i < image.length; i++)
        image[i] = forward * (image[i] - alpha * current[i]) - back * before[i];
      recurrence.readings.push(
        Array.from(multiplySparse(receivers, { re: field }).re, (value) => complex(value / length)),
      );
      previous = { current, length };
      current = image;
      field = inverseMass(current);
      length = Math.sqrt(dot(field, current));
      recurrence.alphas.push(complex(alpha));
      recurrence.betas.push(complex(length));
    }
    return recurrence;
  };
}
