/** The medium of `hankel-green`, and the grid that its waves are drawn on. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { field } from '../../data/fields';
import { formatNumber } from '../../data/quantities';
import type { SpaceModel } from '../../formats/space-source';
import { spaceSource } from '../../formats/space-source';
import type { ReadContext } from '../../formats/trace-file';
import type { EllipticMedium } from '../../traveltime/media/hankel/medium';
import { isPositiveDefinite, tensorAt } from '../../traveltime/media/hankel/medium';
import { directionsOf } from '../../traveltime/media/lattice';
import { determinant } from '../../traveltime/media/vectors';
import { nodeCount, nodePosition, positionText, spaceOf } from '../../traveltime/space';
import { readModel, requireEverywhere } from './models';

const COMPONENTS = ['xx', 'yy', 'zz', 'xy', 'xz', 'yz'] as const;
/** A second difference above this share of the velocity is a contrast that the expansion cannot follow. */
const ROUGH = 0.02;

const component = (axes: string): z.ZodOptional<typeof spaceSource> =>
  field(spaceSource.optional(), {
    title: `A, ${axes} component`,
    description: `By default ${Number(axes[0] === axes[1])}.`,
  });

export const tensorField = field(
  z
    .strictObject({
      xx: component('xx'),
      zz: component('zz'),
      xz: component('xz'),
      yy: component('yy'),
      xy: component('xy'),
      yz: component('yz'),
    })
    .prefault({}),
  {
    title: 'Anisotropy',
    description: "The tensor A. Along an axis, waves go at v √A. Components left out are the identity's.",
  },
);

export function readEllipticMedium(
  model: SpaceModel,
  given: z.output<typeof tensorField>,
  context: ReadContext,
): EllipticMedium {
  const [xx, yy, zz, xy, xz, yz] = COMPONENTS.map((name, k) => {
    const key = ['tensor', name];
    if (given[name] && name.includes('y') && !model.y)
      throw new InputError(`The model is 2D. Remove ${name}.`, key);
    return readModel(given[name] ?? { value: k < 3 ? 1 : 0 }, context, { key, name: `A${name}`, like: model })
      .values;
  });
  const medium = {
    ...spaceOf(model),
    velocity: model.values,
    tensor: [
      [xx, xy, xz],
      [xy, yy, yz],
      [xz, yz, zz],
    ],
  };
  requireEverywhere(model, {
    key: ['tensor'],
    holds: (node) => isPositiveDefinite(tensorAt(medium, node)),
    fault: (node) =>
      `The tensor is not positive definite: its determinant is ${formatNumber(determinant(tensorAt(medium, node)))} and xx ${formatNumber(xx[node])}`,
    remedy: 'Raise xx, yy and zz, or lower the others.',
  });
  const v = model.values;
  const directions = directionsOf(model);
  const rough = v.findIndex((value, node) =>
    directions.some(({ count, stride }) => {
      const index = Math.floor(node / stride) % count;
      return (
        index > 0 &&
        index < count - 1 &&
        Math.abs(v[node - stride] - 2 * value + v[node + stride]) > ROUGH * value
      );
    }),
  );
  if (rough >= 0) {
    context.warn(
      `The velocity is rough at ${positionText(nodePosition(model, rough))}. The expansion needs a model that is smooth over a wavelength.`,
    );
  }
  return medium;
}

/** The longest time that a plane wave takes over one cell, along any axis. */
export function longestCellTime(medium: EllipticMedium): number {
  let longest = 0;
  for (const { axis, step } of directionsOf(medium)) {
    const [j, k] = [(axis + 1) % 3, (axis + 2) % 3];
    for (let node = 0; node < nodeCount(medium); node++) {
      const a = tensorAt(medium, node);
      longest = Math.max(
        longest,
        (step * Math.sqrt((a[j][j] * a[k][k] - a[j][k] ** 2) / determinant(a))) / medium.velocity[node],
      );
    }
  }
  return longest;
}
