/** The table of an induction survey, and the mesh that is laid around it and the region sought. */
import { InputError, inField } from '../../data/errors';
import type { Range } from '../../data/grid';
import { depthAxis, distanceAxis } from '../../data/grid';
import { extent } from '../../data/statistics';
import { crosslineAxis } from '../../data/volume';
import { DIRECTIONS, VACUUM_PERMEABILITY } from '../../em/constants';
import type { Dipole } from '../../em/curl-curl';
import type { InductionSurvey, Region } from '../../em/induction';
import type { Padding, Triple } from '../../em/mesh';
import { paddedMesh } from '../../em/mesh';
import { csvOf } from '../../formats/csv';
import type { TableSource, WantedColumn } from '../../formats/table-source';
import { readColumns } from '../../formats/table-source';
import type { ReadContext } from '../../formats/trace-file';
import type { Complex } from '../../numerics/complex';
import { abs, complex } from '../../numerics/complex';
import { separation } from '../../traveltime/space';

/** The walls lie this many skin depths of the lowest frequency beyond the uniform cells. */
const WALL_DEPTHS = 3;
const MOST_CELLS_ALONG = 1000;
const PARTS = ['x', 'y', 'z', 'azimuth', 'dip'] as const;
const ENDS = ['source', 'receiver'] as const;

type DipoleKey = `${(typeof ENDS)[number]}${(typeof PARTS)[number]}`;

const COLUMNS = {
  frequency: { names: /^(frequency|freq|f)$/ },
  ...(Object.fromEntries(
    ENDS.flatMap((end) =>
      PARTS.map((part) => [
        end + part,
        { names: new RegExp(`^(${end}|${end[0]})${part}$`), unit: part.length === 1 ? 'm' : undefined },
      ]),
    ),
  ) as Record<DipoleKey, Omit<WantedColumn, 'optional'>>),
  real: { names: /^(real|re|inphase)$/ },
  imaginary: { names: /^(imaginary|imag|im|quadrature)$/ },
  error: { names: /^(error|std|deviation)$/, optional: true },
} as const;

export interface InductionData {
  survey: InductionSurvey;
  values: Complex[];
  /** Standard deviations of both parts, where the table has them. */
  errors?: number[];
}

export function readInduction(source: TableSource, context: ReadContext): InductionData {
  const table = inField(['data'], () => readColumns(source, context, COLUMNS));
  const frequencies = [...new Set(table.frequency)];
  const places = new Map<string, number>();
  const dipoles: Dipole[] = [];
  const measurements = table.lines.map((line, row) => {
    const [from, to] = ENDS.map((end) => {
      const [x, y, z, azimuth, dip] = PARTS.map((part) => table[`${end}${part}`][row]);
      const key = [x, y, z, azimuth, dip].join();
      if (!places.has(key)) places.set(key, dipoles.push({ type: 'magnetic', x, y, z, azimuth, dip }) - 1);
      return places.get(key) as number;
    });
    const fault = [
      table.frequency[row] <= 0 && `a frequency of ${table.frequency[row]} Hz`,
      (table.error?.[row] ?? 1) <= 0 && `an error of ${table.error?.[row]}`,
      !separation(dipoles[from], dipoles[to]) && 'its receiver at its source',
    ].find(Boolean);
    if (fault)
      throw new InputError(`Line ${line} of ${source.file} has ${fault}. Correct it, or remove the line.`, [
        'data',
      ]);
    return { frequency: frequencies.indexOf(table.frequency[row]), source: from, receiver: to };
  });
  const values = table.real.map((re, row) => complex(re, table.imaginary[row]));
  if (!values.some(abs))
    throw new InputError(`All fields in ${source.file} are zero. Give H in A/m, for unit moments.`, ['data']);
  return { survey: { frequencies, dipoles, measurements }, values, errors: table.error };
}

export function inductionCsv({
  survey: { frequencies, dipoles, measurements },
  values,
}: InductionData): string {
  const heading = (end: string, part: string): { label: string; unit: string } => ({
    label: `${end} ${part}`,
    unit: part.length === 1 ? 'm' : '°',
  });
  return csvOf({
    columns: [
      { label: 'Frequency', unit: 'Hz' },
      ...['Source', 'Receiver'].flatMap((end) => PARTS.map((part) => heading(end, part))),
      ...['Real', 'Imaginary'].map((label) => ({ label, unit: 'A/m' })),
    ],
    rows: measurements.map((one, i) => [
      frequencies[one.frequency],
      ...ENDS.flatMap((end) => PARTS.map((part) => dipoles[one[end]][part])),
      values[i].re,
      values[i].im,
    ]),
  });
}

/** Without errors, all that one pair of positions measures at one frequency counts as much as any other pair's. */
export function weightsOf({ survey: { dipoles, measurements }, values, errors }: InductionData): number[] {
  if (errors) return errors.map((error) => 1 / error);
  const keys = measurements.map((one) =>
    [one.frequency, ...ENDS.flatMap((end) => DIRECTIONS.map((name) => dipoles[one[end]][name]))].join(),
  );
  const squares = new Map<string, number>();
  keys.forEach((key, i) => squares.set(key, (squares.get(key) ?? 0) + abs(values[i]) ** 2));
  // A pair that symmetry all but silences would otherwise count for its noise.
  const least = 1e-8 * extent([...squares.values()])[1];
  return keys.map((key) => 1 / Math.sqrt(Math.max(least, squares.get(key) as number)));
}

export const skinDepth = (frequency: number, conductivity: number): number =>
  1 / Math.sqrt(Math.PI * frequency * VACUUM_PERMEABILITY * conductivity);

export interface RegionRequest
  extends Pick<Region, 'background' | 'blocks' | 'components'>, Omit<Padding, 'reach'> {
  /** Along x, y and z. */
  ranges: Range[];
  /** The most that a cell may measure. */
  cellSize: number;
}

/** Uniform cells that fit the blocks and go on until they hold every dipole, then padding. */
export function regionFor(
  { ranges, cellSize, padding, staggering, ...region }: RegionRequest,
  { dipoles, frequencies }: InductionSurvey,
): Region {
  const cellsPerBlock = ranges.map(([low, high], a) =>
    Math.ceil((high - low) / region.blocks[a] / cellSize - 1e-9),
  ) as Triple;
  const before: Triple = [0, 0, 0];
  const [x, y, z] = [distanceAxis, crosslineAxis, depthAxis].map((axisOf, a) => {
    const [low, high] = ranges[a];
    const inside = region.blocks[a] * cellsPerBlock[a];
    const step = (high - low) / inside;
    const [first, last] = extent(dipoles.map((dipole) => dipole[DIRECTIONS[a]]));
    before[a] = Math.max(0, Math.ceil((low - first) / step + 0.499));
    const count = before[a] + inside + Math.max(0, Math.ceil((last - high) / step + 0.499));
    if (count > MOST_CELLS_ALONG) {
      throw new InputError(
        `The region (${low} to ${high} m along ${DIRECTIONS[a]}) and the dipoles (${first} to ${last} m) span ${count} cells. Check that both use the same coordinates, or raise cellSize.`,
        ['region'],
      );
    }
    return axisOf(count, step, low + (0.5 - before[a]) * step);
  });
  const reach = WALL_DEPTHS * skinDepth(Math.min(...frequencies), region.background);
  const mesh = paddedMesh({ x, y, z }, { padding, reach, staggering });
  return { ...region, mesh, cellsPerBlock, firstCell: before.map((count) => count + padding) as Triple };
}
