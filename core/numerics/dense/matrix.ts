/** Dense f64 matrices. Every function of this folder takes real and complex ones alike, and leaves its arguments unchanged. */

/** Row-major: entry (i, j) is `re[i * columns + j]`. A real matrix has no `im`. */
export interface Matrix {
  rows: number;
  columns: number;
  re: Float64Array;
  im?: Float64Array;
}

export interface ComplexMatrix extends Matrix {
  im: Float64Array;
}

export function zeros(rows: number, columns: number): Matrix {
  return { rows, columns, re: new Float64Array(rows * columns) };
}

export function complexZeros(rows: number, columns: number): ComplexMatrix {
  return { ...zeros(rows, columns), im: new Float64Array(rows * columns) };
}

/** Zeros that are complex if `like` is. */
export function zerosLike<M extends Matrix>(like: M, rows = like.rows, columns = like.columns): M {
  return (like.im ? complexZeros(rows, columns) : zeros(rows, columns)) as M;
}

export function matrixOf(rows: number, columns: number, entry: (i: number, j: number) => number): Matrix {
  const result = zeros(rows, columns);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) result.re[i * columns + j] = entry(i, j);
  }
  return result;
}

export function identity(order: number): Matrix {
  const result = zeros(order, order);
  for (let i = 0; i < order; i++) result.re[i * order + i] = 1;
  return result;
}

/** A vector as a matrix of one column, sharing its memory. */
export function columnOf(values: Float64Array): Matrix {
  return { rows: values.length, columns: 1, re: values };
}

export function copy<M extends Matrix>(a: M): M {
  const result = zerosLike(a);
  result.re.set(a.re);
  if (a.im) result.im?.set(a.im);
  return result;
}

/** A complex copy. */
export function toComplex(a: Matrix): ComplexMatrix {
  return { ...copy(a), im: a.im?.slice() ?? new Float64Array(a.re.length) };
}

/** The rows × columns entries from (row, column) on, copied. */
export function block<M extends Matrix>(a: M, row: number, column: number, rows: number, columns: number): M {
  const result = zerosLike(a, rows, columns);
  for (let i = 0; i < rows; i++) {
    const start = (row + i) * a.columns + column;
    result.re.set(a.re.subarray(start, start + columns), i * columns);
    if (a.im) result.im?.set(a.im.subarray(start, start + columns), i * columns);
  }
  return result;
}

/** Overwrites the entries of `target` from (row, column) on. */
export function setBlock(target: Matrix, row: number, column: number, source: Matrix): void {
  if (source.im && !target.im) throw new Error('A real matrix cannot hold a complex block.');
  const { columns } = source;
  for (let i = 0; i < source.rows; i++) {
    const start = (row + i) * target.columns + column;
    target.re.set(source.re.subarray(i * columns, (i + 1) * columns), start);
    if (source.im) target.im?.set(source.im.subarray(i * columns, (i + 1) * columns), start);
    else target.im?.fill(0, start, start + columns);
  }
}

export function selectColumns<M extends Matrix>(a: M, indices: readonly number[]): M {
  const select = (part: Float64Array): Float64Array =>
    matrixOf(a.rows, indices.length, (i, j) => part[i * a.columns + indices[j]]).re;
  return { ...a, columns: indices.length, re: select(a.re), ...(a.im && { im: select(a.im) }) };
}

/** Aᵀ, without conjugation. */
export function transpose<M extends Matrix>(a: M): M {
  const { rows, columns } = a;
  const result = zerosLike(a, columns, rows);
  const turn = (from: Float64Array, to: Float64Array): void => {
    for (let first = 0; first < rows; first += 16) {
      const last = Math.min(rows, first + 16);
      for (let j = 0; j < columns; j++) {
        for (let i = first; i < last; i++) to[j * rows + i] = from[i * columns + j];
      }
    }
  };
  turn(a.re, result.re);
  if (a.im && result.im) turn(a.im, result.im);
  return result;
}

export function conjugate<M extends Matrix>(a: M): M {
  return { ...a, re: a.re.slice(), ...(a.im && { im: a.im.map((value) => -value) }) };
}

/** Aᴴ, the conjugate transpose. */
export function adjoint<M extends Matrix>(a: M): M {
  return transpose(a.im ? conjugate(a) : a);
}

/** A + factor · B. */
export function add<A extends Matrix, B extends Matrix>(a: A, b: B, factor = 1): A & B {
  if (a.rows !== b.rows || a.columns !== b.columns) {
    throw new Error(`Cannot add ${a.rows}×${a.columns} and ${b.rows}×${b.columns} matrices.`);
  }
  const sum: Matrix = b.im ? toComplex(a) : copy(a);
  for (let i = 0; i < b.re.length; i++) sum.re[i] += factor * b.re[i];
  if (b.im && sum.im) for (let i = 0; i < b.im.length; i++) sum.im[i] += factor * b.im[i];
  return sum as A & B;
}

export function subtract<A extends Matrix, B extends Matrix>(a: A, b: B): A & B {
  return add(a, b, -1);
}

export function scale<M extends Matrix>(a: M, factor: number): M {
  return add(zerosLike(a), a, factor);
}

/** A · diag(factors). */
export function scaleColumns<M extends Matrix>(a: M, factors: ArrayLike<number>): M {
  const result = copy(a);
  for (const part of result.im ? [result.re, result.im] : [result.re]) {
    for (let i = 0; i < a.rows; i++) {
      for (let j = 0; j < a.columns; j++) part[i * a.columns + j] *= factors[j];
    }
  }
  return result;
}

/** (A + Aᴴ) / 2. */
export function hermitianPart<M extends Matrix>(a: M): M {
  const result = transpose(a);
  const { re, im } = result;
  for (let i = 0; i < re.length; i++) re[i] = (a.re[i] + re[i]) / 2;
  if (a.im && im) for (let i = 0; i < im.length; i++) im[i] = (a.im[i] - im[i]) / 2;
  return result;
}

export function frobeniusNorm({ re, im }: Matrix): number {
  let sum = 0;
  for (let i = 0; i < re.length; i++) sum += re[i] * re[i];
  if (im) for (let i = 0; i < im.length; i++) sum += im[i] * im[i];
  return Math.sqrt(sum);
}
