/** When a shot's wave first reaches each node of a medium's grid. Under a surface it goes round the air. */
import type { Axis, Grid, Point } from '../data/grid';
import { column, gridFrom, valueAt } from '../data/grid';
import { groundRows } from '../data/surface';
import type { Samples } from '../data/survey';
import { afdmTimes } from '../traveltime/afdm';
import { fastMarch } from '../traveltime/fast-marching';
import { ttiSolver } from '../traveltime/media/tti/arrivals';
import { stiffnessOf } from '../traveltime/media/tti/rock';
import type { Rock } from '../traveltime/media/tti/scheme';
import { slownessModel } from '../traveltime/space';
import { flattened, trueDepths, unflattened } from '../wave/mapping';
import type { Anisotropy, Medium } from '../wave/medium';
import { mappedGround, onGrid } from '../wave/medium';

/** Air is this many times slower than the ground below it, which no first arrival takes as a short cut. */
const AIR_SLOWING = 20;

/** A node of ground is kept beside and above every true one, so that no cell of the ground has a corner of air. */
function withSlowAir(velocity: Grid, ground: Float64Array): Grid {
  const slowed = { ...velocity, values: velocity.values.slice() };
  groundRows(ground, velocity).forEach((row, ix, rows) => {
    const values = column(slowed, ix);
    const air = Math.min(row, rows[ix - 1] ?? row, rows[ix + 1] ?? row) - 1;
    for (let iz = 0; iz < air; iz++) values[iz] /= AIR_SLOWING;
  });
  return slowed;
}

/** Arrivals only centre a window of a period or more, so the dearer anisotropic ones are found on a coarser grid. */
const COARSENING = 3;

function anisotropicArrivals(medium: Medium, anisotropy: Anisotropy, source: Point): Samples {
  const { velocity } = medium;
  const [x, z] = [velocity.x, velocity.z].map((axis): Axis => ({
    ...axis,
    count: Math.ceil((axis.count - 1) / COARSENING) + 1,
    step: COARSENING * axis.step,
  }));
  function rockAt(point: Point): Rock {
    const [vp, epsilon, delta, degrees] = [
      velocity,
      anisotropy.epsilon,
      anisotropy.delta,
      anisotropy.tilt,
    ].map((grid) => valueAt(grid, point.x, point.z));
    const tilt = (degrees * Math.PI) / 180;
    const [left, right] = [-0.5, 0.5].map((cells) => onGrid(medium, { x: point.x + cells * x.step, z: 0 }).z);
    return {
      ...stiffnessOf({ vp, vs: 0, epsilon, delta }),
      axis: [Math.sin(tilt), 0, Math.cos(tilt)],
      jacobian:
        left === right
          ? undefined
          : [
              [1, 0, 0],
              [0, 1, 0],
              [(left - right) / x.step, 0, 1],
            ],
    };
  }
  const { times } = ttiSolver({ x, z, rockAt })(onGrid(medium, source));
  const coarse = { x, z, values: Float32Array.from(times) };
  return gridFrom(velocity, (at, depth) => valueAt(coarse, at, depth)).values;
}

/** In seconds. A change below `tolerance` seconds is not passed on. */
export function firstArrivals(medium: Medium, source: Point, tolerance: number): Samples {
  const { topography, top, anisotropy } = medium;
  if (medium.velocity.y) return fastMarch(slownessModel(medium.velocity), source, { order: 1 }).times;
  if (anisotropy) return anisotropicArrivals(medium, anisotropy, source);
  const ground = mappedGround(medium);
  const inTrueDepth = (grid: Grid): Grid =>
    ground ? unflattened(grid, ground, trueDepths(grid.z, ground)) : grid;
  const rock = inTrueDepth(medium.velocity);
  // A staircase under an absorbing top has rock for air, and its waves do cross it.
  const velocity = topography && (ground || top === 'free') ? withSlowAir(rock, topography.ground) : rock;
  const times = afdmTimes(velocity, source, tolerance);
  if (!ground) return times;
  return flattened({ ...velocity, values: Float32Array.from(times) }, ground, medium.velocity.z).values;
}
