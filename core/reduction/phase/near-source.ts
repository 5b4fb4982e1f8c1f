/**
 * Within a few cells of a source, a 3D grid's field is not 1 / 4πr. Amplitudes that kept the difference would be rough,
 * and wrong on another grid. So the phase takes it, through the range at which 1 / 4πr is the grid's static field.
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
): { node: number; offset: number; heat: number[] }[] {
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
      offset: coordinate(axis, index) - source,
      heat: times.map((time) => meanOf((_, k) => spectrum[k] * Math.exp(-rates[k] * time)) / axis.step),
    };
  });
}

/** For the nodes near a source in a volume: that range less the true one. */
export function rangeCorrections({ axes, order }: Domain, source: Position): Map<number, number> {
  const spread = SPREAD * Math.max(...axes.map(({ step }) => step));
  const times = MIDPOINTS.map((share) => (share * spread) ** 2);
  const [first, second, third] = axes.map((axis) => heatAlong(axis, source[axis.name] ?? 0, order, times));
  const corrections = new Map<number, number>();
  for (const a of first) {
    for (const b of second) {
      for (const c of third) {
        const range = Math.hypot(a.offset, b.offset, c.offset);
        const early = meanOf((share, k) => 2 * share * spread ** 2 * a.heat[k] * b.heat[k] * c.heat[k]);
        const late = meanOf((share) => Math.exp(-(((share * range) / (2 * spread)) ** 2)));
        const inverse = 4 * Math.PI * early + late / (Math.sqrt(Math.PI) * spread);
        corrections.set(a.node + b.node + c.node, 1 / inverse - range);
      }
    }
  }
  return corrections;
}
