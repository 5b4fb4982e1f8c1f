/** A run of `tomography`: fits, the removal of outliers between them, and the outputs. */
import type { Range } from '../../data/grid';
import type { CurvesOutput, Output } from '../../data/outputs';
import { counted, formatNumber } from '../../data/quantities';
import type { CoolingState } from '../../inversion/tomography/cooling';
import { coolTomography } from '../../inversion/tomography/cooling';
import { pickMisfit, withLogSlowness } from '../../inversion/tomography/pick-misfit';
import { regularisersOn } from '../../inversion/tomography/regulariser';
import type { SlownessModel } from '../../traveltime/space';
import type { Metrics, RunContext } from '../method';
import { writeCoverage, writeReciprocity, writeResiduals } from './pick-outputs';
import type { UsablePicks } from './picks-input';
import { withoutOutliers } from './picks-input';
import { velocityOutput, withVelocity } from './pictures';
import type { Terrain } from './terrain';
import type { TomographyParameters } from './tomography-parameters';

const MOST_FITS = 3;
/** In deviations. */
const DOUBTFUL = 4;

function convergence({ history }: CoolingState): CurvesOutput {
  return {
    kind: 'curves',
    name: 'convergence',
    title: 'RMS residual',
    x: { label: 'Iteration', unit: '' },
    y: { label: 'Residual', unit: 'ms', log: true },
    series: [{ name: 'RMS residual', x: [...history.keys()], y: history.map(({ rms }) => 1000 * rms) }],
  };
}

export async function invert(
  context: RunContext,
  {
    given,
    terrain,
    ground,
    bounds,
  }: { given: TomographyParameters; terrain: Terrain; ground: SlownessModel; bounds: Range },
  all: UsablePicks,
): Promise<Metrics> {
  const regulariser = regularisersOn(ground, given.verticalWeight)[given.regulariser];
  const reference = Float64Array.from(terrain.filled.values, (velocity) => -Math.log(velocity));
  const shown = (state: CoolingState): Output[] => [
    velocityOutput(withVelocity(terrain, state.logSlowness), all.shots),
    convergence(state),
  ];
  const fitted = ({ shots }: UsablePicks, round: number): ReturnType<typeof coolTomography> =>
    coolTomography({ misfit: pickMisfit(ground, shots), regulariser, reference, bounds }, given, {
      resumed: context.restore<CoolingState>(`fit-${round}`),
      observe(state) {
        const done = state.history.length - 1;
        context.save(`fit-${round}`, state);
        // Each further fit takes half of what is left of the bar.
        const share = 1 - (2 - done / (given.iterations + 1)) / 2 ** round;
        context.progress(
          share,
          `Iteration ${done}: ${formatNumber(1000 * state.history[done].rms, 3)} ms RMS`,
        );
        context.preview(() => shown(state));
      },
    });

  let used = all;
  let result = await fitted(used, 1);
  for (
    let round = 2;
    round <= MOST_FITS && given.outliers && result.ending === 'stalled' && !given.smoothing;
    round++
  ) {
    const fewer = withoutOutliers(used, result.fit.predicted, given.outliers);
    if (fewer.count === used.count) break;
    used = fewer;
    result = await fitted(used, round);
  }
  const { shots, count, leftOut } = used;
  const { fit, history, ending, logSlowness } = result;
  const { chiSquared, smoothing } = history[history.length - 1];
  const outliers = all.count - count;
  if (outliers)
    context.warn(
      `left-out.csv lists ${counted(outliers, 'outlier')} among the ${all.count} picks. Set outliers to 0 to fit all.`,
    );
  const doubtful = count - withoutOutliers(used, fit.predicted, DOUBTFUL).count;
  if (doubtful)
    context.warn(
      `The fit holds ${counted(doubtful, 'pick')} more than ${DOUBTFUL} deviations from the model. See residuals.csv, and check the traces.`,
    );
  if (ending === 'fitted' && history.length === 1) {
    context.warn(
      `The start fits the picks to ${formatNumber(1000 * fit.rms, 2)} ms, which is within their error, so it is unchanged. Lower error if the picks are better than that.`,
    );
  }
  if (chiSquared > 4) {
    context.warn(
      `The residuals are ${formatNumber(Math.sqrt(chiSquared), 2)} times the picks' errors. ` +
        (ending === 'iterations'
          ? 'Raise iterations.'
          : 'Check residuals.csv, or widen the bounds, or raise error.'),
    );
  }
  for (const output of [...shown(result), ...(leftOut.rows.length ? [leftOut] : [])])
    await context.output(output);
  await writeCoverage(
    context,
    withVelocity(terrain, logSlowness),
    withLogSlowness(ground, logSlowness),
    shots,
    fit,
  );
  await writeResiduals(context, shots, fit, Boolean(ground.y));
  const reciprocalRms = await writeReciprocity(context, all.shots, Boolean(ground.y));
  const counts = { picks: count, leftOut: leftOut.rows.length, outliers, iterations: history.length - 1 };
  return { ...counts, startRms: history[0].rms, rms: fit.rms, reciprocalRms, chiSquared, smoothing, ending };
}
