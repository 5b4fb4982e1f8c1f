import { z } from 'zod';
import { advanced, field, positive, wholeCount } from '../../data/fields';
import { velocitySource } from '../../formats/grid-source';

const points = z.array(z.array(z.number()).length(2)).default([]);
const range = z.array(z.number()).length(2).optional();
const filling = (
  velocity: number,
): { velocity: z.ZodDefault<z.ZodNumber>; gradient: z.ZodDefault<z.ZodNumber> } => ({
  velocity: field(positive.default(velocity), { title: 'Velocity', unit: 'm/s' }),
  gradient: field(z.number().default(0), {
    title: 'Gradient',
    unit: '1/s',
    description: 'The gain in m/s with each metre below the top.',
  }),
});

export const recipeSchema = z.strictObject({
  model: field(velocitySource.optional(), {
    title: 'Start from',
    unit: 'm/s',
    description: 'A model to edit. Without one, a blank is used.',
  }),
  blank: field(
    z
      .strictObject({
        nx: field(wholeCount.min(2).default(401), { title: 'Nodes along x' }),
        nz: field(wholeCount.min(2).default(201), { title: 'Nodes along z' }),
        dx: field(positive.default(10), { title: 'Spacing in x', unit: 'm' }),
        dz: field(positive.default(10), { title: 'Spacing in z', unit: 'm' }),
        ...filling(1500),
      })
      .prefault({}),
    { title: 'Or from a blank' },
  ),
  layers: field(
    z
      .array(
        z.strictObject({
          depth: field(z.number().default(500), {
            title: 'Depth of top',
            unit: 'm',
            description: 'Of a flat layer. Points take its place.',
          }),
          ...filling(2500),
          points: field(points, { title: 'Or its top', draw: 'line', description: 'Pairs of x and depth.' }),
        }),
      )
      .default([]),
    { title: 'Layers', description: 'Each fills all below its top, so list them from shallow to deep.' },
  ),
  bodies: field(
    z
      .array(
        z.strictObject({
          ...filling(4500),
          points: field(points, { title: 'Outline', draw: 'polygon', description: 'Pairs of x and depth.' }),
        }),
      )
      .default([]),
    { title: 'Bodies' },
  ),
  resize: field(
    z
      .strictObject({
        above: field(positive.default(4000), { title: 'Faster than', unit: 'm/s' }),
        by: field(z.number().default(50), {
          title: 'Grow by',
          unit: 'm',
          description: 'A negative distance shrinks it.',
        }),
      })
      .optional(),
    { title: 'Grow or shrink salt' },
  ),
  smoothing: field(z.number().nonnegative().default(0), {
    title: 'Smoothing',
    unit: 'm',
    description: 'The standard deviation of a Gaussian on slowness.',
  }),
  crop: advanced(
    z
      .strictObject({
        x: field(range, { title: 'x from, to', unit: 'm' }),
        z: field(range, { title: 'z from, to', unit: 'm' }),
      })
      .optional(),
    { title: 'Crop' },
  ),
  resample: advanced(
    z
      .strictObject({
        dx: field(positive.optional(), { title: 'Spacing in x', unit: 'm' }),
        dz: field(positive.optional(), { title: 'Spacing in z', unit: 'm' }),
      })
      .optional(),
    { title: 'Resample' },
  ),
});

export type Recipe = z.output<typeof recipeSchema>;
