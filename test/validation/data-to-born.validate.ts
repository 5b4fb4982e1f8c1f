import { join } from 'node:path';
import { beforeAll, describe, it } from 'vitest';
import { timeAxis } from '../../core/data/grid';
import { dot } from '../../core/data/statistics';
import { writeSurvey } from '../../core/formats/write';
import { writeExample } from '../../core/jobs/examples';
import { block, scale, symmetricEigenvalues, zeros } from '../../core/numerics/dense';
import { seededRandom } from '../../core/numerics/random';
import { dataDifference, dataNorm, gramiansOf } from '../../core/rom/assembly';
import { arrayPulse, evenData, WATER_LEVEL } from '../../core/rom/born/array';
import { samplingOf, shapingOf } from '../../core/rom/born/shaping';
import type { BornSettings } from '../../core/rom/born/transform';
import { dataToBorn } from '../../core/rom/born/transform';
import { installDenseKernel } from '../../core/stencil/dense-kernel';
import { chooseBackend } from '../../core/stencil/device';
import { surveyIn } from '../rom/surveys';
import { shoot, uniform, wavelet } from '../support/elastic';
import { boxExperiment, lineData } from '../support/even-data';
import { runExample, runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { validationTable } from '../support/validation';
import { modelOf, testDevice } from '../support/waves';

const record = validationTable('data-to-born');
const [PLAIN, ROBUST] = [2018, 2019].map((year) => `Borcea, Druskin, Mamonov and Zaslavsky (${year})`);

beforeAll(async () => installDenseKernel((await chooseBackend()).backend));

describe('Data-to-Born, against the Born data of our own models', () => {
  it('of five layers', () => {
    const [observed, reference, above, below] = [1, 0, 1e-3, -1e-3].map((share) => {
      const layers = [0.4, 0.3, 0.4, 0.3, Infinity].map((thickness, i) => ({
        thickness,
        conductivity: [1, 2, 0.7, 1.5, 1][i] ** -share,
      }));
      return lineData(layers, { tau: 0.02, width: 0.03, samples: 200 });
    });
    const born = dataDifference(above, below).map((sample) => scale(sample, 500));
    const error = (scattered: typeof born) => dataNorm(dataDifference(scattered, born)) / dataNorm(born);
    record({
      source: PLAIN,
      quantity: 'Five layers: error of the raw data',
      ours: error(dataDifference(observed, reference)),
    });
    record({
      source: PLAIN,
      quantity: 'Five layers: error after the transform',
      ours: error(dataToBorn(observed, reference, { regularisation: 'none' }).scattered),
      atMost: 0.06,
    });
  });

  it('of two slabs in a closed box', () => {
    const sensors = Array.from({ length: 20 }, (_, i) => 0.45 + 0.1 * i);
    const slab = (across: number, down: number) => Math.exp(-((down / 0.05) ** 2) - (across / 0.5) ** 8);
    const { observed, reference, noisy, error } = boxExperiment(
      { width: 2.8, depth: 1.8, cell: 1 / 60, sensors, tau: 0.05, samples: 60 },
      (x, z) => Math.log(2.5) * (slab(x - 1.3, z - 0.35) + slab(x - 1.5, z - 0.65 - 0.1 * (x - 1.4))),
    );
    record({
      source: PLAIN,
      quantity: 'Slabs in a closed box: error of the raw data',
      ours: error(dataDifference(observed, reference)),
    });
    const cases: [string, number, BornSettings, number | undefined, number?][] = [
      ['symmetric blocks', 0, { regularisation: 'none' }, 0.15],
      ['staggered blocks', 0, { regularisation: 'none', factor: 'staggered' }, 0.15],
      ['10% noise, loading', 0.1, { regularisation: 'loading' }, 0.25],
      ['10% noise, shared basis of rank 21', 0.1, { regularisation: 'shared', rank: 21 }, 0.5],
      [
        '10% noise, Algorithm 2.6 at rank 21, first 32 of 60 samples',
        0.1,
        { regularisation: 'truncated', rank: 21 },
        0.4,
        32,
      ],
      [
        '10% noise, Algorithm 2.6 at rank 21, all samples',
        0.1,
        { regularisation: 'truncated', rank: 21 },
        undefined,
      ],
    ];
    for (const [name, noise, settings, atMost, samples] of cases) {
      const ours = error(dataToBorn(noisy(noise), reference, settings).scattered, samples);
      record({
        source: noise ? ROBUST : PLAIN,
        quantity: `Slabs in a closed box: error, ${name}`,
        ours,
        atMost,
      });
    }
  });

  it('of two slabs, from SEG-Y with absorbing edges', async () => {
    const folder = scratchFolder();
    const job = {
      ...(await writeExample({ name: 'slab-multiples', out: folder, workers: 1 })),
      migrate: false,
      snapshots: false,
    };
    const { metrics, out } = await runJob(job, folder);
    record({ source: PLAIN, quantity: 'slab-multiples: error of the raw data', ours: metrics.rawError });
    record({ source: PLAIN, quantity: 'slab-multiples: error', ours: metrics.error, atMost: 0.15 });

    const echoes = surveyIn(out, 'raw.sgy');
    const powers = echoes.spreads
      .map((_, i) => echoes.read(i).samples)
      .map((samples) => dot(samples, samples) / samples.length);
    const deviation = 0.1 * Math.sqrt(powers.reduce((sum, power) => sum + power) / powers.length);
    const clean = surveyIn(folder, 'shots.sgy');
    const random = seededRandom(1);
    const read = (i: number) => ({
      ...clean.read(i),
      samples: clean.read(i).samples.map((value) => value + deviation * random.normal()),
    });
    writeSurvey(join(folder, 'noisy.sgy'), { ...clean, read }, 'Shots');
    const noisy = await runJob({ ...job, shots: 'noisy.sgy' }, folder);
    record({
      source: ROBUST,
      quantity: 'slab-multiples with 10% noise: error',
      ours: noisy.metrics.error,
      atMost: 0.25,
    });
  });

  it('has a positive elastic mass matrix, but for what the end of the record cuts from its filter', async () => {
    const device = await testDevice('f64');
    const medium = { ...uniform('free'), density: modelOf(81, 51, 6, 5, (_, z) => (z > 120 ? 4000 : 2100)) };
    const channels = [100, 170, 240, 310].flatMap((x) =>
      (['x', 'z'] as const).map((axis) => ({ axis, at: { x, z: 0 } })),
    );
    const time = timeAxis(300, 0.008, -0.8);
    const responses = zeros(channels.length ** 2, time.count);
    channels.forEach((source, s) =>
      channels.forEach((receiver, r) => {
        const trace = shoot(device, medium, source.axis, source.at, receiver.at, time)[receiver.axis];
        responses.re.set(trace, (s * channels.length + r) * time.count);
      }),
    );
    const sampling = samplingOf(wavelet, timeAxis(100, time.step), 0.45 / wavelet.maxFrequency);
    const pulse = arrayPulse({ wavelet, quantity: 'velocity' });
    const cases = [
      [WATER_LEVEL, 300, "with the record's tail", -1e-10],
      [WATER_LEVEL, 200, 'without it'],
      [0.01, 300, 'with the tail, at a water level of 0.01', -1e-10],
      [0.01, 200, 'without it, at a water level of 0.01'],
    ] as const;
    for (const [waterLevel, count, name, atLeast] of cases) {
      const toEven = shapingOf(wavelet, sampling, pulse, waterLevel).toEven({ ...time, count });
      const { mass } = gramiansOf(evenData(block(responses, 0, 0, responses.rows, count), toEven));
      const values = symmetricEigenvalues(mass);
      const quantity = `Elastic mass matrix: lowest eigenvalue over the largest, ${name}`;
      record({ source: ROBUST, quantity, ours: values[0] / values[values.length - 1], atLeast });
    }
  });

  it('of elastic waves', async () => {
    const { metrics } = await runExample('elastic-multiples', { migrate: false });
    record({ source: ROBUST, quantity: 'elastic-multiples: loading', ours: metrics.loading });
    record({ source: ROBUST, quantity: 'elastic-multiples: error of the raw data', ours: metrics.rawError });
    record({
      source: ROBUST,
      quantity: 'elastic-multiples: error over that of the raw data',
      ours: metrics.error / metrics.rawError,
      atMost: 0.5,
    });
  });
});
