/** The parts of a volume's grid that need the same terms, and fields that cover only one of them. */
import type { Device } from '../../stencil/device';
import type { StencilAxis } from '../../stencil/expression';
import type { Box, View } from '../../stencil/view';
import { boxOf, VECTOR_ROWS, viewFrom } from '../../stencil/view';
import { layerZones } from '../absorbing-layer';
import { layerReach } from '../layered-laplacian';
import type { Layout } from '../layout';
import type { Span } from '../propagator';

/** The layouts of a volume's sections along x, and of those along y. */
export interface Sections {
  inline: Layout;
  crossline: Layout;
}

export const VOLUME_AXES = ['x', 'y', 'z'] as const;

/** A part of an axis, and whether the absorbing layer's terms reach it. */
export interface Run extends Span {
  damped: boolean;
}

export type Block = Record<StencilAxis, Run>;

export function runsOf({ inline, crossline }: Sections): Record<StencilAxis, Run[]> {
  const reach = layerReach(2 * inline.radius);
  const [along, across] = [inline, crossline].map((layout) => layerZones(layout, reach));
  const [x, y] = [along, across].map((zones) =>
    zones
      .filter(({ box }) => box.z0 === 0)
      .map((zone) => ({ from: zone.box.x0, to: zone.box.x1, damped: zone.x })),
  );
  const z = along
    .filter(({ box }) => box.x0 === 0)
    .map((zone) => ({ from: zone.box.z0, to: zone.box.z1, damped: zone.z }));
  return { x, y, z };
}

export function wholeGrid({ inline, crossline }: Sections): Block {
  const all = (to: number): Run => ({ from: 0, to, damped: false });
  return { x: all(inline.box.x1), y: all(crossline.box.x1), z: all(inline.box.z1) };
}

export function sectionBox({ x, z }: Block): Box {
  return { x0: x.from, x1: x.to, z0: z.from, z1: z.to };
}

export interface BlockField {
  /** Counted from the grid's first section, column and row. Only the block and its halo exist. */
  view: View;
  /** All its values, as a checkpoint saves them. */
  state: { view: View; box: Box };
}

/** A block, and the axes along which differences read beyond it. */
export interface Extent {
  block: Block;
  halos: readonly StencilAxis[];
}

/** Where the layer's memories of the first (ψ) and second (ζ) derivative lie, on one side of the grid. */
export function memoryExtents(sections: Sections, axis: StencilAxis, run: Run): [psi: Extent, zeta: Extent] {
  const block = { ...wholeGrid(sections), [axis]: run };
  return [
    { block, halos: axis === 'z' ? [] : [axis] },
    { block, halos: [] },
  ];
}

/** Neighbouring columns share one halo, and so do neighbouring sections. */
function storageOf(
  { block: { x, y, z }, halos }: Extent,
  radius: number,
): Record<'origin' | 'stride' | 'pitch' | 'width', number> {
  const halo = (axis: StencilAxis, width: number): number => (halos.includes(axis) ? width : 0);
  const [columns, sections, rows] = [halo('x', radius), halo('y', radius), halo('z', VECTOR_ROWS)];
  const stride = z.to - z.from + rows;
  const pitch = x.to - x.from + columns;
  return {
    origin: ((sections - y.from) * pitch + columns - x.from) * stride + rows - z.from,
    stride,
    pitch,
    width: (y.to - y.from + 2 * sections) * pitch + columns + 1,
  };
}

/** Zeros over a block and its halo. */
export function blockField(device: Device, extent: Extent, radius: number): BlockField {
  const { origin, stride, pitch, width } = storageOf(extent, radius);
  const view = device.zeros(width * stride, stride);
  return {
    view: { ...viewFrom(view, 0, origin), sectionStride: pitch * stride },
    state: { view, box: boxOf(width, stride) },
  };
}

/** The values in one wavefield: two levels, and the layer's memories. */
export function stateLength(sections: Sections): number {
  const level = { block: wholeGrid(sections), halos: VOLUME_AXES };
  const runs = runsOf(sections);
  const memories = VOLUME_AXES.flatMap((axis) =>
    runs[axis].flatMap((run) => (run.damped ? memoryExtents(sections, axis, run) : [])),
  );
  return [level, level, ...memories]
    .map((extent) => storageOf(extent, sections.inline.radius))
    .reduce((sum, { width, stride }) => sum + width * stride, 0);
}
