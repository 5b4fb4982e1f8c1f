/** Sparse matrices by rows, real or complex. */

/** Real numbers, or complex ones where `im` is present. Several vectors lie one after another. */
export interface Values {
  re: Float64Array;
  im?: Float64Array;
}

/** Row i holds the entries from starts[i] up to starts[i + 1] − 1. `indices` are their columns, rising. */
export interface SparseMatrix extends Values {
  rows: number;
  columns: number;
  starts: Int32Array;
  indices: Int32Array;
}

export function zeroValues(length: number, complex: boolean): Values {
  return { re: new Float64Array(length), im: complex ? new Float64Array(length) : undefined };
}

/** Sorts entries into rows, keeping their order within each. */
function intoRows(
  shape: Pick<SparseMatrix, 'rows' | 'columns'>,
  entries: {
    row: ArrayLike<number>;
    column: ArrayLike<number>;
    re: ArrayLike<number>;
    im?: ArrayLike<number>;
  },
): SparseMatrix {
  const { row, column } = entries;
  const starts = new Int32Array(shape.rows + 1);
  for (let entry = 0; entry < row.length; entry++) starts[row[entry] + 1]++;
  for (let i = 0; i < shape.rows; i++) starts[i + 1] += starts[i];
  const next = starts.slice();
  const indices = new Int32Array(row.length);
  const { re, im } = zeroValues(row.length, Boolean(entries.im));
  for (let entry = 0; entry < row.length; entry++) {
    const at = next[row[entry]]++;
    indices[at] = column[entry];
    re[at] = entries.re[entry];
    if (im && entries.im) im[at] = entries.im[entry];
  }
  return { ...shape, starts, indices, re, im };
}

/** The plain transpose, without conjugation. */
export function transposeSparse({ rows, columns, starts, indices, re, im }: SparseMatrix): SparseMatrix {
  const column = new Int32Array(indices.length);
  for (let i = 0; i < rows; i++) column.fill(i, starts[i], starts[i + 1]);
  return intoRows({ rows: columns, columns: rows }, { row: indices, column, re, im });
}

/** Sums neighbouring entries of one row and column. */
function merged(matrix: SparseMatrix): SparseMatrix {
  const { rows, indices, re, im } = matrix;
  const starts = new Int32Array(rows + 1);
  let count = 0;
  for (let i = 0; i < rows; i++) {
    for (let entry = matrix.starts[i]; entry < matrix.starts[i + 1]; entry++) {
      const repeated = count > starts[i] && indices[count - 1] === indices[entry];
      const at = repeated ? count - 1 : count++;
      indices[at] = indices[entry];
      re[at] = re[entry] + (repeated ? re[at] : 0);
      if (im) im[at] = im[entry] + (repeated ? im[at] : 0);
    }
    starts[i + 1] = count;
  }
  return {
    ...matrix,
    starts,
    indices: indices.slice(0, count),
    re: re.slice(0, count),
    im: im?.slice(0, count),
  };
}

/** Collects entries in any order. Repeated ones are summed, and zeros stay in the pattern. */
export class SparseBuilder {
  private count = 0;
  private complex = false;
  private row = new Int32Array(0);
  private column = new Int32Array(0);
  private re = new Float64Array(0);
  private im = new Float64Array(0);

  constructor(
    readonly rows: number,
    readonly columns = rows,
  ) {}

  add(row: number, column: number, re: number, im = 0): void {
    if (!(row >= 0 && row < this.rows && column >= 0 && column < this.columns)) {
      throw new RangeError(
        `Entry (${row}, ${column}) lies outside a ${this.rows} by ${this.columns} matrix.`,
      );
    }
    if (this.count === this.row.length) this.grow();
    this.row[this.count] = row;
    this.column[this.count] = column;
    this.re[this.count] = re;
    if (im !== 0) {
      this.im[this.count] = im;
      this.complex = true;
    }
    this.count++;
  }

  private grow(): void {
    const length = Math.max(16, 4 * this.rows, 3 * this.count);
    const extended = <Part extends Int32Array | Float64Array>(old: Part, longer: Part): Part => {
      longer.set(old);
      return longer;
    };
    this.row = extended(this.row, new Int32Array(length));
    this.column = extended(this.column, new Int32Array(length));
    this.re = extended(this.re, new Float64Array(length));
    this.im = extended(this.im, new Float64Array(length));
  }

