/** Fast marching on triangles and tetrahedra (Lelièvre, Farquharson and Hurich, 2011). It is of first order. */
import { NodeHeap } from '../heap';
import type { Position } from '../space';
import type { Mesh } from './mesh';
import { grouped } from './mesh';
import { CellUpdates } from './updates';

export interface MeshSource {
  position: Position;
  /** The cell that holds it, whose nodes start the march too. */
  cell: number;
}

export interface MeshMarchOptions {
  /** Nodes this near the source get its slowness times their distance. */
  radius: number;
  /** Lets a fixed node be improved and marched from again, which mends the order that obtuse cells break. */
  reopen?: boolean;
}

export interface MeshArrivals {
  /** Infinite at nodes that no chain of cells joins to the source. */
  times: Float64Array;
  /** The largest relative difference between the source's slowness and that of a cell within the radius. */
  startContrast: number;
}

const [OPEN, STARTING, FIXED] = [0, 1, 2];
/** A reopened node must gain this share of its time. */
const LEAST_GAIN = 1e-9;

/** Finds each node's cells once, for any number of sources. */
export function meshMarcher(mesh: Mesh, options: MeshMarchOptions): (source: MeshSource) => MeshArrivals {
  const { points, cells, corners, slowness } = mesh;
  const { radius, reopen = false } = options;
  const count = points.length / 3;
  const { starts, items } = grouped(cells, count, corners);

  return ({ position, cell: sourceCell }) => {
    const times = new Float64Array(count).fill(Infinity);
    const states = new Uint8Array(count).fill(OPEN);
    const band = new NodeHeap(count);
    const updates = new CellUpdates(points, times);
    const own = cells.subarray(corners * sourceCell, corners * (sourceCell + 1));
    for (let node = 0; node < count; node++) {
      const across = (points[3 * node] - position.x) ** 2 + (points[3 * node + 1] - (position.y ?? 0)) ** 2;
      const range = Math.sqrt(across + (points[3 * node + 2] - position.z) ** 2);
      if (range > radius * (1 + 1e-9) && !own.includes(node)) continue;
      times[node] = slowness[sourceCell] * range;
      states[node] = STARTING;
      band.set(node, times[node]);
    }
    let startContrast = 0;
    for (let cell = 0; cell < slowness.length; cell++) {
      let inside = true;
      for (let k = 0; k < corners && inside; k++) inside = states[cells[corners * cell + k]] === STARTING;
      if (inside)
        startContrast = Math.max(startContrast, Math.abs(slowness[cell] / slowness[sourceCell] - 1));
    }

    /** Tries the paths to d that involve the newly fixed a. The cell's other nodes are b, and c or −1. */
    function update(s: number, d: number, a: number, b: number, c: number): void {
      if (states[d] & STARTING || (states[d] & FIXED && !reopen)) return;
      const hasB = states[b] & FIXED;
      const hasC = c >= 0 && states[c] & FIXED;
      let time = updates.fromNode(s, d, a);
      if (hasB) time = Math.min(time, updates.fromEdge(s, d, a, b));
      if (hasC) time = Math.min(time, updates.fromEdge(s, d, a, c));
      if (hasB && hasC) time = Math.min(time, updates.fromFace(s, d, a, b, c));
      if (time >= times[d] * (states[d] & FIXED ? 1 - LEAST_GAIN : 1)) return;
      times[d] = time;
      band.set(d, time);
    }

    while (band.size > 0) {
      const a = band.pop();
      states[a] |= FIXED;
      for (let entry = starts[a]; entry < starts[a + 1]; entry++) {
        const first = corners * items[entry];
        const s = slowness[items[entry]];
        // The cell's first node stands in for whichever of the others is a.
        const b = cells[first + (cells[first + 1] === a ? 0 : 1)];
        const c = cells[first + (cells[first + 2] === a ? 0 : 2)];
        const d = corners === 4 ? cells[first + (cells[first + 3] === a ? 0 : 3)] : -1;
        update(s, b, a, c, d);
        update(s, c, a, b, d);
        if (d >= 0) update(s, d, a, b, c);
      }
    }
    return { times, startContrast };
  };
}
