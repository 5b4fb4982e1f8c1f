/** Angle gathers in true depth: as frames along the line, and several side by side. */
import type { Grid } from '../../data/grid';
import { axisEnd, coordinate, coordinates } from '../../data/grid';
import type { FramesOutput, GridOutput } from '../../data/outputs';
import { AMPLITUDE, frameOf, stacked } from '../../data/outputs';
import { formatNumber } from '../../data/quantities';
import { maskAir } from '../../data/surface';
import type { GatherPlan } from '../../imaging/angle-gathers';
import { unflattened } from '../../wave/mapping';
import { mappedGround } from '../../wave/medium';
import type { Propagation } from '../common/propagation';

const SHOWN = 10;

export function gathersOutput(
  sums: Float32Array[],
  { places, angles }: GatherPlan,
  { model, medium, surface, ground }: Propagation,
): FramesOutput {
  const gathers = coordinates(places).map((x, i): Grid => {
    const own = { x: angles, z: medium.velocity.z, values: sums[i] };
    const level = new Float64Array(angles.count).fill(ground(x));
    const upright = mappedGround(medium) ? unflattened(own, level, model.z, 'sinc') : own;
    return surface ? maskAir(upright, { points: [{ x: 0, z: ground(x) }] }) : upright;
  });
  return {
    kind: 'frames',
    name: 'angle-gathers',
    title: 'Angle gather',
    role: 'image',
    quantity: AMPLITUDE,
    along: places,
    featured: places.count >> 1,
    ...stacked(gathers),
  };
}

/** Gathers in one section, each with its zero angle at its own place on the line, and a gap before the next. */
export function gathersPanel(output: FramesOutput): GridOutput {
  const { along, x: angles, z } = output;
  const every = Math.ceil(along.count / SHOWN);
  const count = Math.floor(along.count / every);
  const first = (along.count - 1 - (count - 1) * every) >> 1;
  const width = angles.count + Math.ceil(angles.count / 10);
  const values = new Float32Array(count * width * z.count).fill(NaN);
  for (let i = 0; i < count; i++) values.set(frameOf(output, first + i * every).values, i * width * z.count);
  const x = {
    ...along,
    count: count * width,
    origin: coordinate(along, first),
    step: (every * along.step) / width,
  };
  const title = `Angle gathers, each from 0° to ${formatNumber(axisEnd(angles))}°`;
  return {
    kind: 'grid',
    name: 'gather-panel',
    title,
    role: 'image',
    quantity: AMPLITUDE,
    grid: { x, z, values },
  };
}
