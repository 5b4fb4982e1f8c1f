import { expect, test } from 'vitest';
import { column, coordinate } from '../../core/data/grid';
import { extent } from '../../core/data/statistics';
import { refusal, runJob } from '../support/jobs';
import { dataFile, describeWithData, marmousiScore, marmousiSurvey } from '../support/shared';

describeWithData("RTM of other programs' shots", () => {
  async function scores(conditions: string[], changes = {}) {
    const job = {
      method: 'rtm',
      ...marmousiSurvey(),
      directWave: 'subtract',
      filter: 'none',
      conditions,
      ...changes,
    };
    const { grid } = await runJob(job, undefined, { workers: 2 });
    const scored = Object.fromEntries(
      await Promise.all(conditions.map(async (id) => [id, await marmousiScore(grid(id))])),
    );
    console.table(scored);
    return scored;
  }

  test("Devito's Marmousi shots give Devito's image, and the reflectivity", async () => {
    const scored = await scores(['zlccic', 'snccic', 'eaic', 'seaic', 'lncic', 'elncic']);
    expect(scored.snccic.reference).toBeGreaterThan(0.9);
    for (const id of ['zlccic', 'snccic', 'lncic', 'elncic'])
      expect(scored[id].reflectivity).toBeGreaterThan(0.62);
    for (const id of ['eaic', 'seaic']) expect(scored[id].reflectivity).toBeGreaterThan(0.35);
  });

  test('elncic stands noise at 5 dB far better than eaic', async () => {
    const { eaic, elncic } = await scores(['eaic', 'elncic'], { noise: { snr: 5 } });
    expect(elncic.reflectivity).toBeGreaterThan(0.6);
    expect(elncic.reflectivity - eaic.reflectivity).toBeGreaterThan(0.2);
  });

  const twoLayer = (elevations: string) => ({
    method: 'rtm',
    model: { value: 1400, nx: 120, nz: 100, dx: 10, dz: 10 },
    shots: { file: dataFile('field', 'synthetic_two_layer', 'shots.segy'), elevations },
    wavelet: { frequency: 10, delay: 0.1 },
  });

  // The middle of the line is lit only beyond the critical angle, where a reflection's phase turns.
  test.each([
    ['rtm', 'snccic', {}, 15],
    ['lsrtm', 'lsrtm', { iterations: 4 }, 25],
  ])(
    "%s of JUDI's two-layer shots puts the reflector at 485 m",
    async (method, output, settings, inMiddle) => {
      const image = (await runJob({ ...twoLayer('depth'), method, ...settings })).grid(output);
      const [middle, ...depths] = [60, 15, 25, 40, 80, 95, 105].map((ix) => {
        const trace = column(image, ix).subarray(20);
        return coordinate(image.z, 20 + trace.indexOf(extent(trace)[1]));
      });
      expect(Math.abs(middle - 485)).toBeLessThanOrEqual(inMiddle);
      for (const depth of depths) expect(Math.abs(depth - 485)).toBeLessThanOrEqual(5);
    },
  );

  test('their depths, read as elevations, are refused with the setting that cures it', async () => {
    expect(await refusal(twoLayer('elevation'))).toMatch(/z = -20 m.*shots.elevations to depth/);
  });
});
