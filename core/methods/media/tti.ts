/** Method `tti-traveltime`: first P arrivals and rays in tilted transversely isotropic rock. */
import { z } from 'zod';
import { InputError, inField } from '../../data/errors';
import { advanced, field } from '../../data/fields';
import { coordinates, timeAxis } from '../../data/grid';
import type { SceneOutput } from '../../data/outputs';
import { sceneBox } from '../../data/scene';
import { extent } from '../../data/statistics';
import { groundOf } from '../../data/surface';
import type { SpaceModel } from '../../formats/space-source';
import { readSpaceVelocity, velocitySpaceSource } from '../../formats/space-source';
import type { ReadContext } from '../../formats/trace-file';
import { isosurface } from '../../traveltime/media/isosurface';
import { rangesOf, widened } from '../../traveltime/media/lattice';
import { MARGIN } from '../../traveltime/media/tti/arrivals';
import type { TtiModel } from '../../traveltime/media/tti/gridded';
import { ttiArrivals } from '../../traveltime/media/tti/gridded';
import { Envelope } from '../../traveltime/media/tti/rock';
import { tripleOf } from '../../traveltime/media/vectors';
import { crossAxis, nodeCount } from '../../traveltime/space';
import type { TimeTable } from '../../traveltime/table';
import { surfaceField } from '../common/surface';
import { defineMethod } from '../method';
import { arrivalFields, ArrivalReport, PICTURE_SECONDS } from '../traveltime/arrivals';
import { forwardJobOn } from '../traveltime/forward-job';
import { fieldOutput, onModel, surveyPicture } from '../traveltime/pictures';
import { stationFields } from '../traveltime/stations';
import { airRepair, memoryFor } from './models';
import { readStiffness, stiffnessSource, stiffnessVelocity } from './stiffness';
import { readThomsen, thomsenFields } from './thomsen';
import { TTI_EXAMPLES } from './tti-examples';

const FRONT_FRAMES = 20;
/** Per node, in 2D and in 3D. The finer grid at the source counts as this many nodes more. */
const COSTS = [
  { bytes: 450, seconds: 10e-6, refined: 40e3 },
  { bytes: 700, seconds: 35e-6, refined: 100e3 },
];

/** What the passes over rock of lower symmetry add. */
const GENERAL = { bytes: 200, seconds: 60e-6 };

const refinement = (title: string, description: string): z.ZodDefault<z.ZodBoolean> =>
  advanced(z.boolean().default(true), { title, description });

const parameters = z.strictObject({
  model: field(velocitySpaceSource.optional(), {
    title: 'P velocity along the axis',
    unit: 'm/s',
    description: 'In 2D or 3D. NaN at the top of a trace is air.',
  }),
  ...thomsenFields,
  stiffness: advanced(stiffnessSource.optional(), {
    title: 'Stiffnesses',
    description: "In the rock's own axes, in place of the velocities, ε and δ.",
  }),
  surface: surfaceField,
  ...stationFields,
  solver: advanced(z.enum(['marching', 'iterative']).default('marching'), {
    title: 'Solver',
    labels: { marching: 'Fast marching', iterative: 'Fast iterative method' },
  }),
  ellipses: advanced(z.number().int().min(1).max(200).optional(), {
    title: 'Ellipses sampled',
    description:
      'By default the best ellipse is found by golden section. 1 gives the elliptic approximation.',
  }),
  factored: refinement(
    'Factor the source',
    "Solves for the difference from the time in the source's own rock.",
  ),
  multiscale: refinement('Refine near the source', 'Starts on a grid four times finer.'),
  secondOrder: refinement(
    'Second-order differences',
    'The result is of second order only with all three refinements.',
  ),
  ...arrivalFields,
});

const ready = (rock: TtiModel) => (): TtiModel => rock;