  /** The matrix is real where no entry has an imaginary part. */
  build(): SparseMatrix {
    const im = this.complex ? this.im : undefined;
    const byColumns = intoRows(
      { rows: this.columns, columns: this.rows },
      { row: this.column.subarray(0, this.count), column: this.row, re: this.re, im },
    );
    return merged(transposeSparse(byColumns));
  }
}

export function diagonalSparse({ re, im }: Values): SparseMatrix {
  const starts = Int32Array.from({ length: re.length + 1 }, (_, i) => i);
  return { rows: re.length, columns: re.length, starts, indices: starts.slice(0, -1), re, im };
}

/** Σ (re + i im) × matrix, on the union of the patterns whatever the weights: so one analysis serves all. */
export function combineSparse(terms: { matrix: SparseMatrix; re: number; im?: number }[]): SparseMatrix {
  const builder = new SparseBuilder(terms[0].matrix.rows, terms[0].matrix.columns);
  for (const { matrix, re, im = 0 } of terms) {
    for (let i = 0; i < matrix.rows; i++) {
      for (let entry = matrix.starts[i]; entry < matrix.starts[i + 1]; entry++) {
        const a = matrix.re[entry];
        const b = matrix.im ? matrix.im[entry] : 0;
        builder.add(i, matrix.indices[entry], re * a - im * b, re * b + im * a);
      }
    }
  }
  return builder.build();
}

function addRealProduct(
  { rows, columns, starts, indices }: SparseMatrix,
  [entries, x, y]: (Float64Array | undefined)[],
  sign = 1,
): void {
  if (!entries || !x || !y) return;
  let from = 0;
  let to = 0;
  // Four vectors at a time share the loads of the matrix, and their sums do not wait for each other.
  for (; from + 4 * columns <= x.length; from += 4 * columns, to += 4 * rows) {
    for (let i = 0; i < rows; i++) {
      let first = 0;
      let second = 0;
      let third = 0;
      let fourth = 0;
      for (let entry = starts[i], end = starts[i + 1]; entry < end; entry++) {
        const value = entries[entry];
        const at = from + indices[entry];
        first += value * x[at];
        second += value * x[at + columns];
        third += value * x[at + 2 * columns];
        fourth += value * x[at + 3 * columns];
      }
      y[to + i] += sign * first;
      y[to + i + rows] += sign * second;
      y[to + i + 2 * rows] += sign * third;
      y[to + i + 3 * rows] += sign * fourth;
    }
  }
  for (; from < x.length; from += columns, to += rows) {
    for (let i = 0; i < rows; i++) {
      let sum = 0;
      for (let entry = starts[i]; entry < starts[i + 1]; entry++)
        sum += entries[entry] * x[from + indices[entry]];
      y[to + i] += sign * sum;
    }
  }
}

/** The matrix times each of the vectors. */
export function multiplySparse(matrix: SparseMatrix, x: Values): Values {
  const y = zeroValues((x.re.length / matrix.columns) * matrix.rows, Boolean(matrix.im ?? x.im));
  addRealProduct(matrix, [matrix.re, x.re, y.re]);
  addRealProduct(matrix, [matrix.im, x.im, y.re], -1);
  addRealProduct(matrix, [matrix.re, x.im, y.im]);
  addRealProduct(matrix, [matrix.im, x.re, y.im]);
  return y;
}

/** Whether a matrix equals its plain transpose, to rounding. */
export function isSymmetricSparse(matrix: SparseMatrix, transpose = transposeSparse(matrix)): boolean {
  const close = (a?: Float64Array, b?: Float64Array): boolean =>
    !a || !b || a.every((value, i) => Math.abs(value - b[i]) <= 8 * Number.EPSILON * Math.abs(value));
  return (
    matrix.rows === matrix.columns &&
    matrix.starts.every((start, i) => start === transpose.starts[i]) &&
    matrix.indices.every((index, i) => index === transpose.indices[i]) &&
    close(matrix.re, transpose.re) &&
    close(matrix.im, transpose.im)
  );
}
