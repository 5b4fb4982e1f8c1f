/** Reading the outputs of a run. */
import { join } from 'node:path';
import type { CurvesOutput, TableOutput } from '../../core/data/outputs';
import { openTraceFile } from '../../core/formats/open';
import type { runJob } from '../support/jobs';

type Run = Awaited<ReturnType<typeof runJob>>;

export const seriesOf = (run: Run, name: string) => (run.stored(name) as CurvesOutput).series;
export const rowsOf = (run: Run, name: string) => (run.stored(name) as TableOutput).rows as number[][];

export function samplesOf({ out }: Run, name: string): Float32Array {
  const file = openTraceFile(join(out, `${name}.sgy`));
  return file.read(0, new Float32Array(file.traces * file.samples));
}
