import type { ConditionId } from '../imaging/conditions';
import { createMigrator } from '../imaging/rtm';
import { rtmStorage, rtmTimes } from '../imaging/rtm-plan';
import type { Device } from '../stencil/device';
import { openDevice } from '../stencil/device';
import { layoutOf } from '../wave/layout';
import type { Benchmark } from './benchmark';
import { bestOf } from './benchmark';
import { baselineSeconds, devitoSeconds } from './peers';
import { paperShot } from './shots';

const SIX: ConditionId[] = ['zlccic', 'snccic', 'eaic', 'seaic', 'lncic', 'elncic'];
const ROUNDS = 6;
const MOST_MEGABYTES = { eaic: 3, elncic: 20, snccic: 300 };

export const rtmBenchmark: Benchmark = {
  id: 'rtm',
  title: 'One RTM shot, 663 × 234 nodes, 6000 steps',
  async run(context) {
    const { backend, report } = context;
    const device = await openDevice({ backend });
    const { settings, gather } = paperShot(device);
    function timed(on: Device, conditions: ConditionId[], runs = 1, threads = 1): Promise<number> {
      const migrate = createMigrator(Object.assign(on, { threads }), { ...settings, conditions });
      return bestOf(runs, () => migrate({ ...gather, samples: gather.samples.slice() }, 0));
    }

    // They take turns, so that all meet the same load.
    let [seconds, together, shared] = [Infinity, Infinity, Infinity];
    for (let round = 0; round < ROUNDS; round++) {
      seconds = Math.min(seconds, await timed(device, ['zlccic']));
      together = Math.min(together, await timed(device, SIX));
      if (backend === 'native') shared = Math.min(shared, await timed(device, ['zlccic'], 1, 2));
    }
    const baseline = baselineSeconds(context, [703, 274, 6000]);
    const devito = devitoSeconds(context, 'rtm', 6000, [663, 234]);
    report({ title: `zlccic, ${backend}, one core`, value: seconds, unit: 's' });
    if (baseline && backend === 'native')
      report({
        title: 'zlccic, native',
        value: seconds / baseline,
        unit: 'baselines',
        seconds,
        target: { atMost: 1.75 },
      });
    if (devito)
      report({
        title: 'Speed beside Devito',
        value: devito / seconds,
        unit: 'times',
        seconds: devito,
        target: { atLeast: 2 },
      });
    report({
      title: 'All six conditions',
      value: together / seconds,
      unit: 'times zlccic',
      seconds: together,
      target: { atMost: 1.6 },
    });
    if (backend === 'native') {
      report({ title: 'One shot on two cores', value: seconds / shared, unit: 'times one', seconds: shared });
    }
    if (baseline) {
      const wasm = await timed(await openDevice({ backend: 'wasm' }), ['zlccic'], 2);
      report({
        title: 'zlccic, WebAssembly',
        value: wasm / baseline,
        unit: 'baselines',
        seconds: wasm,
        target: { atMost: 9 },
      });
    }
    const { bytes } = rtmStorage(
      { ...settings, conditions: SIX },
      rtmTimes(settings),
      layoutOf(settings.medium, settings.scheme),
    );
    for (const [id, atMost] of Object.entries(MOST_MEGABYTES))
      report({ title: `Storage of ${id}`, value: bytes[id] / 1e6, unit: 'MB', target: { atMost } });
  },
};
