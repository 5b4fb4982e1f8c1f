/** What the two methods on 3D diffusion meshes share. */
import { z } from 'zod';
import { advanced } from '../../data/fields';
import type { Mesh } from '../../em/mesh';
import type { FactorCost } from '../reduction/costs';

export const CONDUCTIVITY = { label: 'Conductivity', unit: 'S/m' };

export const staggeringField = advanced(z.enum(['yee', 'lebedev']).default('yee'), {
  title: 'Grid',
  description: 'Lebedev’s has four times the unknowns, and is the more accurate where tensors are tilted.',
  labels: { yee: 'Yee', lebedev: 'Lebedev' },
});

export const meshFact = ({ cells, unknowns }: Mesh): string =>
  `${cells.join(' × ')} cells, ${unknowns} unknowns`;

/** Of nested dissection. Where no tensor is tilted, a Lebedev grid falls apart into its Yee grids. */
export function curlFactorCost(
  { unknowns, clusters }: Mesh,
  { complex, tilted }: { complex: boolean; tilted: boolean },
): FactorCost {
  const parts = tilted ? 1 : clusters.length;
  const size = unknowns / parts;
  // Four grids on one mesh have the separators of one grid with twice their unknowns.
  const effective = size * Math.sqrt(clusters.length / parts);
  return {
    bytes: parts * (4000 * size + (complex ? 280 : 140) * effective ** (4 / 3)),
    seconds: parts * (complex ? 3 : 1) * (1.5e-5 * size + 8e-10 * effective ** 2),
  };
}
