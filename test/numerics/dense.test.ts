import * as ml from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import type { Matrix } from '../../core/numerics/dense';
import * as dense from '../../core/numerics/dense';
import { matrixError, randomMatrix } from '../support/matrices';

const { add, adjoint, columnOf, gram, identity, matrixOf, multiply, scaleColumns, transpose, zeros } = dense;

/** [[Re, −Im], [Im, Re]] has the complex matrix's products, and its singular values twice. */
function embedded(a: Matrix): ml.Matrix {
  const re = ml.Matrix.from1DArray(a.rows, a.columns, a.re);
  const im = ml.Matrix.from1DArray(a.rows, a.columns, a.im ?? new Float64Array(a.re.length));
  return ml.Matrix.zeros(2 * a.rows, 2 * a.columns)
    .setSubMatrix(re, 0, 0)
    .setSubMatrix(re, a.rows, a.columns)
    .setSubMatrix(im, a.rows, 0)
    .setSubMatrix(ml.Matrix.mul(im, -1), 0, a.columns);
}
const everyOther = (values: number[]): Matrix => columnOf(Float64Array.from(values.filter((_, i) => i % 2)));
const unitarity = (q: Matrix): number => matrixError(gram(q), identity(q.columns));
const SHAPES = [
  [1, 1],
  [5, 1],
  [1, 4],
  [7, 7],
  [60, 53],
  [110, 20],
  [9, 30],
];

