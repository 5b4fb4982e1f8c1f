/** A reflecting top, by keeping a mirror image of a field in the halo above it. */
import type { Bindings, Device } from '../stencil/device';
import type { Assignment, Expression, Kernel } from '../stencil/expression';
import { assign, constant, field, kernel, shifted } from '../stencil/expression';
import { formula } from '../stencil/formula';
import { VECTOR_ROWS, viewFrom } from '../stencil/view';
import type { Layout } from './layout';
import type { Mirror, Part } from './term';
import { builtOnce } from './term';

function imageOf({ name, parity, staggered }: Mirror, radius: number): Assignment {
  let image: Expression = constant(0);
  for (let k = radius; k >= 1; k--) {
    const twin = shifted(field(name), 'z', 2 * k - (staggered ? 1 : 0));
    image = formula`${field('height')} < ${k + 0.5} ? ${parity} * ${twin} : ${image}`;
  }
  return assign(field(name), image);
}

export interface Mirroring {
  coefficients: Bindings;
  /** None under an absorbing top. */
  parts(mirrors: Mirror[]): Part[];
}

export function mirrorParts(device: Device, layout: Layout): Mirroring {
  const heights = device.zeros(VECTOR_ROWS, 0);
  heights.values.forEach((_, i) => (heights.values[i] = VECTOR_ROWS - i));
  const box = { ...layout.box, z0: -VECTOR_ROWS, z1: 0 };
  return {
    coefficients: { height: viewFrom(heights, 0, VECTOR_ROWS) },
    parts(mirrors) {
      if (!layout.freeTop || !mirrors.length) return [];
      const build = (): Kernel =>
        kernel('mirror', ...mirrors.map((mirror) => imageOf(mirror, layout.radius)));
      return [{ box, kernel: builtOnce(['mirror', layout.radius, JSON.stringify(mirrors)], build) }];
    },
  };
}
