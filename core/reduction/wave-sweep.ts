/** A sweep of a wave medium over a band: what is asked, what comes back, and the grid that it is solved on. */
import { indexAt } from '../data/grid';
import { extent } from '../data/statistics';
import type { Direction } from '../em/constants';
import { DIRECTIONS } from '../em/constants';
import type { Complex } from '../numerics/complex';
import type { Matrix } from '../numerics/dense';
import { SINC_RADIUS } from '../numerics/sinc';
import type { Device } from '../stencil/device';
import type { Position, Space } from '../traveltime/space';
import type { Domain } from '../wave/frequency/domain';
import { helmholtzDomain } from '../wave/frequency/domain';
import type { Band } from './band';
import { weighted } from './band';
import type { Step } from './convergence';
import { relativeError } from './convergence';
import type { Layers } from './layers';
import type { WaveMedium } from './medium';
import { speedRange } from './medium';
import type { MemoryLimit } from './pencil';

/** Optimal layers serve at least down to this cosine of incidence, since scatterers may lie nearer than stations. */
const STEEP = 0.25;

export interface Sweep {
  medium: WaveMedium;
  layers: Layers['type'];
  layerCells: number;
  /** Of sources and receivers. */
  direction: Direction;
  /** The points that convergence is judged at. */
  band: Band;
  /** More points, at which only the final model is evaluated. */
  extra: Complex[];
  /** The angular frequency of fixed absorbing layers. */
  matched: number;
  subspace: 'rational' | 'polynomial' | 'extended' | 'direct';
  /** The most shifts or Lanczos steps. */
  order: number;
  tolerance: number;
  /** Of a rational space; by default adaptive. */
  shifts?: 'adaptive' | 'equidistant';
  /** Whether a rational model leaves the layers to exact solves. */
  elimination?: boolean;
  /** Whether Lanczos runs on the second-order equation, whose shift is s². The medium must be lossless. */
  squareRoot?: boolean;
  /** Whether a polynomial model is replaced by its stable poles. */
  correction?: boolean;
  /** The time that matters, where that is not all of it. */
  duration?: number;
  /** How far along x beyond the stations the model matters. */
  aperture?: number;
  limit?: MemoryLimit;
}

export interface Stations {
  source: Position;
  receivers: Position[];
}

export interface Responses {
  /** A row for each point of the band, then for each extra one. A column for each trace. */
  impedances: Matrix;
  steps: Step[];
  converged: boolean;
  factorisations: number;
}

export interface SweepTools {
  device: Device;
  /** Direct solves that each step is measured against. */
  check?: Band & { impedances: Matrix };
  observe?(steps: Step[]): void;
}

export const stationsOf = (spreads: Stations[]): Position[] =>
  spreads.flatMap(({ source, receivers }) => [source, ...receivers]);

/** In cells: the least distance from a station to the model's edge, and the model's longest side. */
function clearanceOf(space: Space, spreads: Stations[]): { nearest: number; longest: number } {
  let [nearest, longest] = [Infinity, 0];
  for (const name of DIRECTIONS) {
    const axis = space[name];
    if (!axis) continue;
    const [low, high] = extent(stationsOf(spreads).map((station) => indexAt(axis, station[name] ?? 0)));
    nearest = Math.min(nearest, low, axis.count - 1 - high);
    longest = Math.max(longest, axis.count);
  }
  return { nearest: Math.max(0, nearest), longest };
}

/** Fields are not physical in an optimal layer, so plain cells are added to keep the stations' taps out of it. */
export function layersOf(sweep: Sweep, spreads: Stations[]): { layers: Layers; layerCells: number } {
  const { medium, matched, layerCells } = sweep;
  const speeds = speedRange(medium);
  if (sweep.layers === 'graded') return { layers: { type: 'graded', speed: speeds[1] }, layerCells };
  const { nearest, longest } = clearanceOf(medium.space, spreads);
  const margin = Math.max(0, Math.ceil(SINC_RADIUS - nearest));
  const leastCosine = Math.min(STEEP, (2 * (nearest + margin)) / longest);
  return {
    layers: { type: 'optimal', speeds, matched, leastCosine, margin },
    layerCells: layerCells + margin,
  };
}

export function gridOf(sweep: Sweep, spreads: Stations[]): { domain: Domain; layers: Layers } {
  const { layers, layerCells } = layersOf(sweep, spreads);
  return { domain: helmholtzDomain(sweep.medium.space, { layerCells }), layers };
}

/** A model's error against the direct solves, where there are any. */
export function errorOf(at: (points: Complex[]) => Matrix, check: SweepTools['check']): number | undefined {
  return check && relativeError(weighted(check, at(check.points)), weighted(check, check.impedances));
}
