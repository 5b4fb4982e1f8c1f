/** How the cost of the solvers for anisotropic, lossy and moving media grows with their grids. */
import { depthAxis, distanceAxis, gridFrom } from '../data/grid';
import { sinusoid } from '../methods/media/hankel-examples';
import { complex } from '../numerics/complex';
import { attenuatingArrivals } from '../traveltime/media/attenuating/arrivals';
import { lineOf } from '../traveltime/media/complex/line';
import { marchLines } from '../traveltime/media/complex/straight-lines';
import { GeneralisedMarch } from '../traveltime/media/fronts/generalised-marching';
import { babichIngredients } from '../traveltime/media/hankel/babich';
import { MARGIN } from '../traveltime/media/hankel/medium';
import { ttiSolver } from '../traveltime/media/tti/arrivals';
import type { Rock } from '../traveltime/media/tti/scheme';
import { unit } from '../traveltime/media/vectors';
import { traceFronts } from '../traveltime/media/wavefronts/tracing';
import type { Position } from '../traveltime/space';
import type { Benchmark } from './benchmark';
import { leastSeconds, processorSeconds } from './benchmark';

/** On a node of every grid, since sweeps from between nodes take twice as long. */
const SOURCE = { x: 500, z: 250 };
const GROWTH = 10;
const STEPS_PER_FRONT = 3;
const EXAMPLE_TENSOR = [
  [8, 0, -1],
  [0, 1, 0],
  [-1, 0, 1],
];

/** Mica, with an axis that turns from place to place. */
function mica({ x, y, z }: Position): Rock {
  const axis = unit([0.5 + x / 2000, y === undefined ? 0 : 0.3 + y / 3000, 1 - z / 2500]);
  return { c11: 63.8e6, c13: 5.2e6, c33: 19.7e6, c44: 4.37e6, axis };
}

/** A kilometre square with about this many nodes. */
function square(nodes: number): ReturnType<typeof gridFrom> & { filled(value: number): Float32Array } {
  const count = 4 * Math.round(Math.sqrt(nodes) / 4) + 1;
  const shape = { x: distanceAxis(count, 1000 / (count - 1)), z: depthAxis(count, 1000 / (count - 1)) };
  const grid = gridFrom(shape, (x, z) => 2000 + 0.2 * x + 0.8 * z);
  return { ...grid, filled: (value) => grid.values.map(() => value) };
}

/** Each solver, the nodes or rays of its example, and a solve of any size. */
const SOLVERS: [string, number, (nodes: number) => unknown][] = [
  ['TTI', 32_000, (nodes) => ttiSolver({ ...square(nodes), rockAt: mica })(SOURCE)],
  [
    'Attenuating VTI',
    145_000,
    (nodes) => {
      const { values, filled, ...shape } = square(nodes);
      return attenuatingArrivals(
        { ...shape, vz: values, vx: values, eta: filled(0.08), loss: filled(0.01) },
        SOURCE,
      );
    },
  ],
  [
    'Complex times',
    40_000,
    (nodes) => {
      const { filled, ...shape } = square(nodes);
      const start = lineOf(shape.z.count, () => complex(0));
      return marchLines(
        { ...shape, re: filled(2000), im: filled(-20) },
        { axis: 'x', first: 0, direction: 1, start, relaxation: 0.002 },
      );
    },
  ],
  [
    "Babich's expansion",
    // Its margin is counted, or that would hide the growth of a small grid's cost.
    (51 + 2 * MARGIN) ** 2,
    (nodes) => {
      const { filled, x, z } = square((Math.sqrt(nodes) - 2 * MARGIN) ** 2);
      const velocity = gridFrom({ x, z }, (along, down) => sinusoid(along / 2, down / 2)).values;
      const tensor = EXAMPLE_TENSOR.map((row) => row.map(filled));
      return babichIngredients({ x, z, velocity, tensor }, SOURCE);
    },
  ],
  [
    'Wavefronts',
    1500,
    (rays) => {
      const angles = Array.from({ length: Math.sqrt(rays) }, (_, i) => i / Math.sqrt(rays));
      const tracing = { azimuths: angles, dips: angles, step: 0.002, reach: 1 };
      const fronts = traceFronts(
        { speed: (p) => 2000 + p[2], flow: (p) => [p[2] / 10, 0, 0] },
        { ...tracing, source: [0, 0, 0] },
        STEPS_PER_FRONT,
      );
      for (let front = 0; front < 34; front++) fronts.next();
    },
  ],
  [
    'Generalised marching',
    145_000,
    (nodes) => {
      const { values, ...shape } = square(nodes);
      const phase = new Int8Array(values.length).fill(-1).fill(1, 0, 1);
      new GeneralisedMarch(
        { ...shape, phase, speedAt: (node) => values[node] },
        { refresh: Infinity },
      ).advance(1);
    },
  ],
];

export const mediaBenchmark: Benchmark = {
  id: 'media',
  title: 'Traveltimes in anisotropic, lossy and moving media',
  async run({ report }) {
    const side = distanceAxis(77, 13);
    let bytes = 0;
    const solve = (): unknown =>
      ttiSolver({ x: side, y: side, z: side, rockAt: mica })(
        { x: 494, y: 494, z: 494 },
        () => (bytes = Math.max(bytes, process.memoryUsage.rss())),
      );
    report({
      title: 'TTI on 77³ nodes of mica',
      value: processorSeconds(solve),
      unit: 'processor seconds',
      target: { atMost: 60 },
    });
    report({
      title: 'TTI on 77³ nodes of mica: memory',
      value: bytes / 1e9,
      unit: 'GB',
      target: { atMost: 2 },
    });

    for (const [name, nodes, work] of SOLVERS) {
      // Small grids are solved often enough to take as long, so that both sizes meet the same disturbances.
      const [small, seconds] = leastSeconds(
        [() => Array.from({ length: GROWTH }, () => void work(nodes)), () => work(GROWTH * nodes)],
        3,
      );
      report({
        title: `${name}: time per node at ${GROWTH} times the example's size`,
        value: seconds / small,
        unit: 'times that at its size',
        seconds,
        target: { atMost: Number((Math.log(GROWTH * nodes) / Math.log(nodes)).toFixed(2)) },
      });
    }
  },
};
