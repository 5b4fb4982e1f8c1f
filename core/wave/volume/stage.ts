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
  const works = parts.map((part) => ({
    part,
    from: part.block.y.from,
    to: part.block.y.to,
    box: sectionBox(part.block),
    calls: [] as Call[],
  }));
  const inTile = works.slice();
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
        let met = 0;
        for (const work of works)
          if (work.to > from && work.from < to && work.box.x0 < region.x1 && work.box.x1 > region.x0)
            inTile[met++] = work;
        for (let first = from; first < to; first += together) {
          for (let i = 0; i < met; i++) {
            const work = inTile[i];
            const section = Math.max(first, work.from);
            const count = Math.min(first + together, to, work.to) - section;
            if (count <= 0) continue;
            const call = (work.calls[2 * (count - 1) + (n & 1)] ??= device.bind(work.part.kernel(count), {
              ...levels[n & 1],
              ...work.part.fields,
            }));
            device.enqueue(call, work.box, region, section);
          }
        }
      },
    },
  };
}
