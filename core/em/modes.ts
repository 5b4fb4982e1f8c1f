/**
 * Resonances as Lanczos-Ritz pairs, and the decay rate of a dipole (Zimmerling, 2018, sections 3.2.3 and 3.5.1).
 * The basis is not kept: a second pass sums the modes' fields.
 */
import type { Range } from '../data/grid';
import { extent } from '../data/statistics';
import type { Complex } from '../numerics/complex';
import { abs, complex, sub } from '../numerics/complex';
import { columnOf } from '../numerics/dense';
import { entryOf } from '../reduction/blocks';
import type { Step } from '../reduction/convergence';
import { History } from '../reduction/convergence';
import type { ComplexArray } from '../reduction/lattice';
import type { Pole } from '../reduction/tridiagonal';
import { WaveLanczos } from '../reduction/wave-lanczos';
import type { Sweep, SweepTools } from '../reduction/wave-sweep';
import type { Position } from '../traveltime/space';
import { cornersOf, weightedSum } from '../traveltime/space';
import { cropToModel } from '../wave/frequency/domain';
import type { Yee } from './yee';

/** A Ritz pair counts as converged when its residual is under this share of its half-width. */
const CONVERGED = 0.1;
/** Rounding makes Lanczos repeat converged poles. Those nearer than this share of the half-width are one. */
const SAME = 0.05;
/** Poles whose peaks are lower than this beside the highest are left out. */
const FAINT = 1e-3;

export interface Mode {
  /** −(the amplitude's decay rate) + iω. */
  pole: Complex;
  quality: number;
  /** What the mode alone adds to the decay rate at its peak. */
  purcell: number;
  /** ‖A y − θ y‖ / |θ|. */
  residual: number;
  /** |E| on the model's nodes, with a greatest value of 1. */
  field: Float32Array;
}

export interface ModeSearch {
  dipole: Position;
  count: number;
  leastQuality: number;
}

export interface Resonances {
  /** P / P₀ at the band's points. */
  decayRate: number[];
  modes: Mode[];
  steps: Step[];
  converged: boolean;
}

/** Re Z of the same dipole in a whole space of the medium that it lies in. */
function freeResistance({ medium, direction }: Sweep, dipole: Position): (omega: number) => number {
  const corners = cornersOf(medium.space, dipole, () => true);
  const mu = weightedSum(corners, medium.permeability);
  const slowness = Math.sqrt(mu * weightedSum(corners, medium.permittivity));
  if (medium.space.y) return (omega) => (omega ** 2 * mu * slowness) / (6 * Math.PI);
  return (omega) => (omega * mu) / (direction === 'y' ? 4 : 8);
}

const qualityOf = ({ re, im }: Complex): number => im / (-2 * re);
const strengthOf = ({ pole, residues }: Pole): number => abs(residues[0]) / -pole.re;

const isConverged = ({ pole, residual }: Pole): boolean => residual < CONVERGED * -pole.re;

/** The poles in a band that the dipole excites most, by rising frequency. */
function strongest(poles: Pole[], [low, high]: Range, { count, leastQuality }: ModeSearch): Pole[] {
  const found: Pole[] = [];
  for (const one of poles.toSorted((a, b) => strengthOf(b) - strengthOf(a))) {
    const { pole } = one;
    const wanted = pole.im >= low && pole.im <= high && qualityOf(pole) >= leastQuality;
    const repeated = found.some((other) => abs(sub(other.pole, pole)) < SAME * -pole.re);
    if (wanted && !repeated && strengthOf(one) >= FAINT * strengthOf(found[0] ?? one)) found.push(one);
  }
  return found.slice(0, count).sort((a, b) => a.pole.im - b.pole.im);
}

/** |E| at the nodes, from the mean square of the two edges on each axis. */
function magnitudeOf({ domain, electric, nodes }: Yee, { re, im }: ComplexArray): Float32Array {
  const squares = new Float64Array(nodes);
  electric.forEach((direction, c) => {
    const stride = domain.axes.find(({ name }) => name === direction)?.stride ?? 0;
    for (let node = stride, at = c * nodes + stride; node < nodes; node++, at++) {
      squares[node] += re[at] ** 2 + im[at] ** 2 + re[at - stride] ** 2 + im[at - stride] ** 2;
    }
  });
  const inside = cropToModel(domain, squares);
  const [, peak] = extent(inside);
  return Float32Array.from(inside, (square) => Math.sqrt(square / peak));
}

export function resonancesOf(sweep: Sweep, search: ModeSearch, tools: SweepTools): Resonances {
  const { points } = sweep.band;
  const stations = { source: search.dipole, receivers: [search.dipole] };
  const free = freeResistance(sweep, search.dipole);
  return tools.device.scoped(() => {
    const model = new WaveLanczos(sweep, stations, tools.device);
    const { yee, operator } = model;
    const excited = (): Pole[] =>
      strongest(model.stablePoles(), [points[0].im, points[points.length - 1].im], search);
    let poles: Pole[] = [];
    function decayRates(): number[] {
      const impedances = model.impedances(points);
      return points.map(({ im }, k) => entryOf(impedances, k, 0).re / free(im));
    }
    // Where the model is far smaller than a wavelength, the reactance settles long before the radiated power does.
    const rates = new History(sweep.tolerance);
    const { steps, converged } = model.settle(tools, () => {
      rates.record(model.lanczos.order, columnOf(Float64Array.from(decayRates())));
      return rates.settled && (poles = excited()).every(isConverged);
    });
    if (!converged) poles = excited().filter(isConverged);
    const decayRate = decayRates();

    // Just beside a pole the reduced solution is that pole's Ritz vector.
    const coordinates = poles.map(({ pole }) => model.coordinates(complex(pole.re * (1 - 1e-6), pole.im)));
    const fields = poles.map(() => operator.vector());
    const second = model.start();
    for (let j = 0; j < model.lanczos.order && poles.length; j++) {
      fields.forEach((field, k) => second.addTo(field, coordinates[k][j]));
      second.growTo(j + 1);
    }
    return {
      decayRate,
      modes: poles.map(({ pole, residues, residual }, k) => ({
        pole,
        quality: qualityOf(pole),
        purcell: residues[0].re / -pole.re / free(pole.im),
        residual: residual / abs(pole),
        field: magnitudeOf(yee, operator.read(fields[k])),
      })),
      steps,
      converged,
    };
  });
}
