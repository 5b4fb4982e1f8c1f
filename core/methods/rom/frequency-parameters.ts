import { z } from 'zod';
import { advanced, field, listOf, positive, series, wholeCount } from '../../data/fields';
import { gridSource } from '../../formats/grid-source';
import { tableSource } from '../../formats/table-source';
import { OBJECTIVE_IDS } from '../../rom/frequency/objectives';
import { basisField, undampedField } from './search-fields';

export const POTENTIAL = { label: 'Potential', unit: '1/m²' };
export const OBJECTIVE_TITLES = {
  stiffness: 'Stiffness matrix S',
  tridiagonal: 'Tridiagonal matrix T',
  fwi: 'FWI at the sources',
  traces: 'FWI on the whole edge',
};

export const frequencyParameters = z.strictObject({
  model: field(gridSource, {
    title: 'Starting potential',
    unit: '1/m²',
    file: 'grid',
    description: 'Usually a constant 0 with its nodes and spacing. The receivers lie on its edge.',
  }),
  velocity: field(positive, { title: 'Wave speed', unit: 'm/s', description: 'It is constant, and known.' }),
  sources: field(
    z.strictObject({
      x: field(series, { title: 'Centres', unit: 'm', series: true }),
      width: field(positive, { title: 'Width', unit: 'm' }),
    }),
    { title: 'Sources', description: 'Strips of the top edge that do not overlap.' },
  ),
  data: field(tableSource.optional(), {
    title: 'Boundary data',
    file: 'table',
    description:
      'Columns frequency, source, x, z, re, im, and dre and dim for the derivative by frequency. Without it, data are modelled in the reference.',
  }),
  blocks: advanced(tableSource.optional(), {
    title: 'Boundary integrals',
    file: 'table',
    description: 'In place of boundary data: a table like the boundary-integrals.csv that a run writes.',
  }),
  reference: field(gridSource.optional(), {
    title: 'Reference potential',
    unit: '1/m²',
    file: 'grid',
    description: 'The true one of a synthetic test.',
  }),
  frequencies: field(series.optional(), {
    title: 'Frequencies',
    unit: 'Hz',
    series: true,
    description: 'Of modelled data.',
  }),
  objectives: field(listOf(z.enum(OBJECTIVE_IDS)).prefault(['stiffness']), {
    title: 'Objectives',
    description: 'Each gives its own image.',
    labels: OBJECTIVE_TITLES,
  }),
  iterations: field(z.number().int().min(0).max(1000).default(10), { title: 'Iterations' }),
  noise: advanced(z.number().min(0).max(1).default(0), {
    title: 'Added noise',
    description: "For synthetic tests: a share of the boundary integrals' norm.",
  }),
  seed: advanced(z.number().int().default(1), { title: 'Seed of the noise' }),
  rank: advanced(wholeCount.optional(), {
    title: 'Rank',
    unit: 'blocks',
    description: 'By default it keeps the eigenvalues that exceed the size of the most negative one.',
  }),
  lanczosStart: advanced(z.enum(['source', 'paper']).default('source'), {
    title: 'Start of Lanczos',
    labels: { source: 'The projected sources', paper: 'As the paper prints it' },
  }),
  correctQuadrature: advanced(z.boolean().default(true), {
    title: 'Correct the boundary integrals',
    description:
      'Subtracts the error that they make in the start. It matters where receivers are sparser than the nodes.',
  }),
  basis: basisField,
  undamped: undampedField(0.2),
});

export type FrequencyParameters = z.output<typeof frequencyParameters>;
