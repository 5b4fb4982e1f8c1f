/**
 * Layer resistivities from one decay curve y(t) = bᵀ exp(−t Dᵀ diag(r) D) b, by Gauss-Newton on its Ritz
 * approximation (Druskin, Simoncini and Zaslavsky, 2011). With H₂-optimal shifts the error of the reduction is
 * orthogonal to the Jacobian, and so does not bias the layers.
 */
import type { Range } from '../data/grid';
import type { Complex } from '../numerics/complex';
import type { Matrix } from '../numerics/dense';
import { columnOf, gram, matrixOf, multiply, project, scale, symmetricEigen, zeros } from '../numerics/dense';
import type { Quadratic } from '../numerics/optimise/least-squares';
import { backtrack, gaussNewtonStep } from '../numerics/optimise/least-squares';
import { largestMagnitude, norm, scaled } from '../numerics/optimise/vectors';
import { SparseBuilder } from '../numerics/sparse/matrix';
import type { RationalSpace } from '../reduction/arnoldi';
import { irka, spaceByRule, spaceOf } from '../reduction/arnoldi';
import { blockOf } from '../reduction/blocks';
import type { LinearSystem } from '../reduction/state-space';
import { linearSystem, spectralBounds } from '../reduction/state-space';

const IRKA_TOLERANCE = 1e-10;
/** In the logarithm of a resistivity: the longest step, the step that ends the search, and that which fixes the shifts. */
const STEPS = { longest: 1, settled: 1e-11, fixingShifts: 1e-2 };
/** The Jacobian neglects the change of the basis, so a good step can raise the misfit a little. */
const ALLOWED_RISE = 1.2;

/** Nodes from the surface down, the last one a cell above a wall where the field is zero. */
export interface Column {
  step: number;
  /** The layer of the cell below each node. */
  layers: Int32Array;
  /** Of unit length. */
  source: Float64Array;
}

/** y(t) = Σ weight × exp(−rate t). */
export interface RitzModel {
  rates: Float64Array;
  weights: Float64Array;
  /** B: the derivatives of the weights, then of the rates times −weight, by each layer's r. */
  sensitivity: Matrix;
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

/** Theorem 4.2 within the space, which is held fixed. With the whole space it is exact. */
export function ritzModel(
  { step, layers, source }: Column,
  space: RationalSpace,
  layerCount: number,
): RitzModel {
  const { values: rates, vectors } = symmetricEigen(scale(space.matrix, -1));
  const modes = multiply(vectors, space.projection.basis.vectors, 'TN');
  const [order, size] = [modes.rows, modes.columns];
  const overlaps = multiply(modes, columnOf(source)).re;
  const slopes = matrixOf(
    order,
    size,
    (i, k) => ((k + 1 < size ? modes.re[i * size + k + 1] : 0) - modes.re[i * size + k]) / step,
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
  return { rates, weights: overlaps.map((overlap) => overlap ** 2), sensitivity };
}

export function decayOf({ rates, weights }: Omit<RitzModel, 'sensitivity'>, times: number[]): number[] {
  return times.map((time) =>
    weights.reduce((sum, weight, i) => sum + weight * Math.exp(-rates[i] * time), 0),
  );
}

/** From all of the column's eigenpairs, without any reduction. */
export function exactDecay(column: Column, diffusivities: number[], times: number[]): number[] {
  const { values, vectors } = symmetricEigen(scale(blockOf(columnSystem(column, diffusivities).a), -1));
  return decayOf(
    {
      rates: values,
      weights: multiply(vectors, columnOf(column.source), 'TN').re.map((overlap) => overlap ** 2),
    },
    times,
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

export interface LayerSearch {
  times: number[];
  data: number[];
  start: number[];
  /** The layers that are sought. */
  free: number[];
  order: number;
  shifts: 'irka' | 'zolotarev' | 'adaptive';
  iterations: number;
  observe?(history: LayerIterate[]): void;
}

export interface LayerIterate {
  diffusivities: number[];
  fitted: number[];
  /** In L₂, over the data's norm. */
  misfit: number;
  /** The tridiagonal solves that its reduced model took. */
  solves: number;
}

interface Trial extends LayerIterate {
  x: Float64Array;
  shifts: Complex[];
  model: Quadratic;
}

export function invertLayers(
  column: Column,
  search: LayerSearch,
): { history: LayerIterate[]; converged: boolean } {
  const { times, data, start, free, order } = search;
  const roots = quadratureWeights(times).map(Math.sqrt);
  const dataNorm = norm(data.map((value, k) => roots[k] * value));

  function reduce(system: LinearSystem, before?: Complex[]): { space: RationalSpace; solves: number } {
    const first = (): RationalSpace =>
      spaceByRule(search.shifts === 'adaptive' ? 'real' : 'zolotarev', system, spectralBounds(system), order);
    if (search.shifts !== 'irka') return { space: before ? spaceOf(system, before) : first(), solves: order };
    const { space, iterations } = irka(system, before ?? first().used, IRKA_TOLERANCE);
    return { space, solves: order * iterations };
  }

  function evaluate(x: Float64Array, before?: Complex[]): Trial {
    const diffusivities = start.map((value, layer) =>
      free.includes(layer) ? Math.exp(x[free.indexOf(layer)]) : value,
    );
    const { space, solves } = reduce(columnSystem(column, diffusivities), before);
    const ritz = ritzModel(column, space, start.length);
    const fitted = decayOf(ritz, times);
    const residual = Float64Array.from(fitted, (value, k) => roots[k] * (value - data[k]));
    const basis = exponentials(ritz.rates, times);
    const { rows, columns, re } = ritz.sensitivity;
    const sensitivity = matrixOf(
      rows,
      free.length,
      (i, j) => re[i * columns + free[j]] * diffusivities[free[j]],
    );
    const gradient = multiply(sensitivity, multiply(basis, columnOf(residual), 'TN'), 'TN').re;
    const model = { hessian: project(gram(basis), sensitivity), gradient };
    return { x, diffusivities, fitted, misfit: norm(residual) / dataNorm, solves, shifts: space.used, model };
  }

  let current = evaluate(Float64Array.from(free, (layer) => Math.log(start[layer])));
  const history: LayerIterate[] = [current];
  for (let last = Infinity; history.length <= search.iterations;) {
    const { x, shifts, misfit, model } = current;
    const step = gaussNewtonStep(model, STEPS.longest);
    const length = largestMagnitude(step);
    // Steps that are tiny and no longer shrink are rounding.
    if (length < STEPS.settled || (length < 1e-6 && length >= last)) return { history, converged: true };
    const next = backtrack(x, step, (end) => {
      const trial = evaluate(
        end,
        search.shifts === 'irka' || length < STEPS.fixingShifts ? shifts : undefined,
      );
      return trial.misfit <= ALLOWED_RISE * misfit ? trial : undefined;
    });
    if (!next) break;
    [current, last] = [next, length];
    history.push(current);
    search.observe?.(history);
  }
  return { history, converged: largestMagnitude(gaussNewtonStep(current.model)) < 1e-6 };
}
