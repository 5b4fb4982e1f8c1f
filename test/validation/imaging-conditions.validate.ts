/** The Marmousi experiment of Gao et al. (2025), on their grid and with their survey, for our own Table 2. */
import { join } from 'node:path';
import { test } from 'vitest';
import { depthAxis, distanceAxis, gridFrom, valueAt } from '../../core/data/grid';
import { VELOCITY } from '../../core/data/outputs';
import { correlation } from '../../core/data/statistics';
import { readingFrom } from '../../core/formats/dataset';
import { readGrid } from '../../core/formats/grid-source';
import { writeGrid } from '../../core/formats/write';
import { smoothedVelocity } from '../../core/processing/smoothing';
import { runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { dataFile, describeWithData, marmousiScore, marmousiSurvey } from '../support/shared';
import { validationTable } from '../support/validation';

const record = validationTable('imaging-conditions');
const TABLE_2 = {
  snccic: [6645.76, 615.1],
  elncic: [148.56, 135.29],
  seaic: [59.9, 115.12],
  eaic: [1.11, 101.55],
};
const MOST_MEGABYTES: Record<string, number> = { eaic: 3, elncic: 20, snccic: 300 };

describeWithData('imaging conditions', () => {
  test("Devito's shots", async () => {
    const source = "Devito's 24 Marmousi shots";
    const conditions = ['zlccic', 'snccic', 'eaic', 'seaic', 'lncic', 'elncic'];
    const job = { method: 'rtm', ...marmousiSurvey(), directWave: 'subtract', filter: 'none', conditions };
    const [clean, noisy] = [
      await runJob(job, undefined, { workers: 2 }),
      await runJob({ ...job, conditions: ['eaic', 'elncic'], noise: { snr: 5 } }, undefined, { workers: 2 }),
    ];
    record({
      source,
      quantity: "snccic, correlation with Devito's image",
      ours: (await marmousiScore(clean.grid('snccic'))).reference,
      atLeast: 0.9,
    });
    for (const id of conditions) {
      record({
        source,
        quantity: `${id}, correlation with reflectivity`,
        ours: (await marmousiScore(clean.grid(id))).reflectivity,
        atLeast: id.endsWith('eaic') ? 0.35 : 0.62,
      });
    }
    for (const [id, atLeast] of [
      ['elncic', 0.6],
      ['eaic', undefined],
    ] as const) {
      record({
        source,
        quantity: `${id}, the same with noise at 5 dB`,
        ours: (await marmousiScore(noisy.grid(id))).reflectivity,
        atLeast,
      });
    }
    record({ source, quantity: 'All six conditions on two cores (s)', ours: clean.report.seconds });
    record({
      source,
      quantity: 'Their peak memory (GB)',
      ours: clean.report.peakMemoryBytes / 1e9,
      atMost: 2,
    });
  });

  test('Table 2', async () => {
    const source = 'Gao et al. (2025), Table 2';
    const folder = scratchFolder();
    const marmousi = readGrid(
      { file: dataFile('models', 'marmousi_767x251_12m_vp.f32'), nx: 767, nz: 251, dx: 1, dz: 1 },
      readingFrom(folder),
    );
    const truth = gridFrom({ x: distanceAxis(663, 6.25), z: depthAxis(234, 6.25) }, (x, z) =>
      valueAt(marmousi, (x / 6.25) * (766 / 662), (z / 6.25) * (250 / 233)),
    );
    writeGrid(join(folder, 'true.sgy'), truth, 'Marmousi', VELOCITY);
    writeGrid(join(folder, 'smooth.sgy'), smoothedVelocity(truth, 25), 'Marmousi', VELOCITY);
    const common = { wavelet: { frequency: 20 }, timeStep: 0.0005 };
    const survey = {
      sources: { x: { first: 212.5, step: 37.5, count: 100 }, depth: 6.25 },
      receivers: { x: { first: 0, step: 6.25, count: 663 }, depth: 6.25 },
      duration: 3,
      sampleInterval: 0.004,
    };
    const shots = join(
      (await runJob({ method: 'model', model: 'true.sgy', survey, ...common }, folder, { workers: 2 })).out,
      'shots.sgy',
    );
    let reference: Float32Array | undefined;
    for (const [id, [megabytes, seconds]] of Object.entries(TABLE_2)) {
      const { metrics, report, grid } = await runJob(
        { method: 'rtm', model: 'smooth.sgy', shots, conditions: id, normalise: true, ...common },
        folder,
        { workers: 2 },
      );
      record({
        source,
        quantity: `${id}, storage per shot (MB)`,
        published: megabytes,
        ours: metrics.storageBytes[id] / 1e6,
        atMost: MOST_MEGABYTES[id],
      });
      record({
        source,
        quantity: `${id}, 100 shots on two cores (s)`,
        published: seconds,
        ours: report.seconds,
      });
      if (reference)
        record({
          source,
          quantity: `${id}, correlation with snccic`,
          ours: correlation(grid(id).values, reference),
        });
      reference ??= grid(id).values;
    }
  });
});
