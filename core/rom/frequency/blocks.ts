/**
 * From boundary data to the stiffness and mass matrices of the snapshots u_j (Tataris, van Leeuwen and Mamonov,
 * Algorithm 3.1). With n wavenumbers and m sources, snapshot j·m + s is that of source s at wavenumber j.
 */
import type { ComplexMatrix, Matrix } from '../../numerics/dense';
import {
  add,
  block,
  complexZeros,
  conjugate,
  frobeniusNorm,
  hermitianPart,
  matrixOf,
  multiply,
  scale,
  scaleColumns,
  setBlock,
  subtract,
  transpose,
} from '../../numerics/dense';
import type { Random } from '../../numerics/random';
import type { Quadrature } from './boundary';

/** A row for each snapshot, and a column for each receiver or node. */
export interface Traces {
  values: ComplexMatrix;
  /** With respect to the wavenumber. */
  derivatives: ComplexMatrix;
}

/** The boundary integrals (eq. 3.20 to 3.23). `b` is mn × mn, and the others are one m × m matrix for each wavenumber. */
export interface Blocks {
  b: ComplexMatrix;
  c: ComplexMatrix[];
  d: ComplexMatrix[];
  dk: ComplexMatrix[];
  /** The traces themselves, where they are known, times the roots of the quadrature's weights. */
  u?: ComplexMatrix;
}

/** Which of them an objective compares. */
export type Reads = 'integrals' | 'd' | 'u';

export interface Pencil {
  stiffness: ComplexMatrix;
  mass: ComplexMatrix;
}

/** Matrix j of a stack of rows. */
export function rowsOf<M extends Matrix>(stack: M, j: number, count: number): M {
  return block(stack, j * count, 0, count, stack.columns);
}

export function stack(parts: Matrix[]): ComplexMatrix {
  const result = complexZeros(
    parts.reduce((rows, part) => rows + part.rows, 0),
    parts[0].columns,
  );
  let row = 0;
  for (const part of parts) {
    setBlock(result, row, 0, part);
    row += part.rows;
  }
  return result;
}

const symmetric = (a: ComplexMatrix): ComplexMatrix => scale(add(a, transpose(a)), 0.5);

/** Restores the symmetries that noise breaks. */
export function symmetrised({ b, c, d, dk, u }: Blocks): Blocks {
  return {
    u,
    b: hermitianPart(b),
    c: c.map((own) => subtract(own, hermitianPart(own))),
    d: d.map(symmetric),
    dk: dk.map(symmetric),
  };
}

export function blocksOf({ values, derivatives }: Traces, { weights, sources }: Quadrature): Blocks {
  const m = sources.columns;
  const each = (make: (j: number) => ComplexMatrix): ComplexMatrix[] =>
    Array.from({ length: values.rows / m }, (_, j) => make(j));
  const tests = conjugate(scaleColumns(values, weights));
  return symmetrised({
    b: multiply(tests, values, 'NT'),
    c: each((j) => scale(multiply(rowsOf(tests, j, m), rowsOf(derivatives, j, m), 'NT'), -2)),
    d: each((j) => multiply(rowsOf(values, j, m), sources)),
    dk: each((j) => multiply(rowsOf(derivatives, j, m), sources)),
    u: scaleColumns(values, weights.map(Math.sqrt)),
  });
}

/** Eq. 3.16 to 3.19. The paper's 3.16 has the wrong sign on its boundary term. */
export function pencilOf({ b, c, d, dk }: Blocks, wavenumbers: number[]): Pencil {
  const order = b.rows;
  const m = order / wavenumbers.length;
  const [stiffness, mass] = [complexZeros(order, order), complexZeros(order, order)];
  for (let row = 0; row < order; row++) {
    const i = Math.floor(row / m);
    const p = wavenumbers[i];
    for (let column = 0; column < order; column++) {
      const j = Math.floor(column / m);
      const k = wavenumbers[j];
      const at = row * order + column;
      const entry = (row % m) * m + (column % m);
      if (i === j) {
        mass.re[at] = dk[j].re[entry] / (2 * k) - c[j].im[entry] / 2;
        mass.im[at] = c[j].re[entry] / 2;
        stiffness.re[at] = k * k * mass.re[at] + d[j].re[entry];
        stiffness.im[at] = k * k * mass.im[at];
        continue;
      }
      const gap = p * p - k * k;
      const [outRe, outIm] = [b.im[at] / (k - p), -b.re[at] / (k - p)];
      mass.re[at] = (d[i].re[entry] - d[j].re[entry]) / gap + outRe;
      mass.im[at] = -(d[i].im[entry] + d[j].im[entry]) / gap + outIm;
      stiffness.re[at] = (p * p * d[i].re[entry] - k * k * d[j].re[entry]) / gap + p * k * outRe;
      stiffness.im[at] = -(p * p * d[i].im[entry] + k * k * d[j].im[entry]) / gap + p * k * outIm;
    }
  }
  return { stiffness, mass };
}

/** Gaussian noise whose norm is the given share of each family's (eq. 4.3). The paper pools b and c, whose units differ. */
export function noisyBlocks({ b, c, d, dk, u }: Blocks, level: number, random: Random): Blocks {
  function disturbed(family: ComplexMatrix[]): ComplexMatrix[] {
    const noise = family.map(({ rows, columns }) => ({
      ...matrixOf(rows, columns, random.normal),
      im: matrixOf(rows, columns, random.normal).re,
    }));
    const size = (parts: Matrix[]): number => Math.hypot(...parts.map(frobeniusNorm));
    const factor = (level * size(family)) / size(noise);
    return family.map((own, j) => add(own, noise[j], factor));
  }
  return symmetrised({
    b: disturbed([b])[0],
    c: disturbed(c),
    d: disturbed(d),
    dk: disturbed(dk),
    u: u && disturbed([u])[0],
  });
}
