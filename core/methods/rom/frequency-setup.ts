/** The keys of `frequency-rom`, and their checks. */
import { z } from 'zod';
import { InputError, inField } from '../../data/errors';
import { advanced, field, listOf, positive, series, valuesOf, wholeCount } from '../../data/fields';
import type { Grid, Range } from '../../data/grid';
import { axisEnd } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import { firstNonFinite } from '../../data/statistics';
import { gridSource, readGrid } from '../../formats/grid-source';
import { tableSource } from '../../formats/table-source';
import type { ReadContext } from '../../formats/trace-file';
import type { Basis } from '../../rom/basis';
import { latticeBasis } from '../../rom/basis';
import { edgeNodes, perimeterOf } from '../../rom/frequency/boundary';
import { OBJECTIVE_IDS } from '../../rom/frequency/objectives';
import type { Acquisition } from '../../rom/frequency/schrodinger';
import { readOnModel } from '../common/propagation';
import type { BoundaryRecord } from './frequency-data';
import { readBoundaryData, wavenumberPerHertz } from './frequency-data';
import { basisField, latticeCounts, undampedField } from './search-fields';

export const POTENTIAL = { label: 'Potential', unit: '1/m²' };
export const OBJECTIVE_TITLES = {
  stiffness: 'Stiffness matrix S',
  tridiagonal: 'Tridiagonal matrix T',
  fwi: 'FWI',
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

export interface FrequencySetup {
  parameters: FrequencyParameters;
  start: Grid;
  reference?: Grid;
  record: BoundaryRecord;
  acquisition: Acquisition;
  basis: Basis;
  pointsPerWavelength: number;
}

function stripsOf({ sources }: FrequencyParameters, { x }: Grid): Range[] {
  const centres = valuesOf(sources.x);
  const half = sources.width / 2;
  const slack = 1e-6 * x.step;
  const outside = centres.find(
    (centre) => centre - half < x.origin - slack || centre + half > axisEnd(x) + slack,
  );
  if (outside !== undefined) {
    throw new InputError(
      `The source at x = ${outside} m, ${sources.width} m wide, leaves the top edge (${x.origin} to ${formatNumber(axisEnd(x), 7)} m). Move or narrow it.`,
      ['sources', 'x'],
    );
  }
  const gaps = centres.toSorted((a, b) => a - b).map((centre, i, all) => centre - (all[i - 1] ?? -Infinity));
  const closest = Math.min(...gaps);
  if (closest < Math.max(sources.width, x.step) - slack) {
    throw new InputError(
      `Two sources are ${formatNumber(closest)} m apart. They must be at least their width (${sources.width} m) and a cell (${formatNumber(x.step)} m) apart. Spread or narrow them.`,
      ['sources'],
    );
  }
  return centres.map((centre) => [centre - half - x.origin, centre + half - x.origin]);
}

function recordOf(parameters: FrequencyParameters, start: Grid, context: ReadContext): BoundaryRecord {
  const { data, frequencies, reference, velocity } = parameters;
  if (data && frequencies !== undefined)
    throw new InputError('The data bring their own frequencies. Remove this key.', ['frequencies']);
  if (data)
    return inField(['data'], () =>
      readBoundaryData(data, start, { sources: valuesOf(parameters.sources.x).length, velocity }, context),
    );
  if (!reference || frequencies === undefined) {
    throw new InputError('Give boundary data, or a reference potential and frequencies to model them from.', [
      'data',
    ]);
  }
  return {
    frequencies: [...new Set(valuesOf(frequencies))].sort((a, b) => a - b),
    receivers: edgeNodes(start),
  };
}

/** Returns the points per shortest wavelength. */
function checkSampling(
  { velocity, data, rank }: FrequencyParameters,
  start: Grid,
  { frequencies, receivers }: BoundaryRecord,
  context: ReadContext,
): number {
  const key = [data ? 'data' : 'frequencies'];
  if (!(frequencies[0] > 0))
    throw new InputError(`A frequency is ${frequencies[0]} Hz. All must be positive.`, key);
  if (rank && rank > frequencies.length) {
    throw new InputError(
      `A rank of ${rank} is more than the ${frequencies.length} frequencies. Lower it, or leave it out.`,
      ['rank'],
    );
  }
  const wavelength = velocity / frequencies[frequencies.length - 1];
  const cell = Math.max(start.x.step, start.z.step);
  const coarse =
    `The shortest wavelength, ${formatNumber(wavelength, 3)} m, spans ${formatNumber(wavelength / cell, 2)} cells, and five-point differences need about 7. ` +
    `Resample the model to ${formatNumber(wavelength / 7, 2)} m.`;
  if (wavelength < 4 * cell) throw new InputError(coarse, ['model']);
  if (wavelength < 7 * cell) context.warn(coarse);
  const gaps = receivers.map(
    ({ arc }, i) => (receivers[i + 1]?.arc ?? receivers[0].arc + perimeterOf(start)) - arc,
  );
  const widest = gaps.reduce((best, gap, i) => (gap > gaps[best] ? i : best), 0);
  if (gaps[widest] > wavelength / 2) {
    const { x, z } = receivers[widest].point;
    throw new InputError(
      `No receiver lies on the ${formatNumber(gaps[widest], 3)} m of edge clockwise from (${x}, ${z}) m. The ROM measures the energy that leaves through ` +
        `the whole edge, and needs a receiver every ${formatNumber(wavelength / 2, 3)} m, half the shortest wavelength. Add receivers, or drop the highest frequencies.`,
      key,
    );
  }
  return wavelength / cell;
}

function finite(grid: Grid, key: string): Grid {
  const bad = firstNonFinite(grid.values);
  if (bad < 0) return grid;
  throw new InputError(
    `The potential is ${grid.values[bad]} in trace ${Math.floor(bad / grid.z.count) + 1}. Fill in every node.`,
    [key],
  );
}

export function setUpFrequencyRom(parameters: FrequencyParameters, context: ReadContext): FrequencySetup {
  const start = finite(
    inField(['model'], () => readGrid(parameters.model, context)),
    'model',
  );
  const reference =
    parameters.reference &&
    finite(readOnModel(parameters.reference, start, context, ['reference']), 'reference');
  const strips = stripsOf(parameters, start);
  const record = recordOf(parameters, start, context);
  const pointsPerWavelength = checkSampling(parameters, start, record, context);
  const spacing = 0.4 * pointsPerWavelength * Math.max(start.x.step, start.z.step);
  const basis = latticeBasis(start, {
    ...parameters.basis,
    ...latticeCounts(parameters.basis, start, spacing),
  });
  const wavenumbers = record.frequencies.map(
    (frequency) => frequency * wavenumberPerHertz(parameters.velocity),
  );
  const acquisition = { wavenumbers, strips, receivers: record.receivers.map(({ arc }) => arc) };
  return { parameters, start, reference, record, acquisition, basis, pointsPerWavelength };
}
