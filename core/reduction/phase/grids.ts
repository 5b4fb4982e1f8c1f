/** The fine grid that phase-preconditioned models are projected on, and the coarse one that they are solved on. */
import type { Axis, Grid, Point } from '../../data/grid';
import { clamp, coordinate, gridFrom, indexAt, valueAt } from '../../data/grid';
import type { Complex } from '../../numerics/complex';
import { secondDerivativeSymbol } from '../../numerics/differences';
import type { SparseMatrix } from '../../numerics/sparse/matrix';
import { SparseBuilder } from '../../numerics/sparse/matrix';
import { smoothedVelocity } from '../../processing/smoothing';
import { fastMarch } from '../../traveltime/fast-marching';
import { slownessModel } from '../../traveltime/space';
import type { Domain, DomainOptions } from '../../wave/frequency/domain';
import { cropToModel, helmholtzDomain, padToDomain } from '../../wave/frequency/domain';
import type { Pencil } from '../pencil';
import { scalarWavePencil } from '../scalar-wave';

/** The phase is singular at the source, so distances from it count as at least this many cells. */
const LEAST_RANGE = 0.2;

export interface Acoustic extends Required<Pick<DomainOptions, 'order' | 'layerCells'>> {
  velocity: Grid;
  top: 'absorbing' | 'dirichlet';
  /** What the absorbing layers are tuned to. */
  speed: number;
}

export const domainOf = ({ velocity, order, layerCells, top }: Acoustic): Domain =>
  helmholtzDomain(velocity, { order, layerCells, top });

export function acousticPencil(acoustic: Acoustic): Pencil {
  const { velocity, speed } = acoustic;
  const permittivity = Float64Array.from(velocity.values, (value) => value ** -2);
  return scalarWavePencil(
    domainOf(acoustic),
    { space: velocity, permittivity, permeability: permittivity.map(() => 1), branches: [] },
    speed,
  );
}

/** Every `ratio`-th node, with absorbing layers of the same thickness. */
export function coarsened(fine: Acoustic, ratio: number): Acoustic {
  if (ratio === 1) return fine;
  const { x, z } = fine.velocity;
  const thinned = (axis: Axis): Axis => ({
    ...axis,
    count: Math.ceil((axis.count - 1) / ratio) + 1,
    step: ratio * axis.step,
  });
  const spread = Math.sqrt((ratio ** 2 - 1) / 12) / 2;
  const smooth = smoothedVelocity(fine.velocity, spread * x.step, spread * z.step);
  const velocity = gridFrom({ x: thinned(x), z: thinned(z) }, (at, depth) => valueAt(smooth, at, depth));
  return { ...fine, velocity, layerCells: fine.layerCells / ratio };
}

/** First arrivals on the fine grid, read at the nodes of a domain and its layers. */
export function traveltimes(fine: Acoustic, source: Point, on: Domain): Float64Array {
  const own = domainOf(fine);
  const { times } = fastMarch(
    slownessModel({ ...own.grid, values: padToDomain(own, fine.velocity.values) }),
    source,
  );
  const table = { ...own.grid, values: Float32Array.from(times) };
  const least =
    (LEAST_RANGE * Math.min(on.grid.x.step, on.grid.z.step)) / valueAt(fine.velocity, source.x, source.z);
  return Float64Array.from(gridFrom(on.grid, (x, z) => valueAt(table, x, z)).values, (time) =>
    Math.max(least, time),
  );
}

/** The velocity at which a grid's waves along ∇T have the true phase, at one frequency (equation 4.32). */
export function dispersionCorrected(coarse: Acoustic, times: Float64Array, s: Complex): Acoustic {
  const domain = domainOf(coarse);
  const [down, across] = domain.axes.map(({ stride, step }) =>
    cropToModel(
      domain,
      times.map((time, node) => ((times[node + stride] ?? time) - (times[node - stride] ?? time)) / step),
    ),
  );
  const { x, z } = coarse.velocity;
  const values = coarse.velocity.values.map((velocity, i) => {
    const angle = Math.atan2(down[i], across[i]);
    const along = (share: number, step: number): number =>
      secondDerivativeSymbol(coarse.order, (s.im * share * step) / velocity) / step ** 2;
    return s.im / Math.sqrt(along(Math.cos(angle), x.step) + along(Math.sin(angle), z.step));
  });
  return { ...coarse, velocity: { x, z, values } };
}

/** Cubic Lagrange weights of four nodes around a coordinate. */
function cubicTaps(axis: Axis, value: number): [index: number, weight: number][] {
  const at = indexAt(axis, value);
  const first = clamp(Math.floor(at) - 1, 0, axis.count - 4);
  const nodes = [first, first + 1, first + 2, first + 3];
  return nodes.map((own) => [
    own,
    nodes.reduce((weight, other) => (other === own ? weight : (weight * (at - other)) / (own - other)), 1),
  ]);
}

/** Interpolates from one domain's nodes to another's. */
export function prolongation({ grid: from, size }: Domain, { grid: to }: Domain): SparseMatrix {
  const builder = new SparseBuilder(to.x.count * to.z.count, size);
  const down = Array.from({ length: to.z.count }, (_, iz) => cubicTaps(from.z, coordinate(to.z, iz)));
  for (let ix = 0; ix < to.x.count; ix++) {
    for (const [column, across] of cubicTaps(from.x, coordinate(to.x, ix))) {
      down.forEach((taps, iz) => {
        for (const [row, weight] of taps) {
          if (Math.abs(across * weight) > 1e-12)
            builder.add(ix * to.z.count + iz, column * from.z.count + row, across * weight);
        }
      });
    }
  }
  return builder.build();
}
