import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { valueAt } from '../../core/data/grid';
import type { TableOutput } from '../../core/data/outputs';
import { VELOCITY } from '../../core/data/outputs';
import { largestMagnitude } from '../../core/data/statistics';
import { reciprocalPairs } from '../../core/inversion/tomography/reciprocity';
import { refusal, runJob } from '../support/jobs';
import { gradientRows, picksJob, velocityErrors } from './gradient-picks';
import { uniformJob } from './uniform-records';

const rowsOf = (output: unknown) => (output as TableOutput).rows;
const rows = gradientRows();

describe('tomography', () => {
  test('finds v = 1500 + z from a wrong start, and lists the picks that it cannot use', async () => {
    const job = picksJob({ model: 'start.sgy', error: 0.002, regulariser: 'laplacian' }, [
      ...rows,
      '0,4000,2',
    ]);
    const { grid, metrics, stored, out } = await runJob(...job);
    expect(metrics).toMatchObject({ ending: 'fitted', picks: 36, leftOut: 4, reciprocalRms: 0 });
    expect(largestMagnitude(velocityErrors(grid('velocity')))).toBeLessThan(0.01);
    expect(stored('velocity')).toMatchObject({ quantity: VELOCITY });
    expect(readFileSync(join(out, 'left-out.csv'), 'utf8')).toContain('The receiver lies outside the model');
  });

  test('leaves out a pick that no smooth model can fit, and names it', async () => {
    const job = picksJob({ model: 'start.sgy', error: 0.004 }, [...rows, '0,1250,1.2']);
    const { metrics, stored } = await runJob(...job);
    expect(metrics.ending).toBe('fitted');
    expect(rowsOf(stored('left-out'))).toContainEqual([
      0,
      0,
      1250,
      0,
      1.2,
      expect.stringContaining('An outlier'),
    ]);
  });

  test('warns of a late trigger by its reciprocal times', async () => {
    const job = picksJob({ model: 'start.sgy', error: 0.002, iterations: 0 }, gradientRows(0.02));
    const { report, stored } = await runJob(...job);
    expect(report.warnings.join()).toMatch(/2 of 3 pairs of shots.*x = 1500 m.*20 ms/);
    expect(rowsOf(stored('reciprocity')).map((row) => row.at(-1))).toEqual(
      [-0.02, 0, 0.02].map((difference) => expect.closeTo(difference, 6)),
    );
  });

  test('estimates a delay that all picks share, and fits them once it is given', async () => {
    const late = rows.map((row) => row.replace(/[^,]+$/, (time) => `${Number(time) + 0.4}`));
    const job = { model: 'start.sgy', error: 0.002, regulariser: 'laplacian' };
    const warned = await runJob(...picksJob({ ...job, iterations: 0 }, late));
    expect(warned.report.warnings.join()).toMatch(/too slow.*set delay to 0.4\d? s/);
    const { grid, report } = await runJob(...picksJob({ ...job, delay: 0.4 }, late));
    expect(report.warnings.join()).not.toContain('zero offset');
    expect(largestMagnitude(velocityErrors(grid('velocity')))).toBeLessThan(0.01);
  });

  test('says so where the start already fits', async () => {
    const { report } = await runJob(...picksJob({ model: 'start.sgy', error: 0.5 }));
    expect(report.warnings.join()).toContain('it is unchanged. Lower error');
  });

  test('interpolates reciprocal times between receivers, and never beyond them', () => {
    const receivers = [0, 10, 20, 30, 40, 50].map((x) => ({ x, z: 0 }));
    const shots = [-5, 3, 46].map((x, id) => {
      const times = receivers.map((receiver) => Math.abs(receiver.x - x) / 1000);
      return { id, source: { x, z: 0 }, receivers, times, errors: times.map(() => 1) };
    });
    expect(reciprocalPairs(shots).map(({ times }) => times)).toEqual([
      [expect.closeTo(0.043, 9), expect.closeTo(0.043, 9)],
    ]);
  });

  test.each([
    [{ model: 'start.sgy', bounds: [2000, 3000] }, rows, 'the starting model runs from 1800 to 2200'],
    [{ model: 'start.sgy', depth: 10 }, rows, 'sets the grid'],
    [{ model: 'start.sgy' }, ['9000,9100,0.1'], 'No pick can be used'],
    [{}, ['5,5,0'], 'No pick has both an offset and a time'],
  ])('refuses %j', async (changes, lines, message) => {
    expect(await refusal(...picksJob(changes, lines))).toContain(message);
  });
});

describe('joint-fwi', () => {
  test('picks exact records and fits them, from a start that is 15% slow', async () => {
    const { grid, metrics, stored } = await runJob(...uniformJob({}));
    const picks = rowsOf(stored('picks')) as number[][];
    expect(picks).toHaveLength(32);
    for (const [sx, sz, rx, rz, picked] of picks)
      expect(Math.abs(picked - Math.hypot(rx - sx, rz - sz) / 2000)).toBeLessThan(0.003);
    expect(metrics.start.waveformMisfit).toBeGreaterThan(0.5);
    expect(metrics.joint.waveformMisfit).toBeLessThan(0.01);
    expect(Math.abs(valueAt(grid('velocity'), 500, 200) / 2000 - 1)).toBeLessThan(0.03);
  });

  test('refuses frequencies that the grid, the records or the wavelet lack', async () => {
    const [job, folder] = uniformJob({});
    expect(await refusal({ ...job, frequencies: [15] }, folder)).toContain('Resample the model to 11 m');
    expect(await refusal({ ...job, frequencies: [60] }, folder)).toContain('end at 50 Hz');
    expect(await refusal({ ...job, frequencies: [0.05] }, folder)).toContain('almost nothing at 0.05 Hz');
    expect(await refusal({ ...job, offsets: [2000, 3000] }, folder)).toContain('No trace has an offset');
  });
});
