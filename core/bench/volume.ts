import { depthAxis, distanceAxis } from '../data/grid';
import { crosslineAxis, volumeFrom } from '../data/volume';
import { seededRandom } from '../numerics/random';
import { openDevice } from '../stencil/device';
import { createPropagator } from '../wave/acoustic';
import { runPass } from '../wave/stepping';
import type { Benchmark } from './benchmark';
import { leastSeconds } from './gradient';
import { devitoSeconds } from './peers';

const [NODES, LAYER, STEPS] = [200, 20, 32];

export const volumeBenchmark: Benchmark = {
  id: 'volume',
  title: 'Modelling on 200³ nodes, with the wavefield filling the grid',
  async run(context) {
    const device = await openDevice({ backend: context.backend });
    const shape = { x: distanceAxis(NODES, 10), y: crosslineAxis(NODES, 10), z: depthAxis(NODES, 10) };
    const velocity = volumeFrom(shape, (_x, _y, z) => 2000 + z);
    const scheme = { order: 8, timeStep: 0.001, absorbing: { cells: LAYER, velocity: 4000, frequency: 15 } };
    const propagator = createPropagator(device, { velocity, top: 'absorbing' }, scheme);
    const { stages, pressure } = propagator.wavefield();
    const { values } = pressure(0);
    const random = seededRandom(1);
    for (let i = 0; i < values.length; i++) values[i] = random.uniform() - 0.5;
    const pass = { stages, first: 0, count: STEPS, direction: 1, watched: pressure } as const;
    const [seconds] = leastSeconds([() => runPass(propagator, pass)]);

    const updates = (NODES + 2 * LAYER) ** 3 * STEPS;
    context.report({ title: 'One core', value: updates / seconds / 1e9, unit: 'billion updates/s', seconds });
    const devito = devitoSeconds(context, 'model', STEPS, [NODES, NODES, NODES]);
    if (!devito) return;
    const target = { atLeast: 2 };
    context.report({
      title: 'Speed beside Devito',
      value: devito / seconds,
      unit: 'times',
      seconds: devito,
      target,
    });
  },
};
