/** Block Lanczos with full reorthogonalisation. Blocks are normalised by their polar factors, which makes the result unique. */
import type { Matrix } from './matrix';
import { adjoint, copy, hermitianPart, setBlock, zerosLike } from './matrix';
import { multiply } from './products';
import { polar } from './svd';
import { addProduct, adjointOf, part, viewOf } from './view';

export interface BlockLanczos<M extends Matrix> {
  /** Q, with orthonormal columns. Its first block is start · (startᴴ start)^(−1/2). */
  basis: M;
  /** Qᴴ A Q: block tridiagonal, with Hermitian positive semidefinite blocks beside the diagonal. */
  tridiagonal: M;
}

/**
 * Takes `steps` steps with a Hermitian matrix, or a function that applies one to a block. By default the basis fills the space.
 * `start` must be complex if the matrix is. Where the Krylov space runs out, the basis goes on in new directions.
 */
export function blockLanczos<M extends Matrix>(
  a: Matrix | ((block: M) => M),
  start: M,
  steps = Math.floor(start.rows / start.columns),
): BlockLanczos<M> {
  const { rows, columns: width } = start;
  const basis = zerosLike(start, rows, steps * width);
  const tridiagonal = zerosLike(start, steps * width, steps * width);

  function orthogonalised(block: M, known: number): M {
    const result = copy(block);
    const earlier = part(viewOf(basis), 0, 0, rows, known);
    const overlaps = viewOf(zerosLike(start, known, width));
    addProduct(overlaps, adjointOf(earlier), viewOf(block));
    addProduct(viewOf(result), earlier, overlaps, -1);
    return result;
  }

  let current = polar(start).unitary;
  for (let at = 0; at < steps * width; at += width) {
    const next = at + width;
    setBlock(basis, 0, at, current);
    const image = typeof a === 'function' ? a(current) : multiply(a, current);
    setBlock(tridiagonal, at, at, hermitianPart(multiply(current, image, 'HN')));
    if (next === steps * width) break;
    const { unitary, hermitian } = polar(orthogonalised(orthogonalised(image, next), next));
    setBlock(tridiagonal, next, at, hermitian);
    setBlock(tridiagonal, at, next, adjoint(hermitian));
    current = unitary;
    // Normalising a nearly rank-deficient block magnifies what is left of earlier blocks, or invents a direction among them.
    for (let attempt = 0; attempt < 4; attempt++) {
      const remainder = orthogonalised(current, next);
      const lost = remainder.re.reduce(
        (most, value, i) => Math.max(most, Math.abs(value - current.re[i])),
        0,
      );
      if (lost < 1e-14) break;
      if (lost > 1e-3)
        remainder.re.forEach((value, i) => (remainder.re[i] = value + 1e-14 * Math.sin(i * i + at)));
      current = polar(remainder).unitary;
    }
  }
  return { basis, tridiagonal };
}
