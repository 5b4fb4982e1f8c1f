import { seededRandom } from '../numerics/random';
import { openDevice } from '../stencil/device';
import { createPropagator } from '../wave/acoustic';
import { onModel } from '../wave/layout';
import { runPass } from '../wave/stepping';
import type { Benchmark } from './benchmark';
import { elapsedSeconds, leastOf } from './benchmark';
import { baselinePeer, devitoPeer, reportBesideDevito } from './peers';
import { benchModel } from './shots';

const [NX, NZ, LAYER, STEPS, ROUNDS] = [2301, 751, 20, 512, 3];

export const modellingBenchmark: Benchmark = {
  id: 'modelling',
  title: 'Modelling on 2301 × 751 nodes, with the wavefield filling the grid',
  async run(context) {
    const device = await openDevice({ backend: context.backend });
    const scheme = { order: 8, timeStep: 0.0003, absorbing: { cells: LAYER, velocity: 5500, frequency: 20 } };
    const propagator = createPropagator(
      device,
      { velocity: benchModel(NX, NZ, 4), top: 'absorbing' },
      scheme,
    );
    const field = propagator.wavefield();
    const { values, origin, stride } = onModel(propagator.layout, field.pressure(0));
    const random = seededRandom(1);
    for (let x = 0; x < NX; x++)
      for (let z = 0; z < NZ; z++) values[origin + x * stride + z] = random.uniform() - 0.5;
    const pass = {
      stages: field.stages,
      first: 0,
      count: STEPS,
      direction: 1,
      watched: field.pressure,
    } as const;
    const padded = [NX + 2 * LAYER, NZ + 2 * LAYER];
    const [seconds, baseline, devito] = leastOf(ROUNDS, [
      () => leastOf(2, [() => elapsedSeconds(() => runPass(propagator, pass))])[0],
      baselinePeer(context, [...padded, STEPS]),
      devitoPeer(context, 'model', STEPS, [NX, NZ]),
    ]);

    const updates = padded[0] * padded[1] * STEPS;
    context.report({ title: 'One core', value: updates / seconds / 1e9, unit: 'billion updates/s', seconds });
    if (baseline)
      context.report({
        title: 'Speed beside the baseline',
        value: baseline / seconds,
        unit: 'times',
        seconds: baseline,
      });
    reportBesideDevito(context, seconds, devito);
  },
};
