import { InputError } from '../data/errors';
import type { Axis } from '../data/grid';
import { axisEnd } from '../data/grid';
import { formatNumber } from '../data/quantities';
import { extent } from '../data/statistics';
import { holdsShots, isSigned, sectionShape, surveyOf } from './dataset';
import type { GridSource } from './grid-source';
import { tracePieces } from './open';
import type { TraceFile } from './trace-file';

/** What `echolith info` says of a file. The statistics are of the finite samples, as stored. */
export interface Description {
  format: string;
  traces: number;
  samples: number;
  /** In seconds, where the file may be in time. */
  sampleInterval?: number;
  min: number;
  max: number;
  sum: number;
  facts: Record<string, string>;
  warnings: string[];
}

export function axisText(axis: Axis): string {
  const [from, to, step] = [axis.origin, axisEnd(axis), axis.step].map((value) => formatNumber(value, 7));
  return `${from} to ${to} ${axis.unit}, every ${step} ${axis.unit}`;
}

/** Its shots or its axes. What would stop a job from using them is a warning here. */
function layoutFacts(
  file: TraceFile,
  declared: GridSource,
  warn: (message: string) => void,
): Record<string, string> {
  try {
    if (holdsShots(file)) {
      const { time, facts, question } = surveyOf(
        file,
        { ...declared, file: undefined, wholeTraces: true },
        (message) => {
          if (!file.warnings.some((own) => message.endsWith(own))) warn(message);
        },
      );
      if (question) warn(question.message);
      return { Time: axisText(time), ...facts };
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(error.message);
  }
  const lattice = file.lattice?.();
  const axes = Object.values(sectionShape(file, declared, isSigned(file))).filter(({ unit }) => unit);
  return {
    ...(lattice && { Volume: `${lattice.rows} sections of ${lattice.columns} traces` }),
    ...Object.fromEntries(axes.map((axis) => [axis.label, axisText(axis)])),
  };
}

export function describeFile(file: TraceFile, declared: GridSource = {}): Description {
  const { format, traces, samples } = file;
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
  const facts = { ...file.facts, ...layoutFacts(file, declared, (message) => warnings.push(message)) };
  return { format, traces, samples, sampleInterval: file.time?.step, min, max, sum, facts, warnings };
}
