/** The job key `stiffness` of `tti-traveltime`: TTI rock, or rock of lower symmetry. */
import { z } from 'zod';
import { InputError, inField } from '../../data/errors';
import { advanced, field } from '../../data/fields';
import { formatNumber } from '../../data/quantities';
import { extent } from '../../data/statistics';
import type { SpaceModel, SpaceSource } from '../../formats/space-source';
import { readSpaceModel, spaceSource } from '../../formats/space-source';
import type { ReadContext } from '../../formats/trace-file';
import type { TtiModel } from '../../traveltime/media/tti/gridded';
import type { Hooke } from '../../traveltime/media/tti/hooke';
import { inAxes, isStable, nearestIsotropic, nearestTti } from '../../traveltime/media/tti/hooke';
import type { Stiffness } from '../../traveltime/media/tti/rock';
import { inadmissibility } from '../../traveltime/media/tti/rock';
import { IDENTITY, transposed } from '../../traveltime/media/vectors';
import { readModel, requireEverywhere } from './models';
import type { RockReading, ThomsenKeys } from './thomsen';
import { rockAxes, ttiModelOf } from './thomsen';

/** A density below this is taken to be in g/cm³. */
const LEAST_DENSITY = 50;

const modulus = (title: string): typeof spaceSource => field(spaceSource, { title, unit: 'GPa' });

/** The stiffnesses that orthorhombic rock lacks, by their digits. */
const OBLIQUE = [14, 15, 16, 24, 25, 26, 34, 35, 36, 45, 46, 56];

/** Those of them that would turn a wave out of the plane of x and z. */
const SIDEWAYS = [14, 16, 24, 26, 34, 36, 45, 56];

const othersSource = z.strictObject({
  c22: modulus('c22'),
  c12: modulus('c12'),
  c23: modulus('c23'),
  c55: modulus('c55'),
  c66: modulus('c66'),
  ...Object.fromEntries(
    OBLIQUE.map((digits) => [
      `c${digits}`,
      advanced(spaceSource.optional(), { title: `c${digits}`, unit: 'GPa', description: 'By default 0.' }),
    ]),
  ),
  projection: field(z.enum(['none', 'tti', 'isotropic']).default('none'), {
    title: 'Solve in',
    description:
      'The nearest simpler rock is several times quicker, and shows what the lower symmetry is worth.',
    labels: {
      none: 'The rock as it is',
      tti: 'The nearest TTI rock',
      isotropic: 'The nearest isotropic rock',
    },
  }),
});

export const stiffnessSource = z.strictObject({
  c33: field(spaceSource, { title: 'c33', unit: 'GPa', description: 'Its grid is that of the job.' }),
  c11: modulus('c11'),
  c13: modulus('c13'),
  c44: modulus('c44'),
  density: field(spaceSource, { title: 'Density', unit: 'kg/m³' }),
  others: field(othersSource.optional(), {
    title: 'Lower symmetry',
    description: 'The further stiffnesses of orthorhombic, monoclinic or triclinic rock.',
  }),
});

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

/** Voigt's matrix by rows, as its models in GPa. Those that the job leaves out are absent. */
function readModuli(
  vp: SpaceModel,
  source: StiffnessKeys,
  { context, repair }: RockReading,
): (Float32Array | undefined)[] {
  const given: Record<string, unknown> = { ...source, ...source.others };
  const sideways = SIDEWAYS.map((digits) => `c${digits}`).find((name) => given[name]);
  if (sideways && !vp.y) {
    throw new InputError(`With ${sideways} waves leave the section. Remove it, or give a 3D model.`, [
      'stiffness',
      'others',
      sideways,
    ]);
  }
  const upper = Array.from({ length: 36 }, (_, at) => {
    const name = `c${1 + Math.floor(at / 6)}${1 + (at % 6)}`;
    const key = ['stiffness', ...(name in source ? [] : ['others']), name];
    return given[name]
      ? readModel(given[name] as SpaceSource, context, { key, name, like: vp, repair }).values
      : undefined;
  });
  return upper.map((values, at) => values ?? upper[6 * (at % 6) + Math.floor(at / 6)]);
}

/**
 * Checks the job's `stiffness`, where `vp` is its velocity without air. The rock is made by the function returned, since
 * a projection takes long.
 */
export function readStiffness(
  vp: SpaceModel,
  given: ThomsenKeys,
  source: StiffnessKeys,
  reading: RockReading,
): () => TtiModel {
  const moduli = readModuli(vp, source, reading);
  const axesAt = rockAxes(vp, given, reading);
  const inGigapascals = (node: number): Hooke => new Float64Array(36).map((_, at) => moduli[at]?.[node] ?? 0);
  const hookeAt = (node: number): Hooke =>
    inGigapascals(node).map((value, _, all) => (value * vp.values[node] ** 2) / all[14]);
  const ttiPart = (hooke: Hooke): Stiffness => ({
    c11: hooke[0],
    c13: hooke[2],
    c33: hooke[14],
    c44: hooke[21],
  });
  const { others } = source;
  const breach = (node: number): string | undefined => {
    const hooke = inGigapascals(node);
    return (
      inadmissibility(ttiPart(hooke)) ??
      (others && !isStable(hooke) ? "that Voigt's matrix is positive" : undefined)
    );
  };
  requireEverywhere(vp, {
    key: ['stiffness'],
    holds: (node) => !breach(node),
    fault: (node) =>
      `c11, c13, c33, c44 = ${Object.values(ttiPart(inGigapascals(node)))
        .map((value) => formatNumber(value))
        .join(', ')} GPa` + `${others ? ' and the others' : ''} break the condition ${breach(node)}`,
    remedy: 'Check which file holds which stiffness, and that all are in GPa.',
  });
  if (!others) return () => ttiModelOf(vp, (node) => ({ ...ttiPart(hookeAt(node)), axis: axesAt(node)[2] }));
  if (others.projection === 'isotropic')
    return () => ttiModelOf(vp, (node) => ({ ...nearestIsotropic(hookeAt(node)), axis: IDENTITY[2] }));
  const turnedAt = (node: number): Hooke => inAxes(hookeAt(node), transposed(axesAt(node)));
  return () => {
    const nearest = ttiModelOf(vp, (node) => nearestTti(turnedAt(node)));
    if (others.projection === 'tti') return nearest;
    const hooke = new Float32Array(36 * vp.values.length);
    vp.values.forEach((_, node) => hooke.set(turnedAt(node), 36 * node));
    return { ...nearest, hooke };
  };
}
