import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { column, coordinates, countingAxis, nearestIndex, timeAxis } from '../../core/data/grid';
import type { Wavelet } from '../../core/data/wavelet';
import { ricker } from '../../core/data/wavelet';
import { gaussianPulse, syntheticTrace, velocityLayers } from '../../core/examples/layered-trace';
import { writeGrid } from '../../core/formats/write';
import { add, complex, div, sub } from '../../core/numerics/complex';
import { logSpaced } from '../../core/reduction/shifts';
import { layeredModes, layeredResponse } from '../../core/rom/direct/layers';
import { bump, curve, largestError } from '../support/profiles';
import { refusal, runExample, runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { relativeError } from '../support/waves';

const folder = scratchFolder();
const one = complex(1);

function table(name: string, headings: string, rows: number[][]): string {
  writeFileSync(join(folder, name), [headings, ...rows].join('\n'));
  return name;
}

function signal(name: string, { time, samples }: Pick<Wavelet, 'time' | 'samples'>, gain = 1): string {
  return table(
    name,
    'time,amplitude',
    coordinates(time).map((t, i) => [t, gain * samples[i]]),
  );
}

describe('impedance-1d', () => {
  const time = timeAxis(400, 0.004);
  const pulse = gaussianPulse(0.02, 0.004);
  const wavelet = signal('pulse.csv', pulse);
  const step = (contrast: number) => [
    { thickness: 0.2, conductivity: 1 },
    { thickness: Infinity, conductivity: 1 / contrast },
  ];

  it('recovers five layers and their Born trace', async () => {
    const run = await runExample('layered-impedance');
    const impedances = [1, 2, 0.7, 1.5, 1];
    [0.4, 1.1, 1.8, 2.5, 3.2].forEach((t, i) =>
      expect(Math.abs(curve(run, 'impedance').at(t) / impedances[i] - 1)).toBeLessThan(0.01),
    );
    expect(curve(run, 'impedance').at(0.795)).toBeLessThan(Math.SQRT2);
    expect(curve(run, 'impedance').at(0.805)).toBeGreaterThan(Math.SQRT2);
    const { x, y } = curve(run, 'primaries', 1);
    const jumps = [0.8, 1.4, 2.2, 2.8];
    const born = x.map((t) =>
      jumps.reduce(
        (sum, at, i) =>
          sum + Math.log(impedances[i + 1] / impedances[i]) * bump(t - 0.196, at, 0.03 * Math.SQRT2),
        0,
      ),
    );
    expect(relativeError(y, born)).toBeLessThan(0.06);
  });

  it('inverts each geophone trace of a file, whatever its gain', async () => {
    const traces = [2, 3].map((contrast) =>
      syntheticTrace((s) => div(complex(-40), layeredResponse(step(contrast), s)), pulse, time),
    );
    writeGrid(
      join(folder, 'two.sgy'),
      {
        x: countingAxis('Trace', 2),
        z: time,
        values: Float32Array.from(traces.flatMap((trace) => [...trace])),
      },
      'Traces',
    );
    const run = await runJob(
      { method: 'impedance-1d', traces: 'two.sgy', wavelet, surface: 'free', surfaceImpedance: 1000 },
      folder,
    );
    const section = run.grid('impedance');
    [2000, 3000].forEach((exact, i) =>
      expect(column(section, i)[nearestIndex(section.z, 0.9)] / exact).toBeCloseTo(1, 1.8),
    );
  });

  const reflection = (contrast: number) => (s: typeof one) =>
    div(sub(layeredResponse(step(contrast), s), one), add(layeredResponse(step(contrast), s), one));

  it('finds one step in a trace with one reflection and no surface multiples', async () => {
    const traces = signal('echo.csv', { time, samples: syntheticTrace(reflection(3), pulse, time) });
    const run = await runJob({ method: 'impedance-1d', traces, wavelet, surface: 'none' }, folder);
    for (const t of [0.6, 1]) expect(curve(run, 'impedance').at(t)).toBeCloseTo(3, 1);
  });

  it('takes the trend of a band-limited reflection trace from a background', async () => {
    const samples = syntheticTrace(reflection(2), ricker(8, 0.2), time);
    const job = {
      method: 'impedance-1d',
      traces: signal('stack.csv', { time, samples }),
      wavelet: { frequency: 8, delay: 0.2 },
      surface: 'none',
    };
    expect((await runJob(job, folder)).report.warnings.join()).toMatch(/weak below .* Give background/);
    const background = table('trend.csv', 'time,impedance', [
      [0.3, 5],
      [0.5, 10],
    ]);
    const { at } = curve(await runJob({ ...job, background }, folder), 'impedance');
    [5, 5, 10, 10].forEach((exact, i) =>
      expect(Math.abs(at([0.1, 0.33, 0.47, 0.9][i]) / exact - 1)).toBeLessThan(0.1),
    );
    expect(await refusal({ ...job, traces: signal('counts.csv', { time, samples }, 3000) }, folder)).toMatch(
      /^scale: .*reflection coefficient of 1000/,
    );
  });

  it('converges as it is given more modes', async () => {
    const impedance = (twoWay: number) => 1 + bump(twoWay, 1, 0.3);
    const layers = Array.from({ length: 300 }, (_, i) => ({
      thickness: 1 / 300,
      conductivity: 1 / impedance((i + 0.5) / 150),
    }));
    const errors = [];
    for (const count of [10, 20, 40]) {
      const rows = layeredModes(layers, count).map(({ pole, residue }) => [
        pole.im / (2 * Math.PI),
        residue.re,
      ]);
      errors.push(
        largestError(
          curve(
            await runJob(
              { method: 'impedance-1d', modes: table('modes.csv', 'frequency,residue', rows) },
              folder,
            ),
            'impedance',
          ),
          impedance,
        ),
      );
    }
    expect(errors[1]).toBeLessThan(0.6 * errors[0]);
    expect(errors[2]).toBeLessThan(Math.min(0.03, 0.6 * errors[1]));
  });

  it('refuses aliased snapshots, a wrong delay and a short record', async () => {
    const samples = syntheticTrace((s) => layeredResponse(step(2), s), pulse, time);
    const job = { method: 'impedance-1d', traces: signal('step.csv', { time, samples }), wavelet };
    expect(await refusal({ ...job, interval: 0.03 }, folder)).toMatch(/^interval: .*alias.*at most 0.013 s/);
    expect(await refusal({ ...job, wavelet: { file: wavelet, delay: 0.2 } }, folder)).toMatch(
      /direct wave misses/,
    );
    expect(await refusal({ ...job, duration: 0.3 }, folder)).toMatch(
      /^duration: The record runs from 0 to 0.3 s/,
    );
    expect(await refusal({ ...job, modes: 'step.csv' }, folder)).toMatch(/Give one of traces, modes/);
  });
});

describe('rom-embedding', () => {
  const closed = (depth: number) => 2000 + 1000 * bump(depth, 1000, 250);

  it('finds the velocity of a closed medium from a trace', async () => {
    const layers = velocityLayers(closed, 2000, 100);
    const time = timeAxis(500, 0.025);
    const pulse = gaussianPulse(0.05, 0.025);
    const samples = syntheticTrace((s) => layeredResponse(layers, s), pulse, time);
    const job = {
      method: 'rom-embedding',
      trace: signal('closed.csv', { time, samples }),
      wavelet: signal('slow.csv', pulse),
      surfaceVelocity: 2000,
    };
    const run = await runJob(job, folder);
    expect(largestError(curve(run, 'velocity', 1), closed)).toBeLessThan(0.05);
    expect(
      await refusal(
        {
          ...job,
          wavelet: { frequency: 4 },
          trace: signal('high.csv', { time, samples: syntheticTrace(() => one, ricker(4), time) }),
        },
        folder,
      ),
    ).toMatch(/weak below/);
  });
});

describe('optimal-grid', () => {
  it.each(['schlumberger', 'wenner'])('inverts a %s sounding computed by images', async (readings) => {
    const [upper, lower, thickness] = [50, 200, 10];
    const ratio = (lower - upper) / (lower + upper);
    const rows = logSpaced(1, 1000, 20).map((spacing) => {
      let sum = 1;
      for (let n = 1; n < 100; n++) {
        const square = ((2 * n * thickness) / spacing) ** 2;
        sum +=
          ratio ** n *
          (readings === 'wenner'
            ? 4 * ((1 + square) ** -0.5 - (4 + square) ** -0.5)
            : 2 * (1 + square) ** -1.5);
      }
      return [spacing, upper * sum];
    });
    const run = await runJob(
      { method: 'optimal-grid', sounding: table('ves.csv', 'AB/2 (m),rhoa', rows), readings, noise: 0.002 },
      folder,
    );
    const { at } = curve(run, 'resistivity', 2);
    expect(Math.abs(at(2) / upper - 1)).toBeLessThan(0.1);
    expect(Math.abs(at(100) / lower - 1)).toBeLessThan(0.1);
    expect(at(0.7 * thickness)).toBeLessThan(Math.sqrt(upper * lower));
    expect(at(1.3 * thickness)).toBeGreaterThan(Math.sqrt(upper * lower));
    expect(run.metrics.misfit).toBeLessThan(0.002);
  });

  it('lowers the nodes that a half-space’s samples cannot carry, and says so', async () => {
    const rows = logSpaced(1e-4, 1, 8).map((lambda) => [lambda, 30 / Math.sqrt(lambda)]);
    const job = {
      method: 'optimal-grid',
      sounding: table('kernel.csv', 'lambda,f', rows),
      readings: 'kernel',
      nodes: 9,
    };
    const run = await runJob(job, folder);
    expect(run.report.warnings.join()).toMatch(/9 nodes.* 4 are used/);
    expect(largestError(curve(run, 'resistivity', 2), () => 30)).toBeLessThan(1e-8);
    expect(
      await refusal({ ...job, sounding: table('bad.csv', 'lambda,f', [...rows, [2, -1]]) }, folder),
    ).toMatch(/Line 10 .* reads -1/);
  });

  it('designs a grid that far outdoes an equidistant one', async () => {
    const { optimal, uniform, equidistant } = (await runExample('grid-design')).metrics.largestError;
    expect(optimal).toBeLessThan(1e-5);
    expect(uniform).toBeLessThan(0.05 * equidistant);
  });
});
