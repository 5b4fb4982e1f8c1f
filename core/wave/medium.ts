import type { Grid, Point, Range } from '../data/grid';
import { clamp, columns, indexAt, valueAt } from '../data/grid';
import type { Station } from '../data/survey';
import type { SpaceModel } from '../formats/space-source';
import { cornersOf, weightedSum } from '../traveltime/space';
import { depthBelow } from './mapping';

export interface Topography {
  /** The true z of the ground at each column. */
  ground: Float64Array;
  /** A mapped grid's rows follow the ground. A staircase keeps true depths, with vacuum above a free top. */
  grid: 'mapped' | 'staircase';
}

/** Thomsen's parameters, with ε ≥ δ. The medium's velocity is that along the axis of symmetry. */
export interface Anisotropy {
  epsilon: Grid;
  delta: Grid;
  /** Of the axis from the vertical, in degrees. Its lower end leans towards +x where this is positive. */
  tilt: Grid;
}

export interface Attenuation {
  quality: Grid;
  /** At which the phase velocity is the medium's. */
  frequency: number;
  /** Q is constant over these frequencies. */
  band: Range;
}

/** How many relaxations make Q constant. */
export const RELAXATIONS = 3;

/** What waves travel through, on the solver's grid. It is plain data, so that it can be sent to a worker. */
export interface Medium {
  /** A volume has none of the optional parts. */
  velocity: SpaceModel;
  /** A free top holds the pressure at zero, and a rigid one its gradient. */
  top: 'absorbing' | 'free' | 'rigid';
  /** In kg/m³. Without it the equation is that of a density of 1. */
  density?: Grid;
  topography?: Topography;
  anisotropy?: Anisotropy;
  attenuation?: Attenuation;
}

/** How the wave equation is discretised. It stays fixed while an inversion changes the medium. */
export interface Scheme {
  /** Of the differences in space; even. Time is second order. */
  order: number;
  timeStep: number;
  absorbing: {
    cells: number;
    /** The layer is tuned for waves of up to this velocity, near this frequency. */
    velocity: number;
    frequency: number;
  };
}

export function cropMedium(medium: Medium, first: number, count: number): Medium {
  const { velocity, density, topography, anisotropy, attenuation } = medium;
  const crop = (grid: Grid): Grid => columns(grid, first, count);
  return {
    ...medium,
    velocity: crop(velocity),
    density: density && crop(density),
    topography: topography && { ...topography, ground: topography.ground.subarray(first, first + count) },
    anisotropy: anisotropy && {
      epsilon: crop(anisotropy.epsilon),
      delta: crop(anisotropy.delta),
      tilt: crop(anisotropy.tilt),
    },
    attenuation: attenuation && { ...attenuation, quality: crop(attenuation.quality) },
  };
}

/** The ground, where the grid hangs from it. */
export function mappedGround({ topography }: Medium): Float64Array | undefined {
  return topography?.grid === 'mapped' ? topography.ground : undefined;
}

/** Whether the equation mixes derivatives along the grid's two axes. */
export function isSkewed(medium: Medium): boolean {
  return Boolean(mappedGround(medium) ?? medium.anisotropy);
}

/** Where a true position lies on the axes of a medium's grids. */
export function onGrid(medium: Medium, point: Point): Point {
  const ground = mappedGround(medium);
  return ground ? { x: point.x, z: depthBelow(ground, medium.velocity, point) } : point;
}

/** One of a medium's grids at a true position. */
export function propertyAt(medium: Medium, grid: SpaceModel, point: Station): number {
  if (grid.y)
    return weightedSum(
      cornersOf(grid, point, () => true),
      grid.values,
    );
  const { x, z } = onGrid(medium, point);
  return valueAt(grid, x, z);
}

/** In cells from a source: the rock is elliptic within the first, and itself from the second. */
const ELLIPTIC_RADII = [1, 14];

/**
 * The acoustic approximation has a false, slow shear wave wherever ε exceeds δ. A source in elliptic rock does not
 * excite it, so δ rises to ε around one.
 */
export function ellipticAround(medium: Medium, source: Point): Medium {
  if (!medium.anisotropy) return medium;
  const { epsilon, delta } = medium.anisotropy;
  const { x, z } = delta;
  const centre = onGrid(medium, source);
  const [cx, cz] = [indexAt(x, centre.x), indexAt(z, centre.z)];
  const [inner, outer] = ELLIPTIC_RADII;
  const values = delta.values.slice();
  for (let ix = Math.max(0, Math.ceil(cx - outer)); ix <= Math.min(x.count - 1, cx + outer); ix++) {
    for (let iz = 0, at = ix * z.count; iz < z.count; iz++, at++) {
      const out = clamp((Math.hypot(ix - cx, iz - cz) - inner) / (outer - inner), 0, 1);
      values[at] =
        epsilon.values[at] - Math.sin((Math.PI / 2) * out) ** 4 * (epsilon.values[at] - values[at]);
    }
  }
  return { ...medium, anisotropy: { ...medium.anisotropy, delta: { x, z, values } } };
}

/** What a station's signal is multiplied by, so that it radiates the same pressure at any density. */
export function buoyancyAt(medium: Medium, point: Point): number {
  return medium.density ? 1 / propertyAt(medium, medium.density, point) : 1;
}
