/** The picks, bounds and penalty that the inversions share. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, field, positive } from '../../data/fields';
import type { Range } from '../../data/grid';
import type { TableOutput } from '../../data/outputs';
import type { Picks } from '../../data/picks';
import { counted, formatNumber } from '../../data/quantities';
import { extent, median } from '../../data/statistics';
import type { PickedShot } from '../../inversion/tomography/pick-misfit';
import { REGULARISERS } from '../../inversion/tomography/regulariser';
import type { SlownessModel } from '../../traveltime/space';
import { positionText, separation } from '../../traveltime/space';
import type { PlanContext } from '../method';
import { stationCells, stationColumns } from './arrivals';
import { misplacement } from './stations';

/** In seconds, and as a share of the latest pick. */
const DEFAULT_ERROR = { least: 0.0004, share: 0.01 };
/** The median size of a normal variable, in deviations. */
const NORMAL_MEDIAN = 0.6745;

export const pickErrorField = field(positive.optional(), {
  title: 'Pick error',
  unit: 's',
  description: `The standard deviation of a pick. By default the file's, or ${1000 * DEFAULT_ERROR.least} ms plus ${100 * DEFAULT_ERROR.share}% of the latest pick.`,
});

export const regulariserField = field(z.enum(REGULARISERS).default('gradient'), {
  title: 'Regulariser',
  description: "Penalises the model's departure from its start.",
  labels: {
    laplacian: 'Laplacian: very smooth',
    gradient: 'Gradient: smooth',
    'total-variation': 'Total variation: blocky',
  },
});

export const verticalWeightField = advanced(z.number().min(0.01).max(100).default(0.5), {
  title: 'Vertical weight',
  description: 'Of the penalty, beside the horizontal. Below 1 it favours layers.',
});

export const boundsField = field(z.array(positive).length(2).optional(), {
  title: 'Velocity bounds',
  unit: 'm/s',
  description: 'The least and the greatest.',
});

/** The job's bounds, which must hold the starting model, or else wide ones round it. */
export function velocityBounds(
  given: number[] | undefined,
  start: Float32Array,
  wide: (range: Range) => Range,
): Range {
  const [slowest, fastest] = extent(start);
  const [low, high] = given ?? wide([slowest, fastest]);
  if (low < high && low <= slowest * (1 + 1e-6) && high >= fastest * (1 - 1e-6)) return [low, high];
  throw new InputError(
    `The bounds are ${low} and ${high} m/s, and the starting model runs from ${formatNumber(slowest)} to ${formatNumber(fastest)} m/s. Give a low and a high bound that hold it.`,
    ['bounds'],
  );
}

/** Picks that are fitted, and a row for each that is not. */
export interface UsablePicks {
  shots: PickedShot[];
  count: number;
  leftOut: TableOutput;
}

/** Moves each pick that has a fault to the list of those left out. */
function sifted(
  { shots: all, leftOut }: UsablePicks,
  faultOf: (shot: number, receiver: number) => string | false | undefined,
): UsablePicks {
  const rows = [...leftOut.rows];
  const inSpace = leftOut.columns.some(({ label }) => label === 'Source y');
  const shots = all.flatMap(({ id, source, receivers, times, errors }, k) => {
    const kept = [...times.keys()].filter((r) => {
      const fault = faultOf(k, r);
      if (fault)
        rows.push([
          ...stationCells(source, inSpace),
          ...stationCells(receivers[r], inSpace),
          times[r],
          fault,
        ]);
      return !fault;
    });
    const of = <Item>(items: Item[]): Item[] => kept.map((r) => items[r]);
    return kept.length
      ? [{ id, source, receivers: of(receivers), times: of(times), errors: of(errors) }]
      : [];
  });
  return {
    shots,
    count: shots.reduce((sum, { times }) => sum + times.length, 0),
    leftOut: { ...leftOut, rows },
  };
}

export function usablePicks(
  picks: Picks,
  ground: SlownessModel,
  error: number | undefined,
  context: PlanContext,
): UsablePicks {
  const usual = DEFAULT_ERROR.least + DEFAULT_ERROR.share * extent(picks.flatMap(({ times }) => times))[1];
  const shots = picks.map((shot) => ({
    ...shot,
    errors: shot.times.map((_, r) => error ?? shot.errors?.[r] ?? usual),
  }));
  const columns = [
    ...['Source', 'Receiver'].flatMap((who) => stationColumns(who, Boolean(ground.y))),
    { label: 'Time', unit: 's' },
    { label: 'Fault', unit: '' },
  ];
  const leftOut: TableOutput = {
    kind: 'table',
    name: 'left-out',
    title: 'Picks that were left out',
    columns,
    rows: [],
  };
  let example = '';
  const usable = sifted({ shots, count: 0, leftOut }, (k, r) => {
    const { source, receivers, times, errors } = shots[k];
    const [ofSource, ofReceiver] = [source, receivers[r]].map((point) => misplacement(ground, point));
    const fault =
      (ofSource && `The source ${ofSource}`) ||
      (ofReceiver && `The receiver ${ofReceiver}`) ||
      (separation(source, receivers[r]) === 0 && 'The receiver is at the source.') ||
      (!(times[r] > 0) && 'The time is not positive.') ||
      (!(errors[r] > 0) && 'Its error is not positive.');
    if (fault)
      example ||= `The first is from ${positionText(source)} to ${positionText(receivers[r])}: ${fault}`;
    return fault;
  });
  if (!usable.count) throw new InputError(`No pick can be used. ${example}`, ['picks']);
  if (example)
    context.warn(
      `left-out.csv lists ${counted(usable.leftOut.rows.length, 'pick')} that cannot be used. ${example}`,
    );
  return usable;
}

/** Leaves out picks whose residual exceeds `limit` deviations: their own, or the residuals' if that is larger. */
export function withoutOutliers(usable: UsablePicks, predicted: number[][], limit: number): UsablePicks {
  const sizes = usable.shots.map(({ times, errors }, k) =>
    times.map((time, r) => Math.abs(time - predicted[k][r]) / errors[r]),
  );
  const spread = Math.max(1, median(sizes.flat()) / NORMAL_MEDIAN);
  return sifted(
    usable,
    (k, r) =>
      sizes[k][r] > limit * spread && `An outlier: ${formatNumber(sizes[k][r], 2)} errors from the model.`,
  );
}
