/**
 * First arrivals from a damped wave (Shin et al., 2002). Bilinear finite elements give (s² M + K) U = F. So much
 * damping leaves only the first arrival, U ≈ A exp(−s t), and t = −(∂U/∂s) / U.
 */
import type { Grid, GridShape, Point } from '../data/grid';
import { axisEnd, clamp, coordinate, sliceAxis } from '../data/grid';
import { extent } from '../data/statistics';
import type { Surface } from '../data/surface';
import { groundAt } from '../data/surface';
import { analyseSparse } from '../numerics/sparse/analysis';
import { factorSparse } from '../numerics/sparse/factor';
import type { SparseMatrix } from '../numerics/sparse/matrix';
import { multiplySparse, SparseBuilder } from '../numerics/sparse/matrix';
import { cornersOf, nodeCount } from './space';

export type Mass = 'lumped' | 'consistent';

export interface DampedMedium {
  /** Continued above the surface. */
  velocity: Grid;
  density?: Grid;
  /** Cells wholly above it hold air. */
  surface?: Surface;
}

export interface DampedOptions {
  /** The Laplace constant s, in 1/s. */
  damping: number;
  mass: Mass;
  /** Cells added on every side, which keep the edges' reflections out of the model. */
  padding: number;
  /** Subtracts 1 / 2s, by which a line source's damped wave lags the ray. */
  removeDelay: boolean;
}

/** NaN where the damped wave has underflowed or is not positive. */
export interface DampedArrivals {
  times: Float64Array;
  amplitudes: Float64Array;
}

/** The paper's choice of points per pseudo-wavelength 2π v / s. */
export const POINTS_PER_WAVELENGTH = 25;
export const AIR = { velocity: 340, density: 1.25 };
/** Of the ground, where no density is given. */
const GROUND_DENSITY = 2000;
/** The source's strength. It adds half as much again to the e-folds that double precision can follow. */
const STRENGTH = 1e140;
const WEAKEST = 1e-300;
/** The e-folds across a model that the automatic damping stays under, of the 1010 that there are. */
const MOST_DECAY = 800;

/** Equation 12, lowered where the wave would underflow before it has crossed the model. */
export function automaticDamping(
  { x, z, values }: Grid,
  pointsPerWavelength = POINTS_PER_WAVELENGTH,
): number {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const meanSlowness = values.reduce((sum, value) => sum + 1 / value, 0) / values.length;
  const crossing = Math.hypot(axisEnd(x) - x.origin, axisEnd(z) - z.origin) * meanSlowness;
  return Math.min(
    (2 * Math.PI * mean) / (pointsPerWavelength * Math.max(x.step, z.step)),
    MOST_DECAY / crossing,
  );
}

/** Enough for a reflection from the edge to lose six e-folds in the fastest rock. */
export function automaticPadding({ x, z, values }: Grid, damping: number): number {
  return Math.min(60, Math.ceil((3 * extent(values)[1]) / damping / Math.min(x.step, z.step)));
}

function paddedShape({ x, z }: GridShape, padding: number): GridShape {
  return {
    x: sliceAxis(x, -padding, x.count + 2 * padding),
    z: sliceAxis(z, -padding, z.count + 2 * padding),
  };
}

/** Estimates, from the growth of nested dissection on a plane. */
export function dampedCost(
  shape: GridShape,
  padding: number,
): { bytes: number; factorSeconds: number; sourceSeconds: number } {
  const nodes = nodeCount(paddedShape(shape, padding));
  return {
    bytes: nodes * (1200 + 40 * Math.log2(nodes)),
    factorSeconds: 1e-5 * nodes + 1e-8 * nodes ** 1.5,
    sourceSeconds: 1.5e-6 * nodes,
  };
}

/** The mean over a cell's corners. Beyond the model its edge continues. */
function cellMean({ x, z, values }: Grid, cx: number, cz: number, of: (value: number) => number): number {
  let sum = 0;
  for (let k = 0; k < 4; k++) {
    sum += of(values[clamp(cx + (k >> 1), 0, x.count - 1) * z.count + clamp(cz + (k & 1), 0, z.count - 1)]);
  }
  return sum / 4;
}

