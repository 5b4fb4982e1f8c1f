import { extent } from '../data/statistics';
import { tracePieces } from './open';
import type { TraceFile } from './trace-file';

/** What `echolith info` says of a file. The statistics are of the finite samples, as stored. */
export interface Description {
  format: string;
  traces: number;
  samples: number;
  min: number;
  max: number;
  sum: number;
  facts: Record<string, string>;
  warnings: string[];
}

export function describeFile(file: TraceFile): Description {
  const { format, traces, samples, facts } = file;
  let [min, max, sum, nonFinite] = [Infinity, -Infinity, 0, 0];
  for (const piece of tracePieces(file)) {
    const [low, high] = extent(piece);
    min = Math.min(min, low);
    max = Math.max(max, high);
    for (let i = 0; i < piece.length; i++) {
      if (Number.isFinite(piece[i])) sum += piece[i];
      else nonFinite++;
    }
  }
  const warnings = [...file.warnings, ...(nonFinite ? [`${nonFinite} samples are not finite.`] : [])];
  return { format, traces, samples, min, max, sum, facts, warnings };
}
