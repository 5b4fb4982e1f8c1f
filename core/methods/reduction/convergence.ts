/** The error-against-order plot that every reduction gives, and the words for one that has not settled. */
import { z } from 'zod';
import { field } from '../../data/fields';
import type { CurvesOutput, Series } from '../../data/outputs';
import { formatNumber } from '../../data/quantities';
import type { Step } from '../../reduction/convergence';

export const toleranceField = (initial: number): z.ZodDefault<z.ZodNumber> =>
  field(z.number().nonnegative().default(initial), {
    title: 'Tolerance',
    description:
      'The model stops growing when its answer changes by less. With 0 it grows to the highest order.',
  });

/** A guess at the share done, from how far the change has fallen towards the tolerance. */
export function shareSettled(
  steps: Step[],
  { order, tolerance }: { order: number; tolerance: number },
): number {
  const least = Math.min(1, ...steps.map(({ change }) => change || 1));
  return Math.min(
    1,
    Math.max(steps[steps.length - 1].order / order, Math.log(least) / Math.log(tolerance) || 0),
  );
}

/** A curve against order, without the points that a logarithmic axis cannot show. */
export function seriesOf<Item extends { order: number }>(
  name: string,
  steps: Item[],
  value: (step: Item) => number | undefined,
): Series {
  const shown = steps.filter((step) => (value(step) ?? 0) > 0 && value(step) !== Infinity);
  return { name, x: shown.map(({ order }) => order), y: shown.map((step) => value(step) as number) };
}

export function errorCurves(order: string, series: Series[]): CurvesOutput {
  return {
    kind: 'curves',
    name: 'convergence',
    title: 'Error against order',
    x: { label: order, unit: '' },
    y: { label: 'Relative error', unit: '', log: true },
    series: series.filter(({ x }) => x.length),
  };
}

export function convergenceCurves(steps: Step[], order: string): CurvesOutput {
  const curves = errorCurves(order, [
    seriesOf('Against direct solves', steps, ({ error }) => error),
    { ...seriesOf('Latest change', steps, ({ change }) => change), style: 'dashed' },
  ]);
  if (steps.some(({ error }) => error !== undefined)) return curves;
  return { ...curves, title: 'Change against order', y: { ...curves.y, label: 'Relative change' } };
}

export function unsettledWarning(steps: Step[], tolerance: number): string {
  const { order, change } = steps[steps.length - 1];
  const moved = Number.isFinite(change)
    ? `still changed by ${formatNumber(change, 2)}`
    : 'had not begun to settle';
  return `At order ${order} the reduced model ${moved}, and the tolerance is ${tolerance}. Raise order.`;
}

/** The last step, for a report. */
export function convergenceMetrics(steps: Step[]): Partial<Step> {
  return { ...steps.at(-1) };
}
