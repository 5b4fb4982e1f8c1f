/**
 * The multifrontal method for real or complex matrices, symmetric or not, definite or
 * not. Unknowns without a stable pivot are delayed to the parent front.
 */
import { seededRandom } from '../random';
import type { SparseAnalysis } from './analysis';
import { analyseSparse } from './analysis';
import type { Panel, Remainder } from './frontal-matrix';
import { FrontalMatrix } from './frontal-matrix';
import type { SparseMatrix, Values } from './matrix';
import { isSymmetricSparse, transposeSparse, zeroValues } from './matrix';
import type { Factors } from './substitution';
import { solveRefined, substitute } from './substitution';

/** After a pivot this small, a trial solve tells whether the matrix is singular to working precision. */
const SUSPECT_PIVOT = 1e-8;
const SINGULAR_GROWTH = 0.1 / Number.EPSILON;

/** Callers turn this into an InputError in their own terms. */
export class SingularMatrixError extends Error {
  override readonly name = 'SingularMatrixError';

  /** `row` counts from 0, and is one of the rows that depend on each other. */
  constructor(readonly row: number) {
    super(`The matrix is singular to working precision: row ${row + 1} is zero, or depends on other rows.`);
  }
}

export interface SparseFactor {
  /** Solves for any number of right-hand sides, one after another. Together they go much faster than singly. */
  solve(rightSides: Values): Values;
  /** What the factors' values take. */
  bytes: number;
}

/** Powers of two d that bring the largest entry of each row and column of d A d near 1, by Ruiz's iteration. */
function equilibration({ rows, starts, indices, re, im }: SparseMatrix): Float64Array {
  const scale = new Float64Array(rows).fill(1);
  for (let pass = 0; pass < 3; pass++) {
    const largest = new Float64Array(rows);
    for (let i = 0; i < rows; i++) {
      for (let entry = starts[i]; entry < starts[i + 1]; entry++) {
        const j = indices[entry];
        const magnitude = (Math.abs(re[entry]) + (im ? Math.abs(im[entry]) : 0)) * scale[i] * scale[j];
        if (!Number.isFinite(magnitude))
          throw new Error(`Entry (${i + 1}, ${j + 1}) of the matrix is not finite.`);
        if (magnitude > largest[i]) largest[i] = magnitude;
        if (magnitude > largest[j]) largest[j] = magnitude;
      }
    }
    for (let i = 0; i < rows; i++) {
      if (largest[i] === 0) throw new SingularMatrixError(i);
      if (largest[i] < 0.5 || largest[i] > 2) scale[i] *= 2 ** -Math.round(Math.log2(largest[i]) / 2);
    }
  }
  return scale;
}

function withDelayed(places: Int32Array, inherited: Remainder[]): Int32Array {
  if (inherited.every(({ delayed }) => delayed === 0)) return places;
  return Int32Array.from([
    ...inherited.flatMap((child) => [...child.places.subarray(0, child.delayed)]),
    ...places,
  ]);
}

function refuseSingular(factors: Factors): void {
  const random = seededRandom(1);
  const { re, im } = zeroValues(factors.scale.length, Boolean(factors.matrix.im));
  substitute(factors, { re: factors.scale.map((scale) => random.normal() / scale) }, { re, im });
  const sizes = re.map((value, i) => Math.hypot(value, im ? im[i] : 0) / factors.scale[i]);
  if (Math.sqrt(sizes.reduce((sum, size) => sum + size * size, 0)) < SINGULAR_GROWTH) return;
  throw new SingularMatrixError(sizes.reduce((best, size, i) => (size > sizes[best] ? i : best), 0));
}

/** Factorises a square matrix, in half the time and memory if it equals its plain transpose. */
export function factorSparse(
  matrix: SparseMatrix,
  analysis: SparseAnalysis = analyseSparse(matrix),
): SparseFactor {
  const { size, order, placeOf, fronts } = analysis;
  const mismatch = (): Error => new Error('The matrix does not fit the pattern that was analysed.');
  if (matrix.rows !== size || matrix.columns !== size) throw mismatch();
  const transpose = transposeSparse(matrix);
  const symmetric = isSymmetricSparse(matrix, transpose);
  const scale = equilibration(matrix);
  const rowOf = new Int32Array(size);
  const remainders = new Map<number, Remainder[]>();
  const panels: Panel[] = [];
  let workspace = zeroValues(0, false);
  let smallestPivot = Infinity;

  /** Adds the entries of one row, or column, that no earlier front has taken. */
  function assemble(front: FrontalMatrix, places: Int32Array, place: number, side: SparseMatrix): void {
    const node = order[place];
    const isRow = side === matrix;
    for (let entry = side.starts[node]; entry < side.starts[node + 1]; entry++) {
      const other = placeOf[side.indices[entry]];
      if (other < place || (other === place && !isRow)) continue;
      if (places[rowOf[other]] !== other) throw mismatch();
      const weight = scale[node] * scale[side.indices[entry]];
      const i = rowOf[isRow ? place : other];
      const j = rowOf[isRow ? other : place];
      front.add(i, j, weight * side.re[entry], side.im ? weight * side.im[entry] : 0);
    }
  }

  fronts.forEach(({ places: planned, own, parent }, index) => {
    const inherited = remainders.get(index) ?? [];
    remainders.delete(index);
    const places = withDelayed(planned, inherited);
    places.forEach((place, row) => (rowOf[place] = row));
    if (workspace.re.length < places.length ** 2)
      workspace = zeroValues(places.length ** 2, Boolean(matrix.im));
    const front = new FrontalMatrix(places, workspace, symmetric);
    for (let i = 0; i < own; i++) {
      assemble(front, places, planned[i], matrix);
      if (!symmetric) assemble(front, places, planned[i], transpose);
    }
    for (const child of inherited)
      front.inherit(
        child,
        child.places.map((place) => rowOf[place]),
      );
    const remainder = front.eliminate(own + places.length - planned.length);
    panels.push(...front.panels);
    smallestPivot = Math.min(smallestPivot, front.smallestPivot);
    if (parent >= 0) remainders.set(parent, [...(remainders.get(parent) ?? []), remainder]);
    else if (remainder.delayed) throw new SingularMatrixError(order[remainder.places[0]]);
  });

  const factors = { matrix, order, scale, panels };
  if (smallestPivot < SUSPECT_PIVOT) refuseSingular(factors);
  const stored = panels.reduce((sum, { upper, lower }) => sum + upper.re.length + (lower?.re.length ?? 0), 0);
  return { solve: solveRefined.bind(undefined, factors), bytes: stored * (matrix.im ? 16 : 8) };
}
