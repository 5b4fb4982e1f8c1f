/** Where a model's nodes lie in the solver's larger grid, which adds absorbing layers and whole vectors. */
import type { Grid, GridShape } from '../data/grid';
import { clamp } from '../data/grid';
import type { Samples } from '../data/survey';
import { SINC_RADIUS } from '../numerics/sinc';
import type { Device } from '../stencil/device';
import type { Box, View } from '../stencil/view';
import { boxOf, VECTOR_ROWS, viewFrom, wholeVectors } from '../stencil/view';
import type { Medium, Scheme } from './medium';

/** Undamped nodes between model and layer, so that a station on the model's edge has all its taps. */
export const MARGIN = SINC_RADIUS;

export interface Layout {
  model: GridShape;
  /** The solver's indices of the model's first node. */
  left: number;
  top: number;
  /** All the solver's nodes. */
  box: Box;
  /** The model's nodes, counted from its own first node. */
  modelBox: Box;
  /** How far a difference reaches, in nodes. */
  radius: number;
  freeTop: boolean;
}

export function layoutOf({ velocity: { x, z }, top }: Medium, scheme: Scheme): Layout {
  const border = scheme.absorbing.cells + MARGIN;
  const above = top === 'free' ? 0 : border;
  return {
    model: { x, z },
    left: border,
    top: above,
    box: boxOf(x.count + 2 * border, above + Math.max(z.count + border, wholeVectors(z.count))),
    modelBox: boxOf(x.count, z.count),
    radius: scheme.order / 2,
    freeTop: top === 'free',
  };
}

/** Nodes that `solverField` allocates. Neighbouring columns share one vector of halo. */
export function fieldLength({ box, radius }: Layout): number {
  return (box.x1 + 2 * radius + 1) * (box.z1 + VECTOR_ROWS);
}

/** A field of zeros over the whole grid, with a halo of zeros that differences may read. */
export function solverField(device: Device, layout: Layout): View {
  const view = device.zeros(fieldLength(layout), layout.box.z1 + VECTOR_ROWS);
  return viewFrom(view, layout.radius, VECTOR_ROWS);
}

/** A function of a model's values on the solver's grid. Beyond the model its edges continue. */
export function extendedField(
  device: Device,
  layout: Layout,
  values: Samples | Grid['values'],
  transform: (value: number) => number,
): View {
  const { box, left, top, model } = layout;
  const view = solverField(device, layout);
  const nz = model.z.count;
  for (let x = 0; x < box.x1; x++) {
    const from = clamp(x - left, 0, model.x.count - 1) * nz;
    const to = view.origin + x * view.stride;
    for (let z = 0; z < nz; z++) view.values[to + top + z] = transform(values[from + z]);
    view.values.fill(view.values[to + top], to, to + top);
    view.values.fill(view.values[to + top + nz - 1], to + top + nz, to + box.z1);
  }
  return view;
}

/** A solver's field, counted from the model's first node. */
export function onModel({ left, top }: Layout, view: View): View {
  return viewFrom(view, left, top);
}

/** The part of the model that a region of the solver's grid covers, widened to whole vectors. */
export function modelRegion({ left, top, modelBox }: Layout, region: Box): Box {
  return {
    x0: Math.max(0, region.x0 - left),
    x1: Math.min(modelBox.x1, region.x1 - left),
    z0: 0,
    z1: clamp(wholeVectors(region.z1 - top), 0, modelBox.z1),
  };
}
