import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Axis } from '../../core/data/grid';
import { coordinates, timeAxis } from '../../core/data/grid';
import { pickList } from '../../core/data/picks';
import { correlation, largestMagnitude, median } from '../../core/data/statistics';
import type { Gather } from '../../core/data/survey';
import { trace } from '../../core/data/survey';
import { rickerAt } from '../../core/data/wavelet';
import { firstArrival } from '../../core/examples/refraction';
import { readingFrom } from '../../core/formats/dataset';
import { readPicks } from '../../core/formats/picks-source';
import { indexSurvey, openSurvey } from '../../core/formats/shots-source';
import { readWavelet } from '../../core/formats/wavelet-source';
import { writeSurvey } from '../../core/formats/write';
import { seededRandom } from '../../core/numerics/random';
import { pickFirstBreaks } from '../../core/processing/first-breaks';
import type { Flow } from '../../core/processing/flow';
import { processShot } from '../../core/processing/flow';
import { meanSpectrum, statisticalWavelet } from '../../core/processing/spectra';
import { segyBytes } from '../formats/segy-bytes';
import { bench } from '../formats/support';
import { refusal, runExample, runJob } from '../support/jobs';

const TIME = timeAxis(1001, 0.001);

function gatherOf(offsets: number[], value: (t: number, offset: number) => number, time = TIME): Gather {
  const samples = Float32Array.from(
    offsets.flatMap((offset) => coordinates(time).map((t) => value(t, offset))),
  );
  return { id: 1, source: { x: 0, z: 0 }, receivers: offsets.map((x) => ({ x, z: 0 })), time, samples };
}

const run = (gather: Gather, flow: Partial<Flow>) =>
  processShot(gather, { time: gather.time, ...flow }).gather;
const sine = (frequency: number, t: number) => Math.sin(2 * Math.PI * frequency * t);

function misfit(values: Float32Array, time: Axis, exact: (t: number) => number) {
  const expected = coordinates(time).map(exact);
  return largestMagnitude(expected.map((value, i) => value - values[i])) / largestMagnitude(expected);
}

describe('processing steps', () => {
  it.each(['zero', 'minimum'] as const)("has Butterworth's gain with %s phase", (phase) => {
    const frequencies = [10, 20, 45, 100, 200];
    const filtered = run(
      gatherOf(frequencies, (t, f) => sine(f, t)),
      { bandPass: { low: 20, high: 100, order: 4, phase } },
    );
    frequencies.forEach((f, r) => {
      const rms = Math.hypot(...trace(filtered, r).subarray(400, 600)) / 10;
      expect(rms).toBeCloseTo(1 / Math.sqrt((1 + (20 / f) ** 8) * (1 + (f / 100) ** 8)), 2);
    });
  });

  it('puts nothing before an onset with minimum phase, and is symmetric with zero phase', () => {
    const spike = gatherOf([0], (t) => Number(Math.abs(t - 0.5) < 1e-6));
    const [zero, minimum] = (['zero', 'minimum'] as const).map(
      (phase) => run(spike, { bandPass: { low: 20, high: 60, order: 4, phase } }).samples,
    );
    expect(largestMagnitude(minimum.subarray(0, 500))).toBeLessThan(1e-3 * largestMagnitude(minimum));
    expect(zero[490]).toBeCloseTo(zero[510], 7);
  });

  it.each([0.004, 0.0033, 0.0004])('resamples to %d s without aliasing', (step) => {
    const hiss = step > 0.001 ? 0.5 : 0;
    const time = timeAxis(Math.floor(0.6 / step), step, 0.2);
    const gather = gatherOf([0], (t) => rickerAt(25, t - 0.5) + hiss * sine(230, t));
    expect(misfit(run(gather, { time }).samples, time, (t) => rickerAt(25, t - 0.5))).toBeLessThan(0.003);
  });

  it.each([{ waves: 'direct' }, { waves: 'reflected', velocity: 2000 }] as const)(
    "turns 3D's Green's function into 2D's: $waves",
    (choice) => {
      const [offset, arrival] = [1200, 0.6];
      const point = gatherOf([offset], (t) => rickerAt(40, t - 0.1 - arrival) / (4 * Math.PI * offset));
      // The convolution with 1 / (2π √(t² − τ²)), after substituting t = τ cosh θ.
      const line = (t: number) => {
        let sum = 0;
        for (let theta = 0.001; theta < 1.5; theta += 0.002)
          sum += rickerAt(40, t - 0.1 - arrival * Math.cosh(theta));
        return (0.002 * sum) / (2 * Math.PI);
      };
      expect(misfit(run(point, { lineSource: { ...choice, delay: 0.1 } }).samples, TIME, line)).toBeLessThan(
        0.01,
      );
    },
  );

  it('selects, mutes and gains', () => {
    const flat = gatherOf([100, 200, 300, 400], () => 2);
    const result = run(flat, {
      select: { minOffset: 150, drop: [3] },
      mutes: [
        { side: 'above', time: 0.1, velocity: 1000, taper: 0.1 },
        { side: 'below', time: 0.9, taper: 0 },
      ],
      gain: { power: 2 },
    });
    expect(result.receivers.map(({ x }) => x)).toEqual([200, 400]);
    const at = [499, 550, 700, 901].map((i) => trace(result, 1)[i]);
    [0, 0.55 ** 2, 2 * 0.7 ** 2, 0].forEach((value, i) => expect(at[i]).toBeCloseTo(value, 5));
    const decaying = gatherOf([0], (t) => Math.exp(-4 * t) * sine(50, t));
    expect(run(decaying, { gain: { agc: 0.04 } }).samples[805]).toBeCloseTo(Math.SQRT2, 1);
  });

  it.each<['zero' | 'minimum', (t: number) => number]>([
    ['zero', (t) => rickerAt(30, t)],
    ['minimum', (t) => (t < 0 ? 0 : Math.exp(-50 * t) * sine(30, t + 0.001))],
  ])('estimates a %s-phase wavelet under white reflectivity', (phase, shape) => {
    const random = seededRandom(3, 0);
    const offsets = Array.from({ length: 40 }, (_, r) => r);
    const spikes = offsets.map(() =>
      Array.from({ length: 12 }, () => [0.1 + 0.7 * random.uniform(), random.normal()]),
    );
    const gather = gatherOf(offsets, (t, r) =>
      spikes[r].reduce((sum, [at, size]) => sum + size * shape(t - Math.round(1000 * at) / 1000), 0),
    );
    const wavelet = statisticalWavelet(
      meanSpectrum(gather).amplitude.map((value) => value ** 2),
      TIME,
      0.15,
      phase,
    );
    expect(correlation(wavelet.samples, coordinates(wavelet.time).map(shape))).toBeGreaterThan(0.98);
  });

  it('picks the onset of clean arrivals on both sides of the source, and no dead trace', () => {
    const offsets = [-900, -600, -300, -100, 100, 300, 500, 700];
    const arrival = (x: number) => Math.min(Math.abs(x) / 1500, 0.1 + Math.abs(x) / 3000);
    const pulse = (t: number) => (t > 0 ? sine(25, t) * Math.exp(-30 * t) : 0);
    const gather = gatherOf(
      offsets,
      (t, x) => (x === 500 ? 0 : pulse(t - arrival(x)) + 4 * pulse(t - 0.1 - Math.abs(x) / 1200)),
      timeAxis(1200, 0.001, -0.2),
    );
    pickFirstBreaks(gather).forEach((pick, r) => {
      if (offsets[r] === 500) expect(pick).toBeNaN();
      else expect(Math.abs(pick - arrival(offsets[r]))).toBeLessThan(0.0015);
    });
  });
});