/** K is weighted by 1 / ρ and M by 1 / ρv². Without a density, ρ is 1 in the ground. */
function assemble(
  medium: DampedMedium,
  options: DampedOptions,
): { system: SparseMatrix; mass: SparseMatrix } {
  const { velocity, density, surface } = medium;
  const { damping, padding } = options;
  const { x, z } = paddedShape(velocity, padding);
  const [system, mass] = [0, 1].map(() => new SparseBuilder(x.count * z.count));
  for (let cx = 0; cx < x.count - 1; cx++) {
    const ground = surface
      ? Math.min(...[cx, cx + 1].map((i) => groundAt(surface, coordinate(x, i))))
      : -Infinity;
    for (let cz = 0; cz < z.count - 1; cz++) {
      const inAir = coordinate(z, cz + 1) <= ground;
      const rock = density ? cellMean(density, cx - padding, cz - padding, (value) => value) : 1;
      const buoyancy = 1 / (inAir ? AIR.density / (density ? 1 : GROUND_DENSITY) : rock);
      const slowness = inAir
        ? 1 / AIR.velocity
        : cellMean(velocity, cx - padding, cz - padding, (v) => 1 / v);
      const weight = buoyancy * slowness ** 2 * x.step * z.step;
      for (let i = 0; i < 4; i++) {
        for (let j = 0; j < 4; j++) {
          const [sameX, sameZ] = [!((i ^ j) & 2), !((i ^ j) & 1)];
          const [massX, massZ] = [sameX ? 1 / 3 : 1 / 6, sameZ ? 1 / 3 : 1 / 6];
          const stiffness =
            ((sameX ? 1 : -1) * massZ * z.step) / x.step + ((sameZ ? 1 : -1) * massX * x.step) / z.step;
          const share = options.mass === 'consistent' ? massX * massZ : i === j ? 1 / 4 : 0;
          const row = (cx + (i >> 1)) * z.count + cz + (i & 1);
          const column = (cx + (j >> 1)) * z.count + cz + (j & 1);
          system.add(row, column, damping ** 2 * weight * share + buoyancy * stiffness);
          if (share) mass.add(row, column, weight * share);
        }
      }
    }
  }
  return { system: system.build(), mass: mass.build() };
}

/** Factorises once. Each source then costs two substitutions. */
export function dampedSolver(
  medium: DampedMedium,
  options: DampedOptions,
): (source: Point) => DampedArrivals {
  const { damping, padding, removeDelay } = options;
  const { x, z } = medium.velocity;
  const padded = paddedShape(medium.velocity, padding);
  const { system, mass } = assemble(medium, options);
  const nodes = new Int32Array(system.rows);
  const positions = [nodes.map((_, i) => i % padded.z.count), nodes.map((_, i) => i / padded.z.count)];
  const factor = factorSparse(system, analyseSparse(system, positions));
  return (source) => {
    const force = new Float64Array(system.rows);
    const corners = cornersOf(padded, source, () => true);
    corners.nodes.forEach((node, i) => (force[node] = STRENGTH * corners.weights[i]));
    const field = factor.solve({ re: force });
    const moment = factor.solve(multiplySparse(mass, field)).re;
    const [times, amplitudes] = [0, 1].map(() => new Float64Array(x.count * z.count));
    for (let ix = 0, at = 0; ix < x.count; ix++) {
      for (let iz = 0; iz < z.count; iz++, at++) {
        const node = (ix + padding) * padded.z.count + iz + padding;
        const wave = field.re[node];
        const time = wave > WEAKEST && moment[node] > 0 ? (2 * damping * moment[node]) / wave : NaN;
        amplitudes[at] = Math.exp(Math.log(wave) - Math.log(STRENGTH) + damping * time);
        times[at] = removeDelay ? Math.max(0, time - 0.5 / damping) : time;
      }
    }
    return { times, amplitudes };
  };
}

export interface Dispersion {
  pointsPerWavelength: number;
  /** From a grid axis, in radians. */
  angle: number;
  mass: Mass;
  domain: 'laplace' | 'frequency';
}

/** The elements' phase velocity over the true one on square cells (equations C-3 and C-7). */
export function dispersionRatio({ pointsPerWavelength, angle, mass, domain }: Dispersion): number {
  const wavenumber = (2 * Math.PI) / pointsPerWavelength;
  const wave = domain === 'laplace' ? Math.cosh : Math.cos;
  const [cx, cz] = [Math.cos(angle), Math.sin(angle)].map((share) => wave(wavenumber * share));
  const [massX, massZ] = [(2 + cx) / 3, (2 + cz) / 3];
  const stiffness = Math.abs(2 * (cx - 1) * massZ + 2 * (cz - 1) * massX);
  return Math.sqrt(stiffness / (mass === 'lumped' ? 1 : massX * massZ)) / wavenumber;
}
