import { describe, expect, it } from 'vitest';
import { minimaOf } from '../../core/methods/inversion/map-minima';
import { curve } from '../support/profiles';
import { refusal, runJob } from '../support/jobs';
import { surveyed } from './lens';

it("counts a map's minima, and the starts that lead to the lowest", () => {
  expect(minimaOf([3, 0, 2, 5, 1, 4], 6)).toEqual({ minima: [1, 4], basin: 3 / 6 });
  // The end of one column is no neighbour of the next one's start, and a level edge is no minimum.
  const columns = [
    [5, 6, 1],
    [0, 7, 8],
    [4, 9, NaN],
    [3, 3, 3],
  ];
  expect(minimaOf(columns.flat(), 3)).toEqual({ minima: [2, 3], basin: 6 / 12 });
});

describe("the ROM's misfit in misfit-map", async () => {
  const { job: lens, folder } = await surveyed({
    edges: 'absorbing',
    alter: ({ samples }) => samples.forEach((value, i) => (samples[i] = -1000 * value)),
  });
  const { model, shots, wavelet, top } = lens;
  const vary = { change: 'blend', from: 0, to: 2, count: 3, towards: 'truth.sgy' };
  const job = { method: 'misfit-map', model, shots, wavelet, top, vary, misfits: 'rom' };

  it.each([{}, { rank: 5, maxFrequency: 20 }])(
    'vanishes at the truth, whatever the gain: %o',
    async (rom) => {
      const [start, truth, beyond] = curve(await runJob({ ...job, rom }, folder), 'misfits').y;
      expect(truth).toBeLessThan(0.05 * Math.min(start, beyond));
    },
  );

  it('blames the keys that a map has', async () => {
    expect(await refusal({ ...job, rom: { rank: 20 } }, folder)).toMatch(/^rom.rank: .*7 snapshots/);
    expect(await refusal({ ...job, rom: { interval: 0.09 } }, folder)).toMatch(/^rom.interval: .*alias/);
  });
});
