/** The picks, bounds and penalty that the inversions share. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, field, positive } from '../../data/fields';
import type { Range } from '../../data/grid';
import type { TableOutput } from '../../data/outputs';
import type { Picks } from '../../data/picks';
import { counted, formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import type { PickedShot } from '../../inversion/tomography/pick-misfit';
import { REGULARISERS } from '../../inversion/tomography/regulariser';
import type { SlownessModel } from '../../traveltime/space';
import { positionText, separation } from '../../traveltime/space';
import type { PlanContext } from '../method';
import { stationCells, stationColumns } from './arrivals';
import { misplacement } from './stations';

/** In seconds, and as a share of the latest pick. */
const DEFAULT_ERROR = { least: 0.0004, share: 0.01 };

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

export interface UsablePicks {
  shots: PickedShot[];
  count: number;
  /** The picks that cannot be used, each with its reason, if there are any. */
  leftOut?: TableOutput;
}

export function usablePicks(
  picks: Picks,
  ground: SlownessModel,
  error: number | undefined,
  context: PlanContext,
): UsablePicks {
  const inSpace = Boolean(ground.y);
  const usual = DEFAULT_ERROR.least + DEFAULT_ERROR.share * extent(picks.flatMap(({ times }) => times))[1];
  const rows: TableOutput['rows'] = [];
  let example = '';
  const shots = picks.flatMap(({ id, source, receivers, times, errors }) => {
    const deviations = times.map((_, r) => error ?? errors?.[r] ?? usual);
    const kept = [...times.keys()].filter((r) => {
      const [ofSource, ofReceiver] = [source, receivers[r]].map((point) => misplacement(ground, point));
      const apart = separation(source, receivers[r]) > 0;
      const fault =
        (ofSource && `The source ${ofSource}`) ||
        (ofReceiver && `The receiver ${ofReceiver}`) ||
        (!apart && 'The receiver is at the source.') ||
        (!(times[r] > 0) && 'The time is not positive.') ||
        (!(deviations[r] > 0) && 'Its error is not positive.');
      if (!fault) return true;
      example ||= `The first is from ${positionText(source)} to ${positionText(receivers[r])}: ${fault}`;
      rows.push([...stationCells(source, inSpace), ...stationCells(receivers[r], inSpace), times[r], fault]);
      return false;
    });
    const of = <Item>(items: Item[]): Item[] => kept.map((r) => items[r]);
    return kept.length
      ? [{ id, source, receivers: of(receivers), times: of(times), errors: of(deviations) }]
      : [];
  });
  if (!shots.length) throw new InputError(`No pick can be used. ${example}`, ['picks']);
  const count = shots.reduce((sum, { times }) => sum + times.length, 0);
  if (!rows.length) return { shots, count };
  context.warn(`left-out.csv lists ${counted(rows.length, 'pick')} that cannot be used. ${example}`);
  const columns = [
    ...stationColumns('Source', inSpace),
    ...stationColumns('Receiver', inSpace),
    { label: 'Time', unit: 's' },
    { label: 'Fault', unit: '' },
  ];
  return {
    shots,
    count,
    leftOut: { kind: 'table', name: 'left-out', title: 'Picks that were left out', columns, rows },
  };
}
