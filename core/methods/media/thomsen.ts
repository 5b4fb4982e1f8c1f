/** The job keys of TTI rock, for `tti-traveltime` and for the methods that take first arrivals from it. */
import { z } from 'zod';
import { InputError, inField } from '../../data/errors';
import { advanced, field } from '../../data/fields';
import { formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import type { SpaceModel } from '../../formats/space-source';
import { readSpaceModel, spaceSource, velocitySpaceSource } from '../../formats/space-source';
import type { ReadContext } from '../../formats/trace-file';
import type { TtiModel } from '../../traveltime/media/tti/gridded';
import type { Stiffness } from '../../traveltime/media/tti/rock';
import { inadmissibility, stiffnessOf } from '../../traveltime/media/tti/rock';
import type { Space } from '../../traveltime/space';
import { nodeCount, spaceOf } from '../../traveltime/space';
import type { Reading } from './models';
import { readModel, requireEverywhere } from './models';

export const thomsenFields = {
  epsilon: field(spaceSource.optional(), { title: 'Thomsen ε', description: 'By default 0.' }),
  delta: field(spaceSource.optional(), { title: 'Thomsen δ', description: 'By default 0.' }),
  tilt: field(spaceSource.optional(), {
    title: 'Tilt',
    unit: '°',
    description:
      'Of the symmetry axis from the vertical, positive where it points down and towards +x. By default 0.',
  }),
  azimuth: advanced(spaceSource.optional(), {
    title: 'Azimuth of the tilt',
    unit: '°',
    description: 'From +x towards +y, in a 3D model. By default 0.',
  }),
  vs: advanced(velocitySpaceSource.optional(), {
    title: 'S velocity along the axis',
    unit: 'm/s',
    description: 'P times hardly depend on it. By default half the P velocity.',
  }),
};

const modulus = (title: string): typeof spaceSource => field(spaceSource, { title, unit: 'GPa' });

export const stiffnessSource = z.strictObject({
  c33: field(spaceSource, { title: 'c33', unit: 'GPa', description: 'Its grid is that of the job.' }),
  c11: modulus('c11'),
  c13: modulus('c13'),
  c44: modulus('c44'),
  density: field(spaceSource, { title: 'Density', unit: 'kg/m³' }),
});

type ThomsenKeys = z.output<z.ZodObject<typeof thomsenFields>>;

/** What all of a rock's models are read with. `within` is the key that holds them, if they are nested. */
export interface RockReading extends Pick<Reading, 'repair'> {
  context: ReadContext;
  within?: string[];
}

/** A density below this is taken to be in g/cm³. */
const LEAST_DENSITY = 50;

function optional(
  given: ThomsenKeys,
  name: keyof ThomsenKeys,
  like: Space,
  { context, within = [], repair }: RockReading,
): Float32Array {
  const kind = name === 'vs' ? 'shear' : undefined;
  return readModel(given[name] ?? { value: 0 }, context, { key: [...within, name], name, kind, like, repair })
    .values;
}

function ttiModelOf(
  space: Space,
  given: ThomsenKeys,
  reading: RockReading,
  rockAt: (node: number) => Stiffness,
): TtiModel {
  if (given.azimuth && !space.y) {
    throw new InputError('In a 2D model the axis lies in the section. Remove azimuth.', [
      ...(reading.within ?? []),
      'azimuth',
    ]);
  }
  const [tilt, azimuth] = (['tilt', 'azimuth'] as const).map((name) => optional(given, name, space, reading));
  const [c11, c13, c33, c44, ...axis] = Array.from({ length: 7 }, () => new Float32Array(nodeCount(space)));
  for (let node = 0; node < c11.length; node++) {
    const rock = rockAt(node);
    c11[node] = rock.c11;
    // With c13 + c44 positive everywhere, rock between two nodes is admissible too.
    c13[node] = Math.abs(rock.c13 + rock.c44) - rock.c44;
    c33[node] = rock.c33;
    c44[node] = rock.c44;
    const lean = (tilt[node] * Math.PI) / 180;
    const turn = (azimuth[node] * Math.PI) / 180;
    axis[0][node] = Math.sin(lean) * Math.cos(turn);
    axis[1][node] = Math.sin(lean) * Math.sin(turn);
    axis[2][node] = Math.cos(lean);
  }
  return { ...spaceOf(space), c11, c13, c33, c44, axis };
}

/** Rock from Thomsen's parameters, where `vp` is the P velocity along the symmetry axis. */
export function readThomsen(vp: SpaceModel, given: ThomsenKeys, reading: RockReading): TtiModel {
  const [epsilon, delta] = (['epsilon', 'delta'] as const).map((name) => optional(given, name, vp, reading));
  const vs = given.vs ? optional(given, 'vs', vp, reading) : vp.values.map((value) => value / 2);
  const rockAt = (node: number): Stiffness =>
    stiffnessOf({ vp: vp.values[node], vs: vs[node], epsilon: epsilon[node], delta: delta[node] });
  requireEverywhere(vp, {
    key: reading.within ?? ['epsilon'],
    holds: (node) => !inadmissibility(rockAt(node)),
    fault(node) {
      const [p, s, e, d] = [vp.values, vs, epsilon, delta].map((values) => formatNumber(values[node]));
      return `Vp = ${p} m/s, Vs = ${s} m/s, ε = ${e} and δ = ${d} break the condition ${inadmissibility(rockAt(node))}`;
    },
    remedy:
      'No rock has these values. Give ε and δ as fractions, not per cent, and Vs below Vp; where δ exceeds ε, Vs must not be 0.',
  });
  return ttiModelOf(vp, given, reading, rockAt);
}

type StiffnessKeys = z.output<typeof stiffnessSource>;

/** The P velocity along the axis, which is NaN where c33 or the density is, as in the air. */
export function stiffnessVelocity(source: StiffnessKeys, context: ReadContext): SpaceModel {
  const c33 = inField(['stiffness', 'c33'], () => readSpaceModel(source.c33, context));
  const density = readModel(source.density, context, {
    key: ['stiffness', 'density'],
    name: 'The density',
    like: c33,
    gaps: true,
  }).values;
  if (extent(density)[1] < LEAST_DENSITY) {
    throw new InputError(`The density is at most ${formatNumber(extent(density)[1])}. Give it in kg/m³.`, [
      'stiffness',
      'density',
    ]);
  }
  requireEverywhere(c33, {
    key: ['stiffness'],
    holds: (node) => !(c33.values[node] < 0 || density[node] < 0),
    fault: (node) =>
      `c33 is ${formatNumber(c33.values[node])} GPa and the density ${formatNumber(density[node])} kg/m³`,
    remedy: 'Both must be positive.',
  });
  return { ...c33, values: c33.values.map((value, node) => Math.sqrt((1e9 * value) / density[node])) };
}

/** Rock from the job's `stiffness`, where `vp` is its velocity without air. */
export function readStiffness(
  vp: SpaceModel,
  given: ThomsenKeys,
  source: StiffnessKeys,
  reading: RockReading,
): TtiModel {
  const moduli = (['c11', 'c13', 'c33', 'c44'] as const).map(
    (name) =>
      readModel(source[name], reading.context, {
        key: ['stiffness', name],
        name,
        like: vp,
        repair: reading.repair,
      }).values,
  );
  const rockAt = (node: number): Stiffness => {
    const [c11, c13, c33, c44] = moduli.map(
      (values) => (values[node] * vp.values[node] ** 2) / moduli[2][node],
    );
    return { c11, c13, c33, c44 };
  };
  requireEverywhere(vp, {
    key: ['stiffness'],
    holds: (node) => !inadmissibility(rockAt(node)),
    fault: (node) =>
      `c11, c13, c33, c44 = ${moduli.map((values) => formatNumber(values[node])).join(', ')} GPa break the condition ${inadmissibility(rockAt(node))}`,
    remedy: 'Check which file holds which stiffness, and that all are in GPa.',
  });
  return ttiModelOf(vp, given, reading, rockAt);
}
