/** Method `tomography`: velocity from first-break picks (Treister and Haber, 2017, equation 2.7). */
import { InputError, inField } from '../../data/errors';
import { clamp, depthAxis, gridFrom, sliceAxis, zeroGrid } from '../../data/grid';
import type { Picks } from '../../data/picks';
import { counted, formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import { groundAt, groundOf } from '../../data/surface';
import { checkNodeCount } from '../../formats/model-axes';
import { readPicks } from '../../formats/picks-source';
import { zeroOffsetIntercept } from '../../inversion/tomography/intercept';
import type { PickedShot } from '../../inversion/tomography/pick-misfit';
import { fittedGradient, gridUnder, MARGIN_CELLS } from '../../inversion/tomography/start';
import { allowanceFor } from '../common/budget';
import { readSurface } from '../common/surface';
import type { Example, PlanContext } from '../method';
import { defineMethod } from '../method';
import { arrivalCurves } from './arrivals';
import { hillSurvey } from './forward-examples';
import { pickedSeries } from './pick-outputs';
import { usablePicks, velocityBounds } from './picks-input';
import { surveyPicture } from './pictures';
import type { Model, Terrain } from './terrain';
import { gridFact, groundSlowness, readVelocityKey, terrainOf, terrainUnder } from './terrain';
import type { TomographyParameters } from './tomography-parameters';
import { tomographyParameters } from './tomography-parameters';
import { invert } from './tomography-run';

/** For one shot at one node: a march, and one product with the Hessian. */
const SECONDS_PER_NODE = { march: 5e-7, product: 3e-8 };
const FASTEST_ROCK = 8000;
const SUSPECT_SHARE = 0.6;

function startingTerrain(
  given: TomographyParameters,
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
    throw new InputError('No pick has both an offset and a time. Check the stations and delay.', ['picks']);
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

/** A slow top layer also gives an intercept, so only one that makes up most of the nearest pick's time is suspect. */
function checkDelay(shots: PickedShot[], delay: number, { warn }: PlanContext): void {
  const { time, nearest, error } = zeroOffsetIntercept(shots);
  if (!(Math.abs(time) > Math.max(error, SUSPECT_SHARE * nearest))) return;
  warn(
    `The picks nearest the sources point to ${formatNumber(1000 * time, 2)} ms at zero offset, which would make the ground under them too ${time > 0 ? 'slow' : 'fast'}. ` +
      `If that comes from the wavelet or the trigger, set delay to ${formatNumber(delay + time, 2)} s.`,
  );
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
  parameters: tomographyParameters,
  examples: [example],
  continuity: (given) => ({ ...given, iterations: undefined }),

  plan(given, planning) {
    const model = given.model && readVelocityKey(given.model, planning);
    const picks = inField(['picks'], () => readPicks(given.picks, planning, model)).map((shot) => ({
      ...shot,
      times: shot.times.map((time) => time - given.delay),
    }));
    const terrain = startingTerrain(given, model, picks, planning);
    const ground = groundSlowness(terrain);
    const usable = usablePicks(picks, ground, given.error, planning);
    const { shots, count } = usable;
    checkDelay(shots, given.delay, planning);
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
      run: (context) => invert(context, { given, terrain, ground, bounds }, usable),
    };
  },
});
