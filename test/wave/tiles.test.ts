import { expect, test } from 'vitest';
import { depthAxis, distanceAxis } from '../../core/data/grid';
import { crosslineAxis, volumeFrom } from '../../core/data/volume';
import { seededRandom } from '../../core/numerics/random';
import { copyIn } from '../../core/stencil/view';
import { createPropagator } from '../../core/wave/acoustic';
import type { Medium } from '../../core/wave/medium';
import { runPass } from '../../core/wave/stepping';
import { modelOf, testDevice } from '../support/waves';

const section = modelOf(430, 230, 10, 8, (x, z) => 2000 + 0.1 * x + 0.3 * z);
const volume = volumeFrom(
  { x: distanceAxis(83, 10), y: crosslineAxis(21, 12), z: depthAxis(12, 9) },
  (x, y, z) => 2000 + 0.1 * x + y + z,
);
const CASES: [string, Medium, number][] = [
  ['a section', { velocity: section, top: 'absorbing' }, 8],
  ['a section with density, under a free top', { velocity: section, density: section, top: 'free' }, 8],
  ['a volume', { velocity: volume, top: 'free' }, 8],
];
const STEPS = 41;
const device = await testDevice();

test.each(CASES)(
  'tiles on one, two or three cores step %s exactly as whole sweeps do',
  (_, medium, order) => {
    const scheme = { order, timeStep: 0.001, absorbing: { cells: 9, velocity: 3000, frequency: 15 } };
    const stepped = (threads: number) =>
      device.scoped(() => {
        device.threads = threads || 1;
        const propagator = createPropagator(device, medium, scheme);
        const { box, planes } = propagator.layout;
        const { stages, pressure } = propagator.wavefield();
        const random = seededRandom(1);
        copyIn(pressure(0), Float32Array.from({ length: box.x1 * box.z1 }, random.uniform), box.x1, box.z1);
        if (threads) runPass(propagator, { stages, first: 0, count: STEPS, direction: 1, watched: pressure });
        for (let n = 0; !threads && n < STEPS; n++) {
          for (const { enqueue, across } of stages) {
            if (across && planes)
              across.enqueue(n, planes.inline.box, { from: 0, to: planes.crossline.box.x1 });
            else enqueue(n, box);
          }
        }
        return device.download(pressure(STEPS), box.x1, box.z1);
      });
    const swept = stepped(0);
    expect(swept.every(Number.isFinite)).toBe(true);
    // A section without a partner goes through another kernel, whose products may fuse differently.
    const tolerance = medium.velocity.y ? 1e-4 : 0;
    for (const threads of [1, 2, 3]) {
      const worst = stepped(threads).reduce(
        (most, value, i) => Math.max(most, Math.abs(value - swept[i])),
        0,
      );
      expect(worst).toBeLessThanOrEqual(tolerance);
    }
  },
);
