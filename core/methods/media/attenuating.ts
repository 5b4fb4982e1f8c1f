/** Method `attenuating-traveltime`: phase times and absorption in lossy VTI rock. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, field, positive } from '../../data/fields';
import { gridFrom } from '../../data/grid';
import { VELOCITY } from '../../data/outputs';
import { formatDuration, formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import { stationOverlays } from '../../data/survey';
import { saltModel } from '../../examples/salt';
import { gridSource, velocitySource } from '../../formats/grid-source';
import type { SpaceModel } from '../../formats/space-source';
import type { ReadContext } from '../../formats/trace-file';
import { smoothedVelocity } from '../../processing/smoothing';
import type { AttenuatingMedium } from '../../traveltime/media/attenuating/arrivals';
import { attenuatingArrivals, SETTLED } from '../../traveltime/media/attenuating/arrivals';
import { nodeCount, nodePosition, positionText } from '../../traveltime/space';
import { timeAt } from '../../traveltime/table';
import { surfaceField } from '../common/surface';
import type { Example } from '../method';
import { defineMethod } from '../method';
import {
  arrivalFields,
  ArrivalReport,
  PICTURE_SECONDS,
  stationCells,
  stationColumns,
} from '../traveltime/arrivals';
import type { ForwardJob } from '../traveltime/forward-job';
import { readForwardJob } from '../traveltime/forward-job';
import { fieldOutput, onModel, surveyPicture, TRAVELTIME } from '../traveltime/pictures';
import { stationFields } from '../traveltime/stations';
import { airRepair, memoryFor, readModel, requireEverywhere, requireSection } from './models';
import { ABSORPTION } from './point-source';

/** Below this Q the expansions in 1/Q err by more than about 1%. */
const LOW_Q = 5;
/** A change between neighbours by more than this share of the velocity is a sharp contrast. */
const SHARP = 0.05;
/** Below this η the slowness curve is not convex. */
const LEAST_ETA = -0.375;

const zeroByDefault = (title: string, description: string): z.ZodOptional<typeof gridSource> =>
  field(gridSource.optional(), { title, description: `${description} By default 0.` });

const parameters = z.strictObject({
  model: field(velocitySource, { title: 'Vertical P velocity', unit: 'm/s' }),
  vx: field(velocitySource.optional(), {
    title: 'Horizontal P velocity',
    unit: 'm/s',
    description: 'By default the vertical one.',
  }),
  eta: zeroByDefault('Anellipticity η', '(ε − δ) / (1 + 2δ), in Thomsen parameters.'),
  q: field(gridSource.optional(), { title: 'Q', description: 'Of vertical P waves, Q33.' }),
  attenuation: advanced(gridSource.optional(), {
    title: 'Attenuation coefficient',
    description: 'A_P0, about 1/(2Q), in place of Q. It may be 0.',
  }),
  epsilonQ: zeroByDefault('ε of attenuation', 'The share by which horizontal attenuation exceeds vertical.'),
  deltaQ: zeroByDefault('δ of attenuation', 'The curvature of attenuation about the vertical.'),
  surface: surfaceField,
  ...stationFields,
  frequency: field(positive.default(30), {
    title: 'Frequency',
    unit: 'Hz',
    description: 'At which the loss of amplitude is mapped.',
  }),
  expansion: advanced(z.enum(['attenuation', 'shanks', 'series']).default('attenuation'), {
    title: 'Expansion',
    description: 'The second-order expansions need smooth models.',
    labels: {
      attenuation: 'First order in attenuation',
      shanks: 'Second order in attenuation and η, Shanks transform',
      series: 'Second order in attenuation and η, plain series',
    },
  }),
  ...arrivalFields,
});

function readMedium(
  job: ForwardJob,
  given: z.output<typeof parameters>,
  context: ReadContext,
): AttenuatingMedium {
  const like = job.filled;
  requireSection(like);
  const repair = airRepair(job);
  const read = (
    key: 'eta' | 'q' | 'attenuation' | 'epsilonQ' | 'deltaQ',
    name: string,
    above?: number,
  ): Float32Array =>
    readModel(given[key] ?? { value: 0 }, context, { key: [key], name, like, above, repair }).values;
  if (!given.q === !given.attenuation) throw new InputError('Give either q or attenuation.', ['q']);
  const coefficient = read('attenuation', 'The attenuation coefficient');
  requireEverywhere(like, {
    key: ['attenuation'],
    holds: (node) => coefficient[node] >= 0 && coefficient[node] < 1,
    fault: (node) => `The attenuation coefficient is ${formatNumber(coefficient[node])}`,
    remedy: 'Keep it from 0 to under 1. A quality factor goes in q.',
  });
  const vx = given.vx
    ? readModel(given.vx, context, {
        key: ['vx'],
        name: 'The horizontal velocity',
        kind: 'velocity',
        like,
        repair,
      })
    : like;
  const aired = ({ values }: SpaceModel): Float32Array =>
    values.map((value, node) => (job.ground.slowness[node] < Infinity ? value : NaN));
  return {
    x: like.x,
    z: like.z,
    vz: aired(like),
    vx: aired(vx),
    loss: given.q ? read('q', 'Q', 0).map((q) => 0.5 / q) : coefficient.map((a) => a / (1 - a * a)),
    eta: read('eta', 'η', LEAST_ETA),
    epsilonQ: read('epsilonQ', 'ε_Q', -1),
    deltaQ: read('deltaQ', 'δ_Q'),
  };
}

