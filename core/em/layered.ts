/**
 * The decay y(t) = bᵀ exp(−t Dᵀ diag(r) D) b of a layered column as a sum of modes, and its Jacobian e(t)ᵀ B (Druskin,
 * Simoncini and Zaslavsky, 2011).
 */
import type { Range } from '../data/grid';
import type { Matrix } from '../numerics/dense';
import { columnOf, matrixOf, multiply, scale, symmetricEigen, transpose, zeros } from '../numerics/dense';
import { norm, scaled } from '../numerics/optimise/vectors';
import { SparseBuilder } from '../numerics/sparse/matrix';
import type { RationalSpace } from '../reduction/arnoldi';
import { blockOf } from '../reduction/blocks';
import type { LinearSystem } from '../reduction/state-space';
import { linearSystem } from '../reduction/state-space';

/** Nodes from the surface down, the last one a cell above a wall where the field is zero. */
export interface Column {
  step: number;
  /** The layer of the cell below each node. */
  layers: Int32Array;
  /** Of unit length. */
  source: Float64Array;
}

/** y(t) = Σ overlap² × exp(−rate t). */
export interface Modes {
  rates: Float64Array;
  /** A row for each. */
  shapes: Matrix;
  /** With the source. */
  overlaps: Float64Array;
}

export interface Layering {
  tops: number[];
  depth: number;
  nodes: number;
  /** The depths between which the field starts uniform. */
  source: Range;
}

/** Each cell belongs wholly to the layer that holds its middle. */
export function columnOfLayers({ tops, depth, nodes, source: [top, bottom] }: Layering): Column {
  const step = depth / nodes;
  const middles = Float64Array.from({ length: nodes }, (_, i) => (i + 0.5) * step);
  const lit = middles.map((middle) => Number(middle >= top && middle < bottom));
  return {
    step,
    layers: Int32Array.from(middles, (middle) => tops.findLastIndex((one) => one <= middle)),
    source: scaled(1 / norm(lit), lit),
  };
}

/** `diffusivities` are the layers' r: resistivity over permeability. */
export function columnSystem(
  { step, layers, source }: Column,
  diffusivities: ArrayLike<number>,
): LinearSystem {
  const builder = new SparseBuilder(layers.length);
  layers.forEach((layer, i) => {
    const link = diffusivities[layer] / step ** 2;
    builder.add(i, i, -link);
    if (i + 1 === layers.length) return;
    builder.add(i + 1, i + 1, -link);
    builder.add(i, i + 1, link);
    builder.add(i + 1, i, link);
  });
  return linearSystem({ a: builder.build(), b: { rows: 1, columns: source.length, re: source } });
}

function modesOf({ source }: Column, rates: Float64Array, shapes: Matrix): Modes {
  return { rates, shapes, overlaps: multiply(shapes, columnOf(source)).re };
}

export function ritzModes(column: Column, space: RationalSpace): Modes {
  const { values, vectors } = symmetricEigen(scale(space.matrix, -1));
  return modesOf(column, values, multiply(vectors, space.projection.basis.vectors, 'TN'));
}

/** All of the column's eigenpairs, without any reduction. */
export function exactModes(column: Column, diffusivities: number[]): Modes {
  const { values, vectors } = symmetricEigen(scale(blockOf(columnSystem(column, diffusivities).a), -1));
  return modesOf(column, values, transpose(vectors));
}

/**
 * B of Theorem 4.2: the derivatives of the squared overlaps, then of the rates times minus those squares, by each
 * layer's r. The modes' span is held fixed, so it is exact only with all of them.
 */
export function sensitivityOf(
  { step, layers }: Column,
  { rates, shapes, overlaps }: Modes,
  layerCount: number,
): Matrix {
  const [order, size] = [shapes.rows, shapes.columns];
  const slopes = matrixOf(
    order,
    size,
    (i, k) => ((k + 1 < size ? shapes.re[i * size + k + 1] : 0) - shapes.re[i * size + k]) / step,
  );
  const resolved = multiply(
    matrixOf(order, order, (i, j) => (i === j ? 0 : overlaps[j] / (rates[j] - rates[i]))),
    slopes,
  );
  const sensitivity = zeros(2 * order, layerCount);
  for (let i = 0; i < order; i++) {
    layers.forEach((layer, k) => {
      const own = overlaps[i] * slopes.re[i * size + k];
      sensitivity.re[i * layerCount + layer] -= 2 * own * resolved.re[i * size + k];
      sensitivity.re[(order + i) * layerCount + layer] -= own * own;
    });
  }
  return sensitivity;
}

export function decayOf({ rates, overlaps }: Modes, times: number[]): number[] {
  return times.map((time) =>
    overlaps.reduce((sum, overlap, i) => sum + overlap ** 2 * Math.exp(-rates[i] * time), 0),
  );
}

/** The trapezoid rule in log t, for ascending times. Over all times it converges geometrically. */
export function quadratureWeights(times: number[]): number[] {
  return times.map((time, i) => (time * Math.log((times[i + 1] ?? time) / (times[i - 1] ?? time))) / 2);
}

/** e(t) = (exp(−θᵢ t), t exp(−θᵢ t)) times the root of each time's weight. Its Gram matrix is the paper's M. */
export function exponentials(rates: Float64Array, times: number[]): Matrix {
  const weights = quadratureWeights(times);
  return matrixOf(times.length, 2 * rates.length, (k, i) => {
    const decay = Math.sqrt(weights[k]) * Math.exp(-rates[i % rates.length] * times[k]);
    return i < rates.length ? decay : times[k] * decay;
  });
}
