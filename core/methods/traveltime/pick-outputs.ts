/** How a model fits its picks, and where their rays go. */
import type { Series } from '../../data/outputs';
import { counted, formatNumber } from '../../data/quantities';
import type { PickedShot, PickFit } from '../../inversion/tomography/pick-misfit';
import { reciprocalPairs } from '../../inversion/tomography/reciprocity';
import { fastMarch } from '../../traveltime/fast-marching';
import { traceRay } from '../../traveltime/rays';
import type { Position, SlownessModel } from '../../traveltime/space';
import { finestStep, positionText, separation } from '../../traveltime/space';
import type { RunContext } from '../method';
import { arrivalCurves, arrivalSeries, stationCells, stationColumns } from './arrivals';
import type { Scenery } from './pictures';
import { fieldOutput, onModel, rayOverlay, surveyPicture, thinned } from './pictures';

const MOST_RAYS = 250;
const MOST_CURVES = 20;
const RECIPROCAL_DEVIATIONS = 3;

/** All shots as one series, since each would otherwise take a colour and a line of the legend. */
function joinedSeries(name: string, shots: PickedShot[], times: number[][], inSpace: boolean): Series {
  const parts = thinned([...shots.keys()], MOST_CURVES).map((k) =>
    arrivalSeries(shots[k], times[k], inSpace),
  );
  const [x, y] = (['x', 'y'] as const).map((axis) => parts.flatMap((part) => [...part[axis], NaN]));
  return { ...parts[0], name, x, y };
}

export function pickedSeries(shots: PickedShot[], inSpace: boolean): Series {
  return {
    ...joinedSeries(
      'Picked',
      shots,
      shots.map(({ times }) => times),
      inSpace,
    ),
    style: 'points',
  };
}

export async function writeResiduals(
  context: RunContext,
  shots: PickedShot[],
  { predicted }: PickFit,
  inSpace: boolean,
): Promise<void> {
  const series = [pickedSeries(shots, inSpace), joinedSeries('Predicted', shots, predicted, inSpace)];
  await context.output(arrivalCurves('fit', 'Picked and predicted first arrivals', series, inSpace));
  const picks = shots.flatMap(({ source, receivers, times }, k) =>
    receivers.map((receiver, r) => ({
      source,
      receiver,
      time: times[r],
      residual: times[r] - predicted[k][r],
    })),
  );
  const x = picks.map(
    ({ source, receiver }) => separation(source, receiver) * (inSpace || receiver.x >= source.x ? 1 : -1),
  );
  await context.output({
    kind: 'curves',
    name: 'residual-offsets',
    title: 'Picked less predicted times',
    x: { label: 'Offset', unit: 'm' },
    y: { label: 'Residual', unit: 'ms' },
    series: [{ name: 'Residual', style: 'points', x, y: picks.map(({ residual }) => 1000 * residual) }],
  });
  const seconds = ['Time', 'Predicted', 'Residual'].map((label) => ({ label, unit: 's' }));
  await context.output({
    kind: 'table',
    name: 'residuals',
    title: 'Residual of each pick',
    columns: [...stationColumns('Source', inSpace), ...stationColumns('Receiver', inSpace), ...seconds],
    rows: picks.map(({ source, receiver, time, residual }) => [
      ...stationCells(source, inSpace),
      ...stationCells(receiver, inSpace),
      time,
      time - residual,
      residual,
    ]),
  });
}

/** Returns the RMS difference of reciprocal times, where there are any. */
export async function writeReciprocity(
  context: RunContext,
  shots: PickedShot[],
  inSpace: boolean,
): Promise<number | undefined> {
  const pairs = reciprocalPairs(shots).map((pair) => ({ ...pair, gap: pair.times[0] - pair.times[1] }));
  if (!pairs.length) return undefined;
  await context.output({
    kind: 'table',
    name: 'reciprocity',
    title: 'Reciprocal times',
    columns: [
      ...['First shot', 'Second shot'].flatMap((who) => stationColumns(who, inSpace)),
      ...['There', 'Back', 'Difference'].map((label) => ({ label, unit: 's' })),
    ],
    rows: pairs.map(({ sources, times, gap }) => [
      ...sources.flatMap((source) => stationCells(source, inSpace)),
      ...times,
      gap,
    ]),
  });
  const doubtful = pairs.filter(({ gap, error }) => Math.abs(gap) > RECIPROCAL_DEVIATIONS * error);
  const [worst] = doubtful.sort((a, b) => Math.abs(b.gap) - Math.abs(a.gap));
  if (worst) {
    context.warn(
      `The times there and back disagree for ${doubtful.length} of ${counted(pairs.length, 'pair')} of shots: between ` +
        `(${worst.sources.map(positionText).join(') and (')}) by ${formatNumber(1000 * Math.abs(worst.gap), 2)} ms. ` +
        'Check the picks and triggers of those in reciprocity.csv.',
    );
  }
  return Math.sqrt(pairs.reduce((sum, { gap }) => sum + gap * gap, 0) / pairs.length);
}

/** NaN below the deepest node of each column that rays pass, and in columns that none pass. */
function covered({ model }: Scenery, coverage: Float64Array, least: number): Scenery['model'] {
  const values = model.values.slice();
  for (let top = 0; top < values.length; top += model.z.count) {
    const deepest = coverage.subarray(top, top + model.z.count).findLastIndex((length) => length > least);
    values.fill(NaN, top + deepest + 1, top + model.z.count);
  }
  return { ...model, values };
}

function drawnRays(context: RunContext, ground: SlownessModel, shots: PickedShot[]): Position[][] {
  const drawn = thinned(shots, MOST_CURVES);
  const rays = drawn.flatMap(({ source, receivers }) => {
    const table = fastMarch(ground, source);
    return thinned(receivers, Math.ceil(MOST_RAYS / drawn.length)).map((receiver) => ({
      source,
      ...traceRay(table, receiver),
    }));
  });
  for (const { source, points } of rays.filter(({ arrived }) => !arrived)) {
    context.warn(
      `The ray drawn from ${positionText(points[0])} stops short of its source at ${positionText(source)}. Its pick was used.`,
    );
  }
  return rays.map(({ points }) => points);
}

/** `scenery` and `ground` hold the final model. */
export async function writeCoverage(
  context: RunContext,
  scenery: Scenery,
  ground: SlownessModel,
  shots: PickedShot[],
  fit: PickFit,
): Promise<void> {
  const coverage = fit.coverage();
  const step = finestStep(ground);
  const { overlays } = surveyPicture(scenery, shots);
  const quantity = { label: 'log10 of ray count', unit: '' };
  const counts = onModel(
    scenery.model,
    coverage.map((length) => Math.log10(Math.max(0.1, length / step))),
  );
  await context.output(
    fieldOutput(counts, { name: 'coverage', title: 'Ray coverage', role: 'model', quantity, overlays }),
  );
  const lit = { ...scenery, model: covered(scenery, coverage, 0.1 * step) };
  await context.output({ ...surveyPicture(lit, shots), name: 'covered', title: 'Velocity where rays pass' });
  if (ground.y) return;
  const rays = { ...rayOverlay(drawnRays(context, ground, shots)), colour: '#ffffff70' };
  await context.output({
    ...surveyPicture(scenery, shots, [rays]),
    name: 'rays',
    title: 'Velocity and rays',
  });
}
