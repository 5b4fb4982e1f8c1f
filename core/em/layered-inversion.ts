/**
 * Layer resistivities from one decay curve y(t) = bᵀ exp(−t Dᵀ diag(r) D) b, by Gauss-Newton on its Ritz
 * approximation (Druskin, Simoncini and Zaslavsky, 2011). With H₂-optimal shifts the error of the reduction is
 * orthogonal to the Jacobian, and so does not bias the layers.
 */
import type { Complex } from '../numerics/complex';
import { multiply, scaleColumns, selectColumns } from '../numerics/dense';
import type { Quadratic } from '../numerics/optimise/least-squares';
import { backtrack, gaussNewtonStep, quadraticOf } from '../numerics/optimise/least-squares';
import { largestMagnitude, norm } from '../numerics/optimise/vectors';
import type { RationalSpace } from '../reduction/arnoldi';
import { irka, spaceByRule, spaceOf } from '../reduction/arnoldi';
import { spectralBounds } from '../reduction/state-space';
import type { Column, Modes } from './layered';
import {
  columnSystem,
  decayOf,
  exactModes,
  exponentials,
  quadratureWeights,
  ritzModes,
  sensitivityOf,
} from './layered';

const IRKA_TOLERANCE = 1e-10;
/** In the logarithm of a resistivity: the longest step, the step that ends the search, and that which fixes the shifts. */
const STEPS = { longest: 1, settled: 1e-11, fixingShifts: 1e-2 };
/** The Jacobian neglects the change of the basis, so a good step can raise the misfit a little. */
const ALLOWED_RISE = 1.2;

export interface LayerSearch {
  times: number[];
  data: number[];
  start: number[];
  /** The layers that are sought. */
  free: number[];
  order: number;
  /** With none there is no reduction, and the Jacobian is exact. */
  shifts: 'adaptive' | 'irka' | 'zolotarev' | 'none';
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
  /** False where IRKA gave up before its shifts had settled. */
  shiftsSettled: boolean;
}

interface Reduced extends Pick<LayerIterate, 'solves' | 'shiftsSettled'> {
  modes: Modes;
  shifts: Complex[];
}

interface Trial extends LayerIterate, Reduced {
  x: Float64Array;
  model: Quadratic;
}

/** IRKA starts from the shifts `before`, or from adaptive ones. The other rules keep them. */
function reduce(
  column: Column,
  diffusivities: number[],
  { shifts, order }: LayerSearch,
  before?: Complex[],
): Reduced {
  if (shifts === 'none')
    return { modes: exactModes(column, diffusivities), shifts: [], solves: 0, shiftsSettled: true };
  const system = columnSystem(column, diffusivities);
  const first = (): RationalSpace =>
    spaceByRule(shifts === 'zolotarev' ? shifts : 'real', system, spectralBounds(system), order);
  const { space, iterations, converged } =
    shifts === 'irka'
      ? irka(system, before ?? first().used, IRKA_TOLERANCE)
      : { space: before ? spaceOf(system, before) : first(), iterations: 1, converged: true };
  return {
    modes: ritzModes(column, space),
    shifts: space.used,
    solves: order * iterations,
    shiftsSettled: converged,
  };
}

export function invertLayers(
  column: Column,
  search: LayerSearch,
): { history: LayerIterate[]; converged: boolean } {
  const { times, data, start, free } = search;
  const roots = quadratureWeights(times).map(Math.sqrt);
  const dataNorm = norm(data.map((value, k) => roots[k] * value));

  function evaluate(x: Float64Array, before?: Complex[]): Trial {
    const diffusivities = start.map((value, layer) =>
      free.includes(layer) ? Math.exp(x[free.indexOf(layer)]) : value,
    );
    const reduced = reduce(column, diffusivities, search, before);
    const fitted = decayOf(reduced.modes, times);
    const residual = Float64Array.from(fitted, (value, k) => roots[k] * (value - data[k]));
    const sensitivity = scaleColumns(
      selectColumns(sensitivityOf(column, reduced.modes, start.length), free),
      x.map(Math.exp),
    );
    const model = quadraticOf({
      residual,
      jacobian: () => multiply(exponentials(reduced.modes.rates, times), sensitivity),
    });
    return { ...reduced, x, diffusivities, fitted, misfit: norm(residual) / dataNorm, model };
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
