/** Writes grids and surveys in the format that a path's extension names. */
import { extname } from 'node:path';
import { InputError } from '../data/errors';
import type { Grid } from '../data/grid';
import { column, coordinates } from '../data/grid';
import type { Quantity } from '../data/outputs';
import type { Survey } from '../data/survey';
import type { Volume } from '../data/volume';
import { writeAtomically } from '../system/files';
import { csvOf } from './csv';
import { writeNpy } from './npy';
import { writeRsf } from './rsf';
import { bytesOf } from './sample-types';
import type { Flavour } from './segy/write';
import { segyGather, segyGrid, segyShotsHeader } from './segy/write';
import { segyVolume } from './segy/write-volume';

type GridWriter = (path: string, grid: Grid, title: string, quantity?: Quantity) => void;

function writeCsvGrid(path: string, grid: Grid, title: string, quantity?: Quantity): void {
  const depths = coordinates(grid.z);
  const rows = coordinates(grid.x).flatMap((x, i) =>
    Array.from(column(grid, i), (value, j) => [x, depths[j], Number(value.toPrecision(9))]),
  );
  writeAtomically(path, csvOf({ columns: [grid.x, grid.z, quantity ?? { label: title, unit: '' }], rows }));
}

/** SEG-Y or SU, where a path's extension names one of them. */
export function flavourOf(path: string): Flavour | undefined {
  return /\.su$/i.test(path) ? 'su' : /\.se?gy$/i.test(path) ? 'segy' : undefined;
}

const writeSegyGrid: GridWriter = (path, grid, title, quantity) =>
  writeAtomically(path, segyGrid(grid, title, quantity, flavourOf(path) as Flavour));

/** A row for each depth. */
function writeTextGrid(path: string, { x, z, values }: Grid): void {
  function* rows(): Generator<Uint8Array> {
    for (let iz = 0; iz < z.count; iz++) {
      const row = Array.from({ length: x.count }, (_, ix) =>
        Number(values[ix * z.count + iz].toPrecision(9)),
      );
      yield Buffer.from(`${row.join(' ')}\n`);
    }
  }
  writeAtomically(path, rows());
}

const GRID_WRITERS: Record<string, GridWriter | undefined> = {
  '.sgy': writeSegyGrid,
  '.segy': writeSegyGrid,
  '.su': writeSegyGrid,
  '.npy': (path, { x, z, values }) => writeNpy(path, [x.count, z.count], [values]),
  '.rsf': (path, { x, z, values }, _, quantity) => writeRsf(path, [z, x], [values], quantity),
  '.f32': (path, { values }) => writeAtomically(path, bytesOf(values)),
  '.bin': (path, { values }) => writeAtomically(path, bytesOf(values)),
  '.txt': writeTextGrid,
  '.csv': writeCsvGrid,
};

export function writeGrid(path: string, grid: Grid, title: string, quantity?: Quantity): void {
  const write = GRID_WRITERS[extname(path).toLowerCase()];
  if (!write)
    throw new InputError(
      `Cannot tell what format ${path} should have. End it in ${Object.keys(GRID_WRITERS).join(', ')}.`,
    );
  write(path, grid, title, quantity);
}

/** Writes SEG-Y or RSF, which keep the axes, or .npy of shape (ny, nx, nz). */
export function writeVolume(path: string, volume: Volume, quantity?: Quantity): void {
  const { x, y, z, values } = volume;
  if (flavourOf(path) === 'segy')
    writeAtomically(path, segyVolume(volume, quantity?.label ?? 'Volume', quantity));
  else if (/\.npy$/i.test(path)) writeNpy(path, [y.count, x.count, z.count], [values]);
  else writeRsf(path, [z, x, y], [values], quantity);
}

/** Writes shots as SEG-Y, or as SU where the path ends so, one at a time. */
export function writeSurvey(path: string, survey: Survey, title: string): void {
  function* chunks(): Generator<Uint8Array> {
    const flavour = flavourOf(path) ?? 'segy';
    if (flavour === 'segy') yield segyShotsHeader(survey.time, title);
    let traces = 0;
    for (let i = 0; i < survey.spreads.length; i++) {
      yield segyGather(survey.read(i), traces, flavour);
      traces += survey.spreads[i].receivers.length;
    }
  }
  writeAtomically(path, chunks());
}
