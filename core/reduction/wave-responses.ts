/**
 * The impedances Z(s) between sources and receivers in a wave medium, by any subspace. A current J gives E = −Z J.
 * In acoustics Z is s times the Green's function.
 */
import type { Axis } from '../data/grid';
import { extent } from '../data/statistics';
import type { Direction } from '../em/constants';
import type { Yee } from '../em/yee';
import { electricSampling, yeeLattice } from '../em/yee';
import type { Complex } from '../numerics/complex';
import { complex } from '../numerics/complex';
import type { Matrix } from '../numerics/dense';
import { scale } from '../numerics/dense';
import type { Device } from '../stencil/device';
import type { Position } from '../traveltime/space';
import type { Domain } from '../wave/frequency/domain';
import { helmholtzDomain } from '../wave/frequency/domain';
import { samplingMatrix } from '../wave/frequency/stations';
import { joined, rowsOf, scaledRows } from './blocks';
import type { Step } from './convergence';
import { History, nextLook, relativeError } from './convergence';
import type { Extension } from './lanczos';
import { Lanczos } from './lanczos';
import type { Lattice } from './lattice';
import { latticeMatrix } from './lattice';
import { LatticeOperator } from './lattice-kernels';
import type { WaveMedium } from './medium';
import { croppedMedium, speedRange } from './medium';
import type { MemoryLimit } from './pencil';
import { directInverter, solverOf } from './pencil';
import type { Band } from './rational-sweep';
import { adaptiveRounds, directResponses, equidistantRounds, RationalSweep } from './rational-sweep';
import { scalarWavePencil } from './scalar-wave';
import { correctedResponses, resolventResponses, stablePoles } from './tridiagonal';

/** An extended space solves once in this many steps. */
const STEPS_PER_SOLVE = 25;
/** Lanczos is looked at no more often than this. */
const LEAST_STEPS = 50;

export type Subspace = 'rational' | 'polynomial' | 'extended' | 'direct';

export interface Sweep {
  medium: WaveMedium;
  layerCells: number;
  /** Of sources and receivers. */
  direction: Direction;
  /** The points that convergence is judged at. */
  band: Band;
  /** More points, at which only the final model is evaluated. */
  extra: Complex[];
  /** The angular frequency of fixed absorbing layers. */
  matched: number;
  subspace: Subspace;
  shifts: 'adaptive' | 'equidistant';
  /** The most shifts or Lanczos steps. */
  order: number;
  tolerance: number;
  /** Whether a polynomial model is replaced by its stable poles. */
  correction: boolean;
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
  shifts: Complex[];
}

export interface SweepTools {
  device: Device;
  /** Direct solves that each step is measured against. */
  check?: Band & { impedances: Matrix };
  observe?(steps: Step[]): void;
}

function domainOf({ medium, layerCells }: Pick<Sweep, 'medium' | 'layerCells'>): Domain {
  return helmholtzDomain(medium.space, { layerCells });
}

/** Points between those of a band, which no shift falls on, weighted as their neighbours are. */
export function checkBand({ points, weights }: Band, count: number): Band {
  const places = Array.from({ length: count }, (_, j) =>
    Math.floor(((j + 0.5) / count) * (points.length - 1)),
  );
  const distinct = [...new Set(places)];
  return {
    points: distinct.map((i) => complex(points[i].re, 0.618 * points[i].im + 0.382 * points[i + 1].im)),
    weights: distinct.map((i) => weights[i]),
  };
}

function weighted({ points, weights }: Band, impedances: Matrix): Matrix {
  return scaledRows(
    rowsOf(impedances, 0, points.length),
    weights.map((weight) => complex(weight)),
  );
}

function errorOf(at: (points: Complex[]) => Matrix, check: SweepTools['check']): number | undefined {
  return check && relativeError(weighted(check, at(check.points)), weighted(check, check.impedances));
}

/** By the 2D scalar pencil, with or without reduction. */
function secondOrderResponses(sweep: Sweep, spreads: Stations[], { check, observe }: SweepTools): Responses {
  const { band, extra } = sweep;
  const domain = domainOf(sweep);
  const solver = solverOf(
    scalarWavePencil(domain, sweep.medium),
    directInverter(sweep.limit, domain.positions),
  );
  const channels = spreads.map(({ source, receivers }) => ({
    source: samplingMatrix(domain, [source]),
    receivers: samplingMatrix(domain, receivers),
  }));
  const impedancesOf = (responses: Matrix, points: Complex[]): Matrix =>
    scale(scaledRows(responses, points), 1 / domain.cellVolume);
  const all = [...band.points, ...extra];
  if (sweep.subspace === 'direct') {
    return {
      impedances: impedancesOf(directResponses(solver, channels, all), all),
      steps: [],
      converged: true,
      shifts: all,
    };
  }
  const reduced = new RationalSweep(solver, channels);
  const at = (points: Complex[]): Matrix => impedancesOf(reduced.evaluate(points).responses, points);
  const rounds = (sweep.shifts === 'adaptive' ? adaptiveRounds : equidistantRounds)(band, sweep.order);
  const history = new History(sweep.tolerance, observe);
  let impedances: Matrix;
  let shifts = rounds();
  do {
    reduced.add(shifts);
    const { responses, residuals } = reduced.evaluate(band.points);
    impedances = impedancesOf(responses, band.points);
    history.record(reduced.shifts.length, weighted(band, impedances), errorOf(at, check));
    shifts = history.settled ? [] : rounds(residuals);
  } while (shifts.length);
  const exhausted = sweep.shifts === 'adaptive' && reduced.shifts.length < sweep.order;
  return {
    impedances: extra.length ? joined([impedances, at(extra)]) : impedances,
    steps: history.steps,
    converged: history.settled || exhausted,
    shifts: reduced.shifts,
  };
}

