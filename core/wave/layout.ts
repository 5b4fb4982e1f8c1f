/** Where a model's nodes lie in the solver's larger grid, which adds absorbing layers and whole vectors. */
import type { Axis, Grid, GridShape } from '../data/grid';
import { clamp } from '../data/grid';
import type { Samples } from '../data/survey';
import { SINC_RADIUS } from '../numerics/sinc';
import type { Device } from '../stencil/device';
import type { AxisName } from '../stencil/expression';
import type { Box, View } from '../stencil/view';
import { boxOf, VECTOR_ROWS, viewFrom, wholeVectors } from '../stencil/view';
import type { Medium, Scheme } from './medium';
import { isSkewed, RELAXATIONS } from './medium';
import type { Planes } from './volume/layout';
import { flatLayout } from './volume/layout';

/** Undamped nodes between model and layer, so that a station on the model's edge has all its taps. */
export const MARGIN = SINC_RADIUS;

/** Beyond the margin, a slope or anisotropy fades out over this many nodes. Only the slope does so unseen. */
const FADING = { slope: 6, anisotropy: 24 };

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
  /** The undamped nodes on each side of the model. */
  fringe: number;
  /** Whether the top reflects, and so has no layer above it. */
  freeTop: boolean;
  /** The sign of the pressure's mirror image in such a top. */
  parity: number;
  /** What the equation takes beyond constant density: fields of each wavefield, and the time of a step as a ratio. */
  cost: { fields: number; time: number };
  /** How a volume's sections lie among the columns. */
  planes?: Planes;
}

function costOf(medium: Medium): Layout['cost'] {
  const unknowns = medium.anisotropy ? 2 : 1;
  const fluxes = (medium.density ? 2 : 0) + (isSkewed(medium) ? 2 * unknowns : 0);
  const memories = medium.attenuation ? RELAXATIONS * unknowns : 0;
  const fields = 2 * (unknowns - 1) + fluxes + memories;
  return { fields, time: 1 + 0.5 * fluxes + 0.3 * memories + 3 * (unknowns - 1) };
}

export function layoutOf(medium: Medium, scheme: Scheme): Layout {
  const { x, y } = medium.velocity;
  return y
    ? flatLayout(sectionLayout(medium, x, scheme), sectionLayout(medium, y, scheme))
    : sectionLayout(medium, x, scheme);
}

function sectionLayout(medium: Medium, x: Axis, scheme: Scheme): Layout {
  const { z } = medium.velocity;
  const radius = scheme.order / 2;
  const fading = medium.anisotropy ? FADING.anisotropy : FADING.slope;
  const fringe = isSkewed(medium) ? MARGIN + fading + radius : MARGIN;
  const border = scheme.absorbing.cells + fringe;
  const freeTop = medium.top !== 'absorbing';
  const above = freeTop ? 0 : border;
  return {
    model: { x, z },
    left: border,
    top: above,
    box: boxOf(x.count + 2 * border, above + Math.max(z.count + border, wholeVectors(z.count))),
    modelBox: boxOf(x.count, z.count),
    radius,
    fringe,
    freeTop,
    parity: medium.top === 'rigid' ? 1 : -1,
    cost: costOf(medium),
  };
}

/** Along one of the solver's axes: 1 over the model and its margin, falling to 0 a difference's reach before the layer. */
export function fadingOf({ box, left, top, model, fringe, radius }: Layout, axis: AxisName): Float64Array {
  const start = axis === 'x' ? left : top;
  return Float64Array.from({ length: axis === 'x' ? box.x1 : box.z1 }, (_, i) => {
    const beyond = Math.max(start - i, i - start - model[axis].count + 1) - MARGIN;
    return (1 + Math.cos(Math.PI * clamp(beyond / (fringe - MARGIN - radius + 1), 0, 1))) / 2;
  });
}

/** The index, in a grid of the model, of the node nearest to one of the solver's. */
export function nearestNode({ left, top, model }: Layout, x: number, z: number): number {
  return clamp(x - left, 0, model.x.count - 1) * model.z.count + clamp(z - top, 0, model.z.count - 1);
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

/** A function of the solver's column and row. */
export function computedField(device: Device, layout: Layout, value: (x: number, z: number) => number): View {
  const view = solverField(device, layout);
  for (let x = 0; x < layout.box.x1; x++) {
    for (let z = 0; z < layout.box.z1; z++) view.values[view.origin + x * view.stride + z] = value(x, z);
  }
  return view;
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
