/** Constant-density acoustics in a volume, behind the interface of the 2D equations. */
import { clamp, indexAt } from '../../data/grid';
import type { Station } from '../../data/survey';
import { sincTaps } from '../../numerics/sinc';
import type { Taps } from '../../numerics/sinc';
import { SCALE } from '../../stencil/common-kernels';
import type { Bindings, Call, Device } from '../../stencil/device';
import type { Kernel } from '../../stencil/expression';
import type { Box, View } from '../../stencil/view';
import { layerBindings, layerCoefficients } from '../absorbing-layer';
import { mirrorParts } from '../free-surface';
import { nearestNode } from '../layout';
import type { Medium, Scheme } from '../medium';
import type { Propagator, Stage, Wavefield } from '../propagator';
import type { StationTaps } from '../stations';
import { stationsOnTaps, tapsAt } from '../stations';
import type { Setting } from '../term';
import type { Block, BlockField, Run, VolumeAxis } from './blocks';
import { blockField, memoryExtents, runsOf, sectionBox, VOLUME_AXES, wholeGrid } from './blocks';
import { besideName, memoryKernel, stepKernel } from './kernels';
import type { Planes } from './layout';

/** Of one field in a strip of columns. A strip marches along y, so that the sections which it reads stay in the cache. */
const STRIP_BYTES = 40 * 1024;

function gridField(device: Device, planes: Planes): BlockField {
  return blockField(device, { block: wholeGrid(planes), halos: VOLUME_AXES }, planes.inline.radius);
}

