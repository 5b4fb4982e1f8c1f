/** Pictures in depth of an array's transform: its migrations, and its snapshots. */
import type { Grid } from '../../data/grid';
import type { GridOutput } from '../../data/outputs';
import { AMPLITUDE } from '../../data/outputs';
import type { Gather } from '../../data/survey';
import { figureOf } from '../../figure/figure';
import type { ArrayTransform } from '../../rom/born/array';
import type { Sampling } from '../../rom/born/shaping';
import { snapshotsOf } from '../../rom/born/snapshots';
import { addShot, emptyStacks, migrateShots } from '../imaging/rtm';
import type { Sizing } from '../imaging/rtm-sizing';
import { sized } from '../imaging/rtm-sizing';
import type { PlanContext, RunContext } from '../method';
import type { Physics } from './born-physics';
import { densityWith } from './born-physics';
import type { ArraySurvey } from './born-survey';

export function planMigration(
  { medium, scheme, wavelet }: Physics,
  survey: ArraySurvey,
  { output }: Sampling,
  planning: PlanContext,
): Sizing {
  const settings = {
    medium,
    scheme,
    wavelet,
    time: output,
    normalise: false,
    window: 3,
    taper: 0.1,
    aperture: Infinity,
    historyBudget: 0,
  };
  const spreads = survey.sensors.map((source) => ({ id: 1, source, receivers: survey.sensors }));
  return sized({ ...settings, conditions: ['snccic'], directWave: 'keep' }, spreads, planning);
}

export async function migrated(
  context: RunContext,
  migration: Sizing,
  gathers: Gather[],
  progress: (fraction: number) => void,
): Promise<Grid> {
  const { settings, steps, workers } = migration;
  const { images } = await context.fold({
    task: migrateShots,
    setup: { settings, steps },
    count: gathers.length,
    workers,
    progress,
    item: (i) => ({ ...gathers[i], samples: gathers[i].samples.slice() }),
    initial: emptyStacks(settings),
    absorb: addShot,
  });
  return images[0];
}

/** Halfway through the reduced model, in the smooth medium and any true one. */
export async function drawSnapshots(
  context: RunContext,
  { physics, survey, sampling }: { physics: Physics; survey: ArraySurvey; sampling: Sampling },
  transform: ArrayTransform,
): Promise<void> {
  const device = await context.device();
  const { sensors } = survey;
  const { even } = sampling;
  const panels: GridOutput[] = [];
  for (const index of physics.contrast ? [1, 0] : [1]) {
    const { orthonormaliser } = transform.models[index];
    if (!orthonormaliser) continue;
    const medium = { ...physics.medium, density: densityWith(physics, 1 - index) };
    const which = { level: Math.floor(even.count / 4), sensor: sensors.length >> 1 };
    const scheme = { ...physics.scheme, timeStep: physics.scheme.timeStep / 2 };
    const grids = snapshotsOf(device, {
      ...physics,
      ...which,
      medium,
      scheme,
      sensors,
      even,
      orthonormaliser,
      factor: transform.factors[index],
    });
    const titles = { primary: 'Snapshot', orthonormal: 'Orthonormal', dual: 'Orthonormal dual' };
    for (const [kind, title] of Object.entries(titles) as [keyof typeof titles, string][]) {
      const whose = index ? 'smooth' : 'true';
      panels.push({
        kind: 'grid',
        name: `${kind}-${whose}`,
        title: `${title}, ${whose} medium`,
        role: 'field',
        quantity: AMPLITUDE,
        grid: grids[kind],
        limits: [-1, 1],
      });
    }
  }
  for (const panel of panels) await context.output(panel);
  await context.figure('snapshots', 'Snapshots', figureOf(panels, 3));
}