describe.each([false, true])('dense algebra, complex: %s', (complex) => {
  const random = (rows: number, columns: number, seed = 1): Matrix =>
    randomMatrix(rows, columns, complex, seed);
  const lowRank = multiply(random(30, 3), random(3, 25));

  it('multiplies as ml-matrix does, in every form', () => {
    const [a, b] = [random(13, 7), random(7, 9)];
    const product = multiply(a, b);
    expect(embedded(a).mmul(embedded(b)).sub(embedded(product)).norm()).toBeLessThan(1e-13);
    expect(matrixError(multiply(transpose(a), adjoint(b), 'TH'), product)).toBeLessThan(1e-15);
    expect(matrixError(multiply(adjoint(a), transpose(b), 'HT'), product)).toBeLessThan(1e-15);
    const wide = random(5, 150);
    expect(matrixError(gram(wide), multiply(wide, wide, 'HN'))).toBeLessThan(1e-15);
    expect(() => multiply(a, a)).toThrow('13×7 by 13×7');
  });

  it.each([1, 2, 37, 140])('factors and solves systems of order %i', (n) => {
    const a = random(n, n);
    const b = randomMatrix(n, 3, !complex);
    expect(matrixError(multiply(a, dense.solve(a, b)), b)).toBeLessThan(1e-11);
    const definite = add(gram(a), identity(n));
    const r = dense.cholesky(definite)!;
    expect(matrixError(gram(r), definite)).toBeLessThan(1e-14);
    expect(matrixError(multiply(definite, dense.solveCholesky(r, b)), b)).toBeLessThan(1e-12);
    expect(matrixError(multiply(r, dense.solveUpper(r, b, 'T'), 'TN'), b)).toBeLessThan(1e-13);
  });

  it('refuses indefinite, singular and NaN matrices', () => {
    const broken = random(4, 4);
    broken.re[5] = NaN;
    expect(dense.cholesky(dense.hermitianPart(random(9, 9)))).toBeUndefined();
    expect(dense.cholesky(gram(broken))).toBeUndefined();
    expect(dense.lu(zeros(3, 3))).toBeUndefined();
    for (const factorise of [dense.inverse, dense.svd, dense.symmetricEigen, dense.eigen]) {
      expect(() => factorise(broken)).toThrow('not finite');
    }
  });

  it('finds QR and the SVD of any shape and rank', () => {
    const nilpotent = matrixOf(6, 6, (i, j) => (j === i + 1 ? 1 : 0));
    for (const a of [...SHAPES.map(([m, n]) => random(m, n)), lowRank, zeros(4, 3), nilpotent]) {
      const { q, r } = dense.qr(a);
      expect(matrixError(multiply(q, r), a)).toBeLessThan(1e-14);
      expect(unitarity(q)).toBeLessThan(1e-14);
      expect(r.re.every((value, k) => k % r.columns >= Math.floor(k / r.columns) || value === 0)).toBe(true);
      const { u, values, v } = dense.svd(a);
      expect(matrixError(multiply(scaleColumns(u, values), v, 'NH'), a)).toBeLessThan(2e-14);
      expect(unitarity(u) + unitarity(v)).toBeLessThan(2e-14);
      const expected = new ml.SVD(embedded(a), { autoTranspose: true }).diagonal;
      expect(matrixError(columnOf(values), everyOther(expected))).toBeLessThan(1e-14);
    }
  });

  it('leaves a least-squares residual orthogonal to the columns', () => {
    const [a, b] = [random(40, 6), random(40, 2)];
    const residual = dense.subtract(multiply(a, dense.leastSquares(a, b)), b);
    expect(dense.frobeniusNorm(multiply(a, residual, 'HN'))).toBeLessThan(1e-12);
  });

  it('solves Hermitian eigenproblems', () => {
    const matrices = [1, 2, 70].map((n) => dense.hermitianPart(random(n, n)));
    for (const a of [...matrices, gram(lowRank), identity(5), zeros(3, 3)]) {
      const pairs = dense.symmetricEigen(a);
      expect(
        matrixError(
          dense.matrixFunction(pairs, (value) => value),
          a,
        ),
      ).toBeLessThan(2e-14);
      expect(unitarity(pairs.vectors)).toBeLessThan(2e-14);
      const expected = everyOther(new ml.EVD(embedded(a), { assumeSymmetric: true }).realEigenvalues);
      expect(matrixError(columnOf(pairs.values), expected)).toBeLessThan(1e-14);
      expect(matrixError(columnOf(dense.symmetricEigenvalues(a)), expected)).toBeLessThan(1e-14);
    }
  });

  it('solves general eigenproblems', () => {
    const cycle = matrixOf(6, 6, (i, j) => ((i + 1) % 6 === j ? 1 : 0));
    const jordan = matrixOf(30, 30, (i, j) => (j === i + 1 ? 1 : 0));
    for (const a of [random(1, 1), random(2, 2), random(55, 55), cycle, jordan]) {
      const { q, t } = dense.schur(a);
      expect(matrixError(multiply(multiply(q, t), q, 'NH'), a)).toBeLessThan(3e-14);
      const { values, vectors } = dense.eigen(a);
      const diagonal = (part: Float64Array): Matrix =>
        matrixOf(a.rows, a.rows, (i, j) => (i === j ? part[i] : 0));
      const scaled = multiply(vectors, { ...diagonal(values.re), im: diagonal(values.im).re });
      expect(dense.frobeniusNorm(dense.subtract(multiply(a, vectors), scaled))).toBeLessThan(1e-12);
      expect(dense.frobeniusNorm(vectors)).toBeCloseTo(Math.sqrt(a.rows), 12);
    }
  });

  it('tridiagonalises by block Lanczos, even where the Krylov space runs out', () => {
    const unit = dense.block(complex ? dense.toComplex(identity(24)) : identity(24), 0, 0, 24, 3);
    const cases = [
      [dense.hermitianPart(random(24, 24)), random(24, 3)],
      [gram(random(4, 24)), random(24, 3)],
      [identity(24), unit],
    ];
    for (const [a, start] of cases) {
      const { basis, tridiagonal } = dense.blockLanczos(a, start);
      expect(unitarity(basis)).toBeLessThan(1e-13);
      expect(matrixError(dense.project(a, basis), tridiagonal)).toBeLessThan(1e-13);
      const root = dense.matrixFunction(dense.symmetricEigen(gram(start)), Math.sqrt);
      expect(matrixError(multiply(dense.block(basis, 0, 0, 24, 3), root), start)).toBeLessThan(1e-13);
    }
  });
});

it('gives a badly scaled real matrix the eigenvalues of ml-matrix, exactly paired', () => {
  const a = randomMatrix(21, 21);
  const { values } = dense.eigen(matrixOf(21, 21, (i, j) => a.re[i * 21 + j] * 4 ** (i - j)));
  const expected = new ml.EVD(ml.Matrix.from1DArray(21, 21, a.re));
  const sorted = (part: ArrayLike<number>): Matrix => columnOf(Float64Array.from(part).sort());
  expect(matrixError(sorted(values.re), sorted(expected.realEigenvalues))).toBeLessThan(1e-12);
  expect(matrixError(sorted(values.im), sorted(expected.imaginaryEigenvalues))).toBeLessThan(1e-12);
  expect(matrixError(sorted(values.im), sorted(values.im.map((value) => -value)))).toBe(0);
});
