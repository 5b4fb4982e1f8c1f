/** The two tasks of `adaptive-krylov`, and their outputs. */
import type { Range } from '../../data/grid';
import type { CurvesOutput, Series } from '../../data/outputs';
import { formatNumber } from '../../data/quantities';
import { csvOf } from '../../formats/csv';
import { arrayText } from '../../formats/matrix-market';
import { abs } from '../../numerics/complex';
import type { Matrix } from '../../numerics/dense';
import { transpose } from '../../numerics/dense';
import type { RationalSpace, ShiftRule, ShiftSource } from '../../reduction/arnoldi';
import { entryOf } from '../../reduction/blocks';
import type { LyapunovStep } from '../../reduction/lyapunov';
import { solveLyapunov } from '../../reduction/lyapunov';
import { logSpaced } from '../../reduction/shifts';
import { isStable } from '../../reduction/state-space';
import { directTransfer, reduceTransfer } from '../../reduction/transfer';
import type { Metrics, RunContext } from '../method';
import type { AdaptiveParameters } from './adaptive-parameters';
import { RULE_NAMES } from './adaptive-parameters';
import {
  convergenceCurves,
  convergenceMetrics,
  errorCurves,
  seriesOf,
  shareSettled,
  unsettledWarning,
} from './convergence';
import type { GivenSystem } from './linear-systems';
import { shownTraces } from './shown-traces';

const OMEGA = { label: 'Angular frequency', unit: 'rad/s' };

/** Starts the space of a rule, and the source of its shifts. */
export type Start = (shifts: ShiftRule) => [RationalSpace, ShiftSource];

function transferCurves(values: Matrix, omegas: number[], outputs: number): CurvesOutput {
  const series = shownTraces(values.columns).map((j) => ({
    name: `Input ${Math.floor(j / outputs) + 1}, output ${(j % outputs) + 1}`,
    x: omegas,
    y: omegas.map((_, k) => abs(entryOf(values, k, j))),
  }));
  return {
    kind: 'curves',
    name: 'transfer',
    title: 'Transfer function',
    x: { ...OMEGA, log: true },
    y: { label: '|h|', unit: '', log: true },
    series,
  };
}

function responsesCsv(values: Matrix, omegas: number[], outputs: number): string {
  const rows = Array.from({ length: values.columns }, (_, j) =>
    omegas.map((omega, k) => [
      Math.floor(j / outputs) + 1,
      (j % outputs) + 1,
      omega,
      ...Object.values(entryOf(values, k, j)),
    ]),
  );
  const plain = (label: string): typeof OMEGA => ({ label, unit: '' });
  return csvOf({
    columns: [plain('Input'), plain('Output'), OMEGA, plain('Real'), plain('Imaginary')],
    rows: rows.flat(),
  });
}

export async function runTransfer(
  parameters: AdaptiveParameters,
  { c }: GivenSystem,
  start: Start,
  bounds: Range,
  context: RunContext,
): Promise<[RationalSpace, Metrics]> {
  const { order, tolerance, checks, band = { from: bounds[0] / 10, to: 10 * bounds[1] } } = parameters;
  const omegas = logSpaced(band.from, band.to, parameters.frequencies);
  const [space, shifts] = start(parameters.shifts);
  const checked = logSpaced(band.from, band.to, checks + 2).slice(1, -1);
  const check = checks ? { omegas: checked, values: directTransfer(space.system, c, checked) } : undefined;
  const options = { c, omegas, mostOrder: order, tolerance, check };
  const { values, steps, converged } = reduceTransfer(space, {
    ...options,
    shifts,
    observe(done) {
      context.progress(shareSettled(done, parameters));
      context.preview(() => [convergenceCurves(done, 'Order')]);
    },
  });
  if (!converged && tolerance) context.warn(unsettledWarning(steps, tolerance));
  const curves = convergenceCurves(steps, 'Order');
  if (parameters.compare.length)
    curves.series = [seriesOf(RULE_NAMES[parameters.shifts], steps, ({ error, change }) => error ?? change)];
  for (const other of parameters.compare) {
    const [rival, rivalShifts] = start(other);
    const { steps: own } = reduceTransfer(rival, { ...options, shifts: rivalShifts });
    curves.series.push(seriesOf(RULE_NAMES[other], own, ({ error, change }) => error ?? change));
  }
  await context.output(transferCurves(values, omegas, c.rows));
  await context.output(curves);
  context.file('responses.csv', 'Complex transfer function', responsesCsv(values, omegas, c.rows));
  return [space, convergenceMetrics(steps)];
}

