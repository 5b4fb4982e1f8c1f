import type { ConditionId } from '../imaging/conditions';
import { createMigrator } from '../imaging/rtm';
import { rtmStorage, rtmTimes } from '../imaging/rtm-plan';
import type { Device } from '../stencil/device';
import { openDevice } from '../stencil/device';
import { layoutOf } from '../wave/layout';
import type { Benchmark } from './benchmark';
import { elapsedSeconds, leastOf } from './benchmark';
import { baselinePeer, devitoPeer, reportBesideDevito } from './peers';
import { paperShot } from './shots';

const SIX: ConditionId[] = ['zlccic', 'snccic', 'eaic', 'seaic', 'lncic', 'elncic'];
const ROUNDS = 4;
const MOST_MEGABYTES = { eaic: 3, elncic: 20, snccic: 300 };

export const rtmBenchmark: Benchmark = {
  id: 'rtm',
  title: 'One RTM shot, 663 × 234 nodes, 6000 steps',
  async run(context) {
    const { backend, report } = context;
    const device = await openDevice({ backend });
    const { settings, gather } = paperShot(device);
    function migration(on: Device, conditions: ConditionId[], threads = 1, runs = 2): () => number {
      const migrate = createMigrator(on, { ...settings, conditions });
      return () => {
        on.threads = threads;
        return leastOf(runs, [
          () => elapsedSeconds(() => migrate({ ...gather, samples: gather.samples.slice() }, 0)),
        ])[0];
      };
    }

    const [seconds, baseline, together, shared, wasm, devito] = leastOf(ROUNDS, [
      migration(device, ['zlccic']),
      baselinePeer(context, [703, 274, 6000]),
      migration(device, SIX),
      backend === 'native' ? migration(device, ['zlccic'], 2) : () => NaN,
      context.baseline ? migration(await openDevice({ backend: 'wasm' }), ['zlccic'], 1, 1) : () => NaN,
      devitoPeer(context, 'rtm', 6000, [663, 234]),
    ]);
    report({ title: `zlccic, ${backend}, one core`, value: seconds, unit: 's' });
    if (baseline && backend === 'native')
      report({
        title: 'zlccic, native',
        value: seconds / baseline,
        unit: 'baselines',
        seconds,
        target: { atMost: 1.75 },
      });
    reportBesideDevito(context, seconds, devito);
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
