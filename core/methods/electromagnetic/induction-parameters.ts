/** The keys of `induction-inversion`, and their checks. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, field, positive, wholeCount } from '../../data/fields';
import type { Axis } from '../../data/grid';
import { depthAxis, distanceAxis } from '../../data/grid';
import type { VolumeShape } from '../../data/volume';
import { crosslineAxis } from '../../data/volume';
import { DIRECTIONS } from '../../em/constants';
import { COMPONENTS } from '../../em/tensor';
import { PARAMETER_COUNTS, parametersOf } from '../../em/tensor-parameters';
import { tableSource } from '../../formats/table-source';
import { staggeringField } from './meshes';

const MOST_UNKNOWNS = 4000;
export const OPTIMISERS = { reduced: 'With model reduction', full: 'Plain Gauss-Newton' };
export type Optimiser = keyof typeof OPTIMISERS;

const span = z.strictObject({
  from: field(z.number(), { title: 'From', unit: 'm' }),
  to: field(z.number(), { title: 'To', unit: 'm' }),
  blocks: field(wholeCount.default(1), { title: 'Blocks' }),
});
const component = (title: string): z.ZodOptional<z.ZodNumber> =>
  field(z.number().optional(), { title, unit: 'S/m' });

export const inductionParameters = z.strictObject({
  data: field(tableSource, {
    title: 'Measurements',
    description: 'Frequency; x, y, z, azimuth and dip of source and receiver; real and imaginary H.',
    file: 'table',
  }),
  background: field(positive, { title: 'Background conductivity', unit: 'S/m' }),
  region: field(
    z.strictObject({
      x: field(span, { title: 'x' }),
      y: field(span, { title: 'y' }),
      z: field(span, { title: 'z' }),
    }),
    {
      title: 'Region',
      description: 'A box of equal blocks, each with its own tensor.',
    },
  ),
  anisotropy: field(z.enum(['isotropic', 'diagonal', 'full']).default('full'), { title: 'Tensor' }),
  start: field(
    z
      .strictObject({
        xx: component('xx'),
        yy: component('yy'),
        zz: component('zz'),
        xy: component('xy'),
        xz: component('xz'),
        yz: component('yz'),
      })
      .prefault({}),
    {
      title: 'Starting tensor',
      description: 'By default the background.',
    },
  ),
  cellSize: field(positive.optional(), {
    title: 'Largest cell',
    unit: 'm',
    description: 'By default half the least skin depth.',
  }),
  regulariser: field(z.enum(['edge-preserving', 'smooth', 'none']).default('edge-preserving'), {
    title: 'Regulariser',
  }),
  optimiser: field(z.enum(['reduced', 'full']).default('reduced'), {
    title: 'Optimiser',
    labels: OPTIMISERS,
  }),
  compare: field(z.boolean().default(false), {
    title: 'Compare',
    description: 'Also runs the other optimiser, for the convergence plot.',
  }),
  target: advanced(positive.optional(), {
    title: 'Target misfit',
    description: 'Relative. By default that of the table’s errors, or 0.0001.',
  }),
  solves: advanced(z.number().int().min(3).max(500).default(25), { title: 'Most full solves' }),
  innerIterations: advanced(wholeCount.max(200).default(15), { title: 'Inner iterations' }),
  basis: advanced(z.enum(['real', 'complex']).default('real'), {
    title: 'Reduced basis',
    labels: { real: 'Real, one for all frequencies', complex: 'Complex, one for each frequency' },
  }),
  regularisation: advanced(positive.default(0.01), {
    title: 'Weight of the regulariser',
    description: 'With 1, as in the thesis, sharp beds never form.',
  }),
  calibrate: advanced(z.boolean().default(true), {
    title: 'Calibrate the mesh',
    description: 'Corrects it by the exact field of the background, for one more solve.',
  }),
  padding: advanced(z.number().int().min(1).max(20).default(3), { title: 'Padding', unit: 'cells' }),
  grid: staggeringField,
});

type Parameters = z.output<typeof inductionParameters>;

/** The blocks' centres, and how many unknowns they have. */
export function checkedBlocks({ region, anisotropy }: Parameters): { blocks: VolumeShape; unknowns: number } {
  const [x, y, z] = [distanceAxis, crosslineAxis, depthAxis].map((axisOf, a): Axis => {
    const { from, to, blocks } = region[DIRECTIONS[a]];
    if (!(to > from))
      throw new InputError(`It runs from ${from} to ${to} m. Give the lower first.`, [
        'region',
        DIRECTIONS[a],
      ]);
    const step = (to - from) / blocks;
    return axisOf(blocks, step, from + step / 2);
  });
  const unknowns = x.count * y.count * z.count * PARAMETER_COUNTS[anisotropy];
  if (unknowns <= MOST_UNKNOWNS) return { blocks: { x, y, z }, unknowns };
  throw new InputError(
    `${x.count} × ${y.count} × ${z.count} blocks have ${unknowns} unknowns, and may have ${MOST_UNKNOWNS}. Use fewer, or a simpler tensor.`,
    ['region'],
  );
}

/** The unknowns that each block starts from. */
export function checkedStart({ start, background, anisotropy }: Parameters): number[] {
  const tensor = COMPONENTS.map((name, k) => start[name] ?? (k < 3 ? background : 0));
  const unknowns = parametersOf(tensor, anisotropy);
  const fits = {
    full: true,
    diagonal: !tensor.slice(3).some(Boolean),
    isotropic: tensor.every((value, k) => value === (k < 3 ? tensor[0] : 0)),
  };
  if (unknowns && fits[anisotropy]) return unknowns;
  throw new InputError(
    `The starting tensor (${tensor.join(', ')}) is not ${unknowns ? anisotropy : 'positive definite'}. Change it.`,
    ['start'],
  );
}
