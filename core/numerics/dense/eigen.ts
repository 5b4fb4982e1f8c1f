/** The general eigenproblem, through the Schur form of the balanced matrix. */
import type { ComplexMatrix, Matrix } from './matrix';
import { complexZeros, copy } from './matrix';
import { multiply } from './products';
import { realInner } from './reflectors';
import { schur } from './schur';
import { addProduct, adjointOf, divideView, part, scaleView, transposed, viewOf } from './view';

/** A V = V diag(values), in no particular order. The columns of V have unit length. */
export interface Eigen {
  values: { re: Float64Array; im: Float64Array };
  vectors: ComplexMatrix;
}

/** Turns A into D⁻¹ A D with rows and columns of like norms, and returns D. */
function balance(a: Matrix): Float64Array {
  const scales = new Float64Array(a.rows).fill(1);
  for (let changed = true; changed;) {
    changed = false;
    for (let k = 0; k < a.rows; k++) {
      const row = adjointOf(part(viewOf(a), k, 0, 1));
      const column = part(viewOf(a), 0, k, a.rows, 1);
      const ratio = realInner(row, row) / realInner(column, column);
      const factor = 2 ** Math.trunc(Math.log2(ratio) / 4);
      if (factor === 1 || !(factor > 0 && factor < Infinity)) continue;
      scaleView(row, 1 / factor);
      scaleView(column, factor);
      scales[k] *= factor;
      changed = true;
    }
  }
  return scales;
}

/** The eigenvectors of an upper triangular matrix, as rows. */
function triangularVectors(t: ComplexMatrix, { re, im }: Eigen['values']): ComplexMatrix {
  const n = t.rows;
  const vectors = complexZeros(n, n);
  const columns = transposed(viewOf(vectors));
  for (let k = 0; k < n; k++) {
    vectors.re[k * n + k] = 1;
    const leastGap = Math.max(Number.EPSILON * Math.hypot(re[k], im[k]), 1e-100);
    for (let i = k - 1; i >= 0; i--) {
      const unknown = part(columns, i, k, 1, 1);
      addProduct(unknown, part(viewOf(t), i, i + 1, 1, k - i), part(columns, i + 1, k, k - i, 1));
      const gap: [number, number] = [re[k] - re[i], im[k] - im[i]];
      divideView(unknown, Math.hypot(...gap) < leastGap ? [leastGap, 0] : gap);
      // The vectors of a defective matrix would overflow.
      const size = Math.sqrt(realInner(unknown, unknown));
      if (size > 1e20) scaleView(part(columns, i, k, k - i + 1, 1), 1 / size);
    }
  }
  return vectors;
}

/** Complex arithmetic leaves a real matrix's eigenvalues only nearly real or conjugate. This makes them exactly so. */
function pairConjugates({ re, im }: Eigen['values']): void {
  const unpaired = new Set([...re.keys()].sort((i, j) => Math.abs(im[j]) - Math.abs(im[i])));
  for (const k of unpaired) {
    const distance = (j: number): number => Math.hypot(re[j] - re[k], im[j] + im[k]);
    const partner = [...unpaired].reduce((best, j) => (distance(j) < distance(best) ? j : best), k);
    re[partner] = re[k];
    im[partner] = partner === k ? 0 : -im[k];
    unpaired.delete(k);
    unpaired.delete(partner);
  }
}

/** The eigenvalues of a real matrix come out exactly real, or in exactly conjugate pairs. */
export function eigen(a: Matrix): Eigen {
  const n = a.rows;
  const balanced = copy(a);
  const scales = balance(balanced);
  const { q, t } = schur(balanced);
  const values = { re: scales.map((_, k) => t.re[k * n + k]), im: scales.map((_, k) => t.im[k * n + k]) };
  const vectors = multiply(q, triangularVectors(t, values), 'NT');
  scales.forEach((factor, k) => scaleView(part(viewOf(vectors), k, 0, 1), factor));
  for (let k = 0; k < n; k++) {
    const column = part(viewOf(vectors), 0, k, n, 1);
    scaleView(column, 1 / Math.sqrt(realInner(column, column)));
  }
  if (!a.im) pairConjugates(values);
  return { values, vectors };
}
