/** Sources and receivers at any position, coupled to the grid by windowed sinc functions. */
import type { Point } from '../data/grid';
import { indexAt } from '../data/grid';
import type { Taps } from '../numerics/sinc';
import { sincTaps } from '../numerics/sinc';
import type { Device } from '../stencil/device';
import { TAP_LENGTH } from '../stencil/lowering';
import type { Box, View } from '../stencil/view';
import { VECTOR_ROWS } from '../stencil/view';
import type { Layout } from './layout';
import type { Stage } from './propagator';

/** Signals have one column for each time level, and one row for each station. */
export interface Stations {
  /** A stage that adds the signals of level n to `target(n)`. */
  inject(signals: View, target: (n: number) => View): Stage;
  /** A stage that adds the values of `source(n)` to the signals of level n. */
  record(signals: View, source: (n: number) => View): Stage;
}

/** Folds the taps above a reflecting top onto their mirror images. */
function foldedAtTop({ first, weights }: Taps, parity: number): Taps {
  if (first > 0) return { first, weights };
  const at = (row: number): number => weights[row - first] ?? 0;
  const folded = (row: number): number => (at(row) + parity * at(-row)) / (row ? 1 : 2);
  return { first: 0, weights: Array.from({ length: TAP_LENGTH }, (_, row) => folded(row)) };
}

/** A station's weights, on the solver's columns and rows. */
export interface StationTaps {
  /** In a volume, a run of columns in each of several sections. */
  across: Taps | Taps[];
  down: Taps;
}

export function tapsAt(layout: Layout, point: Point): { across: Taps; down: Taps } {
  const across = sincTaps(layout.left + indexAt(layout.model.x, point.x));
  const plain = sincTaps(layout.top + indexAt(layout.model.z, point.z));
  return { across, down: layout.freeTop ? foldedAtTop(plain, layout.parity) : plain };
}

export function stationsAt(
  device: Device,
  layout: Layout,
  points: Point[],
  scale: (node: number) => number,
): Stations {
  const taps = points.map((point) => tapsAt(layout, point));
  return stationsOnTaps(device, layout, taps, scale);
}

/** `scale` multiplies the weight of each node, given as its offset in a solver's field. */
export function stationsOnTaps(
  device: Device,
  layout: Layout,
  stations: StationTaps[],
  scale: (node: number) => number,
): Stations {
  const stride = layout.box.z1 + VECTOR_ROWS;
  const runs = stations.flatMap(({ across, down }, station) =>
    [across]
      .flat()
      .flatMap(({ first, weights }) =>
        weights.map((weight, i) => ({ column: first + i, station, weight, down })),
      ),
  );
  runs.sort((a, b) => a.column - b.column);

  const taps = device.integers(2 * runs.length);
  const weights = device.zeros(TAP_LENGTH * runs.length, TAP_LENGTH);
  /** The number of runs to the left of each column. */
  const before = new Int32Array(layout.box.x1 + 1);
  runs.forEach(({ column, station, weight, down }, i) => {
    const node = column * stride + down.first;
    taps.values.set([node, station], 2 * i);
    down.weights.forEach(
      (value, k) => (weights.values[i * TAP_LENGTH + k] = weight * value * scale(node + k)),
    );
    before[column + 1]++;
  });
  for (let column = 1; column < before.length; column++) before[column] += before[column - 1];

  const size = device.bytesPerValue;
  const stage =
    (operation: 'inject' | 'record') =>
    (signals: View, field: (n: number) => View): Stage => ({
      reach: 0,
      enqueue(n: number, { x0, x1 }: Box) {
        const first = before[x0];
        device.enqueueTaps(operation, before[x1] - first, [
          field(n).address,
          taps.address + 8 * first,
          weights.address + TAP_LENGTH * size * first,
          signals.address + n * signals.stride * size,
        ]);
      },
    });
  return { inject: stage('inject'), record: stage('record') };
}
