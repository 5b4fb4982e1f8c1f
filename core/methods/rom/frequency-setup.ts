/** Reads and checks the inputs of `frequency-rom`. */
import { InputError, inField } from '../../data/errors';
import { valuesOf } from '../../data/fields';
import type { Grid, Range } from '../../data/grid';
import { axisEnd } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import { firstNonFinite } from '../../data/statistics';
import { readGrid } from '../../formats/grid-source';
import type { ReadContext } from '../../formats/trace-file';
import type { Basis } from '../../rom/basis';
import { latticeBasis } from '../../rom/basis';
import { edgeNodes, perimeterOf } from '../../rom/frequency/boundary';
import type { Acquisition } from '../../rom/frequency/schrodinger';
import { readOnModel } from '../common/propagation';
import { readBlocks } from './frequency-blocks';
import type { BoundaryRecord } from './frequency-data';
import { distinct, readBoundaryData, wavenumberPerHertz } from './frequency-data';
import type { FrequencyParameters } from './frequency-parameters';
import { latticeCounts } from './search-fields';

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
  const { data, blocks, frequencies, reference, velocity, objectives } = parameters;
  const known = { sources: valuesOf(parameters.sources.x).length, velocity };
  if ((data ?? blocks) && frequencies !== undefined)
    throw new InputError('The data bring their own frequencies. Remove this key.', ['frequencies']);
  if (data && blocks)
    throw new InputError('Boundary data give these integrals. Remove one of the two.', ['blocks']);
  if (data) return inField(['data'], () => readBoundaryData(data, start, known, context));
  if (blocks && objectives.includes('traces')) {
    throw new InputError('Boundary integrals do not hold the traces. Remove that objective, or give data.', [
      'objectives',
    ]);
  }
  if (blocks)
    return { ...inField(['blocks'], () => readBlocks(blocks, known, context)), receivers: edgeNodes(start) };
  if (!reference || frequencies === undefined) {
    throw new InputError('Give boundary data, or a reference potential and frequencies to model them from.', [
      'data',
    ]);
  }
  return {
    frequencies: distinct(valuesOf(frequencies)),
    receivers: edgeNodes(start),
  };
}

/** Returns the points per shortest wavelength. */
function checkSampling(
  { velocity, data, blocks, rank }: FrequencyParameters,
  start: Grid,
  { frequencies, receivers }: BoundaryRecord,
  context: ReadContext,
): number {
  const key = [data ? 'data' : blocks ? 'blocks' : 'frequencies'];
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
