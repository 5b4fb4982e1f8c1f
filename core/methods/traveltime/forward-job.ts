/** The inputs that the traveltime methods on grids share. */
import type { z } from 'zod';
import { counted } from '../../data/quantities';
import type { ReadContext } from '../../formats/trace-file';
import type { SlownessModel } from '../../traveltime/space';
import { surfaceField } from '../common/surface';
import type { arrivalFields, ArrivalJob } from './arrivals';
import { picturedShots } from './arrivals';
import { checkShots, placedShots, recordedShots, stationFields } from './stations';
import type { Model, Terrain } from './terrain';
import {
  gridFact,
  groundLevel,
  groundSlowness,
  readVelocityKey,
  spaceModelField,
  terrainUnder,
} from './terrain';

export const forwardFields = { model: spaceModelField, surface: surfaceField, ...stationFields };

type Parameters = z.output<z.ZodObject<typeof forwardFields & typeof arrivalFields>>;

export interface ForwardJob extends ArrivalJob, Terrain {
  ground: SlownessModel;
  facts: Record<string, string>;
}

export function readForwardJob(parameters: Parameters, context: ReadContext): ForwardJob {
  return forwardJobOn(readVelocityKey(parameters.model, context), parameters, context);
}

export function forwardJobOn(
  model: Model,
  parameters: Omit<Parameters, 'model'>,
  context: ReadContext,
): ForwardJob {
  const survey = recordedShots(parameters, context, model);
  const terrain = terrainUnder(model, parameters.surface, context, survey?.spreads);
  const shots =
    survey?.spreads ??
    placedShots(parameters, terrain.model, (points) => points.map(({ x, y }) => groundLevel(terrain, x, y)));
  const ground = groundSlowness(terrain);
  checkShots(ground, shots, survey && 'shots');
  const { pictured, rays, tables } = parameters;
  picturedShots({ shots, pictured });
  const facts = { ...gridFact(ground), Survey: counted(shots.length, 'source') };
  return { ...terrain, ground, shots, survey, pictured, rays, tables, facts };
}
