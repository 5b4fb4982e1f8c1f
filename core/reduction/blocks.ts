/** Blocks of vectors: dense matrices with one vector in each row, which is how the sparse solver takes them too. */
import type { Complex } from '../numerics/complex';
import { complex, mul } from '../numerics/complex';
import type { ComplexMatrix, Matrix } from '../numerics/dense';
import { complexZeros, zeros } from '../numerics/dense';
import { dot } from '../numerics/optimise/vectors';
import type { SparseMatrix, Values } from '../numerics/sparse/matrix';
import { multiplySparse, zeroValues } from '../numerics/sparse/matrix';

/** The matrix times each vector of a block. */
export function applied(matrix: SparseMatrix, vectors: Matrix): Matrix {
  return { rows: vectors.rows, columns: matrix.rows, ...multiplySparse(matrix, vectors) };
}

/** The rows of a real sparse matrix as a block. */
export function blockOf({ rows, columns, starts, indices, re }: SparseMatrix): Matrix {
  const result = zeros(rows, columns);
  for (let i = 0; i < rows; i++) {
    for (let at = starts[i]; at < starts[i + 1]; at++) result.re[i * columns + indices[at]] = re[at];
  }
  return result;
}

/** Some consecutive vectors of a block, sharing its memory. */
export function rowsOf<M extends Matrix>(vectors: M, first: number, count = vectors.rows - first): M {
  const [from, to] = [first * vectors.columns, (first + count) * vectors.columns];
  return { ...vectors, rows: count, re: vectors.re.subarray(from, to), im: vectors.im?.subarray(from, to) };
}

/** Blocks one after another. */
export function joined(blocks: Matrix[]): Matrix {
  const { columns } = blocks[0];
  const rows = blocks.reduce((sum, one) => sum + one.rows, 0);
  const values = zeroValues(
    rows * columns,
    blocks.some(({ im }) => im),
  );
  let at = 0;
  for (const { re, im } of blocks) {
    values.re.set(re, at);
    if (im) values.im?.set(im, at);
    at += re.length;
  }
  return { rows, columns, ...values };
}

/** The real part of a block, and any imaginary one, sharing its memory. */
export function partsOf({ rows, columns, re, im }: Matrix): Matrix[] {
  return (im ? [re, im] : [re]).map((part) => ({ rows, columns, re: part }));
}

/** The real parts of a block, then any imaginary ones. */
export const realParts = (block: Matrix): Matrix => joined(partsOf(block));

/** The entries of several matrices in one row. */
export function asRow(parts: Matrix[]): Matrix {
  const column = joined(parts.map((part) => ({ ...part, rows: part.re.length, columns: 1 })));
  return { ...column, rows: 1, columns: column.rows };
}

export function matrixOfComplex(rows: Complex[][]): ComplexMatrix {
  const result = complexZeros(rows.length, rows[0]?.length ?? 0);
  rows.forEach((row, i) =>
    row.forEach(({ re, im }, j) => {
      result.re[i * result.columns + j] = re;
      result.im[i * result.columns + j] = im;
    }),
  );
  return result;
}

export function entryOf({ columns, re, im }: Matrix, row: number, column: number): Complex {
  return complex(re[row * columns + column], im?.[row * columns + column]);
}

/** xᵀy of two vectors that are both real or both complex. It does not conjugate. */
export function bilinear(x: Values, y: Values): Complex {
  if (!x.im || !y.im) return complex(dot(x.re, y.re));
  return complex(dot(x.re, y.re) - dot(x.im, y.im), dot(x.re, y.im) + dot(x.im, y.re));
}

/** Each row times its factor. */
export function scaledRows(block: Matrix, factors: Complex[]): ComplexMatrix {
  const result = complexZeros(block.rows, block.columns);
  factors.forEach((factor, i) => {
    for (let j = 0; j < block.columns; j++) {
      const { re, im } = mul(factor, entryOf(block, i, j));
      result.re[i * block.columns + j] = re;
      result.im[i * block.columns + j] = im;
    }
  });
  return result;
}
