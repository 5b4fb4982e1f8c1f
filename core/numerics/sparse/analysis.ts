/** The part of a factorisation that depends on the pattern alone: the order, the fronts and the cost. */
import { nestedDissection } from './dissection';
import { adjacency } from './graph';
import type { SparseMatrix } from './matrix';

/** A block of unknowns that are eliminated together, with the later ones that they touch. */
export interface Front {
  /** Places in the order of elimination, rising: the front's own first, then its border. */
  places: Int32Array;
  own: number;
  /** The front that inherits the border, or −1. */
  parent: number;
}

export interface SparseAnalysis {
  size: number;
  /** The unknown that is eliminated at each place, and the place of each unknown. */
  order: Int32Array;
  placeOf: Int32Array;
  /** Children come before their parent. */
  fronts: Front[];
}

/**
 * Analyses a square pattern, for any number of matrices that have it or a part of it. `positions` may give
 * each unknown's grid index along each axis, which lessens the fill of stencils that reach diagonally.
 */
export function analyseSparse(pattern: SparseMatrix, positions: Int32Array[] = []): SparseAnalysis {
  const size = pattern.rows;
  if (size !== pattern.columns) throw new Error(`A ${size} by ${pattern.columns} matrix is not square.`);
  const graph = adjacency(pattern);
  const { order, blockStarts } = nestedDissection(graph, positions);
  const placeOf = new Int32Array(size);
  order.forEach((node, place) => (placeOf[node] = place));
  const count = blockStarts.length - 1;
  const blockOf = new Int32Array(size);
  for (let block = 0; block < count; block++) blockOf.fill(block, blockStarts[block], blockStarts[block + 1]);

  const children = Array.from({ length: count }, (): Front[] => []);
  const takenBy = new Int32Array(size).fill(-1);
  const gathered = new Int32Array(size);
  const fronts = children.map((inherited, block): Front => {
    const first = blockStarts[block];
    const own = blockStarts[block + 1] - first;
    let length = 0;
    const take = (place: number): void => {
      if (place < first || takenBy[place] === block) return;
      takenBy[place] = block;
      gathered[length++] = place;
    };
    for (let place = first; place < first + own; place++) {
      take(place);
      const node = order[place];
      for (let edge = graph.starts[node]; edge < graph.starts[node + 1]; edge++) {
        take(placeOf[graph.neighbours[edge]]);
      }
    }
    for (const child of inherited) child.places.forEach(take);
    const places = gathered.slice(0, length).sort();
    const front = { places, own, parent: length > own ? blockOf[places[own]] : -1 };
    if (front.parent >= 0) children[front.parent].push(front);
    return front;
  });
  return { size, order, placeOf, fronts };
}

/** The most pivots that are eliminated at once. */
export const PANEL_WIDTH = 48;
/** What the objects that describe a panel take. */
const PANEL_OVERHEAD_BYTES = 700;

export interface SparseCost {
  /** What the factors keep. */
  factorBytes: number;
  /** The most that is held while factorising. */
  peakBytes: number;
  /** Real operations to factorise, and to solve for one right-hand side. */
  factorFlops: number;
  solveFlops: number;
}

/** The cost of a factorisation in which no pivot has to wait for a later front. */
export function sparseCost(
  { fronts }: SparseAnalysis,
  { complex, symmetric }: { complex: boolean; symmetric: boolean },
): SparseCost {
  const valueBytes = complex ? 16 : 8;
  const productFlops = complex ? 8 : 2;
  const sides = symmetric ? 1 : 2;
  const cost = { factorBytes: 0, peakBytes: 0, factorFlops: 0, solveFlops: 0 };
  const inheritedBytes = new Float64Array(fronts.length);
  let waitingBytes = 0;
  let largestBytes = 0;
  fronts.forEach(({ places, own, parent }, index) => {
    for (let done = 0; done < own; done += PANEL_WIDTH) {
      const width = Math.min(PANEL_WIDTH, own - done);
      const rest = places.length - done - width;
      cost.factorBytes += valueBytes * width * (width + sides * rest) + PANEL_OVERHEAD_BYTES;
      cost.factorFlops += productFlops * width * (width ** 2 + sides * rest * (width + rest / 2));
      cost.solveFlops += productFlops * width * (width + 2 * rest);
    }
    const borderBytes = valueBytes * (places.length - own) ** 2;
    largestBytes = Math.max(largestBytes, valueBytes * places.length ** 2);
    waitingBytes += borderBytes;
    cost.peakBytes = Math.max(cost.peakBytes, cost.factorBytes + waitingBytes + largestBytes);
    waitingBytes -= inheritedBytes[index];
    if (parent >= 0) inheritedBytes[parent] += borderBytes;
  });
  return cost;
}
