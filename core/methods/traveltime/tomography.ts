/** Method `tomography`: velocity from first-break picks (Treister and Haber, 2017, equation 2.7). */
import { z } from 'zod';
import { InputError, inField } from '../../data/errors';
import { advanced, field, positive, wholeCount } from '../../data/fields';
import { clamp, depthAxis, gridFrom, sliceAxis, zeroGrid } from '../../data/grid';
import type { CurvesOutput, Output } from '../../data/outputs';
import type { Picks } from '../../data/picks';
import { counted, formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import { groundAt, groundOf } from '../../data/surface';
import { checkNodeCount } from '../../formats/model-axes';
import { picksSource, readPicks } from '../../formats/picks-source';
import type { CoolingState } from '../../inversion/tomography/cooling';
import { coolTomography } from '../../inversion/tomography/cooling';
import { pickMisfit, withLogSlowness } from '../../inversion/tomography/pick-misfit';
import { regularisersOn } from '../../inversion/tomography/regulariser';
import { fittedGradient, gridUnder, MARGIN_CELLS } from '../../inversion/tomography/start';
import { allowanceFor } from '../common/budget';
import { readSurface, surfaceField } from '../common/surface';
import type { Example, PlanContext } from '../method';
import { defineMethod } from '../method';
import { arrivalCurves } from './arrivals';
import { hillSurvey } from './forward-examples';
import { pickedSeries, writeCoverage, writeResiduals } from './pick-outputs';
import {
  boundsField,
  pickErrorField,
  regulariserField,
  usablePicks,
  velocityBounds,
  verticalWeightField,
} from './picks-input';
import { surveyPicture, velocityOutput, withVelocity } from './pictures';
import type { Model, Terrain } from './terrain';
import {
  gridFact,
  groundSlowness,
  readVelocityKey,
  spaceModelField,
  terrainOf,
  terrainUnder,
} from './terrain';

/** For one shot at one node: a march, and one product with the Hessian. */
const SECONDS_PER_NODE = { march: 5e-7, product: 3e-8 };
const FASTEST_ROCK = 8000;

const parameters = z.strictObject({
  picks: field(picksSource, {
    title: 'Picks',
    description: 'A .sgt file or a table, such as those that process and traveltime write.',
  }),
  model: field(spaceModelField.optional(), {
    title: 'Starting model',
    unit: 'm/s',
    description:
      'By default the velocity gradient that best fits the picks, under a surface through the stations.',
    file: 'grid',
  }),
  surface: surfaceField,
  cellSize: field(positive.optional(), {
    title: 'Cell size',
    unit: 'm',
    description:
      'Without a starting model. By default a third of the receiver spacing, with 200 to 600 along the line.',
  }),
  depth: field(positive.optional(), {
    title: 'Depth',
    unit: 'm',
    description: 'Below the lowest station, without a starting model. By default 0.4 of the longest offset.',
  }),
  error: pickErrorField,
  bounds: boundsField,
  regulariser: regulariserField,
  verticalWeight: verticalWeightField,
  smoothing: advanced(positive.optional(), {
    title: 'Smoothing',
    description:
      "Fixes the penalty's weight, as a share of the one that balances the picks. By default it is halved each iteration until they fit.",
  }),
  iterations: field(z.number().int().min(0).max(1000).default(20), { title: 'Most iterations' }),
  innerIterations: advanced(wholeCount.max(1000).default(30), { title: 'Conjugate-gradient steps' }),
});

function startingTerrain(
  given: z.output<typeof parameters>,
  model: Model | undefined,
  picks: Picks,
  context: PlanContext,
): Terrain {
  const { surface = { from: 'stations', smoothing: 0, raise: 0 }, bounds = [0, FASTEST_ROCK] } = given;
  if (model) {
    if (!given.cellSize && !given.depth) return terrainUnder(model, given.surface, context, picks);
    throw new InputError('The starting model sets the grid. Remove cellSize and depth, or the model.', [
      'model',
    ]);
  }
  const { velocity, gradient, deepest } = fittedGradient(picks);
  if (!(velocity > 0 && velocity < Infinity))
    throw new InputError('No pick has both an offset and a time. Check the stations.', ['picks']);
  if (surface.from === 'model')
    throw new InputError('There is no model to take the surface from. Give one.', ['surface']);
  const line = gridUnder(picks, given);
  checkNodeCount([line.x.count, line.z.count]);
  // The surface need only span the stations, and the grid's top is yet to be fitted to it.
  const spanned = {
    x: sliceAxis(line.x, MARGIN_CELLS, line.x.count - 2 * MARGIN_CELLS),
    z: depthAxis(4, 1e6, -1e6),
  };
  const ground = readSurface(surface, { model: zeroGrid(spanned), spreads: () => picks }, context);
  const shape = gridUnder(picks, given, extent(groundOf(ground, line))[0]);
  const start = gridFrom(shape, (x, z) =>
    clamp(velocity + gradient * clamp(z - groundAt(ground, x), 0, deepest), bounds[0], bounds[1]),
  );
  return terrainOf(start, [ground]);
}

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

const example: Example = {
  name: 'hill-tomography',
  title: 'A buried channel from first breaks',
  summary: 'Finds the bedrock under hills from the picks of 12 shots, with no starting model.',
  async prepare(folder) {
    const survey = { ...hillSurvey(folder), sources: { x: { first: 2.5, step: 20, count: 12 }, depth: 0 } };
    const forward = { method: 'traveltime', ...survey, pictured: [1], tables: false, rays: 0 };
    return {
      method: 'tomography',
      picks: await folder.run(forward, 'arrivals.csv', 'picks.csv'),
      error: 0.0002,
      depth: 40,
    };
  },
};

export const tomography = defineMethod({
  id: 'tomography',
  title: 'Traveltime tomography',
  summary: 'Finds a smooth velocity model from first-break picks, as a section or as a start for FWI.',
  family: 'Velocity inversion',
  parameters,
  examples: [example],
  continuity: (given) => ({ ...given, iterations: undefined }),

  plan(given, planning) {
    const model = given.model && readVelocityKey(given.model, planning);
    const picks = inField(['picks'], () => readPicks(given.picks, planning, model));
    const terrain = startingTerrain(given, model, picks, planning);
    const ground = groundSlowness(terrain);
    const { shots, count, leftOut } = usablePicks(picks, ground, given.error, planning);
    const bounds = velocityBounds(given.bounds, terrain.filled.values, ([low, high]) => [
      Math.min(100, low / 2),
      Math.max(FASTEST_ROCK, high),
    ]);
    const inSpace = Boolean(ground.y);
    const nodes = ground.slowness.length;
    const sharedBytes = nodes * (1500 + 2 * 9 * shots.length);
    const perIteration = 1.5 * SECONDS_PER_NODE.march + given.innerIterations * SECONDS_PER_NODE.product;
    const [slowest, fastest] = extent(terrain.model.values).map((value) => formatNumber(value, 3));
    return {
      seconds: 2 + given.iterations * shots.length * nodes * perIteration,
      memoryBytes: allowanceFor({ shots: 1, shotBytes: 0, sharedBytes }, planning).total(0),
      facts: {
        Picks: `${count} from ${counted(shots.length, 'shot')}`,
        ...gridFact(ground),
        'Starting model': `${slowest} to ${fastest} m/s`,
      },
      chosen: { bounds, ...(!given.model && { cellSize: ground.x.step }) },
      sketch: () => [
        surveyPicture(terrain, shots),
        arrivalCurves('fit', 'Picks', [pickedSeries(shots, inSpace)], inSpace),
      ],
      async run(context) {
        const problem = {
          misfit: pickMisfit(ground, shots),
          regulariser: regularisersOn(ground, given.verticalWeight)[given.regulariser],
          reference: Float64Array.from(terrain.filled.values, (velocity) => -Math.log(velocity)),
          bounds,
        };
        const shown = (state: CoolingState): Output[] => [
          velocityOutput(withVelocity(terrain, state.logSlowness), shots),
          convergence(state),
        ];
        const result = await coolTomography(problem, given, {
          resumed: context.restore<CoolingState>('tomography'),
          observe(state) {
            const done = state.history.length - 1;
            context.save('tomography', state);
            context.progress(
              done / (given.iterations + 1),
              `Iteration ${done}: ${formatNumber(1000 * state.history[done].rms, 3)} ms RMS`,
            );
            context.preview(() => shown(state));
          },
        });
        const { fit, history, ending, logSlowness } = result;
        const { chiSquared, smoothing } = history[history.length - 1];
        if (chiSquared > 4) {
          context.warn(
            `The residuals are ${formatNumber(Math.sqrt(chiSquared), 2)} times the picks' errors. ` +
              (ending === 'iterations'
                ? 'Raise iterations.'
                : 'Look for outliers in residuals.csv, or widen the bounds, or raise error.'),
          );
        }
        for (const output of [...shown(result), ...(leftOut ? [leftOut] : [])]) await context.output(output);
        await writeCoverage(
          context,
          withVelocity(terrain, logSlowness),
          withLogSlowness(ground, logSlowness),
          shots,
          fit,
        );
        await writeResiduals(context, shots, fit, inSpace);
        const counts = { picks: count, leftOut: leftOut?.rows.length ?? 0, iterations: history.length - 1 };
        return { ...counts, startRms: history[0].rms, rms: fit.rms, chiSquared, smoothing, ending };
      },
    };
  },
});
