/** A growing real orthonormal basis, by block Gram-Schmidt done twice. */
import { InputError } from '../data/errors';
import type { Matrix } from '../numerics/dense';
import { multiply, zeros } from '../numerics/dense';
import { addScaled, dot } from '../numerics/optimise/vectors';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { applied, realParts, rowsOf } from './blocks';

/** A vector that has no more than this share outside the basis adds only rounding errors. */
const DEPENDENT = 1e-14;
/** On the second pass vectors have unit length, and one that loses most of it was noise. */
const DEPENDENT_AGAIN = 0.1;
/** Rounding does not take a squared length this far below zero. */
const INDEFINITE = 1e-8;

export class Basis {
  count = 0;
  private store: Matrix;

  /** `metric` is positive definite, and defines the inner product. */
  constructor(
    readonly size: number,
    private readonly metric?: SparseMatrix,
  ) {
    this.store = zeros(0, size);
  }

  get vectors(): Matrix {
    return rowsOf(this.store, 0, this.count);
  }

  /** Adds a block's real and imaginary parts, and returns the new vectors: fewer where some are dependent. */
  add(block: Matrix): Matrix {
    const fresh = this.orthonormalised(this.orthonormalised(realParts(block), DEPENDENT), DEPENDENT_AGAIN);
    const first = this.count;
    if (first + fresh.rows > this.store.rows) {
      const larger = zeros(Math.ceil(1.3 * (first + fresh.rows)), this.size);
      larger.re.set(this.vectors.re);
      this.store = larger;
    }
    this.store.re.set(fresh.re, first * this.size);
    this.count += fresh.rows;
    return rowsOf(this.vectors, first);
  }

  private weighted(block: Matrix): Matrix {
    return this.metric ? applied(this.metric, block) : block;
  }

  /** One pass, in place. */
  private orthonormalised(block: Matrix, least: number): Matrix {
    const images = this.weighted(block);
    const squares = Array.from({ length: block.rows }, (_, i) =>
      dot(rowsOf(block, i, 1).re, rowsOf(images, i, 1).re),
    );
    addScaled(block.re, -1, multiply(multiply(images, this.vectors, 'NT'), this.vectors).re);
    let kept = 0;
    squares.forEach((before, i) => {
      const vector = rowsOf(block, i, 1);
      const image = this.weighted(vector).re;
      const square = dot(vector.re, image);
      if (Math.min(before, square) < -INDEFINITE * Math.abs(before)) {
        throw new InputError(
          'The mass matrix E gives a vector a negative length. Give a positive definite one.',
        );
      }
      if (!(square > least ** 2 * before)) return;
      for (let j = i + 1; j < block.rows; j++) {
        const later = rowsOf(block, j, 1).re;
        addScaled(later, -dot(later, image) / square, vector.re);
      }
      const target = rowsOf(block, kept++, 1).re;
      const factor = 1 / Math.sqrt(square);
      for (let k = 0; k < target.length; k++) target[k] = factor * vector.re[k];
    });
    return rowsOf(block, 0, kept);
  }
}
