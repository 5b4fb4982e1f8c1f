/** Kernels on blocks of a volume, as a stage of the time loop. */
import type { Bindings, Call, Device } from '../../stencil/device';
import type { Kernel } from '../../stencil/expression';
import type { Stage } from '../propagator';
import type { Block } from './blocks';
import { sectionBox } from './blocks';

export interface BlockPart {
  /** The kernel that works on so many sections at once. */
  kernel(sections: number): Kernel;
  block: Block;
  fields: Bindings;
}

/** These have the 32 vector registers that two sections need. */
const PAIRING_VARIANTS = ['avx512', 'neon'];

/** `levels` are the bindings of even and of odd time levels. */
export function blockStage(device: Device, parts: BlockPart[], levels: Bindings[], reach: number): Stage {
  const together = PAIRING_VARIANTS.includes(device.backend.variant) ? 2 : 1;
  // A kernel is compiled when it is first needed: many runs never meet a section without a partner.
  const works = parts.map((part) => ({ ...part, box: sectionBox(part.block), calls: [] as Call[] }));
  return {
    reach,
    spans: parts.map(({ block }) => block.x),
    enqueue() {
      throw new Error('A stage of a volume was run as one of a section.');
    },
    across: {
      reach,
      spans: parts.map(({ block }) => block.y),
      enqueue(n, region, { from, to }) {
        for (let first = from; first < to; first += together) {
          for (const { kernel, block, fields, box, calls } of works) {
            const section = Math.max(first, block.y.from);
            const count = Math.min(first + together, to, block.y.to) - section;
            if (count <= 0 || box.x0 >= region.x1 || box.x1 <= region.x0) continue;
            const slot = 2 * (count - 1) + (n & 1);
            calls[slot] ??= device.bind(kernel(count), { ...levels[n & 1], ...fields });
            device.enqueue(calls[slot], box, region, section);
          }
        }
      },
    },
  };
}