function readAxialVelocity(given: z.output<typeof parameters>, context: ReadContext): SpaceModel {
  const { model, stiffness } = given;
  if (stiffness) {
    const clash = (['model', 'vs', 'epsilon', 'delta'] as const).find((key) => given[key]);
    if (clash)
      throw new InputError(`The stiffnesses already settle ${clash}. Remove one or the other.`, [clash]);
    return stiffnessVelocity(stiffness, context);
  }
  if (!model) throw new InputError('Give the P velocity, or the stiffnesses.', ['model']);
  return inField(['model'], () => readSpaceVelocity(model, context));
}

/** The width of the range of α, positive where ε > δ, without the rounding errors of the stiffnesses. */
function anellipticityOf({ c11, c13, c33, c44 }: TtiModel): Float32Array {
  const envelope = new Envelope();
  return c11.map((_, node) => {
    const { low, high, sense } = envelope.set({
      c11: c11[node],
      c13: c13[node],
      c33: c33[node],
      c44: c44[node],
    });
    return Math.round(1e4 * sense * (high - low)) / 1e4;
  });
}

function frontScene(table: TimeTable, id: number): SceneOutput {
  const step = Number((extent(table.times)[1] / (FRONT_FRAMES + 1)).toPrecision(2));
  const along = timeAxis(FRONT_FRAMES, step, step);
  const shape = { ...table, y: crossAxis(table) };
  return {
    kind: 'scene',
    name: `wavefront-${id}`,
    title: `Wavefront of source ${id}`,
    box: sceneBox(rangesOf(table)),
    along,
    featured: Math.floor(FRONT_FRAMES / 4),
    fixed: [{ kind: 'points', label: 'Source', marker: 'source', vertices: tripleOf(table.source) }],
    frames: coordinates(along).map((time) => [
      { kind: 'triangles', label: 'Wavefront', ...isosurface(shape, table.times, time) },
    ]),
  };
}

export const ttiTraveltime = defineMethod({
  id: 'tti-traveltime',
  title: 'Traveltimes in TTI rock',
  summary:
    'First P arrivals and rays in tilted transversely isotropic rock or lower symmetries, in 2D or 3D and under topography.',
  family: 'Traveltimes',
  parameters,
  examples: TTI_EXAMPLES,

  plan(given, planning) {
    const job = forwardJobOn(readAxialVelocity(given, planning), given, planning);
    const { model, filled, surfaces, shots } = job;
    const reading = { context: planning, repair: airRepair(job) };
    const makeRock = given.stiffness
      ? readStiffness(filled, given, given.stiffness, reading)
      : ready(readThomsen(filled, given, reading));
    const ground =
      surfaces && Float64Array.from(surfaces.flatMap((surface) => [...groundOf(surface, model)]));
    const cost = COSTS[model.y ? 1 : 0];
    const general = given.stiffness?.others?.projection === 'none' ? GENERAL : { bytes: 0, seconds: 0 };
    const nodes = nodeCount(widened(model, MARGIN)) + cost.refined;

    return {
      seconds: shots.length * (nodes * (cost.seconds + general.seconds) + PICTURE_SECONDS),
      memoryBytes: memoryFor(nodes * (cost.bytes + general.bytes), planning),
      facts: job.facts,
      sketch: () => [surveyPicture(job, shots)],
      async run(context) {
        context.progress(0, 'Building the stencils');
        const rock = makeRock();
        const solve = ttiArrivals({ ...rock, ground }, given);
        const report = new ArrivalReport(context, job);
        for (const [i, { id, source, receivers }] of shots.entries()) {
          const table = solve(source, (share) =>
            context.progress((i + share) / shots.length, `Source ${id}`),
          );
          await report.add(i, table, { atReceivers: receivers.map(table.timeTo), rayTo: table.rayTo });
          if (model.y && report.isPictured(i)) await context.output(frontScene(table, id));
        }
        const anellipticity = onModel(model, anellipticityOf(rock));
        const quantity = { label: 'Anellipticity', unit: '' };
        await context.output(
          fieldOutput(anellipticity, {
            name: 'anellipticity',
            title: 'Anellipticity',
            role: 'model',
            quantity,
          }),
        );
        return { ...(await report.finish()), anellipticity: extent(anellipticity.values) };
      },
    };
  },
});
