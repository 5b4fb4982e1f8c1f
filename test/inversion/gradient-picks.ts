/** Exact picks of three shots over v = 1500 + z, and a start that is 20% fast at the surface. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Grid } from '../../core/data/grid';
import { valueAt } from '../../core/data/grid';
import { VELOCITY } from '../../core/data/outputs';
import { writeGrid } from '../../core/formats/write';
import { scratchFolder } from '../support/scratch';
import { modelOf } from '../support/waves';
import { gradientTime } from '../traveltime/media';

const stations = Array.from({ length: 13 }, (_, i) => 250 * i);

/** `delay` is that of the middle shot's trigger. */
export const gradientRows = (delay = 0) =>
  [0, 1500, 3000].flatMap((from) =>
    stations.map((to) => {
      const time = gradientTime({ x: from, z: 0 })({ x: to, z: 0 });
      return `${from},${to},${time + (from === 1500 ? delay : 0)}`;
    }),
  );

export function picksJob(changes: object, lines = gradientRows()) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'picks.csv'), `sx,rx,time\n${lines.join('\n')}\n`);
  const start = modelOf(61, 21, 50, 50, (_, z) => 1800 + 0.4 * z);
  writeGrid(join(folder, 'start.sgy'), start, 'Start', VELOCITY);
  return [{ method: 'tomography', picks: 'picks.csv', ...changes }, folder] as const;
}

/** Relative errors 100 and 300 m under every station. */
export const velocityErrors = (velocity: Grid) =>
  [100, 300].flatMap((z) => stations.map((x) => valueAt(velocity, x, z) / (1500 + z) - 1));
