/**
 * Staggered differences of order 4. Below a free surface they sum by parts, so the scheme conserves energy and is
 * exactly reciprocal. Index k of a staggered field lies half a cell beyond node k.
 */
import { staggeredWeights } from '../../numerics/differences';
import type { Taps } from '../../numerics/sinc';
import { sincTaps } from '../../numerics/sinc';
import type { Bindings, Device } from '../../stencil/device';
import type { AxisName, Expression } from '../../stencil/expression';
import { field, shifted, sum } from '../../stencil/expression';
import { formula } from '../../stencil/formula';
import { VECTOR_ROWS } from '../../stencil/view';

export const ELASTIC_ORDER = 4;

/** Where a derivative is taken. Its argument lies on the other grid. */
export type Place = 'node' | 'half';

const WEIGHTS = staggeredWeights(ELASTIC_ORDER);
/** The derivative at the first half nodes, from the first nodes. */
const SURFACE_ROWS = [
  [-79 / 78, 27 / 26, -1 / 26, 1 / 78],
  [2 / 21, -9 / 7, 9 / 7, -2 / 21],
  [1 / 75, 0, -27 / 25, 83 / 75, -1 / 25],
];
const SURFACE_SHARES = { node: [7 / 18, 9 / 8, 1, 71 / 72], half: [13 / 12, 7 / 8, 25 / 24] };
const SURFACE_OFFSETS = { node: [-3, -2, -1, 0, 1, 2], half: [-2, -1, 0, 1, 2, 3] };

/** The share of a cell that a row below a free surface stands for. */
export function rowShare(place: Place, row: number): number {
  return SURFACE_SHARES[place][row] ?? 1;
}

function weightAtHalf(half: number, node: number): number {
  if (half < 0 || node < 0) return 0;
  if (half < SURFACE_ROWS.length) return SURFACE_ROWS[half][node] ?? 0;
  return node > half ? (WEIGHTS[node - half - 1] ?? 0) : -(WEIGHTS[half - node] ?? 0);
}

/** The derivative at the nodes is minus the adjoint of that at the half nodes, which makes the traction zero. */
function weightAtNode(node: number, half: number): number {
  return (-weightAtHalf(half, node) * rowShare('half', half)) / rowShare('node', node);
}

export function interiorDerivative(u: Expression, axis: AxisName, place: Place): Expression {
  const ahead = place === 'half' ? 1 : 0;
  return sum(
    WEIGHTS.map(
      (weight, k) =>
        formula`${weight} * (${shifted(u, axis, k + ahead)} - ${shifted(u, axis, ahead - k - 1)})`,
    ),
  );
}

/** Along z in the top rows, each of which has its own weights. */
export function surfaceDerivative(u: Expression, place: Place): Expression {
  return sum(
    SURFACE_OFFSETS[place].map(
      (offset, i) => formula`${field(`${place}Weight${i}`)} * ${shifted(u, 'z', offset)}`,
    ),
  );
}

/** What `surfaceDerivative` reads, and `buried`, which is 0 on the surface and 1 below it. */
export function surfaceBindings(device: Device): Bindings {
  const byRow = (value: (row: number) => number): Bindings[string] => {
    const view = device.zeros(VECTOR_ROWS, 0);
    view.values.forEach((_, row) => (view.values[row] = value(row)));
    return view;
  };
  const bindings: Bindings = { buried: byRow((row) => Math.min(1, row)) };
  for (const place of ['node', 'half'] as const) {
    const weight = place === 'node' ? weightAtNode : weightAtHalf;
    SURFACE_OFFSETS[place].forEach((offset, i) => {
      bindings[`${place}Weight${i}`] = byRow((row) => weight(row, row + offset));
    });
  }
  return bindings;
}

/** Interpolates at a fractional row with none above row 0: by a cubic, where a sinc would reach beyond it. */
export function tapsBelowSurface(position: number): Taps {
  const sinc = sincTaps(position);
  if (sinc.first >= 0) return sinc;
  const first = Math.max(0, Math.floor(position) - 1);
  const rows = [first, first + 1, first + 2, first + 3];
  const weights = rows.map((row) =>
    rows.reduce(
      (weight, other) => (other === row ? weight : (weight * (position - other)) / (row - other)),
      1,
    ),
  );
  return { first, weights };
}
