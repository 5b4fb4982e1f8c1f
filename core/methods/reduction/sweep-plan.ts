/** Checks a sweep's options, estimates its cost, and shares its sources among the workers. */
import { InputError } from '../../data/errors';
import type { Axis } from '../../data/grid';
import { clamp } from '../../data/grid';
import { formatBytes } from '../../data/quantities';
import { componentCount, electricDirections } from '../../em/yee';
import { BYTES_PER_UNKNOWN } from '../../reduction/lattice-kernels';
import { MOST_OPTIMAL_CELLS } from '../../reduction/layers';
import { croppedMedium } from '../../reduction/medium';
import { echoSteps } from '../../reduction/wave-lanczos';
import type { Stations, Sweep } from '../../reduction/wave-sweep';
import { layersOf } from '../../reduction/wave-sweep';
import { allowanceFor, PROCESS_BYTES } from '../common/budget';
import type { Resources } from '../method';
import { evenGroups, planarFactorCost, volumeFactorCost } from './costs';

const DEFAULT_ORDERS = { rational: 200, polynomial: 20000, extended: 20000, direct: 1 };
/** The most sources that share a rational sweep's factorisations. */
const MOST_SHARING = 32;
/** Lanczos steps times unknowns in a second. */
const STEP_RATES = { native: 1.5e8, wasm: 0.5e8 };
/** The subspaces that take each option. */
const TAKEN_BY = {
  correction: ['polynomial'],
  elimination: ['rational'],
  squareRoot: ['polynomial', 'extended'],
};

export const isScalar = ({ medium, direction }: Sweep): boolean => !medium.space.y && direction === 'y';
const factorises = ({ subspace }: Sweep): boolean => subspace === 'rational' || subspace === 'direct';

/** A job's keys, and what its method derives from the others. */
export type SweepRequest = Omit<Sweep, 'order' | 'limit' | 'layerCells'> & {
  order?: number;
  absorbingCells: number;
};

export interface SweepPlan {
  sweep: Sweep;
  /** The sources of each item of work. */
  batches: Stations[][];
  workers: number;
  seconds: number;
  memoryBytes: number;
  unknowns: number;
}

function checkOptions(sweep: Sweep): void {
  const { subspace, medium, layerCells } = sweep;
  if (factorises(sweep) && !isScalar(sweep)) {
    throw new InputError(
      `The ${subspace} sweep takes 2D models with the field along y. Set subspace to polynomial.`,
      ['subspace'],
    );
  }
  for (const [key, subspaces] of Object.entries(TAKEN_BY)) {
    if (!sweep[key as keyof typeof TAKEN_BY] || subspaces.includes(subspace)) continue;
    throw new InputError(
      `It is for a ${subspaces.join(' or ')} model, and this one is ${subspace}. Remove the key, or change subspace.`,
      [key],
    );
  }
  if (sweep.squareRoot && (medium.conductivity || medium.branches.length)) {
    throw new InputError(
      'The square-root form takes no conductivity, damping or dispersion. Remove the key, or those.',
      ['squareRoot'],
    );
  }
  if (sweep.layers === 'optimal' && layerCells > MOST_OPTIMAL_CELLS) {
    throw new InputError(
      `An optimal layer may have ${MOST_OPTIMAL_CELLS} cells, and this has ${layerCells}. Make it thinner, or graded.`,
      ['absorbingCells'],
    );
  }
}

interface Cost {
  unknowns: number;
  /** What an item of work takes once, and what each of its sources adds. */
  once: { bytes: number; seconds: number };
  each: { bytes: number; seconds: number };
}

function nodesOf(sweep: Sweep, spreads: Stations[]): number {
  const { layerCells } = layersOf(sweep, spreads);
  return Object.values(sweep.medium.space).reduce(
    (nodes: number, { count }: Axis) => nodes * (count + 2 * layerCells),
    1,
  );
}

