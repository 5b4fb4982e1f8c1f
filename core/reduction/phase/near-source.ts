/**
 * Within a few cells of a source, a grid's field is not the true one. Amplitudes that kept the difference would be rough,
 * and wrong on another grid. So the phase takes it, through the range at which the true static field is the grid's.
 * That field is the integral over time of the heat kernel, which is a product over the axes.
 */
import { coordinate, indexAt } from '../../data/grid';
import { secondDerivativeSymbol } from '../../numerics/differences';
import { sincTaps } from '../../numerics/sinc';
import type { Position } from '../../traveltime/space';
import type { Domain, DomainAxis } from '../../wave/frequency/domain';

/** In cells. Further out the grid's field is the true one. */
const REACH = 5;
/** After heat has spread over this many cells, its kernel is the true one too. */
const SPREAD = 2;
/** The midpoint rule on (0, 1), for the integrals over wavenumber and over the root of time. */
const MIDPOINTS = Array.from({ length: 32 }, (_, k) => (k + 0.5) / 32);

const meanOf = (valueAt: (at: number, k: number) => number): number =>
  MIDPOINTS.reduce((sum, at, k) => sum + valueAt(at, k), 0) / MIDPOINTS.length;

/** The nodes of an axis near a source, each with its heat at some times. */
function heatAlong(
  axis: DomainAxis,
  source: number,
  order: number,
  times: number[],
): { node: number; range: number; heat: number[] }[] {
  const at = indexAt(axis, source);
  const { first, weights } = sincTaps(at);
  const rates = MIDPOINTS.map((share) => secondDerivativeSymbol(order, Math.PI * share) / axis.step ** 2);
  const near = Array.from({ length: axis.count }, (_, i) => i).filter((i) => Math.abs(i - at) <= REACH);
  return near.map((index) => {
    const spectrum = MIDPOINTS.map((share) =>
      weights.reduce((sum, weight, j) => sum + weight * Math.cos(Math.PI * share * (index - first - j)), 0),
    );
    return {
      node: index * axis.stride,
      range: Math.abs(coordinate(axis, index) - source),
      heat: times.map((time) => meanOf((_, k) => spectrum[k] * Math.exp(-rates[k] * time)) / axis.step),
    };
  });
}

const EULER = 0.5772156649015329;

/** The range at which the true static field is that of the heat before `spread`² on the grid, and after it at `range`. */
function equivalentRange(dimensions: number, early: number, range: number, spread: number): number {
  const reach = (range / (2 * spread)) ** 2;
  if (dimensions === 2) {
    const late = meanOf((share) => -Math.expm1(-reach * share) / share);
    return 2 * spread * Math.exp((late - EULER) / 2 - 2 * Math.PI * early);
  }
  const late = meanOf((share) => Math.exp(-reach * share ** 2));
  return 1 / (4 * Math.PI * early + late / (Math.sqrt(Math.PI) * spread));
}

/** For the nodes near a source: that range less the true one. */
export function rangeCorrections({ axes, order }: Domain, source: Position): Map<number, number> {
  const spread = SPREAD * Math.max(...axes.map(({ step }) => step));
  const times = MIDPOINTS.map((share) => (share * spread) ** 2);
  const near = axes
    .map((axis) => heatAlong(axis, source[axis.name] ?? 0, order, times))
    .reduce((product, along) =>
      product.flatMap((a) =>
        along.map((b) => ({
          node: a.node + b.node,
          range: Math.hypot(a.range, b.range),
          heat: a.heat.map((value, k) => value * b.heat[k]),
        })),
      ),
    );
  return new Map(
    near.map(({ node, range, heat }) => {
      const early = meanOf((share, k) => 2 * share * spread ** 2 * heat[k]);
      return [node, equivalentRange(axes.length, early, range, spread) - range];
    }),
  );
}