/** The pole lies off both axes, well below the matched frequency. The paper's lies at zero, where A is singular. */
function extensionOf(lattice: Lattice, { matched, limit }: Sweep): Extension {
  const shift = complex(matched / 4, matched / 4);
  return { shift, inverse: directInverter(limit)(latticeMatrix(lattice, shift)), every: STEPS_PER_SOLVE };
}

/** The steps in which the basis goes to the model's far side and back. Until then a response can seem to have settled. */
export function echoSteps({ medium, duration = Infinity }: Pick<Sweep, 'medium' | 'duration'>): number {
  const axes: Axis[] = Object.values(medium.space);
  const [slowest, fastest] = speedRange(medium);
  const longest = Math.max(...axes.map(({ count, step }) => count * step));
  return (
    2 *
    fastest *
    Math.hypot(...axes.map(({ step }) => 1 / step)) *
    Math.min(duration, (2 * longest) / slowest)
  );
}

/** Runs Lanczos until the band has settled, and whatever else `ready` asks for. */
export function settle(
  lanczos: Lanczos,
  sweep: Sweep,
  { check, observe }: SweepTools,
  ready = () => true,
): { steps: Step[]; settled: boolean } {
  const least = sweep.subspace === 'polynomial' ? echoSteps(sweep) : echoSteps(sweep) / 2;
  let settled = false;
  const history = new History(sweep.tolerance, observe);
  const at = (points: Complex[]): Matrix => resolventResponses(lanczos.recurrence, points);
  while (lanczos.order < sweep.order && !settled) {
    lanczos.growTo(Math.min(sweep.order, nextLook(lanczos.order, LEAST_STEPS)));
    history.record(lanczos.order, weighted(sweep.band, at(sweep.band.points)), errorOf(at, check));
    settled = history.settled && lanczos.order >= least && ready();
  }
  return { steps: history.steps, settled };
}

/** The operator of a sweep's medium, and a way to start Lanczos from any stations. Use inside `device.scoped`. */
export function firstOrderSystem(
  sweep: Sweep,
  device: Device,
): { yee: Yee; operator: LatticeOperator; start(stations: Stations): Lanczos } {
  const yee = yeeLattice(domainOf(sweep), sweep.medium, sweep);
  const operator = new LatticeOperator(device, yee);
  const extension = sweep.subspace === 'extended' ? extensionOf(yee, sweep) : undefined;
  function start({ source, receivers }: Stations): Lanczos {
    const delta = electricSampling(yee, [source], sweep.direction);
    const channel = {
      source: { ...delta, re: delta.re.map((weight) => weight / yee.domain.cellVolume) },
      receivers: electricSampling(yee, receivers, sweep.direction),
    };
    return new Lanczos(operator, channel, extension);
  }
  return { yee, operator, start };
}

/** Polynomial and extended spaces take one source, and the others any number. */
export function waveResponses(whole: Sweep, spreads: Stations[], tools: SweepTools): Responses {
  const [low, high] = extent(
    spreads.flatMap(({ source, receivers }) => [source, ...receivers].map(({ x }) => x)),
  );
  const { aperture = Infinity } = whole;
  const sweep = { ...whole, medium: croppedMedium(whole.medium, [low - aperture, high + aperture]) };
  if (sweep.subspace === 'rational' || sweep.subspace === 'direct')
    return secondOrderResponses(sweep, spreads, tools);
  return tools.device.scoped(() => {
    const lanczos = firstOrderSystem(sweep, tools.device).start(spreads[0]);
    const { steps, settled } = settle(lanczos, sweep, tools);
    const points = [...sweep.band.points, ...sweep.extra];
    const impedances = sweep.correction
      ? correctedResponses(stablePoles(lanczos.recurrence), points)
      : resolventResponses(lanczos.recurrence, points);
    return { impedances, steps, converged: settled, shifts: [] };
  });
}
