/** Method `damped-traveltime`: first arrivals and their amplitudes from a damped wave (Shin et al., 2002). */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import type { Warn } from '../../data/errors';
import { advanced, field, positive } from '../../data/fields';
import type { Grid } from '../../data/grid';
import { coordinates, distanceAxis } from '../../data/grid';
import type { CurvesOutput } from '../../data/outputs';
import { formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import { withoutAir } from '../../data/surface';
import { gridSource } from '../../formats/grid-source';
import type { DampedOptions, Dispersion } from '../../traveltime/damped';
import {
  AIR,
  automaticDamping,
  automaticPadding,
  dampedCost,
  dampedSolver,
  dispersionRatio,
  POINTS_PER_WAVELENGTH,
} from '../../traveltime/damped';
import { checkPositive } from '../../wave/checks';
import { allowanceFor } from '../common/budget';
import { readOnModel } from '../common/propagation';
import { defineMethod } from '../method';
import { arrivalFields, ArrivalReport, PICTURE_SECONDS } from './arrivals';
import { shadowZone } from './forward-examples';
import { forwardFields, readForwardJob } from './forward-job';
import { fieldOutput, onModel, surveyPicture } from './pictures';

/** With fewer points per pseudo-wavelength, times are more than 5% early. */
const FEWEST_POINTS = 12;

function dispersionCurves(domain: Dispersion['domain']): CurvesOutput {
  const inverses = coordinates(distanceAxis(50, 0.004, 0.004));
  return {
    kind: 'curves',
    name: `dispersion-${domain}`,
    title: `Dispersion in the ${domain === 'laplace' ? 'Laplace' : 'frequency'} domain`,
    x: { label: 'Cell size over wavelength', unit: '' },
    y: { label: 'Numerical over true velocity', unit: '' },
    series: (['lumped', 'consistent'] as const).flatMap((mass) =>
      [0, 22.5, 45].map((degrees) => ({
        name: `${degrees}°, ${mass} mass`,
        x: inverses,
        y: inverses.map((inverse) =>
          dispersionRatio({
            pointsPerWavelength: 1 / inverse,
            angle: (degrees * Math.PI) / 180,
            mass,
            domain,
          }),
        ),
        style: mass === 'lumped' ? 'line' : 'dashed',
      })),
    ),
  };
}

/** Returns the points per pseudo-wavelength in the slowest rock. */
function checkSampling({ x, z, values }: Grid, { damping }: DampedOptions, warn: Warn): number {
  const [slowest] = extent(values);
  const points = (2 * Math.PI * slowest) / (damping * Math.max(x.step, z.step));
  if (points < FEWEST_POINTS) {
    warn(
      `At ${formatNumber(slowest)} m/s there are ${formatNumber(points, 2)} points per pseudo-wavelength, so times there come over 5% early. ` +
        `Lower damping to ${formatNumber((damping * points) / FEWEST_POINTS, 2)} 1/s, or refine the model.`,
    );
  }
  if (Math.max(x.step / z.step, z.step / x.step) > Math.SQRT2) {
    warn(
      `Cells of ${formatNumber(x.step)} by ${formatNumber(z.step)} m may let the wave change sign near a source. Resample to squarer cells.`,
    );
  }
  return points;
}

export const dampedTraveltime = defineMethod({
  id: 'damped-traveltime',
  title: 'Damped-wave traveltimes',
  summary:
    'First-arrival times and amplitudes for all sources from one factorisation, through shadows and air.',
  family: 'Traveltimes',
  parameters: z.strictObject({
    ...forwardFields,
    density: field(gridSource.optional(), {
      title: 'Density',
      unit: 'kg/m³',
      description: 'By default uniform.',
    }),
    damping: field(positive.optional(), {
      title: 'Damping',
      unit: '1/s',
      description: 'The Laplace constant s. By default found from the mean velocity and the cell size.',
    }),
    pointsPerWavelength: advanced(z.number().min(4).default(POINTS_PER_WAVELENGTH), {
      title: 'Points per pseudo-wavelength',
      description: 'Sets the automatic damping. More lessen dispersion, and blend more arrivals.',
    }),
    removeDelay: advanced(z.boolean().default(true), {
      title: 'Remove the 2D delay',
      description: "Subtracts 1 / 2s, by which a line source's damped wave lags the ray.",
    }),
    mass: advanced(z.enum(['lumped', 'consistent']).default('lumped'), {
      title: 'Mass matrix',
      labels: { lumped: 'Lumped', consistent: 'Consistent' },
    }),
    padding: advanced(z.number().int().min(0).max(500).optional(), {
      title: 'Padding',
      unit: 'cells',
      description: "Keeps the edges' reflections out of the model. By default three decay lengths.",
    }),
    ...arrivalFields,
  }),
  examples: [shadowZone],

  plan(parameters, planning) {
    const job = readForwardJob(parameters, planning);
    const { filled: velocity, shots } = job;
    if (velocity.y)
      throw new InputError('This method is for 2D models. Use traveltime for a volume.', ['model']);
    const surface = job.surfaces?.[0];
    const given = parameters.density && readOnModel(parameters.density, velocity, planning, ['density']);
    const density = given && surface ? withoutAir(given, surface) : given;
    if (density) checkPositive(density, 'density', 'density');
    if (density && surface && extent(density.values)[1] < 100 * AIR.density) {
      throw new InputError(
        `The density reaches only ${formatNumber(extent(density.values)[1])}, beside air of ${AIR.density} kg/m³. Give it in kg/m³.`,
        ['density'],
      );
    }
    const damping = parameters.damping ?? automaticDamping(velocity, parameters.pointsPerWavelength);
    const padding = parameters.padding ?? automaticPadding(velocity, damping);
    const options = { ...parameters, damping, padding };
    const points = checkSampling(velocity, options, planning.warn);
    const cost = dampedCost(velocity, padding);
    const allowance = allowanceFor({ shots: 1, shotBytes: 0, sharedBytes: cost.bytes }, planning);
    const inAir = (points * AIR.velocity) / extent(velocity.values)[0];
    // The wave is followed into the air, so the pictures show it.
    const model = { ...velocity, values: job.model.values.map((value) => value || AIR.velocity) };
    return {
      seconds: cost.factorSeconds + shots.length * (cost.sourceSeconds + 2 * PICTURE_SECONDS),
      memoryBytes: allowance.total(0),
      facts: {
        ...job.facts,
        Damping: `${formatNumber(damping, 3)} 1/s`,
        'Points per pseudo-wavelength': `${formatNumber(points, 2)} in the slowest rock${surface ? `, ${formatNumber(inAir, 2)} in air` : ''}`,
      },
      chosen: { damping, padding },
      sketch: () => [surveyPicture(job, shots), dispersionCurves('laplace')],
      async run(context) {
        context.progress(0, 'Factorising');
        const solve = dampedSolver({ velocity, density, surface }, options);
        const report = new ArrivalReport(context, { ...job, model });
        let lost = 0;
        for (const [index, { id, source }] of shots.entries()) {
          const { times, amplitudes } = solve(source);
          lost = Math.max(
            lost,
            times.reduce((count, time) => count + Number(Number.isNaN(time)), 0),
          );
          await report.add(index, { x: model.x, z: model.z, source, times });
          if (!report.writesTable(index)) continue;
          const notes = {
            name: `amplitude-${id}`,
            title: `Amplitude, source ${id}`,
            quantity: { label: 'log10 of amplitude', unit: '' },
          };
          const logarithms = amplitudes.map(Math.log10);
          const limits = extent(onModel(job.model, logarithms).values);
          await context.output(fieldOutput(onModel(model, logarithms), { ...notes, role: 'model', limits }));
        }
        if (lost)
          context.warn(
            `At up to ${lost} nodes the damped wave underflows or changes sign, and they have no time. Lower damping.`,
          );
        for (const domain of ['laplace', 'frequency'] as const)
          await context.output(dispersionCurves(domain));
        return { damping, pointsPerWavelength: points, lostNodes: lost, ...(await report.finish()) };
      },
    };
  },
});