/** The first node whose velocity jumps from that of the node above it or to its left, or −1. */
function firstContrast({ values: vz, z }: SpaceModel): number {
  const jumps = (node: number, other: number): boolean => Math.abs(vz[node] - vz[other]) > SHARP * vz[node];
  return vz.findIndex(
    (_, node) => (node % z.count > 0 && jumps(node, node - 1)) || jumps(node, node - z.count),
  );
}

const example: Example = {
  name: 'gas-cloud-absorption',
  title: 'The shadow of a gas cloud',
  summary: 'Phase times and absorption in VTI sediments round a salt dome, with a pocket of low Q.',
  prepare(folder) {
    const velocity = smoothedVelocity(saltModel(), 20);
    const gas = (x: number, z: number): number =>
      Math.exp(-(((x - 2300) / 380) ** 4) - ((z - 650) / 170) ** 4);
    const inSediment = velocity.values.map((value) =>
      Math.max(0, Math.min(1, (value - 1500) / 300, (4200 - value) / 600)),
    );
    const q = gridFrom(velocity, (x, z) => 1 / (1 / 150 + gas(x, z) / 15));
    return {
      method: 'attenuating-traveltime',
      model: folder.grid('vz.sgy', velocity, VELOCITY),
      vx: folder.grid(
        'vx.sgy',
        { ...velocity, values: velocity.values.map((value, i) => value * (1 + 0.1 * inSediment[i])) },
        VELOCITY,
      ),
      eta: folder.grid('eta.sgy', { ...velocity, values: inSediment.map((share) => 0.08 * share) }),
      q: folder.grid('q.sgy', q),
      epsilonQ: 0.25,
      sources: { x: 1800, depth: 10 },
      receivers: { x: { first: 0, step: 200, count: 31 }, depth: 2300 },
    };
  },
};

export const attenuatingTraveltime = defineMethod({
  id: 'attenuating-traveltime',
  title: 'Traveltimes with absorption',
  summary: 'Phase times and absorption of first P arrivals in attenuating VTI rock.',
  family: 'Traveltimes',
  parameters,
  examples: [example],

  plan(given, planning) {
    const job = readForwardJob(given, planning);
    const { model, shots } = job;
    const medium = readMedium(job, given, planning);
    const leastQ = 0.5 / extent(medium.loss)[1];
    if (leastQ < LOW_Q) {
      planning.warn(
        `Q falls to ${formatNumber(leastQ)}, and the expansions assume weak loss. In isotropic rock, complex-traveltime does not.`,
      );
    }
    const contrast = given.expansion === 'attenuation' ? -1 : firstContrast(job.filled);
    if (contrast >= 0) {
      planning.warn(
        `The velocity jumps at ${positionText(nodePosition(model, contrast))}. Second-order expansions put artefacts behind ` +
          'such contrasts: smooth the model, or set expansion to attenuation.',
      );
    }

    return {
      seconds: shots.length * (nodeCount(model) * (given.eta ? 10e-6 : 2e-6) + 2 * PICTURE_SECONDS),
      memoryBytes: memoryFor(350 * nodeCount(model), planning),
      facts: { ...job.facts, 'Least Q': leastQ < Infinity ? formatNumber(leastQ) : 'no loss' },
      sketch: () => [surveyPicture(job, shots)],
      async run(context) {
        const report = new ArrivalReport(context, { ...job, rays: given.vx || given.eta ? 0 : job.rays });
        const rows: number[][] = [];
        let mostAbsorption = 0;
        for (const [i, { id, source, receivers }] of shots.entries()) {
          const table = attenuatingArrivals(medium, source, given.expansion);
          if (table.unsettled > 10 * SETTLED * extent(table.times)[1]) {
            context.warn(
              `The times of source ${id} still changed by ${formatDuration(table.unsettled)} in the last pass over η. Smooth η, or use tti-traveltime.`,
            );
          }
          await report.add(i, table);
          const absorption = onModel(model, table.absorption);
          mostAbsorption = Math.max(mostAbsorption, extent(absorption.values)[1]);
          for (const receiver of receivers) {
            rows.push([
              id,
              ...stationCells(receiver, false),
              timeAt(table, receiver),
              timeAt({ ...table, times: table.absorption }, receiver),
            ]);
          }
          const notes = { role: 'model' as const, overlays: stationOverlays([shots[i]]) };
          if (report.writesTable(i)) {
            await context.output(
              fieldOutput(absorption, {
                ...notes,
                name: `absorption-${id}`,
                title: `Absorption, source ${id}`,
                quantity: ABSORPTION,
              }),
            );
          }
          if (!report.isPictured(i)) continue;
          const loss = {
            ...absorption,
            values: absorption.values.map((time) => (20 / Math.LN10) * 2 * Math.PI * given.frequency * time),
          };
          const title = `Loss at ${given.frequency} Hz, source ${id}`;
          await context.output(
            fieldOutput(loss, {
              ...notes,
              name: `loss-${id}`,
              title,
              quantity: { label: 'Loss', unit: 'dB' },
            }),
          );
        }
        if (rows.length) {
          const columns = [
            { label: 'Source', unit: '' },
            ...stationColumns('Receiver', false),
            TRAVELTIME,
            ABSORPTION,
          ];
          await context.output({
            kind: 'table',
            name: 'complex-times',
            title: 'Complex times at the receivers',
            columns,
            rows,
          });
        }
        return { ...(await report.finish()), mostAbsorption };
      },
    };
  },
});
