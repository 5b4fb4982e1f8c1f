import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'vitest';
import { runExample } from '../support/jobs';
import { validationTable } from '../support/validation';

const record = validationTable('rom-map');
const source = 'Borcea et al. (2023)';

it('has one minimum over a slanted interface, where least squares has several', async () => {
  const { metrics, out } = await runExample('rom-misfit-map');
  record({
    source,
    quantity: "Slanted interface: minima of the ROM's misfit",
    published: 1,
    ours: metrics.rom.minima,
    atMost: 1,
  });
  record({
    source,
    quantity: "Slanted interface: error of the ROM's best depth (m)",
    ours: Math.abs(metrics.rom.best[1]),
    atMost: 40,
  });
  record({
    source,
    quantity: 'Slanted interface: minima of least squares',
    published: 'many',
    ours: metrics.l2.minima,
    atLeast: 3,
    missed:
      "This map spans three cycles, a quarter of the paper's, and its third valley runs out at the edge of no contrast.",
  });
  const rows = readFileSync(join(out, 'values.csv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));
  const atTrueContrast = rows.filter(([share]) => Math.abs(share) < 1e-9);
  const [rom, l2] = [2, 3].map((column) => {
    const values = atTrueContrast.map((row) => row[column]);
    return values.filter((value, i) => value < Math.min(values[i - 1] ?? Infinity, values[i + 1] ?? Infinity))
      .length;
  });
  record({
    source,
    quantity: "Slanted interface, true contrast: minima of the ROM's misfit",
    ours: rom,
    atMost: 1,
  });
  record({
    source,
    quantity: 'Slanted interface, true contrast: minima of least squares',
    ours: l2,
    atLeast: 3,
  });
});
