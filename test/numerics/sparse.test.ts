import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { largestMagnitude } from '../../core/data/statistics';
import { seededRandom } from '../../core/numerics/random';
import { analyseSparse, sparseCost } from '../../core/numerics/sparse/analysis';
import { factorSparse, SingularMatrixError } from '../../core/numerics/sparse/factor';
import type { SparseMatrix, Values } from '../../core/numerics/sparse/matrix';
import {
  combineSparse,
  diagonalSparse,
  multiplySparse,
  SparseBuilder,
} from '../../core/numerics/sparse/matrix';

/** The graph Laplacian of a square grid, which has Neumann sides, plus a constant on the diagonal. */
function laplacian(side: number, re = 0, im = 0): SparseMatrix {
  const builder = new SparseBuilder(side * side);
  for (let node = 0; node < side * side; node++) {
    builder.add(node, node, re, im);
    for (const other of [node % side ? node - 1 : -1, node - side].filter((index) => index >= 0)) {
      builder.add(node, node, 1);
      builder.add(other, other, 1);
      builder.add(node, other, -1);
      builder.add(other, node, -1);
    }
  }
  return builder.build();
}

function randomValues(length: number, complex: boolean): Values {
  const random = seededRandom(length);
  const draw = () => Float64Array.from({ length }, random.normal);
  return { re: draw(), im: complex ? draw() : undefined };
}

function largestDifference(a: Values, b: Values): number {
  return largestMagnitude(
    a.re.map(
      (value, i) =>
        Math.hypot(value - b.re[i], (a.im?.[i] ?? 0) - (b.im?.[i] ?? 0)) || (Number.isNaN(value) ? 1e300 : 0),
    ),
  );
}

/** Solves the equivalent real system of twice the size with ml-matrix. */
function denseSolution({ rows, starts, indices, re, im }: SparseMatrix, b: Values): Values {
  const dense = Matrix.zeros(2 * rows, 2 * rows);
  for (let i = 0; i < rows; i++) {
    for (let entry = starts[i]; entry < starts[i + 1]; entry++) {
      const j = indices[entry];
      dense.set(i, j, re[entry]).set(rows + i, rows + j, re[entry]);
      dense.set(rows + i, j, im?.[entry] ?? 0).set(i, rows + j, -(im?.[entry] ?? 0));
    }
  }
  const x = solve(dense, Matrix.columnVector([...b.re, ...b.im!])).to1DArray();
  return { re: Float64Array.from(x.slice(0, rows)), im: Float64Array.from(x.slice(rows)) };
}

describe('the sparse direct solver', () => {
  const kinds = [false, true].flatMap((complex) =>
    [false, true].flatMap((symmetric) => [false, true].map((diagonal) => ({ complex, symmetric, diagonal }))),
  );

  it.each(kinds)('agrees with dense LU: %o', ({ complex, symmetric, diagonal }) => {
    for (const size of [2, 30, 130]) {
      const random = seededRandom(size);
      const builder = new SparseBuilder(size);
      for (let i = 0; i < size; i++) {
        const near = (i + 2 + Math.floor(9 * random.uniform())) % size;
        for (const j of [(i + 1) % size, near, ...(diagonal ? [i] : [])]) {
          const [re, im] = [random.normal(), complex ? random.normal() : 0];
          builder.add(i, j, re, im);
          if (symmetric) builder.add(j, i, re, im);
        }
      }
      const matrix = builder.build();
      const b = randomValues(size, true);
      const expected = denseSolution(matrix, b);
      expect(largestDifference(factorSparse(matrix).solve(b), expected)).toBeLessThan(
        1e-8 * largestMagnitude(expected.re),
      );
    }
  });

  it('serves many shifts and right-hand sides with one analysis, in the memory that it foretold', () => {
    const stiffness = laplacian(60);
    const identity = diagonalSparse({ re: new Float64Array(3600).fill(1) });
    const analysis = analyseSparse(stiffness);
    for (const [re, im] of [
      [0.1, 0],
      [-0.7, 0],
      [-1.9, 0.01],
      [-4, 1e-3],
    ]) {
      const matrix = combineSparse([
        { matrix: stiffness, re: 1 },
        { matrix: identity, re, im },
      ]);
      const x = randomValues(3600 * (re > 0 ? 35 : 2), im !== 0);
      const factor = factorSparse(matrix, analysis);
      expect(largestDifference(factor.solve(multiplySparse(matrix, x)), x)).toBeLessThan(1e-8);
      expect(factor.bytes).toBeLessThan(
        sparseCost(analysis, { complex: im !== 0, symmetric: true }).factorBytes,
      );
    }
  });

  it('fills a grid as n log n, and a star only within its leaves', () => {
    const entries = (matrix: SparseMatrix) =>
      analyseSparse(matrix).fronts.reduce((sum, { own, places }) => sum + own * (places.length - own / 2), 0);
    // George's bound for nested dissection is 7.75 n log₂ √n. A band holds n √n.
    expect(entries(laplacian(128))).toBeLessThan(0.6 * 7.75 * 128 ** 2 * 7);
    const star = new SparseBuilder(1000);
    for (let i = 0; i < 1000; i++) star.add(0, i, 1);
    expect(entries(star.build())).toBeLessThan(12 * 1000);
  });

  it('keeps the relative accuracy of a solution that decays by 100 orders of magnitude', () => {
    const size = 241;
    const builder = new SparseBuilder(size);
    for (let i = 0; i < size; i++) {
      builder.add(i, i, 2 * Math.cosh(1));
      for (const j of [i - 1, i + 1]) if (j >= 0 && j < size) builder.add(i, j, -1);
    }
    const { re } = factorSparse(builder.build()).solve({
      re: Float64Array.from({ length: size }, (_, i) => (i ? 0 : 1)),
    });
    expect(re[size - 1] / (Math.sinh(1) / Math.sinh(size + 1))).toBeCloseTo(1, 11);
  });

  it('refuses singular matrices, but not nearly singular ones', () => {
    expect(() => factorSparse(laplacian(40))).toThrow(SingularMatrixError);
    expect(() => factorSparse(diagonalSparse({ re: Float64Array.of(1, 0, 2) }))).toThrow(/row 2 is zero/);
    const { re } = factorSparse(laplacian(40, 2 ** -40)).solve({ re: new Float64Array(1600).fill(2 ** -40) });
    expect(re[777]).toBeCloseTo(1, 2);
  });

  it('refuses a matrix outside the analysed pattern, and entries that are not finite', () => {
    const diagonal = diagonalSparse({ re: new Float64Array(100).fill(1) });
    expect(() => factorSparse(laplacian(10, 1), analyseSparse(diagonal))).toThrow(/does not fit/);
    expect(() => factorSparse(laplacian(3, NaN))).toThrow(/not finite/);
  });
});