function pencilCost(sweep: Sweep, spreads: Stations[]): Cost {
  const unknowns = nodesOf(sweep, spreads);
  const factor = planarFactorCost(unknowns);
  const points = sweep.band.points.length;
  if (sweep.subspace === 'direct') {
    const seconds = (points + sweep.extra.length) * factor.seconds;
    return { unknowns, once: { ...factor, seconds }, each: { bytes: 24 * unknowns, seconds: seconds / 10 } };
  }
  const most = Math.min(sweep.order, points, 100);
  const seconds = Math.min(most, 50) * factor.seconds;
  return {
    unknowns,
    once: { ...factor, seconds },
    each: { bytes: 70 * unknowns * most, seconds: seconds * (sweep.elimination ? points / 10 : 1) },
  };
}

function lanczosCost(whole: Sweep, spreads: Stations[], vectors: number, { backend }: Resources): Cost {
  const { direction, subspace, squareRoot, aperture = Infinity } = whole;
  const { origin } = whole.medium.space.x;
  const medium = croppedMedium(whole.medium, [origin, origin + 2 * aperture]);
  const nodes = nodesOf({ ...whole, medium }, spreads);
  const firstOrder = nodes * componentCount(medium, direction);
  const unknowns = squareRoot ? nodes * electricDirections(medium.space, direction).length : firstOrder;
  const steps = Math.min(whole.order, 2 * echoSteps({ ...whole, medium }));
  const extended = subspace === 'extended';
  // The second-order operator has fewer unknowns, and an array for each of its weights.
  const bytes = firstOrder * BYTES_PER_UNKNOWN * (squareRoot ? 3 : 1) + 16 * unknowns * vectors;
  return {
    unknowns,
    once: {
      bytes: extended ? (medium.space.y ? volumeFactorCost : planarFactorCost)(unknowns, 1).bytes : 0,
      seconds: 0,
    },
    each: { bytes, seconds: ((extended ? 15 : 1) * steps * firstOrder) / STEP_RATES[backend] },
  };
}

/** `vectors` counts those that a Lanczos run keeps beyond its own two. */
export function planSweep(
  request: SweepRequest,
  spreads: Stations[],
  resources: Resources,
  vectors = 0,
): SweepPlan {
  const { subspace } = request;
  const sweep = {
    ...request,
    layerCells: request.absorbingCells,
    order: request.order ?? DEFAULT_ORDERS[subspace],
  };
  checkOptions(sweep);
  const { unknowns, once, each } = factorises(sweep)
    ? pencilCost(sweep, spreads)
    : lanczosCost(sweep, spreads, vectors, resources);
  const free = resources.memoryBudget - 2 * PROCESS_BYTES;
  const remedy =
    subspace === 'polynomial'
      ? 'crop or coarsen the model'
      : 'set subspace to polynomial, which factorises nothing';
  if (once.bytes + each.bytes > free) {
    throw new InputError(
      `The ${subspace} sweep of ${unknowns} unknowns takes about ${formatBytes(once.bytes + each.bytes)}, and ${formatBytes(Math.max(0, free))} is free. Raise --memory, or ${remedy}.`,
      ['medium'],
    );
  }
  const room = Math.floor((free / resources.workers - once.bytes) / each.bytes);
  const count = Math.ceil(spreads.length / (factorises(sweep) ? clamp(room, 1, MOST_SHARING) : 1));
  const batches = evenGroups(spreads, count);
  const size = Math.ceil(spreads.length / count);
  const shotBytes = once.bytes + size * each.bytes;
  const allowance = allowanceFor({ shots: count, shotBytes, sharedBytes: 0 }, resources);
  return {
    sweep: { ...sweep, limit: { bytes: allowance.shotBytes, remedy } },
    batches,
    workers: allowance.workers,
    seconds: (once.seconds + size * each.seconds) * Math.ceil(count / allowance.workers),
    memoryBytes: allowance.total(shotBytes),
    unknowns,
  };
}
