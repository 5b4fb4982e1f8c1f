/**
 * The convolutional PML for second-order equations (Pasalic and McGarry, 2010). A derivative in the layer
 * gains a memory variable m ← decay × m + gain × derivative.
 */
import type { Bindings, Device } from '../stencil/device';
import type { AxisName, Expression } from '../stencil/expression';
import { field, profile } from '../stencil/expression';
import { formula } from '../stencil/formula';
import type { Box, View } from '../stencil/view';
import { isEmpty, VECTOR_ROWS, wholeVectors } from '../stencil/view';
import type { Layout } from './layout';
import type { Scheme } from './medium';

/** What the continuous layer would reflect at normal incidence. Far less than needed, for grazing waves. */
const REFLECTION = 1e-7;

/** The height of the zones above and below the model, with a layer of the usual width. */
export const LAYER_ROWS = 32;

/** The recursion's coefficients along one axis: a profile for x, a field of stride 0 for z. */
export interface LayerCoefficients {
  decay: View;
  gain: View;
}

/** The nodes along an axis, and the first and last that are not damped. */
function undamped(layout: Layout, axis: AxisName): { count: number; first: number; last: number } {
  const start = axis === 'x' ? layout.left : layout.top;
  return {
    count: axis === 'x' ? layout.box.x1 : layout.box.z1,
    first: start - layout.fringe,
    last: start + layout.model[axis].count - 1 + layout.fringe,
  };
}

/** At the nodes, or `shift` nodes beyond them. */
export function layerCoefficients(
  device: Device,
  layout: Layout,
  scheme: Scheme,
  axis: AxisName,
  shift = 0,
): LayerCoefficients {
  const { count, first, last } = undamped(layout, axis);
  const { cells, velocity, frequency } = scheme.absorbing;
  const strongest = (-1.5 * velocity * Math.log(REFLECTION)) / (cells * layout.model[axis].step);
  const [decay, gain] = [0, 1].map(() => device.zeros(count, axis === 'x' ? 1 : 0));
  for (let i = 0; i < count; i++) {
    const depth = Math.min(1, Math.max(first - i - shift, i + shift - last) / cells);
    if (depth <= 0) continue;
    const damping = strongest * depth ** 2;
    const detuning = Math.PI * frequency * (1 - 0.9 * depth);
    const kept = Math.exp(-(damping + detuning) * scheme.timeStep);
    decay.values[i] = kept;
    gain.values[i] = (damping / (damping + detuning)) * (kept - 1);
  }
  return { decay, gain };
}

/** Where a derivative lies: at the nodes, or half a node beyond them. */
type Place = '' | 'Half';

/** The coefficients that `remembered` reads. */
export function layerBindings(device: Device, layout: Layout, scheme: Scheme, place: Place = ''): Bindings {
  const bindings: Bindings = {};
  for (const axis of ['x', 'z'] as const) {
    const { decay, gain } = layerCoefficients(device, layout, scheme, axis, place ? 0.5 : 0);
    bindings[`${axis}${place}Decay`] = decay;
    bindings[`${axis}${place}Gain`] = gain;
  }
  return bindings;
}

/** A memory variable's next value. */
export function remembered(
  memory: Expression,
  axis: AxisName,
  derivative: Expression,
  place: Place = '',
): Expression {
  const along = axis === 'x' ? profile : field;
  return formula`flush(${along(`${axis}${place}Decay`)} * ${memory} + ${along(`${axis}${place}Gain`)} * ${derivative})`;
}

/** A part of the grid, and the axes along which the layer's terms are needed in it. */
export interface Zone {
  box: Box;
  x: boolean;
  z: boolean;
}

/** Splits the grid into up to nine zones. The terms reach `reach` nodes beyond the damped ones. */
export function layerZones(layout: Layout, reach: number): Zone[] {
  function runs(axis: AxisName): { from: number; to: number; damped: boolean }[] {
    const { count, first, last } = undamped(layout, axis);
    const [start, end] = [first + reach, last + 1 - reach];
    const from = axis === 'x' ? start : layout.freeTop ? 0 : wholeVectors(start);
    const to = axis === 'x' ? end : Math.floor(end / VECTOR_ROWS) * VECTOR_ROWS;
    if (to <= from) return [{ from: 0, to: count, damped: true }];
    return [
      { from: 0, to: from, damped: true },
      { from, to, damped: false },
      { from: to, to: count, damped: true },
    ];
  }
  return runs('x')
    .flatMap((x) =>
      runs('z').map((z) => ({
        box: { x0: x.from, x1: x.to, z0: z.from, z1: z.to },
        x: x.damped,
        z: z.damped,
      })),
    )
    .filter(({ box }) => !isEmpty(box));
}

/** The memories of the first (ψ) and second (ζ) derivatives, and the boxes outside which they are zero. */
export function layerFields(layout: Layout): Record<string, Box[]> {
  const zones = layerZones(layout, 1);
  const [x, z] = (['x', 'z'] as const).map((axis) =>
    zones.filter((zone) => zone[axis]).map(({ box }) => box),
  );
  return { xPsi: x, xZeta: x, zPsi: z, zZeta: z };
}
