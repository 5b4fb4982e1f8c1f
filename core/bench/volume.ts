import { depthAxis, distanceAxis } from '../data/grid';
import { crosslineAxis, volumeFrom } from '../data/volume';
import { seededRandom } from '../numerics/random';
import { openDevice } from '../stencil/device';
import { createPropagator } from '../wave/acoustic';
import { runPass } from '../wave/stepping';
import type { Benchmark } from './benchmark';
import { elapsedSeconds, leastOf } from './benchmark';
import { devitoPeer, reportBesideDevito } from './peers';

const [NODES, LAYER, STEPS, ROUNDS] = [200, 20, 32, 4];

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
    const onCores = (threads: number) => (): number => {
      device.threads = threads;
      return leastOf(2, [() => elapsedSeconds(() => runPass(propagator, pass))])[0];
    };
    const peer = devitoPeer(context, 'model', STEPS, [NODES, NODES, NODES]);
    const [seconds, shared, devito] = leastOf(ROUNDS, [onCores(1), onCores(2), peer]);

    const updates = (NODES + 2 * LAYER) ** 3 * STEPS;
    context.report({ title: 'One core', value: updates / seconds / 1e9, unit: 'billion updates/s', seconds });
    context.report({ title: 'Two cores', value: seconds / shared, unit: 'times one', seconds: shared });
    reportBesideDevito(context, seconds, devito);
  },
};
