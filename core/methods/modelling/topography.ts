/** Method `topography`: what a surface does to the grid, before any wave is run (Arias, 2017). */
import { z } from 'zod';
import { inField } from '../../data/errors';
import { advanced, field } from '../../data/fields';
import type { Grid, Point } from '../../data/grid';
import { coordinate, coordinates } from '../../data/grid';
import type { GridOutput, Overlay } from '../../data/outputs';
import { VELOCITY } from '../../data/outputs';
import { formatDuration, formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import type { Surface } from '../../data/surface';
import { groundOf, maskAir, surfaceOverlays, withoutAir } from '../../data/surface';
import { foothillsModel, foothillsProfile } from '../../examples/foothills';
import { figureOf } from '../../figure/figure';
import { csvOf } from '../../formats/csv';
import { readVelocityGrid } from '../../formats/grid-source';
import { openSurvey, shotsSource } from '../../formats/shots-source';
import { checkPositive } from '../../wave/checks';
import { stepLimits } from '../../wave/grid-analysis';
import { depthsBelowGround, flattened, groundSlopes } from '../../wave/mapping';
import { PROCESS_BYTES } from '../common/budget';
import { modelField, solverFields } from '../common/propagation';
import { readSurface, surfaceFacts, surfaceField } from '../common/surface';
import type { Example } from '../method';
import { defineMethod } from '../method';
import { ELEVATION, topographyCurves } from './topography-curves';

const GRID_LINES = { rows: 10, columns: 24 };

const example: Example = {
  name: 'foothills-grid',
  title: 'A grid that follows the foothills',
  summary: 'Flattens a land model, and shows what its slopes cost in time step and accuracy.',
  prepare: (folder) => ({
    method: 'topography',
    model: folder.grid('velocity.sgy', foothillsModel(), VELOCITY),
    surface: { from: 'table', file: folder.text('elevation.csv', foothillsProfile()), smoothing: 45 },
  }),
};

/** Some rows and columns of the flattened grid, each column shifted down by `drop`. */
function gridLines({ x, z }: Grid, drop: (ix: number) => number): Overlay {
  const spaced = (count: number, lines: number): number[] =>
    Array.from({ length: lines + 1 }, (_, i) => Math.round((i * (count - 1)) / lines));
  const node = (ix: number, iz: number): Point => ({ x: coordinate(x, ix), z: coordinate(z, iz) + drop(ix) });
  const lines = [
    ...spaced(z.count, GRID_LINES.rows).map((iz) => coordinates(x).map((_, ix) => node(ix, iz))),
    ...spaced(x.count, GRID_LINES.columns).map((ix) => [node(ix, 0), node(ix, z.count - 1)]),
  ];
  return { kind: 'lines', label: 'Grid lines', lines, colour: '#ffffff' };
}

function sections(rock: Grid, surface: Surface): GridOutput[] {
  const ground = groundOf(surface, rock);
  const flat = flattened(rock, ground, depthsBelowGround(rock.z, ground));
  const shared = { kind: 'grid', role: 'model', quantity: VELOCITY, limits: extent(rock.values) } as const;
  return [
    {
      ...shared,
      name: 'physical',
      title: 'True depth',
      grid: maskAir(rock, surface),
      overlays: [gridLines(flat, (ix) => ground[ix]), ...surfaceOverlays(surface)],
    },
    { ...shared, name: 'flattened', title: 'Flattened', grid: flat, overlays: [gridLines(flat, () => 0)] },
  ];
}

export const topography = defineMethod({
  id: 'topography',
  title: 'Topography and its grid',
  summary: 'Flattens a land model, and shows the time step and dispersion that its surface allows.',
  family: 'Modelling and processing',
  parameters: z.strictObject({
    model: modelField,
    surface: field(surfaceField.unwrap(), {
      ...surfaceField.meta(),
      title: 'Surface',
      description: undefined,
    }),
    shots: advanced(shotsSource.optional(), {
      title: 'Shots',
      file: 'shots',
      description: 'For a surface from station elevations.',
    }),
    order: solverFields.order,
  }),
  examples: [example],

  plan({ shots, order, ...parameters }, planning) {
    const model = inField(['model'], () => readVelocityGrid(parameters.model, planning));
    const spreads = shots && (() => openSurvey(shots, planning, model).spreads);
    const surface = readSurface(parameters.surface, { model, spreads }, planning);
    const rock = withoutAir(model, surface);
    checkPositive(rock, 'velocity', 'model');
    const grid = { x: model.x, z: model.z, order, velocity: extent(rock.values)[1] };
    const ground = groundOf(surface, model);
    const slopes = groundSlopes(ground, model.x.step, order).map(Math.abs);
    const steepest = extent(slopes)[1];
    const degrees = (Math.atan(steepest) * 180) / Math.PI;
    const place = coordinate(model.x, slopes.indexOf(steepest));
    const { ours } = stepLimits(grid);

    return {
      seconds: 1 + model.x.count / 2000,
      memoryBytes: PROCESS_BYTES + 8 * model.values.byteLength,
      facts: {
        ...surfaceFacts(surface, model),
        'Steepest slope': `${formatNumber(degrees, 2)}°, at x = ${formatNumber(place, 7)} m`,
        'Time-step limit': `${formatDuration(ours(steepest))}, against ${formatDuration(ours(0))} on flat ground`,
      },
      sketch: () => sections(rock, surface),
      async run(context) {
        const models = sections(rock, surface);
        const { outputs, limits } = topographyCurves(grid, surface);
        for (const output of [...models, ...outputs]) await context.output(output);
        await context.figure('grids', 'The model in true depth and flattened', figureOf(models));
        await context.figure('analysis', 'What the surface costs', figureOf(outputs));
        const rows = coordinates(model.x).map((x, ix) => [x, Number((-ground[ix]).toFixed(3))]);
        context.file('surface.csv', 'The surface as used', csvOf({ columns: [model.x, ELEVATION], rows }));
        return { steepestSlope: degrees, timeStepLimits: { ...limits, flat: ours(0) } };
      },
    };
  },
});
