/** Velocity from a misfit, a layer at a time (Borcea et al., 2023, Algorithm 2): v = start + Σ η φ. */
import type { Grid, Point, Range } from '../../data/grid';
import { clamp, distance, gridFrom } from '../../data/grid';
import type { Matrix } from '../../numerics/dense';
import { matrixOf } from '../../numerics/dense';
import { minimise } from '../../numerics/optimise/descent';
import type { Evaluation } from '../../numerics/optimise/problem';
import { masked } from '../../numerics/optimise/problem';
import type { Vector } from '../../numerics/optimise/vectors';
import { dot, plusScaled } from '../../numerics/optimise/vectors';
import type { Basis } from '../basis';
import { expandBasis, projectOnBasis } from '../basis';
import type { Residual } from '../gauss-newton';
import { gaussNewton } from '../gauss-newton';
import type { ArrayData } from './data';
import type { Linearisation, Misfit } from './misfits';

/** In spacings of the basis. */
const SMOOTHING_LENGTHS = { x: 6, z: 3 };

export interface SearchSpace {
  start: Grid;
  basis: Basis;
  bounds: Range;
}

/** The wave solver, as an inversion sees it. */
export interface Simulator {
  data(velocity: Grid, samples: number): Promise<ArrayData>;
  /** Of Σ weights × data, at the nodes. */
  gradient(velocity: Grid, weights: ArrayData): Promise<Float64Array>;
  /** The change in the data for each basis function. */
  jacobian(velocity: Grid, misfit: Misfit): Promise<ArrayData[]>;
}

export interface Layer {
  space: SearchSpace;
  simulator: Simulator;
  misfit: Misfit;
  iterations: number;
  /** Told each new point and its squared residual. */
  observe(coefficients: Vector, value: number): void;
}

export function velocityOf({ start, basis, bounds }: SearchSpace, coefficients: Vector): Grid {
  const change = expandBasis(basis, coefficients);
  return { ...start, values: start.values.map((value, node) => clamp(value + change[node], ...bounds)) };
}

async function linearised(
  { space, simulator, misfit }: Layer,
  x: Vector,
): Promise<Linearisation | undefined> {
  return misfit.linearise(await simulator.data(velocityOf(space, x), misfit.samples));
}

/**
 * A guess of the inverse Hessian. Both misfits feel the medium less with distance from the array, and velocity building
 * is after long wavelengths: so the gradient is raised with that distance, and a smoothed copy is added to it
 * with the weight `smoothing`.
 */
export function preconditionerOf(
  { start, basis }: SearchSpace,
  { sensors, wavelength, smoothing }: { sensors: Point[]; wavelength: number; smoothing: number },
): (gradient: Vector) => Vector {
  const range = gridFrom(
    start,
    (x, z) => wavelength + Math.min(...sensors.map((sensor) => distance(sensor, { x, z }))),
  );
  const areas = projectOnBasis(basis, new Float64Array(range.values.length).fill(1));
  const scales = projectOnBasis(basis, Float64Array.from(range.values)).map((sum, l) =>
    areas[l] ? sum / areas[l] / wavelength : 1,
  );
  const covariance = ({ columns }: Matrix, length: number): Matrix =>
    matrixOf(columns, columns, (i, j) => Math.exp(-Math.abs(i - j) / length));
  const smoother = {
    x: covariance(basis.x, SMOOTHING_LENGTHS.x),
    z: covariance(basis.z, SMOOTHING_LENGTHS.z),
  };
  return (gradient) => {
    const raised = masked(gradient, scales);
    return masked(plusScaled(raised, smoothing, expandBasis(smoother, raised)), scales);
  };
}

/** The block counts of the layers. They grow more slowly as the waves reach deeper, where less is known. */
export function layerBlocks(blocks: number, layers: number): number[] {
  return Array.from({ length: layers }, (_, l) =>
    clamp(Math.round(blocks * ((l + 1) / layers) ** 0.65), Math.min(2, blocks), blocks),
  );
}

/** Returns false if the first point has no misfit. */
export function gaussNewtonLayer(layer: Layer, from: Vector, undamped: number): Promise<boolean> {
  const { space, simulator, misfit, iterations, observe } = layer;
  async function linearise(x: Vector): Promise<Residual | undefined> {
    const own = await linearised(layer, x);
    return (
      own && {
        residual: own.residual,
        jacobian: async () => (await simulator.jacobian(velocityOf(space, x), misfit)).map(own.tangent),
      }
    );
  }
  return gaussNewton(from, { iterations, undamped, linearise, observe });
}

/** Returns false if the first point has no misfit. */
export async function lbfgsLayer(
  layer: Layer,
  from: Vector,
  precondition: (gradient: Vector) => Vector,
): Promise<boolean> {
  const { space, simulator, iterations } = layer;
  const [lowest, highest] = space.bounds;
  async function evaluate(x: Vector): Promise<Evaluation> {
    const trial = await linearised(layer, x);
    if (!trial) return { value: Infinity, gradient: new Float64Array(x.length) };
    const nodes = await simulator.gradient(velocityOf(space, x), trial.adjoint(trial.residual));
    const unbounded = plusScaled(space.start.values, 1, expandBasis(space.basis, x));
    const free = nodes.map((value, node) =>
      unbounded[node] < lowest || unbounded[node] > highest ? 0 : 2 * value,
    );
    return { value: dot(trial.residual, trial.residual), gradient: projectOnBasis(space.basis, free) };
  }
  const { current } = await minimise({ evaluate, precondition }, from, {
    iterations,
    firstChange: 0.01 * highest,
    maxChange: 0.1 * highest,
    trials: 5,
    observe: (state) => void (state.iterations && layer.observe(state.current.x, state.current.value)),
  });
  return Number.isFinite(current.value);
}
