/** `data-to-born` on an array: models the reference medium, transforms, and migrates before and after. */
import { InputError } from '../../data/errors';
import type { Grid } from '../../data/grid';
import type { GridOutput } from '../../data/outputs';
import { counted } from '../../data/quantities';
import type { Gather } from '../../data/survey';
import { figureOf } from '../../figure/figure';
import { add, block, frobeniusNorm, scale, subtract } from '../../numerics/dense';
import type { Responses } from '../../rom/born/array';
import { matchDirectWave, referenceAxis, transformArray } from '../../rom/born/array';
import { allowanceFor } from '../common/budget';
import { stationsOnModel, waveletCurves } from '../common/sketch';
import type { Sizing } from '../imaging/rtm-sizing';
import type { Plan, PlanContext, RunContext } from '../method';
import { algebraCost, chooseSampling, sourceStrength, spectrumCurves, warnOfLoading } from './born-fields';
import { drawSnapshots, migrated, planMigration } from './born-images';
import type { BornJob } from './born-parameters';
import type { Physics } from './born-physics';
import { densityWith, planPhysics } from './born-physics';
import type { Arrangement, ArraySurvey } from './born-survey';
import { planSurvey } from './born-survey';
import type { Versions } from './born-views';
import { gatherPanel, sideBySide, VERSIONS, versionsOf, writeGathers } from './born-views';

/** The snapshot interval, in the wavelet's shortest periods. */
const NATURAL_INTERVAL = 0.45;
/** The step in the log impedance's amplitude by which Born data are differenced. Single precision forbids a smaller one. */
const BORN_STEP = 0.04;

interface Setup {
  job: BornJob;
  physics: Physics;
  survey: ArraySurvey;
  sampling: ReturnType<typeof chooseSampling>;
  workers: number;
  migration?: Sizing;
}

/** Starts the next part of a run, which is expected to take so many seconds, and returns how it reports progress. */
type Stages = (seconds: number, activity: string) => (fraction: number) => void;

function stagesOf(context: RunContext, total: number): Stages {
  let done = 0;
  return (seconds, activity) => {
    const start = done;
    done += seconds;
    context.progress(start / total, activity);
    return (fraction) => context.progress((start + fraction * seconds) / total, activity);
  };
}

async function runArray(
  context: RunContext,
  setup: Setup,
  seconds: { modelling: number; algebra: number; total: number },
): ReturnType<Plan['run']> {
  const { job, physics, survey, sampling, workers, migration } = setup;
  const { wavelet, quantity } = physics;
  const { record, output } = sampling;
  const stage = stagesOf(context, seconds.total);
  const { time, first } = referenceAxis(record, wavelet);
  const onRecord = (responses: Responses, count = record.count): Responses =>
    block(responses, 0, first, responses.rows, count);
  async function modelled(arrangement: Arrangement, density?: Grid): Promise<Responses> {
    const progress = stage(
      seconds.modelling,
      density ? 'Modelling the Born data' : 'Modelling the smooth medium',
    );
    return survey.responses(
      await physics.simulate(context, { spreads: arrangement.spreads, time, density, workers, progress }),
      arrangement,
      time,
    );
  }

  const recorded = survey.responses(survey.read(), survey.recorded, record);
  const asRecorded = await modelled(survey.recorded);
  const strength = sourceStrength(
    job,
    () => matchDirectWave(recorded, onRecord(asRecorded), record, wavelet),
    context.warn,
  );
  const scattered = add(
    scale(recorded, 1 / strength),
    onRecord(asRecorded),
    job.directWave === 'recorded' ? -1 : 0,
  );
  const reference = survey.ideal === survey.recorded ? asRecorded : await modelled(survey.ideal);
  stage(seconds.algebra, 'Transforming');
  const transform = transformArray({ scattered, time: record, reference, wavelet, quantity }, sampling, job);
  warnOfLoading(transform.loading, context.warn);

  const versions: Versions<Responses> = {
    raw: block(scattered, 0, 0, scattered.rows, output.count),
    primaries: transform.primaries,
  };
  const gathersOf = (responses: Responses, pair = 0): Gather[] =>
    survey.gathers(scale(responses, strength), pair, output);
  const each = <Value>(make: (responses: Responses) => Value): Versions<Value> =>
    Object.fromEntries(
      versionsOf(versions).map(([version, responses]) => [version, make(responses)]),
    ) as Versions<Value>;
  const middle = survey.sensors.length >> 1;
  const shown = (): GridOutput[] =>
    sideBySide(
      'gather',
      each((responses) => gatherPanel(gathersOf(responses)[middle])),
      `shot ${middle + 1}`,
    );
  context.preview(shown);
  if (physics.contrast) {
    const above = await modelled(survey.ideal, densityWith(physics, BORN_STEP));
    const below = await modelled(survey.ideal, densityWith(physics, -BORN_STEP));
    versions.born = scale(onRecord(subtract(above, below), output.count), 0.5 / BORN_STEP);
  }
  const panels = shown();
  if (migration) {
    const images = each(() => physics.model);
    for (const [version, responses] of versionsOf(versions)) {
      images[version] = await migrated(
        context,
        migration,
        gathersOf(responses),
        stage(migration.seconds, 'Migrating'),
      );
    }
    panels.push(...sideBySide('image', images, 'migrated'));
  }
  await context.figure('comparison', 'Before and after', figureOf(panels, versionsOf(versions).length));
  for (const view of [...panels, spectrumCurves(transform)]) await context.output(view);
  for (const [version, responses] of versionsOf(versions)) {
    for (const [pair, { suffix, title }] of physics.pairs.entries()) {
      await writeGathers(
        context,
        `${version}${suffix}`,
        title ? `${VERSIONS[version]}, ${title}` : VERSIONS[version],
        gathersOf(responses, pair),
      );
    }
  }
  if (job.snapshots) await drawSnapshots(context, setup, transform);

  const distanceFrom = (target: Responses, responses: Responses): number =>
    frobeniusNorm(subtract(responses, target)) / (frobeniusNorm(target) || 1);
  const { loading, rank, misfit } = transform;
  return {
    sensors: survey.sensors.length,
    snapshots: sampling.even.count / 2,
    scale: strength,
    loading,
    rank,
    misfit,
    change: distanceFrom(versions.raw, versions.primaries),
    ...(versions.born && {
      rawError: distanceFrom(versions.born, versions.raw),
      error: distanceFrom(versions.born, versions.primaries),
    }),
  };
}

