/** Method `build-model`: a velocity model from layers and polygons, or an edit of an existing one. */
import { inField, InputError } from '../../data/errors';
import type { Grid, Point, Range } from '../../data/grid';
import { axisEnd, depthAxis, distanceAxis, gridFrom } from '../../data/grid';
import type { GridOutput } from '../../data/outputs';
import { VELOCITY } from '../../data/outputs';
import { formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import { groundAt, surfaceThrough } from '../../data/surface';
import type { ReadContext } from '../../formats/trace-file';
import {
  polygonMask,
  regridded,
  resampledVelocity,
  withBody,
  withLayer,
} from '../../processing/model-building';
import { smoothedVelocity } from '../../processing/smoothing';
import { resizedBody } from '../../traveltime/media/fronts/bodies';
import { checkPositive } from '../../wave/checks';
import { PROCESS_BYTES } from '../common/budget';
import { readVelocity } from '../common/propagation';
import type { Example } from '../method';
import { defineMethod } from '../method';
import type { Recipe } from './recipe';
import { recipeSchema } from './recipe';

const MOST_NODES = 50e6;

const asPoints = (pairs: number[][]): Point[] => pairs.map(([x, z]) => ({ x, z }));

function checkSize(nx: number, nz: number, key: string): void {
  if (nx >= 2 && nz >= 2 && nx * nz <= MOST_NODES) return;
  throw new InputError(
    `The model would have ${nx} by ${nz} nodes, and may have from 2 by 2 to ${MOST_NODES}. Change its spacing or extent.`,
    [key],
  );
}

function startingModel({ model, blank, crop, resample }: Recipe, context: ReadContext): Grid {
  checkSize(blank.nx, blank.nz, 'blank');
  const start = model
    ? readVelocity(model, context)
    : withLayer(
        gridFrom({ x: distanceAxis(blank.nx, blank.dx), z: depthAxis(blank.nz, blank.dz) }, () => 1),
        () => 0,
        blank,
      );
  if (!crop && !resample) return start;
  const [x, z] = (['x', 'z'] as const).map((name) => {
    const [axis, kept] = [start[name], crop?.[name] as Range | undefined];
    if (
      kept &&
      !(kept[0] >= axis.origin && kept[0] < kept[1] && kept[1] <= axisEnd(axis) + 1e-6 * axis.step)
    ) {
      throw new InputError(
        `${kept.join(' to ')} m is not a part of the model (${axis.origin} to ${formatNumber(axisEnd(axis), 7)} m). Give a rising pair within it.`,
        ['crop', name],
      );
    }
    return regridded(axis, resample?.[`d${name}`], kept);
  });
  checkSize(x.count, z.count, resample ? 'resample' : 'crop');
  return resampledVelocity(start, { x, z });
}

function build(recipe: Recipe, context: ReadContext): Grid {
  let model = startingModel(recipe, context);
  for (const layer of recipe.layers) {
    const top = surfaceThrough(layer.points.length ? asPoints(layer.points) : [{ x: 0, z: layer.depth }]);
    model = withLayer(model, (x) => groundAt(top, x), layer);
  }
  recipe.bodies.forEach((body, i) => {
    const mask = polygonMask(model, asPoints(body.points));
    if (!mask.values.includes(1))
      context.warn(
        `Body ${i + 1} covers no node. Give its outline three or more points around a part of the model.`,
      );
    model = withBody(model, mask, Math.min(...body.points.map(([, z]) => z)), body);
  });
  checkPositive(model, 'velocity', 'layers');
  const { resize } = recipe;
  if (resize)
    model = inField(['resize'], () => resizedBody(model, (velocity) => velocity > resize.above, resize.by));
  return recipe.smoothing ? smoothedVelocity(model, recipe.smoothing) : model;
}

const example: Example = {
  name: 'layers-and-salt',
  title: 'Build a model',
  summary: 'Water, two folded layers with gradients, and a salt pillow.',
  prepare: () => ({
    method: 'build-model',
    layers: [
      { depth: 250, velocity: 1800, gradient: 0.6 },
      {
        velocity: 2600,
        gradient: 0.5,
        points: [
          [0, 900],
          [1100, 820],
          [2000, 600],
          [2900, 860],
          [4000, 1000],
        ],
      },
      {
        velocity: 3400,
        gradient: 0.3,
        points: [
          [0, 1550],
          [4000, 1700],
        ],
      },
    ],
    bodies: [
      {
        velocity: 4500,
        points: [
          [1200, 1590],
          [1650, 1330],
          [1850, 950],
          [2150, 930],
          [2400, 1350],
          [2900, 1650],
        ],
      },
    ],
    smoothing: 10,
  }),
};

export const buildModel = defineMethod({
  id: 'build-model',
  title: 'Model builder',
  summary: 'Draws layers and bodies, and crops, resamples or smooths a velocity model.',
  family: 'Modelling and processing',
  parameters: recipeSchema,
  examples: [example],

  plan(recipe, planning) {
    const grid = build(recipe, planning);
    const output: GridOutput = {
      kind: 'grid',
      name: 'velocity',
      title: 'Velocity',
      role: 'model',
      quantity: VELOCITY,
      grid,
    };
    const [slowest, fastest] = extent(grid.values);
    return {
      seconds: 1,
      memoryBytes: PROCESS_BYTES + 6 * grid.values.byteLength,
      facts: {
        Grid: `${grid.x.count} × ${grid.z.count}`,
        Velocity: `${formatNumber(slowest)} to ${formatNumber(fastest)} m/s`,
      },
      sketch: () => [output],
      async run(context) {
        await context.output(output);
        return { slowest, fastest };
      },
    };
  },
});
