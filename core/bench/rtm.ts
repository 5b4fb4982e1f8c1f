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
const MOST_MEGABYTES = { eaic: 3, elncic: 20, snccic: 300 };

export const rtmBenchmark: Benchmark = {
  id: 'rtm',
  title: 'One RTM shot, 663 × 234 nodes, 6000 steps',
  async run(context) {
    const { backend, report } = context;
    const device = await openDevice({ backend });
    const { settings, gather } = paperShot(device);
    function timed(on: Device, conditions: ConditionId[], runs = 5): Promise<number> {
      const migrate = createMigrator(on, { ...settings, conditions });
      return bestOf(runs, () => migrate({ ...gather, samples: gather.samples.slice() }, 0));
    }

    const seconds = await timed(device, ['zlccic']);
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
    const together = await timed(device, SIX);
    report({
      title: 'All six conditions',
      value: together / seconds,
      unit: 'times zlccic',
      seconds: together,
      target: { atMost: 1.6 },
    });
    if (backend === 'native') {
      device.threads = 2;
      const shared = await timed(device, ['zlccic']);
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
