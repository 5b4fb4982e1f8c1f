/**
 * A volume as the two-dimensional machinery sees it: its sections lie side by side, as one long row of columns.
 * The "model" of that row is the model's sections with their absorbing sides.
 */
import type { Axis } from '../../data/grid';
import { countingAxis } from '../../data/grid';
import type { Samples } from '../../data/survey';
import type { Device } from '../../stencil/device';
import type { View } from '../../stencil/view';
import { copyIn, copyOut, viewFrom } from '../../stencil/view';
import type { Layout } from '../layout';
import type { Sections } from './blocks';
import { stateLength } from './blocks';

export interface Planes extends Sections {
  /** Columns from one section to the next. Those between them stay zero, as a halo. */
  pitch: number;
  /** The values in one wavefield. */
  stateLength: number;
}

/** A step's time over that of as many nodes in 2D, with fields that outgrow the caches. */
const STEP_COST = 3;

export function flatLayout(inline: Layout, crossline: Layout): Layout {
  const pitch = inline.box.x1 + inline.radius;
  const x: Axis = countingAxis('Column', crossline.model.x.count * pitch);
  return {
    ...inline,
    model: { x, z: inline.model.z },
    left: crossline.left * pitch,
    box: { ...inline.box, x1: crossline.box.x1 * pitch },
    modelBox: { ...inline.modelBox, x1: x.count },
    cost: { fields: 0, time: STEP_COST },
    planes: { inline, crossline, pitch, stateLength: stateLength({ inline, crossline }) },
  };
}

/** Visits each section of a view over the model, with its part of the model's packed values. */
function eachSection(
  layout: Layout,
  view: View,
  packed: Samples,
  copy: (section: View, part: Samples, columns: number, rows: number) => unknown,
): void {
  const { x, z } = (layout.planes?.inline ?? layout).model;
  const { pitch = 0, inline } = layout.planes ?? {};
  const length = x.count * z.count;
  for (let iy = 0; iy * length < packed.length; iy++) {
    copy(
      viewFrom(view, iy * pitch + (inline?.left ?? 0), 0),
      packed.subarray(iy * length, (iy + 1) * length),
      x.count,
      z.count,
    );
  }
}

/** A field over the model's nodes, from a value for each of them. In 2D too. */
export function uploadModel(device: Device, layout: Layout, values: Samples): View {
  const view = device.field(layout.model.x.count, layout.model.z.count);
  eachSection(layout, view, values, copyIn);
  return view;
}

/** The model's nodes of a field that starts at the first of them, packed. In 2D too. */
export function downloadModel(device: Device, layout: Layout, view: View): Samples {
  const { planes, model } = layout;
  const columns = planes ? planes.inline.model.x.count * planes.crossline.model.x.count : model.x.count;
  const values = new (device.precision === 'f32' ? Float32Array : Float64Array)(columns * model.z.count);
  device.flush();
  eachSection(layout, view, values, copyOut);
  return values;
}
