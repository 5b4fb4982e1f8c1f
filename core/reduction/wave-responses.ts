/**
 * The impedances Z(s) between sources and receivers in a wave medium, by any subspace. A current J gives E = −Z J.
 * In acoustics Z is s times the Green's function.
 */
import { extent } from '../data/statistics';
import type { Complex } from '../numerics/complex';
import type { Matrix } from '../numerics/dense';
import { scale } from '../numerics/dense';
import type { Domain } from '../wave/frequency/domain';
import { samplingMatrix } from '../wave/frequency/stations';
import { SHIFT_ROUNDS, weighted } from './band';
import { joined, scaledRows } from './blocks';
import { History } from './convergence';
import { Elimination } from './elimination';
import { depthInLayer } from './layers';
import { croppedMedium } from './medium';
import { directInverter, solverOf } from './pencil';
import type { Channel } from './rational-sweep';
import { directResponses, RationalSweep } from './rational-sweep';
import { scalarWavePencil } from './scalar-wave';
import { correctedResponses } from './tridiagonal';
import { WaveLanczos } from './wave-lanczos';
import type { Responses, Stations, Sweep, SweepTools } from './wave-sweep';
import { errorOf, gridOf, stationsOf } from './wave-sweep';

/** The nodes of the absorbing layers that no station touches. */
function layerNodes({ size, axes, positions }: Domain, channels: Channel[]): Int32Array {
  const touched = new Set(
    channels.flatMap(({ source, receivers }) => [...source.indices, ...receivers.indices]),
  );
  return new Int32Array(size)
    .map((_, node) => node)
    .filter((node) => !touched.has(node) && axes.some((axis, a) => depthInLayer(axis, positions[a][node])));
}

/** By the scalar pencil, with or without reduction. */
function pencilResponses(sweep: Sweep, spreads: Stations[], { check, observe }: SweepTools): Responses {
  const { band, extra, shifts: rule = 'adaptive' } = sweep;
  const { domain, layers } = gridOf(sweep, spreads);
  const pencil = scalarWavePencil(domain, sweep.medium, layers);
  const solver = solverOf(pencil, directInverter(sweep.limit, domain.positions));
  const channels = spreads.map(({ source, receivers }) => ({
    source: samplingMatrix(domain, [source]),
    receivers: samplingMatrix(domain, receivers),
  }));
  const impedancesOf = (responses: Matrix, points: Complex[]): Matrix =>
    scale(scaledRows(responses, points), 1 / domain.cellVolume);
  if (sweep.subspace === 'direct') {
    const all = [...band.points, ...extra];
    const impedances = impedancesOf(directResponses(solver, channels, all), all);
    return { impedances, steps: [], converged: true, factorisations: all.length };
  }
  const elimination = sweep.elimination ? new Elimination(pencil, layerNodes(domain, channels)) : undefined;
  const reduced = new RationalSweep(solver, channels, elimination);
  const at = (points: Complex[]): Matrix => impedancesOf(reduced.evaluate(points).responses, points);
  const rounds = SHIFT_ROUNDS[rule](band, sweep.order);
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
  const exhausted = rule === 'adaptive' && reduced.shifts.length < sweep.order;
  return {
    impedances: extra.length ? joined([impedances, at(extra)]) : impedances,
    steps: history.steps,
    converged: history.settled || exhausted,
    factorisations: reduced.shifts.length,
  };
}

/** Polynomial and extended spaces take one source, and the others any number. */
export function waveResponses(whole: Sweep, spreads: Stations[], tools: SweepTools): Responses {
  const [low, high] = extent(stationsOf(spreads).map(({ x }) => x));
  const { aperture = Infinity } = whole;
  const sweep = { ...whole, medium: croppedMedium(whole.medium, [low - aperture, high + aperture]) };
  if (sweep.subspace === 'rational' || sweep.subspace === 'direct')
    return pencilResponses(sweep, spreads, tools);
  return tools.device.scoped(() => {
    const model = new WaveLanczos(sweep, spreads[0], tools.device);
    const settled = model.settle(tools);
    const points = [...sweep.band.points, ...sweep.extra];
    return {
      ...settled,
      impedances: sweep.correction
        ? correctedResponses(model.stablePoles(), points)
        : model.impedances(points),
      factorisations: Number(sweep.subspace === 'extended'),
    };
  });
}
