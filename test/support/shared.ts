import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe } from 'vitest';
import type { Grid } from '../../core/data/grid';
import { column } from '../../core/data/grid';

const folder = process.env.ECHOLITH_DATA ? resolve(process.env.ECHOLITH_DATA) : '';
if (folder && !existsSync(folder)) throw new Error(`ECHOLITH_DATA names ${folder}, which does not exist.`);

/** A file of the reference data. */
export const dataFile = (...parts: string[]) => join(folder, ...parts);

/** A suite on the reference data, which is skipped with a word where that is absent. Read files inside tests. */
export function describeWithData(name: string, suite: () => void) {
  if (!folder) console.warn(`Skipping "${name}": set ECHOLITH_DATA to the folder of reference data.`);
  describe.skipIf(!folder)(name, suite);
}

/** The scorer that lies beside the reference data. */
export const scorer = () => import(pathToFileURL(dataFile('..', 'tools', 'score-image.mjs')).href);

export const columnsOf = (grid: Grid) =>
  Array.from({ length: grid.x.count }, (_, i) => Array.from(column(grid, i)));

/** Correlations of an unfiltered Marmousi image with the reference image and with reflectivity. */
export async function marmousiScore(image: Grid): Promise<{ reference: number; reflectivity: number }> {
  const { score, readNpy } = await scorer();
  const [reference, truth] = ['marmousi_snccic.npy', 'marmousi_vp.npy'].map((name) =>
    readNpy(dataFile('survey', name)),
  );
  return score(columnsOf(image), reference, truth, [100, 667, 25, 225]);
}

export const marmousiSurvey = () => ({
  model: { file: dataFile('models', 'marmousi_767x251_12m_vp_smooth.f32'), nx: 767, nz: 251, dx: 12, dz: 12 },
  shots: dataFile('survey', 'marmousi_shots.sgy'),
  wavelet: { type: 'ricker', frequency: 10, delay: 0.1 },
});
