import type { Grid } from '../../core/data/grid';
import { runJob } from '../support/jobs';
import { dataFile } from '../support/shared';

export const tomographyOf = (...path: string[]) =>
  runJob({ method: 'tomography', picks: dataFile('field', ...path) });

/** From the raw SEG-2 files, by all of their automatic picks. */
export async function tomographyOfRecords() {
  const shots = { file: '*.dat', topography: 'topography.txt' };
  const { out } = await runJob(
    { method: 'process', shots, picking: {} },
    dataFile('field', 'refraction_topography'),
  );
  return runJob({ method: 'tomography', picks: 'picks.csv', outliers: 0 }, out);
}

/** The largest ratio of velocities at nodes side by side. */
export function roughness({ z, values }: Grid) {
  return values.reduce(
    (most, value, i) => Math.max(most, Math.exp(Math.abs(Math.log(value / values[i + z.count]))) || 1),
    1,
  );
}
