/** Constant-density acoustics in a volume, behind the interface of the 2D equations. */
import { clamp, indexAt } from '../../data/grid';
import type { Station } from '../../data/survey';
import { sincTaps } from '../../numerics/sinc';
import type { Taps } from '../../numerics/sinc';
import { SCALE } from '../../stencil/common-kernels';
import type { Bindings, Device } from '../../stencil/device';
import type { View } from '../../stencil/view';
import { viewFrom } from '../../stencil/view';
import { mirrorParts } from '../free-surface';
import { stretchBindings } from '../layered-laplacian';
import type { Layout } from '../layout';
import { nearestNode } from '../layout';
import type { Medium, Scheme } from '../medium';
import type { Propagator, Stage, Wavefield } from '../propagator';
import type { StationTaps } from '../stations';
import { stationsOnTaps, tapsAt } from '../stations';
import type { Setting } from '../term';
import type { Block, BlockField, Run } from './blocks';
import { blockField, memoryExtents, runsOf, VOLUME_AXES, wholeGrid } from './blocks';
import { stepKernel } from './kernels';
import type { Planes } from './layout';
import type { BlockPart } from './stage';
import { blockStage } from './stage';

function gridField(device: Device, planes: Planes): BlockField {
  return blockField(device, { block: wholeGrid(planes), halos: VOLUME_AXES }, planes.inline.radius);
}

/** (v dt / dx)². It is zero on a free surface. */
function courantField(device: Device, planes: Planes, medium: Medium, { timeStep }: Scheme): View {
  const { inline, crossline } = planes;
  const { x, z, values } = medium.velocity;
  const courant = gridField(device, planes).view;
  const rows = Int32Array.from({ length: inline.box.z1 }, (_, iz) => nearestNode(inline, 0, iz));
  const factor = (timeStep / x.step) ** 2;
  for (let iy = 0; iy < crossline.box.x1; iy++) {
    const { values: to, origin, stride } = viewFrom(courant, iy * planes.pitch, 0);
    const section = clamp(iy - crossline.left, 0, crossline.model.x.count - 1) * x.count * z.count;
    for (let ix = 0; ix < inline.box.x1; ix++) {
      const from = section + nearestNode(inline, ix, 0);
      for (let iz = medium.top === 'free' ? 1 : 0; iz < rows.length; iz++)
        to[origin + ix * stride + iz] = factor * values[from + rows[iz]] ** 2;
    }
  }
  return courant;
}

/** A field that continues the model's edges, as a block beside the model reads it: one column or section serves all. */
function continued(view: View, { inline, crossline, pitch }: Planes, { x, y }: Block): View {
  const isBeside = ({ from, to }: Run, { left, model }: Layout): boolean =>
    to <= left || from >= left + model.x.count;
  const [alongX, alongY] = [isBeside(x, inline), isBeside(y, crossline)];
  return {
    ...viewFrom(view, (alongY ? y.from * pitch : 0) + (alongX ? x.from : 0), 0),
    stride: alongX ? 0 : view.stride,
    sectionStride: alongY ? 0 : view.sectionStride,
  };
}

function tapsIn({ inline, crossline, pitch }: Planes, station: Station): StationTaps {
  const { across, down } = tapsAt(inline, station);
  const { first, weights } = sincTaps(crossline.left + indexAt(crossline.model.x, station.y ?? 0));
  const inSection = (weight: number, i: number): Taps => ({
    first: (first + i) * pitch + across.first,
    weights: across.weights.map((own) => own * weight),
  });
  return { across: weights.map(inSection), down };
}

export function volumePropagator({ device, layout, medium, scheme }: Setting, planes: Planes): Propagator {
  const { inline, crossline } = planes;
  const { radius } = layout;
  const { order } = scheme;
  const [{ x, z }, y] = [inline.model, crossline.model.x];
  const runs = runsOf(planes);
  const courant = courantField(device, planes, medium, scheme);
  const mirrored = mirrorParts(device, layout);
  const shared = {
    ...stretchBindings(device, inline, scheme, 'x'),
    ...stretchBindings(device, crossline, scheme, 'x', 'y'),
    ...stretchBindings(device, inline, scheme, 'z'),
    yAspect: (x.step / y.step) ** 2,
    zAspect: (x.step / z.step) ** 2,
  };

  function mirrorStages(levels: View[]): Stage[] {
    return mirrored.parts([{ name: 'p', parity: layout.parity }]).map(({ kernel, box }) => {
      const calls = levels.map((p) => device.bind(kernel, { ...mirrored.coefficients, p }));
      return { reach: 0, enqueue: (n, { x0, x1 }) => device.enqueue(calls[n & 1], { ...box, x0, x1 }) };
    });
  }

  function wavefield(): Wavefield {
    const levels = [0, 1].map(() => gridField(device, planes));
    const pressures = levels.map(({ view }) => view);
    const kept = [...levels];
    /** Each side of the layer keeps its own memories. */
    const sides = new Map<Run, Bindings>();
    for (const axis of VOLUME_AXES) {
      for (const run of runs[axis].filter(({ damped }) => damped)) {
        const [psi, zeta] = memoryExtents(planes, axis, run).map((extent) =>
          blockField(device, extent, radius),
        );
        kept.push(psi, zeta);
        sides.set(run, { [`${axis}Psi`]: psi.view, [`${axis}Zeta`]: zeta.view });
      }
    }
    const blocks = runs.y.flatMap((y) => runs.x.flatMap((x) => runs.z.map((z): Block => ({ x, y, z }))));
    const steps = blocks.map((block): BlockPart => {
      const axes = VOLUME_AXES.filter((axis) => block[axis].damped);
      const fields = Object.assign(
        { courant: continued(courant, planes, block) },
        ...axes.map((axis) => sides.get(block[axis])),
      );
      return { kernel: (sections) => stepKernel(order, axes, sections), block, fields };
    });
    const bindings = pressures.map((p, n) => ({ ...shared, p, other: pressures[1 - n] }));
    return {
      pressure: (n) => pressures[n & 1],
      unknowns: (n) => [pressures[n & 1]],
      stages: [...mirrorStages(pressures), blockStage(device, steps, bindings, radius)],
      state: kept.map(({ state }) => state),
    };
  }

  // A point source is a delta function, 1 / (dx dy dz). A node on a rigid top has half a cell to fill.
  const perCell = x.step / (y.step * z.step);
  const gainAt = (node: number): number =>
    courant.values[courant.origin + node] *
    perCell *
    (medium.top === 'rigid' && node % courant.stride === 0 ? 2 : 1);
  const stations =
    (scale: (node: number) => number): Propagator['sources'] =>
    (points) =>
      stationsOnTaps(
        device,
        layout,
        points.map((point) => tapsIn(planes, point)),
        scale,
      );
  return {
    device,
    layout,
    // Only gradients ask for it, and it is as large as a wavefield's level.
    get sourceGain() {
      const gain = gridField(device, planes).view;
      device.run(SCALE, layout.box, { to: gain, from: courant, factor: perCell });
      device.flush();
      for (let column = 0; column < layout.box.x1; column++)
        gain.values[gain.origin + column * gain.stride] = gainAt(column * gain.stride);
      return gain;
    },
    wavefield,
    sources: stations(gainAt),
    receivers: stations(() => 1),
  };
}
