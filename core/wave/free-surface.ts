/** Zero pressure on the top row, by keeping an odd mirror image of the field in the halo above it. */
import type { Device } from '../stencil/device';
import type { Expression, Kernel } from '../stencil/expression';
import { assign, constant, field, kernel, shifted } from '../stencil/expression';
import { formula } from '../stencil/formula';
import type { View } from '../stencil/view';
import { VECTOR_ROWS, viewFrom } from '../stencil/view';
import type { Layout } from './layout';
import type { Stage } from './propagator';

function mirrorKernel(radius: number): Kernel {
  const p = field('p');
  let image: Expression = constant(0);
  for (let k = radius; k >= 1; k--) {
    image = formula`${field('height')} < ${k + 0.5} ? -${shifted(p, 'z', 2 * k)} : ${image}`;
  }
  return kernel('mirror', assign(p, image));
}

/** Mirrors `levels[n % 2]`. */
export function mirrorStage(device: Device, layout: Layout, levels: View[]): Stage {
  const heights = device.zeros(VECTOR_ROWS, 0);
  heights.values.forEach((_, i) => (heights.values[i] = VECTOR_ROWS - i));
  const mirror = mirrorKernel(layout.radius);
  const calls = levels.map((p) => device.bind(mirror, { p, height: viewFrom(heights, 0, VECTOR_ROWS) }));
  return {
    reach: 0,
    enqueue: (n, { x0, x1 }) => device.enqueue(calls[n & 1], { x0, x1, z0: -VECTOR_ROWS, z1: 0 }),
  };
}