describe('process', () => {
  it('picks the example within a millisecond, and writes picks, shots and a wavelet that read back', async () => {
    const { out, metrics } = await runExample('first-breaks', { estimateWavelet: {} });
    const context = readingFrom(out);
    const picks = pickList(readPicks({ file: 'picks.sgt' }, context));
    const errors = picks.map(({ source, receiver, time }) => Math.abs(time - firstArrival(source, receiver)));
    expect(metrics).toMatchObject({ shots: 5, traces: 240, picks: picks.length });
    expect(picks.length).toBeGreaterThan(230);
    expect(median(errors)).toBeLessThan(0.001);
    expect(largestMagnitude(errors)).toBeLessThan(0.003);
    expect(pickList(readPicks({ file: 'picks.csv' }, context))).toHaveLength(picks.length);
    expect(openSurvey({ file: ['shots.sgy'] }, context).time).toEqual(timeAxis(301, 0.0005));
    expect(readWavelet({ file: join(out, 'wavelet.csv') }, context).peakFrequency).toBeGreaterThan(40);
  });

  it('filters shots that have no geometry, and asks for it to pick them', async () => {
    const { write, folder } = bench();
    const shots = write(
      'raw.sgy',
      segyBytes([1, 2].map((channel) => ({ values: [0, 1, -1, 0], header: { 9: 16, 13: channel } }))),
    );
    const { out } = await runJob({ method: 'process', shots, gain: { power: 1 } }, folder);
    expect(indexSurvey({ file: ['shots.sgy'] }, readingFrom(out)).read(0)).toMatchObject({
      id: 16,
      samples: { 1: Math.fround(0.002) },
    });
    expect(await refusal({ method: 'process', shots, picking: {} }, folder)).toMatch(/^shots\.geometry: /);
  });

  it.each([
    [{ bandPass: { high: 600 } }, /bandPass\.high: .* Nyquist frequency of 500 Hz/],
    [{ resample: { interval: 4 } }, /resample: .* Give all three in seconds/],
    [{ gain: { agc: 500 } }, /gain\.agc: .* Give it in seconds/],
    [{ select: { shots: [9] } }, /no shot 9/],
    [{ select: { minOffset: 500 } }, /leaves no trace/],
  ])('refuses %j', async (keys, message) => {
    const shots = bench().path('s.sgy');
    const gather = gatherOf([10, 20], () => 1);
    writeSurvey(shots, { time: TIME, spreads: [gather], read: () => gather }, 'Shots');
    expect(await refusal({ method: 'process', shots, ...keys })).toMatch(message);
  });
});
