/** The curves of method `topography`. */
import { coordinates } from '../../data/grid';
import type { CurvesOutput, Series } from '../../data/outputs';
import { formatNumber } from '../../data/quantities';
import { dot, extent, largestMagnitude } from '../../data/statistics';
import type { Surface } from '../../data/surface';
import { groundOf } from '../../data/surface';
import type { MappedGrid, PlaneWave, StepLimits } from '../../wave/grid-analysis';
import { phaseVelocityRatio, stepLimits } from '../../wave/grid-analysis';
import { groundSlopes } from '../../wave/mapping';
import { smoothedSurface } from '../common/surface';

export const ELEVATION = { label: 'Elevation', unit: 'm' };
const TIME_STEP = { label: 'Largest time step', unit: 'ms' };
const SMOOTHING = { label: 'Smoothing', unit: 'm' };
const LIMITS: [keyof StepLimits, string][] = [
  ['ours', 'Divergence form (used)'],
  ['vonNeumann', 'Expanded form'],
  ['heuristic', 'Heuristic, for order 2'],
];
/** Of a three-point mean, each of which adds ⅔ dx² to the smoothing's variance. */
const PASSES = [0, 1, 2, 3, 5, 10, 20, 35, 50, 75, 100];

type Body = Omit<CurvesOutput, 'kind' | 'name'>;

/** Each limit in seconds, at each column. */
function limitsAlong(grid: MappedGrid, ground: Float64Array): number[][] {
  const limits = stepLimits(grid);
  const slopes = Array.from(groundSlopes(ground, grid.x.step, grid.order));
  return LIMITS.map(([key]) => slopes.map(limits[key]));
}

function smoothingCurves(grid: MappedGrid, given: Surface): Record<string, Body> {
  const limits = stepLimits(grid);
  const original = groundOf(given, grid);
  const lengths = PASSES.map((passes) => grid.x.step * Math.sqrt((2 * passes) / 3));
  const grounds = lengths.map((length) => groundOf(smoothedSurface(given, grid, length), grid));
  const steepest = grounds.map((ground) => largestMagnitude(groundSlopes(ground, grid.x.step, grid.order)));
  const shifts = grounds.map((ground) => ground.map((z, ix) => z - original[ix]));
  const over = (name: string, y: number[], style?: Series['style']): Series => ({
    name,
    x: lengths,
    y,
    style,
  });
  return {
    smoothing: {
      title: 'Time step against smoothing',
      x: SMOOTHING,
      y: TIME_STEP,
      series: [
        ...LIMITS.slice(0, 2).map(([key, name]) =>
          over(
            name,
            steepest.map((slope) => 1000 * limits[key](slope)),
          ),
        ),
        over(
          'Flat ground',
          lengths.map(() => 1000 * limits.ours(0)),
          'dashed',
        ),
      ],
    },
    movement: {
      title: 'How far smoothing moves the surface',
      x: SMOOTHING,
      y: { label: 'Change of elevation', unit: 'm' },
      series: [
        over('Largest', shifts.map(largestMagnitude)),
        over(
          'Root mean square',
          shifts.map((shift) => Math.sqrt(dot(shift, shift) / shift.length)),
        ),
      ],
    },
  };
}

function dispersionCurves(grid: MappedGrid, slope: number): Body {
  const cell = Math.max(grid.x.step, grid.z.step);
  const points = Array.from({ length: 69 }, (_, i) => 3 + i / 4);
  const dip = Math.atan(slope);
  const timeStep = 0.9 * stepLimits(grid).ours(slope);
  const waves: [string, Omit<PlaneWave, 'wavelength'>][] = [
    ['Along the slope', { slope, direction: Math.PI / 2 - dip }],
    ['Vertical', { slope, direction: 0 }],
    ['Into the slope', { slope, direction: -dip }],
    ['Flat ground', { slope: 0, direction: 0 }],
    ['Vertical, stepped', { slope, direction: 0, timeStep }],
  ];
  return {
    title: `Dispersion under the steepest slope, ${formatNumber((dip * 180) / Math.PI, 2)}°`,
    x: { label: 'Points per wavelength', unit: '' },
    y: { label: 'Phase velocity over true', unit: '' },
    series: waves.map(([name, wave], i) => ({
      name,
      x: points,
      y: points.map((count) => phaseVelocityRatio(grid, { ...wave, wavelength: count * cell })),
      style: i < 3 ? 'line' : 'dashed',
    })),
  };
}

/** `limits` are the least along the line, in seconds. */
export function topographyCurves(
  grid: MappedGrid,
  surface: Surface,
): { outputs: CurvesOutput[]; limits: Record<string, number> } {
  const ground = groundOf(surface, grid);
  const slopes = groundSlopes(ground, grid.x.step, grid.order);
  const along = (name: string, y: ArrayLike<number>, factor = 1): Series => ({
    name,
    x: coordinates(grid.x),
    y: Array.from(y, (value) => factor * value),
  });
  const limits = limitsAlong(grid, ground);
  const x = { label: grid.x.label, unit: grid.x.unit };
  const bodies: Record<string, Body> = {
    elevation: {
      title: 'Surface',
      x,
      y: ELEVATION,
      series: [
        along('As used', ground, -1),
        ...(surface.original ? [along('As given', groundOf(surface.original, grid), -1)] : []),
      ],
    },
    metric: {
      title: 'Metric coefficients (g¹¹ = 1)',
      x,
      y: { label: 'Coefficient', unit: '' },
      series: [
        along('g¹²', slopes, -1),
        along(
          'g²²',
          slopes.map((slope) => 1 + slope ** 2),
        ),
      ],
    },
    'time-step': {
      title: `Time step along the line, at ${formatNumber(grid.velocity)} m/s`,
      x,
      y: TIME_STEP,
      series: LIMITS.map(([, name], i) => along(name, limits[i], 1000)),
    },
    dispersion: dispersionCurves(grid, largestMagnitude(slopes)),
    ...smoothingCurves(grid, surface.original ?? surface),
  };
  return {
    outputs: Object.entries(bodies).map(([name, body]) => ({ kind: 'curves', name, ...body })),
    limits: Object.fromEntries(LIMITS.map(([key], i) => [key, extent(limits[i])[0]])),
  };
}
