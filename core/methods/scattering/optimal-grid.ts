/** Method `optimal-grid`: inverts a sounding on an optimal grid, or designs one for a known earth (Borcea and Druskin, 2002). */
import type { TableSource } from '../../formats/table-source';
import { defineMethod } from '../method';
import { gridDesign, schlumbergerSounding } from './direct-examples';
import { planDesign } from './grid-design';
import { planSounding } from './grid-inversion';
import { gridParameters } from './grid-parameters';
import { chosenInput } from './modes';

export const optimalGrid = defineMethod({
  id: 'optimal-grid',
  title: 'Optimal grids',
  summary:
    'Inverts a resistivity sounding directly, or designs a grid of a few nodes with an accurate surface response.',
  family: 'Data-driven ROMs',
  parameters: gridParameters,
  examples: [schlumbergerSounding, gridDesign],
  plan(job, planning) {
    const input = chosenInput(job, ['sounding', 'profile']);
    return (input === 'sounding' ? planSounding : planDesign)(job, job[input] as TableSource, planning);
  },
});
