/** Fast marching beside scikit-fmm, a mesh of the size of Lelièvre and others' largest, and Kirchhoff beside RTM. */
import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { depthAxis, distanceAxis } from '../data/grid';
import { writeExample } from '../jobs/examples';
import { executeJob } from '../jobs/execute';
import { seededRandom } from '../numerics/random';
import { fastMarch } from '../traveltime/fast-marching';
import { locate, packed } from '../traveltime/mesh/locate';
import { meshMarcher } from '../traveltime/mesh/marching';
import type { Mesh } from '../traveltime/mesh/mesh';
import { cellCount } from '../traveltime/mesh/mesh';
import { tetrahedronMesh } from '../traveltime/mesh/meshing';
import { nodeCount, nodePosition, separation } from '../traveltime/space';
import type { BenchContext, Benchmark } from './benchmark';
import { leastSeconds, processorSeconds } from './benchmark';

const RUNS = 5;

/** v = 1500 + z over 2 km, from the middle of the surface, to second order. Prints seconds and the largest error. */
const PEER_SCRIPT = `
import json, sys, time
import numpy as np, skfmm
runs, count, dimensions = map(int, sys.argv[1:])
*across, z = np.meshgrid(*[np.linspace(0, 2000, count)] * dimensions, indexing='ij')
squared = z ** 2 + sum((axis - 1000) ** 2 for axis in across)
level, velocity, best = (squared > 1e-9).astype(float), 1500 + z, np.inf
for _ in range(runs):
    started = time.process_time()
    times = skfmm.travel_time(level, velocity, dx=2000 / (count - 1), order=2)
    best = min(best, time.process_time() - started)
print(json.dumps([best, float(abs(times - np.arccosh(1 + squared / (3000 * velocity))).max())]))
`;

function peerFigures({ note }: BenchContext, count: number, dimensions: number): number[] | undefined {
  for (const python of process.env.PYTHON ? [process.env.PYTHON] : ['python3', '/usr/bin/python3']) {
    const { status, stdout } = spawnSync(
      python,
      ['-c', PEER_SCRIPT, ...[RUNS, count, dimensions].map(String)],
      { encoding: 'utf8' },
    );
    if (status === 0) return JSON.parse(stdout);
  }
  return void note(
    `scikit-fmm did not run, so the ${dimensions}D ratios to it are left out. Install python3-scikit-fmm, or set PYTHON.`,
  );
}

function marching(context: BenchContext, count: number, dimensions: number): void {
  const side = distanceAxis(count, 2000 / (count - 1));
  const space = { x: side, z: depthAxis(count, side.step), ...(dimensions === 3 && { y: side }) };
  const source = { x: 1000, y: space.y && 1000, z: 0 };
  const model = {
    ...space,
    slowness: new Float64Array(nodeCount(space)).map((_, i) => 1 / (1500 + (i % count) * side.step)),
  };
  let times: Float64Array = new Float64Array();
  const [seconds] = leastSeconds([() => ({ times } = fastMarch(model, source))], RUNS);
  const error = times.reduce((worst, time, node) => {
    const exact = Math.acosh(
      1 + (separation(nodePosition(space, node), source) ** 2 * model.slowness[node]) / 3000,
    );
    return Math.max(worst, Math.abs(time - exact));
  }, 0);
  const title = `${count}${dimensions === 3 ? '³' : '²'} nodes`;
  context.report({ title: `${title}, largest error`, value: 1000 * error, unit: 'ms', seconds });
  const peer = peerFigures(context, count, dimensions);
  if (!peer) return;
  context.report({
    title: `${title}, speed`,
    value: peer[0] / seconds,
    unit: 'times scikit-fmm',
    seconds: peer[0],
    target: { atLeast: 1.5 },
  });
  context.report({
    title: `${title}, error`,
    value: error / peer[1],
    unit: "of scikit-fmm's",
    target: { atMost: 1 },
  });
}

/** A 100 m cube of 1.9 million tetrahedra. Its nodes are jittered and its cells shuffled, as a mesher leaves them. */
function largeMesh(): Mesh {
  const size = 100 / 68;
  const side = distanceAxis(2, 100);
  const { corners, points, cells } = tetrahedronMesh({ x: side, y: side, z: side }, () => 0, size);
  const random = seededRandom(1);
  const count = cellCount({ corners, points, cells });
  for (let i = 0; i < points.length; i++) points[i] += 0.3 * size * (random.uniform() - 0.5);
  for (let cell = count - 1; cell > 0; cell--) {
    const other = Math.floor(random.uniform() * (cell + 1));
    for (let k = 0; k < 4; k++)
      [cells[4 * cell + k], cells[4 * other + k]] = [cells[4 * other + k], cells[4 * cell + k]];
  }
  return { corners, points, cells, slowness: new Float64Array(count).fill(1e-3) };
}

export const traveltimeBenchmark: Benchmark = {
  id: 'traveltime',
  title: 'First arrivals, in processor time',
  async run(context) {
    marching(context, 1001, 2);
    marching(context, 101, 3);
    const mesh = largeMesh();
    const position = { x: 50, y: 50, z: 50 };
    const [cell] = locate(mesh, packed([position])).cells;
    const value = processorSeconds(() => meshMarcher(mesh, { radius: 8 })({ position, cell }));
    context.report({
      title: `${cellCount(mesh)} tetrahedra (published: 21.76 s)`,
      value,
      unit: 's',
      target: { atMost: 5 },
    });
  },
};

function marmousi(data: string): Record<string, unknown> {
  return {
    model: {
      file: join(data, 'models', 'marmousi_767x251_12m_vp_smooth.f32'),
      nx: 767,
      nz: 251,
      dx: 12,
      dz: 12,
    },
    shots: join(data, 'survey', 'marmousi_shots.sgy'),
    wavelet: { frequency: 10, delay: 0.1 },
  };
}

export const kirchhoffBenchmark: Benchmark = {
  id: 'kirchhoff',
  title: 'Kirchhoff beside RTM: whole runs of 24 shots on one core, in processor time',
  async run({ backend, scratch, report, note }) {
    const data = process.env.ECHOLITH_DATA;
    const options = { backend, workers: 1 };
    if (!data) note('ECHOLITH_DATA is not set, so the salt example stands in for the Marmousi survey.');
    const { model, shots, wavelet } = data
      ? marmousi(resolve(data))
      : await writeExample({ name: 'salt-rtm', out: scratch, ...options });
    async function timed(method: string): Promise<number> {
      const job = { method, model, shots, wavelet };
      const before = process.cpuUsage();
      await executeJob({ job, folder: scratch, out: join(scratch, method), ...options });
      const { user, system } = process.cpuUsage(before);
      return (user + system) / 1e6;
    }
    const seconds = await timed('kirchhoff');
    const value = seconds / (await timed('rtm'));
    report({
      title: 'Kirchhoff',
      value,
      unit: "of RTM's time",
      seconds,
      ...(data && { target: { atMost: 0.333 } }),
    });
  },
};
