/**
 * The block tridiagonal T = Vᴴ S V, with Vᴴ M V = I (Tataris, van Leeuwen and Mamonov, Algorithms 3.2 and 3.3), and its
 * derivative. With δV = V (Ω − G/2) and G = Vᴴ δM V, Ω is skew, and is fixed a block column at a time by T's form.
 */
import type { ComplexMatrix, Matrix, SymmetricEigen } from '../../numerics/dense';
import {
  add,
  adjoint,
  block,
  blockLanczos,
  cholesky,
  complexZeros,
  hermitianPart,
  identity,
  matrixFunction,
  multiply,
  project,
  scale,
  setBlock,
  solveUpper,
  subtract,
  symmetricEigen,
} from '../../numerics/dense';
import type { Pencil } from './blocks';

/** `loads` is the stacked conjugates of the blocks d_j: the sources, tested against the snapshots. */
export type LoadedPencil = Pencil & { loads: ComplexMatrix };

/** Lanczos starts from M^(−1/2) loads, the projection of the sources, or from M^(1/2) loads as the paper prints. */
export type LanczosStart = 'source' | 'paper';

export interface Tridiagonal {
  matrix: ComplexMatrix;
  tangent(change: LoadedPencil): ComplexMatrix;
}

/** The skew Ω with Ω β + β Ω = Y − Yᴴ. */
function skewSolution({ values, vectors }: SymmetricEigen<ComplexMatrix>, y: Matrix): ComplexMatrix {
  const turned = project(subtract(y, adjoint(y)), vectors);
  const divided = (part: Float64Array): Float64Array =>
    part.map((value, at) => value / (values[Math.floor(at / values.length)] + values[at % values.length]));
  return multiply(
    multiply(vectors, { ...turned, re: divided(turned.re), im: divided(turned.im) }),
    vectors,
    'NH',
  );
}

/** Undefined unless the mass matrix is positive definite. */
export function tridiagonalOf(
  { stiffness, mass, loads }: LoadedPencil,
  from: LanczosStart,
): Tridiagonal | undefined {
  const factor = cholesky(mass);
  if (!factor) return undefined;
  const { rows: order, columns: m } = loads;
  const whitening = solveUpper(factor, identity(order));
  const start = from === 'source' ? multiply(whitening, loads, 'HN') : multiply(factor, loads);
  const { basis, tridiagonal: t } = blockLanczos(hermitianPart(project(stiffness, whitening)), start);
  const v = multiply(whitening, basis);
  const toBasis = from === 'source' ? adjoint(v) : multiply(basis, factor, 'HN');
  const columnOf = (a: ComplexMatrix, at: number): ComplexMatrix => block(a, 0, at, order, m);
  const firstBeta = multiply(columnOf(basis, 0), start, 'HN');
  const betas = Array.from({ length: order / m }, (_, j) => {
    const pairs = symmetricEigen(j ? block(t, j * m, (j - 1) * m, m, m) : firstBeta);
    return { pairs, inverse: matrixFunction(pairs, (value) => 1 / value) };
  });

  function tangent(change: LoadedPencil): ComplexMatrix {
    const g = project(change.mass, v);
    const h = subtract(project(change.stiffness, v), hermitianPart(multiply(g, t)));
    const omega = complexZeros(order, order);
    // Below block row j, `y` is column j of Ω times β_j. In that row it also holds δβ_j, which is Hermitian.
    let y = add(
      multiply(toBasis, change.loads),
      multiply(columnOf(g, 0), firstBeta),
      from === 'source' ? -0.5 : 0.5,
    );
    betas.forEach(({ pairs, inverse }, j) => {
      const at = j * m;
      setBlock(omega, 0, at, multiply(y, inverse));
      setBlock(omega, 0, at, scale(adjoint(block(omega, at, 0, m, at)), -1));
      setBlock(omega, at, at, skewSolution(pairs, block(y, at, 0, m, m)));
      y = subtract(add(columnOf(h, at), multiply(t, columnOf(omega, at))), multiply(omega, columnOf(t, at)));
    });
    return add(h, hermitianPart(multiply(t, omega)), 2);
  }
  return { matrix: t, tangent };
}
