/** The job keys of TTI rock, for `tti-traveltime` and for the methods that take first arrivals from it. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, field } from '../../data/fields';
import { formatNumber } from '../../data/quantities';
import type { SpaceModel } from '../../formats/space-source';
import { spaceSource, velocitySpaceSource } from '../../formats/space-source';
import type { ReadContext } from '../../formats/trace-file';
import type { TtiModel } from '../../traveltime/media/tti/gridded';
import type { Stiffness } from '../../traveltime/media/tti/rock';
import { inadmissibility, stiffnessOf } from '../../traveltime/media/tti/rock';
import type { Matrix3, Triple } from '../../traveltime/media/vectors';
import { cross } from '../../traveltime/media/vectors';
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

export type ThomsenKeys = z.output<z.ZodObject<typeof thomsenFields>>;

/** What all of a rock's models are read with. `within` is the key that holds them, if they are nested. */
export interface RockReading extends Pick<Reading, 'repair'> {
  context: ReadContext;
  within?: string[];
}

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

/** The rock's own axes at a node. The third is that of symmetry, and the first lies in the plane of its tilt. */
export function rockAxes(space: Space, given: ThomsenKeys, reading: RockReading): (node: number) => Matrix3 {
  if (given.azimuth && !space.y) {
    throw new InputError('In a 2D model the axis lies in the section. Remove azimuth.', [
      ...(reading.within ?? []),
      'azimuth',
    ]);
  }
  const [tilt, azimuth] = (['tilt', 'azimuth'] as const).map((name) => optional(given, name, space, reading));
  return (node) => {
    const lean = (tilt[node] * Math.PI) / 180;
    const turn = (azimuth[node] * Math.PI) / 180;
    const across: Triple = [-Math.sin(turn), Math.cos(turn), 0];
    const axis: Triple = [Math.sin(lean) * Math.cos(turn), Math.sin(lean) * Math.sin(turn), Math.cos(lean)];
    return [cross(across, axis), across, axis];
  };
}

export function ttiModelOf(space: Space, rockAt: (node: number) => Stiffness & { axis: Triple }): TtiModel {
  const [c11, c13, c33, c44, ...axis] = Array.from({ length: 7 }, () => new Float32Array(nodeCount(space)));
  for (let node = 0; node < c11.length; node++) {
    const rock = rockAt(node);
    c11[node] = rock.c11;
    // With c13 + c44 positive everywhere, rock between two nodes is admissible too.
    c13[node] = Math.abs(rock.c13 + rock.c44) - rock.c44;
    c33[node] = rock.c33;
    c44[node] = rock.c44;
    rock.axis.forEach((component, k) => (axis[k][node] = component));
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
  const axesAt = rockAxes(vp, given, reading);
  return ttiModelOf(vp, (node) => ({ ...rockAt(node), axis: axesAt(node)[2] }));
}
