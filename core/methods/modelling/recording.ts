/** A survey's shots, modelled on all workers and written as they come. */
import type { Axis } from '../../data/grid';
import { axisEnd } from '../../data/grid';
import { AMPLITUDE } from '../../data/outputs';
import type { Spread } from '../../data/survey';
import { gatherGrid } from '../../data/survey';
import type { VelocitySource } from '../../formats/grid-source';
import type { AxisName } from '../../stencil/expression';
import { layoutOf } from '../../wave/layout';
import { modellingClock, modellingTiming, modelShot } from '../../wave/shot';
import { cropToWindow, widestWindow, windowOf } from '../../wave/volume/window';
import { allowanceFor, passSeconds, stepCounter, wavefieldBytes } from '../common/budget';
import { elasticShotCost, elasticShots, planElastic } from '../common/elastic';
import type { Propagation } from '../common/propagation';
import type { Fold, Plan, PlanContext, Task } from '../method';

type Waves = Pick<Propagation, 'medium' | 'scheme' | 'wavelet'>;

interface Setup extends Waves {
  time: Axis;
  /** No wave can go this far beyond the stations and return in time. */
  reach: number;
}

export const acousticShots: Task<Setup, Spread, Float32Array> = {
  id: 'model-shot',
  async start({ medium, scheme, wavelet, time, reach }, tools) {
    const device = await tools.device();
    const timing = modellingTiming(wavelet, time, scheme.timeStep);
    return (spread) => {
      const window = windowOf(medium.velocity, spread, reach);
      const advance = stepCounter(timing.clock.count, tools.progress);
      const options = { medium: cropToWindow(medium, window), scheme, spread, advance };
      return modelShot(device, options, timing) as Float32Array;
    };
  },
};

interface Order {
  spreads: Spread[];
  time: Axis;
  /** What the run holds besides its shots. */
  sharedBytes: number;
}

interface Physics<Given, Item, Result> extends Pick<
  Fold<Given, Item, Result, unknown>,
  'task' | 'setup' | 'item'
> {
  /** Of one shot, on one core. */
  cost: { bytes: number; seconds: number };
  /** The files to write. The first is previewed. */
  components: { name: string; title: string; samples(result: Result): Float32Array }[];
}

function mostReceivers(spreads: Spread[]): number {
  return spreads.reduce((most, spread) => Math.max(most, spread.receivers.length), 0);
}

function recording<Given extends Pick<Waves, 'scheme' | 'wavelet'>, Item, Result>(
  { cost, components, ...work }: Physics<Given, Item, Result>,
  { spreads, time, sharedBytes }: Order,
  planning: PlanContext,
): Plan {
  const allowance = allowanceFor({ shots: spreads.length, shotBytes: cost.bytes, sharedBytes }, planning);
  const { wavelet, scheme } = work.setup;
  return {
    seconds: Math.ceil(spreads.length / allowance.workers) * cost.seconds,
    memoryBytes: allowance.total(cost.bytes),
    facts: {},
    async run(context) {
      const writers = components.map(({ name, title }) => context.gathers(name, title, time));
      const { traces } = await context.fold({
        ...work,
        count: spreads.length,
        workers: allowance.workers,
        initial: { traces: 0 },
        checkpoint: 'shots',
        absorb(state, result, i) {
          const gathers = components.map(({ samples }) => ({
            ...spreads[i],
            time,
            samples: samples(result),
          }));
          gathers.forEach((gather, c) => writers[c].write(gather, state.traces));
          state.traces += spreads[i].receivers.length;
          context.preview(() => [
            {
              kind: 'grid',
              name: components[0].name,
              title: `Shot ${spreads[i].id}`,
              role: 'gather',
              quantity: AMPLITUDE,
              grid: gatherGrid(gathers[0]),
            },
          ]);
        },
      });
      for (const writer of writers) await writer.finish();
      return {
        traces,
        timeStep: scheme.timeStep,
        steps: modellingClock(wavelet, time, scheme.timeStep).count,
      };
    },
  };
}

export function acousticRecording(
  { medium, scheme, wavelet }: Waves,
  order: Order,
  planning: PlanContext,
): Plan {
  const { spreads, time } = order;
  const clock = modellingClock(wavelet, time, scheme.timeStep);
  const reach = (scheme.absorbing.velocity * (axisEnd(clock) - clock.origin)) / 2;
  const layout = layoutOf(cropToWindow(medium, widestWindow(medium.velocity, spreads, reach)), scheme);
  return recording(
    {
      task: acousticShots,
      setup: { medium, scheme, wavelet, time, reach },
      item: (i) => spreads[i],
      cost: {
        bytes:
          wavefieldBytes(layout, clock.count, mostReceivers(spreads)) + medium.velocity.values.byteLength,
        seconds: passSeconds(layout, clock.count, planning),
      },
      components: [{ name: 'shots', title: 'Modelled shots', samples: (pressure) => pressure }],
    },
    order,
    planning,
  );
}

export function elasticRecording(
  propagation: Propagation,
  order: Order & { shearVelocity: VelocitySource; force: AxisName },
  planning: PlanContext,
): Plan {
  const { spreads, time, force } = order;
  const shear = { source: order.shearVelocity, key: ['elastic', 'shearVelocity'] };
  const { facts, ...waves } = planElastic(propagation, shear, planning);
  const plan = recording(
    {
      task: elasticShots,
      setup: { ...waves, time },
      item: (i) => ({ spread: spreads[i], force }),
      cost: elasticShotCost(waves, { time, receivers: mostReceivers(spreads) }, planning),
      components: [
        { name: 'shots', title: 'Vertical particle velocity', samples: ({ z }) => z },
        { name: 'shots-x', title: 'Horizontal particle velocity', samples: ({ x }) => x },
      ],
    },
    order,
    planning,
  );
  return { ...plan, facts };
}
