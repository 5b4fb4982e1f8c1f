/** Models that differ from a given one by one or two numbers. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { field, listOf } from '../../data/fields';
import type { Axis, Grid } from '../../data/grid';
import { axisEnd, gridFrom, valueAt } from '../../data/grid';
import type { VelocitySource } from '../../formats/grid-source';
import { gridSource, velocitySource } from '../../formats/grid-source';
import type { ReadContext } from '../../formats/trace-file';
import type { Propagation } from '../common/propagation';
import { readOnModel } from '../common/propagation';

const CHANGES = {
  velocity: { label: 'Velocity change', unit: '%' },
  modulus: { label: 'Bulk modulus change', unit: '%' },
  gradient: { label: 'Added gradient', unit: '1/s' },
  blend: { label: 'Share of the other model', unit: '' },
  shift: { label: 'Shift down', unit: 'm' },
};

const range = (unit: string): Record<'from' | 'to', z.ZodNumber> & { count: z.ZodDefault<z.ZodNumber> } => ({
  from: field(z.number(), { title: 'From', unit }),
  to: field(z.number(), { title: 'To', unit }),
  count: field(z.number().int().min(2).max(1001).default(21), { title: 'Values' }),
});

const within = field(gridSource.optional(), {
  title: 'Within',
  file: 'grid',
  description: 'A grid that multiplies the change: 1 where it applies, 0 elsewhere.',
});

const variation = z.discriminatedUnion('change', [
  z.strictObject({ change: z.literal('velocity'), ...range('%'), within }),
  z.strictObject({ change: z.literal('modulus'), ...range('%'), within }),
  z.strictObject({ change: z.literal('gradient'), ...range('1/s'), within }),
  z.strictObject({
    change: z.literal('blend'),
    ...range(''),
    towards: field(velocitySource, { title: 'Other model', unit: 'm/s', file: 'grid' }),
    within,
  }),
  z.strictObject({ change: z.literal('shift'), ...range('m') }),
]);

export const varyField = field(
  listOf(
    field(variation, {
      title: 'Parameter',
      labels: Object.fromEntries(Object.entries(CHANGES).map(([id, { label }]) => [id, label])),
    }),
  ),
  {
    title: 'Parameters',
    description: 'One for curves, or two for maps. A shift is made after the other change.',
  },
);

type Variation = z.output<typeof variation>;
type Change = (velocity: Grid, amount: number) => Grid;

export interface ModelFamily {
  axes: Axis[];
  /** The velocity on the solver's grid, at a value for each axis. */
  at(amounts: number[]): Grid;
  /** Models among which lie the family's lowest and highest velocities. */
  extremes: Grid[];
}

function changeOf(given: Variation, index: number, propagation: Propagation, context: ReadContext): Change {
  if (given.change === 'shift')
    return (velocity, metres) => gridFrom(velocity, (x, z) => valueAt(velocity, x, z - metres));
  const read = (source: VelocitySource, key: string, kind?: 'velocity'): Float32Array =>
    propagation.toSolver(readOnModel(source, propagation.model, context, ['vary', index, key], kind)).values;
  const shares = given.within && read(given.within, 'within');
  const other = given.change === 'blend' ? read(given.towards, 'towards', 'velocity') : [];
  const { z: depth } = propagation.medium.velocity;
  const changed = {
    velocity: (v: number, amount: number) => v * (1 + amount / 100),
    modulus: (v: number, amount: number) => v * Math.sqrt(1 + amount / 100),
    gradient: (v: number, amount: number, i: number) => v + amount * (i % depth.count) * depth.step,
    blend: (v: number, amount: number, i: number) => v + amount * (other[i] - v),
  }[given.change];
  return (velocity, amount) => ({
    ...velocity,
    values: velocity.values.map((v, i) => changed(v, amount * (shares?.[i] ?? 1), i)),
  });
}

export function modelFamily(vary: Variation[], propagation: Propagation, context: ReadContext): ModelFamily {
  if (vary.length > 2)
    throw new InputError(`A map has one or two parameters, not ${vary.length}. Remove the others.`, ['vary']);
  const axes = vary.map(({ change, from, to, count }, i) => {
    if (to <= from)
      throw new InputError(`The range runs from ${from} to ${to}. Give the lower end first.`, [
        'vary',
        i,
        'to',
      ]);
    return { ...CHANGES[change], count, origin: from, step: (to - from) / (count - 1) };
  });
  // A shift comes last, and so brings no velocity that the other change has not made.
  const changes = vary
    .map((given, axis) => ({
      axis,
      shift: given.change === 'shift',
      apply: changeOf(given, axis, propagation, context),
    }))
    .sort((a, b) => Number(a.shift) - Number(b.shift));
  const { velocity } = propagation.medium;
  return {
    axes,
    at: (amounts) => changes.reduce((grid, { axis, apply }) => apply(grid, amounts[axis]), velocity),
    extremes: changes
      .filter(({ shift }) => !shift)
      .reduce(
        (grids, { axis, apply }) =>
          grids.flatMap((grid) => [apply(grid, axes[axis].origin), apply(grid, axisEnd(axes[axis]))]),
        [velocity],
      ),
  };
}
