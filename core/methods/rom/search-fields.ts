/** The keys that set the search space and the Gauss-Newton step of both ROM inversions. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, field, positive, wholeCount } from '../../data/fields';
import type { GridShape } from '../../data/grid';

export const basisField = advanced(
  z
    .strictObject({
      shape: field(z.enum(['gaussian', 'hat']).default('gaussian'), {
        title: 'Functions',
        labels: { gaussian: 'Gaussians', hat: 'Hats (piecewise linear)' },
      }),
      nx: field(wholeCount.optional(), {
        title: 'Along x',
        description: 'By default they lie 0.4 of the shortest wavelength apart.',
      }),
      nz: field(wholeCount.optional(), { title: 'Along z' }),
    })
    .prefault({}),
  { title: 'Basis of the update' },
);

export function undampedField(share: number): z.ZodDefault<z.ZodNumber> {
  return advanced(positive.max(1).default(share), {
    title: 'Undamped share',
    description: "Of the Jacobian's singular values, in a Gauss-Newton step. Less is smoother.",
  });
}

/** The job's numbers of functions, or else those that lie `spacing` apart. */
export function latticeCounts(
  basis: z.output<typeof basisField>,
  model: GridShape,
  spacing: number,
): { nx: number; nz: number } {
  const [nx, nz] = (['x', 'z'] as const).map((name) => {
    const { count, step } = model[name];
    const given = basis[`n${name}`];
    if (count < 5)
      throw new InputError(`The model has ${count} nodes along ${name}, and needs at least 5.`, ['model']);
    if (given && given > count - 2) {
      throw new InputError(
        `${given} functions along ${name} are more than the model's ${count - 2} inner nodes. Give fewer.`,
        ['basis', `n${name}`],
      );
    }
    return given ?? Math.max(1, Math.min(count - 2, Math.round(((count - 1) * step) / spacing) - 1));
  });
  return { nx, nz };
}