export function planArray(job: BornJob, planning: PlanContext): Plan {
  const physics = planPhysics(job, planning);
  const { wavelet, contrast } = physics;
  if (
    job.snapshots &&
    (physics.quantity === 'velocity' || job.regularisation === 'shared' || job.regularisation === 'truncated')
  ) {
    throw new InputError(
      'Snapshots are drawn of acoustic or electromagnetic waves, without truncation. Switch them off.',
      ['snapshots'],
    );
  }
  const survey = planSurvey(job, physics, planning);
  const sampling = chooseSampling(job, {
    wavelet,
    record: survey.time,
    natural: NATURAL_INTERVAL / wavelet.maxFrequency,
  });
  const { spreads } = survey.recorded;
  const channels = physics.components * survey.sensors.length;
  const algebra = algebraCost(sampling, channels, planning);
  const receivers = Math.max(...spreads.map((spread) => spread.receivers.length));
  const shot = physics.cost(sampling.record, receivers);
  const sharedBytes =
    algebra.bytes +
    survey.time.count * (100 * channels ** 2 + 8 * physics.pairs.length * spreads.length * receivers);
  const allowance = allowanceFor({ shots: spreads.length, shotBytes: shot.bytes, sharedBytes }, planning);
  const migration = job.migrate
    ? planMigration(physics, survey, sampling, {
        ...planning,
        memoryBudget: planning.memoryBudget - sharedBytes,
      })
    : undefined;
  const modelling = Math.ceil(spreads.length / allowance.workers) * shot.seconds;
  const runs = (survey.ideal === survey.recorded ? 1 : 2) + (contrast ? 2 : 0);
  const total = runs * modelling + algebra.seconds + (contrast ? 3 : 2) * (migration?.seconds ?? 0);
  const setup = { job, physics, survey, sampling, workers: allowance.workers, migration };
  return {
    seconds: total,
    memoryBytes: Math.max(allowance.total(shot.bytes), sharedBytes + (migration?.memoryBytes ?? 0)),
    facts: { Array: counted(survey.sensors.length, 'sensor'), ...algebra.facts, ...physics.facts },
    chosen: { wavelet: physics.chosen.wavelet, interval: sampling.even.step },
    sketch: () => [stationsOnModel(physics.model, spreads), ...waveletCurves(wavelet)],
    run: (context) => runArray(context, setup, { modelling, algebra: algebra.seconds, total }),
  };
}
