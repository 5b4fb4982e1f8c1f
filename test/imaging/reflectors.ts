/** Whole jobs over one flat reflector, and where they image it. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Axis, Grid } from '../../core/data/grid';
import { column, coordinate, nearestIndex } from '../../core/data/grid';
import { extent } from '../../core/data/statistics';
import { runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { modelOf } from '../support/waves';

/** The depth of the largest value within `reach` of `near`, between nodes. */
export function peakDepth(trace: Float32Array, z: Axis, near: number, reach: number) {
  const [first, last] = [near - reach, near + reach].map((depth) => nearestIndex(z, depth));
  const i = trace.indexOf(extent(trace.subarray(first, last + 1))[1], first);
  return coordinate(
    z,
    i + (trace[i + 1] - trace[i - 1]) / (2 * (2 * trace[i] - trace[i - 1] - trace[i + 1])),
  );
}

function rawModel(folder: string, name: string, { x, z, values }: Grid) {
  writeFileSync(join(folder, name), values);
  return { file: name, nx: x.count, nz: z.count, dx: x.step, dz: z.step };
}

const wavelet = { frequency: 15, delay: 0.1 };
const uniform = (value: number, nx: number, nz: number) => ({ value, nx, nz, dx: 10, dz: 10 });

/**
 * For each condition, the furthest that a reflector at 595 m strays, in cells, in the middle kilometre of 2.
 * The relief is 160 m, with slopes of 30°.
 */
export async function depthErrorsUnderHills({
  conditions = ['snccic'],
  ...changes
}: {
  conditions?: string[];
  top?: string;
  topography?: string;
}) {
  const folder = scratchFolder();
  const points = Array.from({ length: 201 }, (_, i) => [10 * i, -100 + 80 * Math.sin(i / 14)]);
  const shared = { wavelet, surface: { points }, top: changes.top };
  const model = rawModel(
    folder,
    'true.f32',
    modelOf(201, 72, 10, 10, (_, z) => (z < 595 ? 2400 : 2550)),
  );
  const survey = {
    sources: { x: { first: 300, step: 200, count: 8 }, depth: 20 },
    receivers: { x: { first: -700, step: 10, count: 141 }, depth: 20, moving: true },
    duration: 0.9,
    sampleInterval: 0.004,
  };
  const { out } = await runJob({ method: 'model', model, survey, ...shared }, folder);
  const job = { method: 'rtm', model: uniform(2400, 201, 72), shots: join(out, 'shots.sgy'), conditions };
  const { grid } = await runJob(
    { ...job, ...shared, aperture: 100, directWave: 'subtract', filter: 'none', ...changes },
    folder,
  );
  return Object.fromEntries(
    conditions.map((id) => {
      const image = grid(id);
      const depths = Array.from({ length: 101 }, (_, i) =>
        peakDepth(column(image, 50 + i), image.z, 595, 60),
      );
      return [id, Math.max(...depths.map((depth) => Math.abs(depth - 595))) / 10];
    }),
  );
}

/** How much deeper a reflector at 595 m lies at 36° than at 0°, when the velocity is scaled by each factor. */
export async function moveouts(scales = [0.95, 1, 1.05]) {
  const folder = scratchFolder();
  const model = rawModel(
    folder,
    'true.f32',
    modelOf(221, 75, 10, 10, (_, z) => (z < 595 ? 2000 : 2200)),
  );
  const survey = {
    sources: { x: { first: 560, step: 60, count: 10 }, depth: 0 },
    receivers: { x: { first: 0, step: 10, count: 221 }, depth: 0 },
    duration: 1.1,
    sampleInterval: 0.004,
  };
  const { out } = await runJob({ method: 'model', model, survey, wavelet }, folder);
  const results = [];
  for (const scale of scales) {
    const job = {
      method: 'rtm',
      model: uniform(2000 * scale, 221, 75),
      shots: join(out, 'shots.sgy'),
      wavelet,
    };
    const run = await runJob({ ...job, angleGathers: { spacing: 5000, maxAngle: 48, angleStep: 6 } }, folder);
    const bytes = readFileSync(join(run.out, 'angle-gathers.npy'));
    const values = new Float32Array(new Uint8Array(bytes.subarray(-4 * 9 * 75)).buffer);
    const { z } = run.grid('snccic');
    const [steep, wide] = [0, 6].map((bin) =>
      peakDepth(values.subarray(bin * 75, (bin + 1) * 75), z, 595, 70),
    );
    // At an angle θ in the migration velocity, z = scale × depth / √(1 + (1 − scale²) tan²θ).
    const theory = 595 * scale * ((1 + (1 - scale ** 2) * Math.tan(Math.PI / 5) ** 2) ** -0.5 - 1);
    results.push({ scale, measured: wide - steep, theory });
  }
  return results;
}
