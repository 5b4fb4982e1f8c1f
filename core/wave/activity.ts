/**
 * A node matters from when the source's wave can reach it until nothing from it can reach a receiver in time.
 * That holds for the adjoint field too, and no error from outside that span can travel into it.
 */
import type { Grid, Point } from '../data/grid';
import { clamp, indexAt } from '../data/grid';
import type { Box } from '../stencil/view';
import { VECTOR_ROWS } from '../stencil/view';
import { godunovSweeps } from '../traveltime/godunov';
import type { Layout } from './layout';

/** The regions change only between blocks of this many steps. */
export const BLOCK_STEPS = 32;

/** The regions to compute at time level n, from left to right. Each starts at the top row. */
export type Activity = (n: number) => Box[];

/** Times are estimated on cells of this many nodes each way, and regions change in strips of this many cells. */
const CELL = 8;
const STRIP_CELLS = 6;
/** Allowance for the coarse grid's errors, and for numerical waves that outrun the true ones. */
const SPEED_MARGIN = 0.93;
const MARGIN_CELLS = 2;

/** The least slowness in each cell of the solver's grid. */
function cellSlowness({ left, top }: Layout, velocity: Grid, nx: number, nz: number): Float64Array {
  const { x, z, values } = velocity;
  const slowness = new Float64Array(nx * nz);
  for (let cx = 0; cx < nx; cx++) {
    const [x0, x1] = [cx, cx + 1].map((edge) => clamp(edge * CELL - left, 0, x.count - 1));
    for (let cz = 0; cz < nz; cz++) {
      const z0 = clamp(cz * CELL - top, 0, z.count - 1);
      const z1 = clamp((cz + 1) * CELL - top, 0, z.count - 1);
      let fastest = 0;
      for (let ix = x0; ix <= x1; ix++) {
        for (let iz = z0; iz <= z1; iz++) fastest = Math.max(fastest, values[ix * z.count + iz]);
      }
      slowness[cx * nz + cz] = 1 / fastest;
    }
  }
  return slowness;
}

export interface ActivityOptions {
  /** No wave is faster than this, in any direction. */
  velocity: Grid;
  sources: Point[];
  receivers: Point[];
  timeStep: number;
  steps: number;
}

export function causalActivity(layout: Layout, options: ActivityOptions): Activity {
  const { box, left, top, model } = layout;
  const [nx, nz] = [Math.ceil(box.x1 / CELL), box.z1 / CELL];
  const grid = { nx, nz, dx: CELL * model.x.step, dz: CELL * model.z.step };
  const slowness = cellSlowness(layout, options.velocity, nx, nz);

  function earliestSteps(points: Point[]): Float64Array {
    const times = new Float64Array(nx * nz).fill(Infinity);
    for (const point of points) {
      const cx = Math.floor((left + indexAt(model.x, point.x)) / CELL);
      const cz = Math.floor((top + indexAt(model.z, point.z)) / CELL);
      for (let ix = Math.max(0, cx - MARGIN_CELLS); ix <= Math.min(nx - 1, cx + MARGIN_CELLS); ix++) {
        times.fill(
          0,
          ix * nz + Math.max(0, cz - MARGIN_CELLS),
          ix * nz + Math.min(nz, cz + MARGIN_CELLS + 1),
        );
      }
    }
    godunovSweeps(grid, slowness, times);
    const crossing = MARGIN_CELLS * Math.max(grid.dx, grid.dz);
    return times.map((time, i) => (SPEED_MARGIN * time - crossing * slowness[i]) / options.timeStep);
  }
  const fromSource = earliestSteps(options.sources);
  const toReceiver = earliestSteps(options.receivers);

  const strips = Math.ceil(nx / STRIP_CELLS);
  const blocks = Math.ceil(options.steps / BLOCK_STEPS);
  const depths = Array.from({ length: blocks }, () => new Int32Array(strips));
  for (let cx = 0; cx < nx; cx++) {
    const strip = Math.floor(cx / STRIP_CELLS);
    for (let cz = 0; cz < nz; cz++) {
      const rows = Math.ceil(((cz + 1) * CELL) / VECTOR_ROWS) * VECTOR_ROWS;
      const first = Math.max(0, Math.floor(fromSource[cx * nz + cz] / BLOCK_STEPS));
      const last = Math.min(blocks - 1, (options.steps - toReceiver[cx * nz + cz]) / BLOCK_STEPS);
      for (let block = first; block <= last; block++)
        depths[block][strip] = Math.max(depths[block][strip], rows);
    }
  }

  const regions = depths.map((rowsOfStrips) => {
    const boxes: Box[] = [];
    rowsOfStrips.forEach((rows, strip) => {
      const [x0, x1] = [strip, strip + 1].map((edge) => Math.min(box.x1, edge * STRIP_CELLS * CELL));
      const previous = boxes.at(-1);
      if (previous?.x1 === x0 && previous.z1 === rows) previous.x1 = x1;
      else if (rows) boxes.push({ x0, x1, z0: 0, z1: rows });
    });
    return boxes;
  });
  return (n) => regions[Math.floor(n / BLOCK_STEPS)];
}