/** (v dt / dx)². It is zero on a free surface. */
function courantField(device: Device, planes: Planes, medium: Medium, { timeStep }: Scheme): BlockField {
  const { inline, crossline } = planes;
  const { x, z, values } = medium.velocity;
  const courant = gridField(device, planes);
  const rows = Int32Array.from({ length: inline.box.z1 }, (_, iz) => nearestNode(inline, 0, iz));
  const factor = (timeStep / x.step) ** 2;
  for (let iy = 0; iy < crossline.box.x1; iy++) {
    const { values: to, origin, stride } = courant.section(iy);
    const section = clamp(iy - crossline.left, 0, crossline.model.x.count - 1) * x.count * z.count;
    for (let ix = 0; ix < inline.box.x1; ix++) {
      const from = section + nearestNode(inline, ix, 0);
      for (let iz = medium.top === 'free' ? 1 : 0; iz < rows.length; iz++)
        to[origin + ix * stride + iz] = factor * values[from + rows[iz]] ** 2;
    }
  }
  return courant;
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

/** A kernel on a block, and the fields that it reads in other sections too. */
interface Part {
  kernel: Kernel;
  block: Block;
  fields: Record<string, BlockField>;
}

export function volumePropagator({ device, layout, medium, scheme }: Setting, planes: Planes): Propagator {
  const { inline, crossline, pitch } = planes;
  const { radius } = layout;
  const [{ x, z }, y] = [inline.model, crossline.model.x];
  const whole = wholeGrid(planes);
  const runs = runsOf(planes);
  const courant = courantField(device, planes, medium, scheme);
  const alongY = layerCoefficients(device, crossline, scheme, 'x');
  const mirrored = mirrorParts(device, layout);
  const shared = {
    ...layerBindings(device, inline, scheme),
    yAspect: (x.step / y.step) ** 2,
    zAspect: (x.step / z.step) ** 2,
  };
  const stripColumns = Math.ceil(STRIP_BYTES / device.bytesPerValue / inline.box.z1);

  function bindings(fields: Part['fields'], iy: number): Bindings {
    const bound: Bindings = { ...shared, yDecay: alongY.decay.values[iy], yGain: alongY.gain.values[iy] };
    for (const [name, field] of Object.entries(fields)) {
      const reach = name === 'p' || name === 'yPsi' ? radius : 0;
      for (let by = -reach; by <= reach; by++) bound[besideName(name, by)] = field.section(iy + by);
    }
    return bound;
  }

  function stageOf(parts: Part[], levels: BlockField[]): Stage {
    const calls = levels.map((p, n) =>
      Array.from({ length: whole.y.to }, (_, iy): { call: Call; box: Box }[] =>
        parts
          .filter(({ block }) => iy >= block.y.from && iy < block.y.to)
          .map(({ kernel, block, fields }) => ({
            call: device.bind(kernel, bindings({ ...fields, courant, p, other: levels[1 - n] }, iy)),
            box: sectionBox(block),
          })),
      ),
    );
    const within = { ...inline.box };
    return {
      reach: radius * pitch,
      enqueue(n, region) {
        within.z1 = region.z1;
        for (let strip = 0; strip < whole.x.to; strip += stripColumns) {
          for (let iy = Math.floor(region.x0 / pitch); iy * pitch < region.x1; iy++) {
            within.x0 = Math.max(strip, region.x0 - iy * pitch);
            within.x1 = Math.min(strip + stripColumns, region.x1 - iy * pitch);
            for (const { call, box } of calls[n & 1][iy]) device.enqueue(call, box, within);
          }
        }
      },
    };
  }

  function mirrorStages(levels: View[]): Stage[] {
    return mirrored.parts([{ name: 'p', parity: layout.parity }]).map(({ kernel, box }) => {
      const calls = levels.map((p) => device.bind(kernel, { ...mirrored.coefficients, p }));
      return { reach: 0, enqueue: (n, { x0, x1 }) => device.enqueue(calls[n & 1], { ...box, x0, x1 }) };
    });
  }

  function wavefield(): Wavefield {
    const levels = [0, 1].map(() => gridField(device, planes));
    const pressures = levels.map((level) => level.section(0));
    /** Each side of the layer keeps its own memories. */
    const sides = new Map<Run, Part>();
    for (const axis of VOLUME_AXES) {
      for (const run of runs[axis].filter(({ damped }) => damped)) {
        const [psi, zeta] = memoryExtents(planes, axis, run);
        const fields = {
          [`${axis}Psi`]: blockField(device, psi, radius),
          [`${axis}Zeta`]: blockField(device, zeta, radius),
        };
        sides.set(run, { kernel: memoryKernel(scheme.order, axis), block: psi.block, fields });
      }
    }
    const blocks = runs.y.flatMap((y) => runs.x.flatMap((x) => runs.z.map((z): Block => ({ x, y, z }))));
    const steps = blocks.map((block): Part => {
      const damped: VolumeAxis[] = VOLUME_AXES.filter((axis) => block[axis].damped);
      const fields = Object.assign({}, ...damped.map((axis) => sides.get(block[axis])?.fields));
      return { kernel: stepKernel(scheme.order, damped), block, fields };
    });
    const memories = [...sides.values()];
    // A memory along z is needed only in its own column, so it is made as that column is stepped.
    const inColumn = runs.z.flatMap((run) => sides.get(run) ?? []);
    const ahead = memories.filter((part) => !inColumn.includes(part));
    return {
      pressure: (n) => pressures[n & 1],
      unknowns: (n) => [pressures[n & 1]],
      stages: [...mirrorStages(pressures), stageOf(ahead, levels), stageOf([...inColumn, ...steps], levels)],
      state: [...levels, ...memories.flatMap(({ fields }) => Object.values(fields))].map(
        ({ state }) => state,
      ),
    };
  }

  // A point source is a delta function, 1 / (dx dy dz). A node on a rigid top has half a cell to fill.
  const perCell = x.step / (y.step * z.step);
  const flatCourant = courant.section(0);
  const gainAt = (node: number): number =>
    flatCourant.values[flatCourant.origin + node] *
    perCell *
    (medium.top === 'rigid' && node % flatCourant.stride === 0 ? 2 : 1);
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
      const gain = gridField(device, planes).section(0);
      device.run(SCALE, layout.box, { to: gain, from: flatCourant, factor: perCell });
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
