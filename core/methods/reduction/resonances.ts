/** Method `resonances`: the modes of an open resonator, their fields, and the decay rate of a dipole beside it. */
import { z } from 'zod';
import { advanced, field, positive } from '../../data/fields';
import { nearestIndex } from '../../data/grid';
import type { Output, Overlay, TableOutput } from '../../data/outputs';
import { formatNumber } from '../../data/quantities';
import { LIGHT_SPEED } from '../../em/constants';
import type { Mode } from '../../em/modes';
import { resonancesOf } from '../../em/modes';
import { complex, div } from '../../numerics/complex';
import type { Position, Space } from '../../traveltime/space';
import { defineMethod } from '../method';
import {
  convergenceCurves,
  convergenceMetrics,
  shareSettled,
  toleranceField,
  unsettledWarning,
} from './convergence';
import { sectionOf } from './properties';
import { checkInside, directionField, overlaysOf, positionFields } from './stations';
import { bandField, bandOf, checkSampling, lanczosFields, matchedFor } from './sweep-fields';
import { planSweep } from './sweep-plan';
import { orderLabel } from './sweeps';
import type { ScaledUnit } from './units';
import { unitFor } from './units';
import { diskExample, goldRodExample } from './wave-examples';
import { electromagneticField, readMedium } from './wave-medium';

/** With fields as exp(iωt), a decaying mode's wavelength has a negative imaginary part. */
function summaryOf({ pole, quality, purcell, residual }: Mode): Record<string, number> {
  const wavelength = div(complex(2 * Math.PI * LIGHT_SPEED), complex(pole.im, -pole.re));
  return {
    frequency: pole.im / (2 * Math.PI),
    quality,
    wavelength: wavelength.re,
    imaginaryWavelength: wavelength.im,
    purcell,
    residual,
  };
}

function modesTable(modes: Mode[], hertz: ScaledUnit): TableOutput {
  const summaries = modes.map(summaryOf);
  const metres = unitFor(summaries[summaries.length - 1].wavelength, 'm');
  const columns = [
    ['Mode', ''],
    ['Frequency', hertz.unit],
    ['Q', ''],
    ['Vacuum λ', metres.unit],
    ['Im λ', metres.unit],
    ['Peak rate', ''],
    ['Residual', ''],
  ].map(([label, unit]) => ({ label, unit }));
  const rows = summaries.map((mode, i) => [
    i + 1,
    hertz.of(mode.frequency),
    mode.quality,
    metres.of(mode.wavelength),
    metres.of(mode.imaginaryWavelength),
    mode.purcell,
    mode.residual,
  ]);
  return { kind: 'table', name: 'modes', title: 'Modes', columns, rows };
}

function frequencyText(frequency: number): string {
  const { unit, of } = unitFor(frequency, 'Hz');
  return `${formatNumber(of(frequency))} ${unit}`;
}

function fieldOutput(
  mode: Mode,
  index: number,
  { x, y, z }: Space,
  dipole: Position,
  overlays: Overlay[],
): Output {
  const notes = {
    name: `mode-${index + 1}`,
    title: `Mode ${index + 1}: ${frequencyText(summaryOf(mode).frequency)}, Q ${formatNumber(mode.quality, 3)}`,
    role: 'model' as const,
    quantity: { label: '|E|, relative', unit: '' },
    overlays,
  };
  if (!y) return { kind: 'grid', ...notes, grid: { x, z, values: mode.field } };
  return {
    kind: 'frames',
    ...notes,
    x,
    z,
    along: y,
    values: mode.field,
    featured: nearestIndex(y, dipole.y ?? 0),
  };
}

export const resonances = defineMethod({
  id: 'resonances',
  title: 'Resonances and decay rate',
  summary:
    'Finds the modes of an open, dispersive resonator, their fields, and a dipole’s decay rate beside it.',
  family: 'Model reduction',
  parameters: z.strictObject({
    medium: electromagneticField,
    dipole: field(z.strictObject(positionFields), {
      title: 'Dipole',
      description: 'Only modes that it excites are found.',
    }),
    direction: directionField('Of the dipole. In 2D, y is across the section.', 'y'),
    band: bandField,
    modes: field(z.number().int().min(0).max(50).default(4), {
      title: 'Modes',
      description: 'The most to report, of those that the dipole excites most.',
    }),
    leastQuality: advanced(positive.default(3), {
      title: 'Least quality factor',
      description: 'The absorbing layers have modes of their own, of low quality.',
    }),
    tolerance: toleranceField(1e-3),
    ...lanczosFields,
  }),
  examples: [diskExample, goldRodExample],

  plan(parameters, planning) {
    const { dipole, tolerance, leastQuality } = parameters;
    const { medium, shown, quantity } = readMedium(parameters.medium, planning);
    checkInside(medium.space, dipole, 'The dipole', 'dipole');
    const band = bandOf(parameters.band);
    const points = checkSampling(medium, parameters.band.to, 'band', planning.warn);
    const { sweep, seconds, memoryBytes, unknowns } = planSweep(
      {
        ...parameters,
        subspace: 'polynomial',
        medium,
        band,
        extra: [],
        matched: matchedFor(parameters.band),
      },
      [{ source: dipole, receivers: [dipole] }],
      planning,
      2 + parameters.modes,
    );
    const hertz = unitFor(parameters.band.to, 'Hz');
    const overlays = overlaysOf([dipole], []);
    const [dispersive] = medium.branches;
    const survey = dispersive
      ? sectionOf(
          { ...shown, values: Float32Array.from(dispersive.share) },
          dipole.y,
          { label: 'Share of dispersive material', unit: '' },
          overlays,
        )
      : sectionOf(shown, dipole.y, quantity, overlays);

    return {
      seconds: (2 + parameters.modes) * seconds,
      memoryBytes,
      facts: { Unknowns: String(unknowns), 'Points per wavelength': formatNumber(points, 2) },
      chosen: { order: sweep.order },
      sketch: () => [survey],
      async run(context) {
        const { decayRate, modes, steps, converged } = resonancesOf(
          sweep,
          { dipole, count: parameters.modes, leastQuality },
          {
            device: await context.device('f64'),
            observe(done) {
              context.progress(0.4 * shareSettled(done, sweep), 'Lanczos, then a second pass for the fields');
              context.preview(() => [convergenceCurves(done, orderLabel(sweep))]);
            },
          },
        );
        if (!converged && tolerance) context.warn(unsettledWarning(steps, tolerance));
        if (parameters.modes && !modes.length) {
          context.warn(
            `No converged mode of quality ${leastQuality} or more lies in the band. Widen it, move the dipole, or lower tolerance or leastQuality.`,
          );
        }
        await context.output({
          kind: 'curves',
          name: 'decay-rate',
          title: 'Decay rate',
          x: { label: 'Frequency', unit: hertz.unit },
          y: { label: 'Relative rate, P / P₀', unit: '' },
          series: [
            {
              name: 'Decay rate',
              x: band.points.map(({ im }) => hertz.of(im / (2 * Math.PI))),
              y: decayRate,
            },
          ],
        });
        if (modes.length) await context.output(modesTable(modes, hertz));
        for (const [i, mode] of modes.entries())
          await context.output(fieldOutput(mode, i, medium.space, dipole, overlays));
        await context.output(convergenceCurves(steps, orderLabel(sweep)));
        await context.output(survey);
        return { unknowns, ...convergenceMetrics(steps), modes: modes.map(summaryOf) };
      },
    };
  },
});
