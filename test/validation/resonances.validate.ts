/** A dielectric cylinder's mode against its characteristic equation, and the thesis's gold resonators. */
import { join } from 'node:path';
import { test } from 'vitest';
import { depthAxis, distanceAxis } from '../../core/data/grid';
import { crosslineAxis, volumeFrom } from '../../core/data/volume';
import { writeVolume } from '../../core/formats/write';
import { diskResidual } from '../reduction/disk';
import { seriesOf } from '../reduction/jobs';
import { runExample, runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { validationTable } from '../support/validation';

const record = validationTable('resonances');
const THESIS = 'Zimmerling (2018)';

function recordWavelengths(
  name: string,
  modes: { wavelength: number }[],
  wavelengths: number[],
  missed?: string,
): void {
  wavelengths.forEach((published, i) =>
    record({
      source: THESIS,
      quantity: `${name} on cells of about 5 nm, wavelength of mode ${i + 1} (nm)`,
      published,
      ours: 1e9 * modes[i].wavelength,
      atLeast: Math.ceil(0.92 * published),
      atMost: Math.floor(1.08 * published),
      missed,
    }),
  );
}

test('resonances: a disk’s mode solves the characteristic equation', async () => {
  const { metrics } = await runExample('dielectric-disk', {
    modes: 1,
    band: { from: 90e6, to: 125e6, count: 20 },
  });
  record({
    source: 'Closed form',
    quantity: 'Dielectric disk, residual of its characteristic equation at the mode found',
    ours: diskResidual(metrics.modes[0]),
    atMost: 0.02,
  });
});

test('the gold rod', async () => {
  const { metrics, job } = await runExample('gold-rod');
  recordWavelengths('Gold rod', metrics.modes, [926, 517]);
  const permittivity = { value: 2.25, nx: 13, ny: 13, nz: 13, dx: 5e-9, dy: 5e-9, dz: 5e-9 };
  const empty = await runJob({
    ...job,
    medium: { type: '3d', permittivity },
    dipole: { x: 30e-9, y: 30e-9, z: 30e-9 },
    modes: 0,
    absorbingCells: 8,
    layers: 'optimal',
    tolerance: 3e-3,
  });
  const ours = Math.max(...seriesOf(empty, 'decay-rate')[0].y.map((rate) => Math.abs(rate - 1)));
  record({
    source: THESIS,
    quantity: 'Decay rate without metal, in optimal layers, greatest departure from 1',
    ours,
    atMost: 0.03,
  });
});

// The dipole lies off the middle of the gap, so that it excites the modes of every symmetry. The thesis's third
// mode of two plates, at 622 nm, is not sought.
test.each([
  ['Two gold plates', [-24, 24], [1034, 891]],
  ['One gold plate', [-24], [941]],
])('%s', async (name, centres, wavelengths) => {
  const folder = scratchFolder();
  const shape = {
    x: distanceAxis(25, 5.1e-9, -61.2e-9),
    y: crosslineAxis(19, 4.8e-9, -43.2e-9),
    z: depthAxis(13, 5e-9, -30e-9),
  };
  /** Within the plates, grown by a margin in nm. */
  function volume(file: string, margin: number, inside: number, outside: number): string {
    const within = (at: number, half: number) => Math.abs(at) < half + margin;
    const valueAt = (x: number, y: number, z: number) =>
      within(1e9 * x, 51) && within(1e9 * z, 20) && centres.some((centre) => within(1e9 * y - centre, 10));
    writeVolume(
      join(folder, file),
      volumeFrom(shape, (x, y, z) => (valueAt(x, y, z) ? inside : outside)),
    );
    return file;
  }
  const gold = {
    law: 'drude',
    plasmaFrequency: 2.005e15,
    damping: 1.41e14,
    share: volume('gold.rsf', 1, 1, 0),
  };
  const job = {
    method: 'resonances',
    medium: { type: '3d', permittivity: volume('permittivity.rsf', -1, 1, 2.25), dispersion: [gold] },
    dipole: { x: 40e-9, y: -5e-9, z: 0 },
    band: { from: 250e12, to: 520e12, count: 50 },
    modes: wavelengths.length,
    absorbingCells: 5,
    tolerance: 0.01,
  };
  recordWavelengths(
    name,
    (await runJob(job, folder)).metrics.modes,
    wavelengths,
    'Edges on a surface count as wholly metal, which adds a cell to plates four cells thick.',
  );
});