export async function runLyapunov(
  parameters: AdaptiveParameters,
  start: Start,
  context: RunContext,
): Promise<[RationalSpace, Metrics]> {
  const { order, tolerance, criterion } = parameters;
  const options = { mostOrder: order, tolerance, criterion };
  const [space, shifts] = start(parameters.shifts);
  const own = (steps: LyapunovStep[]): Series[] => [
    seriesOf('Residual', steps, ({ residual }) => residual),
    { ...seriesOf('Backward error', steps, ({ backwardError }) => backwardError), style: 'dashed' },
  ];
  const { factor, values, steps, converged } = solveLyapunov(space, {
    ...options,
    shifts,
    observe(done) {
      context.progress(
        shareSettled(
          done.map((step) => ({ ...step, change: step[criterion] })),
          parameters,
        ),
      );
      context.preview(() => [errorCurves('Order', own(done))]);
    },
  });
  const last = steps[steps.length - 1];
  if (!converged && tolerance) {
    context.warn(
      `At order ${last.order} the Gramian's ${criterion === 'residual' ? 'residual' : 'backward error'} is ${formatNumber(last[criterion], 2)}, and the tolerance is ${tolerance}. Raise order.`,
    );
  }
  const rivals = parameters.compare.map((other) => {
    const [rival, rivalShifts] = start(other);
    return seriesOf(
      RULE_NAMES[other],
      solveLyapunov(rival, { ...options, shifts: rivalShifts }).steps,
      ({ residual }) => residual,
    );
  });
  await context.output(errorCurves('Order', [...own(steps), ...rivals]));
  await context.output({
    kind: 'curves',
    name: 'gramian',
    title: 'Eigenvalues of the Gramian',
    x: { label: 'Number', unit: '' },
    y: { label: 'Eigenvalue', unit: '', log: true },
    series: [{ name: 'Eigenvalues', x: values.map((_, i) => i + 1), y: values, style: 'points' }],
  });
  context.file('factor.mtx', 'Z, with X = Z Zᵀ', arrayText(factor.columns, factor.re));
  return [space, { ...last, rank: factor.rows }];
}

/** Writes the reduced matrices and the shifts, and tells whether the model is stable. */
export async function writeModel(
  space: RationalSpace,
  { c }: GivenSystem,
  context: RunContext,
): Promise<boolean> {
  const { projection, system, order, used } = space;
  context.file('reduced-a.mtx', 'Reduced A', arrayText(order, transpose(space.matrix).re));
  context.file(
    'reduced-b.mtx',
    'Reduced B',
    arrayText(order, transpose(projection.coordinates(system.b)).re),
  );
  context.file('reduced-c.mtx', 'Reduced C', arrayText(c.rows, projection.coordinates(c).re));
  const poles = space.poles();
  await context.output({
    kind: 'curves',
    name: 'shifts',
    title: 'Shifts and mirrored poles',
    x: { label: 'Real part', unit: '1/s', log: true },
    y: { label: 'Imaginary part', unit: 'rad/s' },
    series: [
      {
        name: 'Mirrored poles',
        x: poles.map(({ re }) => -re),
        y: poles.map(({ im }) => im),
        style: 'points',
      },
      { name: 'Shifts', x: used.map(({ re }) => re), y: used.map(({ im }) => im), style: 'points' },
    ],
  });
  if (isStable(poles)) return true;
  context.warn(
    `The reduced model has a pole at ${formatNumber(Math.max(...poles.map(({ re }) => re)))}, and so is unstable: do not step it in time. ` +
      'Check that A is stable and not its negative. If it is, raise order or use complex shifts.',
  );
  return false;
}
