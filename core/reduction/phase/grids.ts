/** The fine grid that phase-preconditioned models are projected on, and the coarse one that they are solved on. */
import type { Axis } from '../../data/grid';
import { clamp, coordinates, indexAt } from '../../data/grid';
import type { Complex } from '../../numerics/complex';
import { secondDerivativeSymbol } from '../../numerics/differences';
import type { SparseMatrix } from '../../numerics/sparse/matrix';
import { multiplySparse, SparseBuilder, transposeSparse } from '../../numerics/sparse/matrix';
import { fastMarch } from '../../traveltime/fast-marching';
import type { Position, Space } from '../../traveltime/space';
import {
  cornersOf,
  finestStep,
  nodePosition,
  separation,
  slownessModel,
  spaceOf,
  weightedSum,
} from '../../traveltime/space';
import type { Domain, DomainOptions } from '../../wave/frequency/domain';
import { cropToModel, helmholtzDomain, padToDomain } from '../../wave/frequency/domain';
import type { Pencil } from '../pencil';
import { scalarWavePencil } from '../scalar-wave';
import { rangeCorrections } from './near-source';
import type { Wave } from './waves';

/** The phase is singular at the source, so distances from it count as at least this many cells. */
const LEAST_RANGE = 0.2;

export interface Acoustic extends Required<Pick<DomainOptions, 'order' | 'layerCells'>> {
  velocity: Space & { values: ArrayLike<number> };
  top: 'absorbing' | 'dirichlet';
  /** What the absorbing layers are tuned to. */
  speed: number;
}

/** The ends of the axis of a borehole, or of another slow channel. */
export type Cavity = [Position, Position];

export const domainOf = ({ velocity, order, layerCells, top }: Acoustic): Domain =>
  helmholtzDomain(velocity, { order, layerCells, top });

export function acousticPencil(acoustic: Acoustic): Pencil {
  const { velocity, speed } = acoustic;
  const permittivity = Float64Array.from(velocity.values, (value) => value ** -2);
  return scalarWavePencil(
    domainOf(acoustic),
    { space: velocity, permittivity, permeability: permittivity.map(() => 1), branches: [] },
    { type: 'graded', speed },
  );
}

/** Cubic Lagrange weights of the nodes around a coordinate. */
function cubicTaps(axis: Axis, value: number): [index: number, weight: number][] {
  const at = indexAt(axis, value);
  const first = clamp(Math.floor(at) - 1, 0, axis.count - 4);
  const nodes = [first, first + 1, first + 2, first + 3];
  const weightOf = (own: number): number =>
    nodes.reduce((weight, other) => (other === own ? weight : (weight * (at - other)) / (own - other)), 1);
  return nodes
    .map((own): [number, number] => [own, weightOf(own)])
    .filter(([, weight]) => Math.abs(weight) > 1e-9);
}

/** Interpolates from one domain's nodes to another's. */
export function interpolation(from: Domain, to: Domain): SparseMatrix {
  const builder = new SparseBuilder(to.size, from.size);
  const taps = to.axes.map((axis, a) => coordinates(axis).map((value) => cubicTaps(from.axes[a], value)));
  function spread(node: number, a: number, column: number, weight: number): void {
    if (a === taps.length) return builder.add(node, column, weight);
    for (const [index, share] of taps[a][to.positions[a][node]]) {
      spread(node, a + 1, column + index * from.axes[a].stride, weight * share);
    }
  }
  for (let node = 0; node < to.size; node++) spread(node, 0, 0, 1);
  return builder.build();
}

/** Every `ratio`-th node, with absorbing layers of the same thickness. The interpolation's transpose averages log v. */
export function coarsened(fine: Acoustic, ratio: number): Acoustic {
  if (ratio === 1) return fine;
  const thinned = (axis: Axis): Axis => ({
    ...axis,
    count: Math.ceil((axis.count - 1) / ratio) + 1,
    step: ratio * axis.step,
  });
  const { x, y, z } = fine.velocity;
  const space = spaceOf({ x: thinned(x), y: y && thinned(y), z: thinned(z) });
  const coarse = { ...fine, velocity: { ...space, values: [] }, layerCells: fine.layerCells / ratio };
  const [from, to] = [domainOf(fine), domainOf(coarse)];
  const restriction = transposeSparse(interpolation(to, from));
  const summed = (re: Float64Array): Float64Array => cropToModel(to, multiplySparse(restriction, { re }).re);
  const logs = summed(padToDomain(from, fine.velocity.values).map(Math.log));
  const values = summed(new Float64Array(from.size).fill(1)).map((weight, i) => Math.exp(logs[i] / weight));
  return { ...coarse, velocity: { ...space, values } };
}

function velocityAt({ velocity }: Acoustic, point: Position): number {
  return weightedSum(
    cornersOf(velocity, point, () => true),
    velocity.values,
  );
}

/** Gives a source's first arrivals on the fine grid, read at the nodes of a domain and its layers. */
export function firstArrivals(fine: Acoustic, on: Domain): (source: Position) => Wave {
  const own = domainOf(fine);
  const model = slownessModel({ ...own.grid, values: padToDomain(own, fine.velocity.values) });
  const reading = interpolation(own, on);
  return (source) => {
    const velocity = velocityAt(fine, source);
    const least = (LEAST_RANGE * finestStep(on.grid)) / velocity;
    const { re } = multiplySparse(reading, { re: fastMarch(model, source).times });
    rangeCorrections(on, source).forEach((extra, node) => (re[node] += extra / velocity));
    return { times: re.map((time) => Math.max(least, time)), dimensions: on.axes.length };
  };
}

/** A plane wave along a cavity at its mean slowness (equation 4.35). The thesis shows its times only in a figure. */
export function guidedWave(fine: Acoustic, [from, to]: Cavity, on: Domain): Wave {
  const length = separation(from, to);
  const count = Math.ceil(length / finestStep(fine.velocity));
  let slowness = 0;
  for (let i = 0.5; i < count; i++) {
    const between = (a = 0, b = 0): number => a + ((b - a) * i) / count;
    const point = { x: between(from.x, to.x), y: between(from.y, to.y), z: between(from.z, to.z) };
    slowness += 1 / velocityAt(fine, point) / count;
  }
  const times = new Float64Array(on.size).map((_, node) => {
    const point = nodePosition(on.grid, node);
    return (slowness * (separation(point, from) ** 2 - separation(point, to) ** 2)) / (2 * length);
  });
  return { times, dimensions: 1 };
}

/** The velocity at which a grid's waves along ∇T have the true phase, at one frequency (equation 4.32). */
export function dispersionCorrected(coarse: Acoustic, { times }: Wave, s: Complex): Acoustic {
  const domain = domainOf(coarse);
  const slopes = domain.axes.map(({ stride, step }) =>
    cropToModel(
      domain,
      times.map((time, node) => ((times[node + stride] ?? time) - (times[node - stride] ?? time)) / step),
    ),
  );
  const values = Float64Array.from(coarse.velocity.values, (velocity, i) => {
    const steepness = Math.hypot(...slopes.map((slope) => slope[i]));
    if (!steepness) return velocity;
    const square = domain.axes.reduce((sum, { step }, a) => {
      const wavenumber = (s.im * slopes[a][i]) / (steepness * velocity);
      return sum + secondDerivativeSymbol(coarse.order, wavenumber * step) / step ** 2;
    }, 0);
    return s.im / Math.sqrt(square);
  });
  return { ...coarse, velocity: { ...coarse.velocity, values } };
}
