/** Converts a file to the format that an extension names. Values stay as stored, and traces in their order. */
import { basename, extname, resolve } from 'node:path';
import type { Warn } from '../data/errors';
import { InputError } from '../data/errors';
import { countingAxis } from '../data/grid';
import { sameFile, writeAtomically } from '../system/files';
import { isSigned, sectionOf, sectionShape } from './dataset';
import type { GridSource } from './grid-source';
import { writeNpy } from './npy';
import { openTraceFile, tracePieces } from './open';
import { writeRsf } from './rsf';
import { copiedTraces } from './segy/copy';
import type { TraceFile } from './trace-file';
import { flavourOf, writeGrid } from './write';

/** The file's traces in float32, which is what we write. */
function* singlePieces(file: TraceFile, warn: Warn): Generator<Float32Array> {
  let rounded = false;
  for (const piece of tracePieces(file)) {
    const singles = new Float32Array(piece);
    rounded ||= piece.some((value, i) => value !== singles[i] && !Number.isNaN(value));
    yield singles;
  }
  if (rounded) warn('Its values are rounded to float32.');
}

export function convertFile(
  from: string,
  to: string,
  declared: GridSource = {},
  warn: Warn = () => undefined,
): void {
  const file = openTraceFile(resolve(from), declared);
  if ([from, file.path, file.companion ?? from].some((read) => sameFile(read, to))) {
    throw new InputError(`${to} is the file being read. Choose another name.`);
  }
  if (file.question) throw file.question;
  for (const warning of file.warnings) warn(warning);
  const pieces = singlePieces(file, warn);
  const flavour = flavourOf(to);
  const extension = extname(to).toLowerCase();
  // A grid's axes are in other bytes in SU than in SEG-Y, so those headers are written anew.
  const isGrid = declared.dx || declared.dz || (flavour !== file.format && (file.quantity || !file.time));
  if (flavour && file.stations && !isGrid)
    return writeAtomically(to, copiedTraces(file, pieces, flavour, warn));
  const lattice = file.layout ? undefined : file.lattice?.();
  if (extension === '.npy') {
    return writeNpy(
      to,
      [...(lattice ? [lattice.rows, lattice.columns] : [file.traces]), file.samples],
      pieces,
    );
  }
  if (extension === '.rsf') {
    const { x, z } = sectionShape(file, declared, isSigned(file));
    const lateral = lattice
      ? [
          lattice.x ?? countingAxis('Trace', lattice.columns),
          lattice.y ?? countingAxis('Section', lattice.rows),
        ]
      : [x];
    return writeRsf(to, [z, ...lateral], pieces, file.quantity);
  }
  const { grid } = sectionOf(file, declared);
  writeGrid(to, grid, basename(from), file.quantity);
}
