/**
 * Layer resistivities from one decay curve y(t) = bᵀ exp(−t Dᵀ diag(r) D) b, by Gauss-Newton on its Ritz
 * approximation (Druskin, Simoncini and Zaslavsky, 2011). With H₂-optimal shifts the error of the reduction is
 * orthogonal to the Jacobian, and so does not bias the layers. The paper takes plain steps, which diverge for five
 * layers unless they start close.
 */
import { clamp } from '../data/grid';
import type { Complex } from '../numerics/complex';
import { add, identity, multiply, scaleColumns, selectColumns } from '../numerics/dense';
import type { Quadratic } from '../numerics/optimise/least-squares';
import { gaussNewtonStep, quadraticOf } from '../numerics/optimise/least-squares';
import { dot, largestMagnitude, norm, plusScaled } from '../numerics/optimise/vectors';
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
/** In the logarithm of a resistivity. Once steps are `near` they go undamped, and only IRKA still moves its shifts. */
const STEPS = { longest: 1, near: 1e-2, tiny: 1e-6, settled: 1e-11 };
/** A resistivity stays within this factor of its start. */
export const WIDEST_CHANGE = 1e4;
const DAMPING = { first: 1e-2, factor: 8, regaining: 100, most: 1e3 };
/** The Jacobian neglects the change of the basis, so near the end a good step can raise the misfit a little. */
const ALLOWED_RISE = 1.2;
/** A plain step is shortened where the next would undo more than this share of it. */
const OVERSHOOT = 0.3;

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

/** Too long a step is damped further. Cut to length, it would all go to what the curve hardly sees. */
function dampedStep({ hessian, gradient }: Quadratic, damping: number): Float64Array {
  const damped = add(hessian, identity(hessian.rows), damping * largestMagnitude(hessian.re));
  const step = gaussNewtonStep({ hessian: damped, gradient });
  return largestMagnitude(step) > STEPS.longest
    ? dampedStep({ hessian, gradient }, 2 * damping + Number.EPSILON)
    : step;
}

export function invertLayers(
  column: Column,
  search: LayerSearch,
): { history: LayerIterate[]; converged: boolean } {
  const { times, data, start, free } = search;
  const roots = quadratureWeights(times).map(Math.sqrt);
  const first = Float64Array.from(free, (layer) => Math.log(start[layer]));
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

  /** Levenberg and Marquardt's damping, over the Hessian's largest entry. */
  let damping = DAMPING.first;

  function stepFrom({ x, shifts, model }: Trial, weight: number, keepShifts: boolean): Trial {
    const end = plusScaled(x, 1, dampedStep(model, weight));
    return evaluate(
      end.map((value, i) =>
        clamp(value, first[i] - Math.log(WIDEST_CHANGE), first[i] + Math.log(WIDEST_CHANGE)),
      ),
      keepShifts || search.shifts === 'irka' ? shifts : undefined,
    );
  }

  /** At a low order the Jacobian can be too flat along a valley. The step after an overshoot points back, and shows by how much. */
  function plainStep(from: Trial): Trial {
    const whole = stepFrom(from, 0, true);
    const step = plusScaled(whole.x, -1, from.x);
    const back = -dot(step, gaussNewtonStep(whole.model)) / dot(step, step);
    return back > OVERSHOOT ? evaluate(plusScaled(from.x, 1 / (1 + back), step), from.shifts) : whole;
  }

  function descend(from: Trial, near: boolean): Trial | undefined {
    const plain = near ? plainStep(from) : undefined;
    if (plain && plain.misfit <= ALLOWED_RISE * from.misfit) return plain;
    for (; damping < DAMPING.most; damping *= DAMPING.factor) {
      let trial = stepFrom(from, damping, near);
      // Equivalent layers make narrow, curved valleys. A long step leaves the floor, and a shorter one regains it.
      if (trial.misfit >= from.misfit) trial = stepFrom(trial, DAMPING.regaining * damping, near);
      if (!(trial.misfit < from.misfit)) continue;
      damping /= DAMPING.factor;
      return trial;
    }
    return undefined;
  }

  let current = evaluate(first);
  const history: LayerIterate[] = [];
  for (let last = Infinity; ;) {
    history.push(current);
    search.observe?.(history);
    const length = largestMagnitude(gaussNewtonStep(current.model));
    // Steps that are tiny and no longer shrink are rounding.
    if (length < STEPS.settled || (length < STEPS.tiny && length >= last))
      return { history, converged: true };
    last = length;
    const next = history.length <= search.iterations ? descend(current, length < STEPS.near) : undefined;
    if (!next) return { history, converged: length < STEPS.tiny };
    current = next;
  }
}
