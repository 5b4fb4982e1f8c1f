/** The job's `traveltimes` in `kirchhoff`, and the solving of its tables. */
import type { Grid, Point } from '../../data/grid';
import { axisEnd, gridFrom, valueAt } from '../../data/grid';
import type { Surface } from '../../data/surface';
import { groundAt } from '../../data/surface';
import type { Layers, TablePlan, Tables } from '../../imaging/kirchhoff/tables';
import { storedLayers } from '../../imaging/kirchhoff/tables';
import { automaticDamping, automaticPadding, dampedCost, dampedSolver } from '../../traveltime/damped';
import { attenuatingArrivals } from '../../traveltime/media/attenuating/arrivals';
import type { TtiModel } from '../../traveltime/media/tti/gridded';
import { ttiArrivals } from '../../traveltime/media/tti/gridded';
import { interpolated, locate, packed, packedNodes } from '../../traveltime/mesh/locate';
import { meshMarcher } from '../../traveltime/mesh/marching';
import { SOLVER_IDS, SOLVERS } from '../../traveltime/solvers';
import { finestStep, nodeCount } from '../../traveltime/space';
import type { RunContext, Task } from '../method';
import { modelMesh } from './mesh-input';
import { groundSlowness } from './terrain';

export const TABLE_SOLVERS = [...SOLVER_IDS, 'damped', 'mesh'] as const;

export interface TableSetup {
  solver: (typeof TABLE_SOLVERS)[number];
  /** The model, and the same on the tables' grid, both continued above the surface. */
  fine: Grid;
  coarse: Grid;
  surface?: Surface;
  /** On the tables' grid. */
  anisotropy?: TtiModel;
  /** 1 / 2Q, likewise. */
  loss?: Float32Array;
}

type Solve = (station: Point) => Layers<ArrayLike<number>>;

/** The most by which a damped wave's amplitude may depart from a uniform medium's. */
const STRONGEST = 4;

/** The damped wave needs the model's own cells. Its amplitude in a uniform medium is √(e / 8π s t). */
function dampedTables({ fine, coarse }: TableSetup): Solve {
  const damping = automaticDamping(fine);
  const options = {
    damping,
    padding: automaticPadding(fine, damping),
    mass: 'lumped',
    removeDelay: true,
  } as const;
  const solve = dampedSolver({ velocity: fine }, options);
  const sampled = (values: Float64Array): Float32Array => {
    const grid = { ...fine, values: Float32Array.from(values) };
    return gridFrom(coarse, (x, z) => valueAt(grid, x, z)).values;
  };
  return (station) => {
    const { times, amplitudes } = solve(station);
    const relative = (amplitude: number, i: number): number =>
      Math.min(STRONGEST, amplitude * Math.sqrt((8 * Math.PI * (damping * times[i] + 0.5)) / Math.E));
    return { time: sampled(times), strength: sampled(amplitudes.map(relative)) };
  };
}

function meshTables({ fine, coarse, surface }: TableSetup): Solve {
  const mesh = modelMesh({ model: fine, filled: fine, surfaces: surface && [surface] }).make();
  // The coarse grid's last nodes may lie beyond the model.
  const ends = [axisEnd(fine.x), 0, axisEnd(fine.z)];
  const onGrid = locate(
    mesh,
    packedNodes(coarse).map((value, i) => Math.min(value, ends[i % 3])),
  );
  const march = meshMarcher(mesh, { radius: 3 * finestStep(fine) });
  return (station) => {
    const buried = { ...station, z: Math.max(station.z, surface ? groundAt(surface, station.x) : -Infinity) };
    const [cell] = locate(mesh, packed([buried])).cells;
    return { time: interpolated(mesh, onGrid, march({ position: station, cell }).times) };
  };
}

function timeSolver(setup: TableSetup): Solve {
  const { solver, coarse, surface, anisotropy } = setup;
  if (anisotropy) {
    const solve = ttiArrivals(anisotropy);
    return (station) => ({ time: solve(station).times });
  }
  if (solver === 'damped') return dampedTables(setup);
  if (solver === 'mesh') return meshTables(setup);
  const ground = groundSlowness({ filled: coarse, surfaces: surface && [surface] });
  return (station) => ({ time: SOLVERS[solver].times(ground, station) });
}

/** Losses are summed along isotropic rays, whichever solver gives the times. */
function tableSolver(setup: TableSetup): Solve {
  const { coarse, surface, loss } = setup;
  const solve = timeSolver(setup);
  if (!loss) return solve;
  const vz = groundSlowness({ filled: coarse, surfaces: surface && [surface] }).slowness.map(
    (s) => 1 / s || NaN,
  );
  const medium = { x: coarse.x, z: coarse.z, vz, vx: vz, loss };
  return (station) => ({ ...solve(station), loss: attenuatingArrivals(medium, station).absorption });
}

export const solveTables: Task<TableSetup, Point, Layers> = {
  id: 'kirchhoff-table',
  async start(setup) {
    const solve = tableSolver(setup);
    return (station) => storedLayers(setup.coarse, station, solve(station));
  },
};

/** Estimates for one table: its time, what it keeps, and what its solver holds. */
export function tableCost({
  solver,
  fine,
  coarse,
  anisotropy,
  loss,
}: TableSetup): Record<'seconds' | 'bytes' | 'workingBytes', number> {
  const nodes = nodeCount(coarse);
  const bytes = 4 * nodes * (1 + Number(solver === 'damped') + Number(Boolean(loss)));
  const cost = (seconds: number, workingBytes: number): ReturnType<typeof tableCost> => ({
    seconds: seconds + (loss ? 1.5e-6 * nodes : 0),
    bytes,
    workingBytes: workingBytes + 100 * nodes,
  });
  if (anisotropy) return cost(1e-5 * nodes, 1000 * nodes);
  if (solver === 'mesh') return cost(1e-6 * nodeCount(fine), 400 * nodeCount(fine));
  if (solver !== 'damped') return cost(SOLVERS[solver].seconds[0] * nodes, 0);
  const damped = dampedCost(fine, automaticPadding(fine, automaticDamping(fine)));
  return cost(damped.sourceSeconds, damped.bytes);
}

/** Solves the tables of several lines of stations. `share` is their part of the run's progress. */
export async function solvedTables(
  context: RunContext,
  setup: TableSetup,
  plans: TablePlan[],
  { workers, share }: { workers: number; share: number },
): Promise<Tables[]> {
  const stations = plans.flatMap((plan) => plan.stations);
  const layers = await context.fold({
    task: solveTables,
    setup,
    count: stations.length,
    workers,
    item: (i) => stations[i],
    initial: [] as Layers[],
    absorb: (all, one) => all.push(one),
    progress: (fraction, done) => context.progress(share * fraction, `${done} of ${stations.length} tables`),
  });
  return plans.map((plan) => ({ ...plan, layers: layers.splice(0, plan.stations.length) }));
}
