/** The stencils of the TTI scheme on one grid. They do not depend on the source. */
import { coordinate } from '../../../data/grid';
import type { Position, Space } from '../../space';
import { crossAxis, nodeCount, nodePosition } from '../../space';
import type { Matrix3, Triple } from '../vectors';
import { apply, applyTransposed, IDENTITY, inverseTransposed } from '../vectors';
import type { Stiffness } from './rock';
import { Envelope } from './rock';
import { negligibleWeight, sellingIntervals, Superbase } from './selling';

export interface Rock extends Stiffness {
  /** The symmetry axis, a unit vector. */
  axis: Triple;
  /** ∂(true position)/∂(grid position), where the grid is mapped, as under topography (remark A.2). */
  jacobian?: Matrix3;
  /** Where this rock only stands in for another in one direction: that one's time and slowness over a grid offset. */
  travel?(offset: Triple): { time: number; slowness: Triple };
}

export interface TtiMedium extends Space {
  rockAt(point: Position): Rock;
  /** The top is the ground, and no rock may be imagined above it: waves would cut across valleys. */
  closedTop?: boolean;
}

export interface Scheme {
  space: Space;
  elliptic: boolean;
  /** c11, c13, c33 and c44 of each node. */
  stiffness: Float64Array;
  /** D(0) and dD/dα of each node, for offsets counted in cells. */
  lines: Float64Array;
  /** A node's Selling intervals are those from first[node] up to first[node + 1]. */
  first: Int32Array;
  ends: number[];
  superbases: Superbase[];
  /** For each column, the straight paths to its top node from others at the top, whose stencils are cut off. */
  creeps: { from: number; time: number }[][];
  /** The nodes whose stencils hold a node are those from firstDependant[node] up to the next's. */
  firstDependant: Int32Array;
  dependants: Int32Array;
}

const ROWS = [0, 1, 2, 0, 0, 1];
const COLUMNS = [0, 1, 2, 1, 2, 2];

/** D(α) = Rᵀ diag(1 − α, 1 − α, α) R = (1 − α) RᵀR + (2α − 1) n nᵀ, where n is the last row of R. */
function writeLine(
  { axis, jacobian = IDENTITY }: Rock,
  steps: Triple,
  lines: Float64Array,
  at: number,
): void {
  const r = inverseTransposed(jacobian);
  const n = applyTransposed(r, axis);
  for (let k = 0; k < 6; k++) {
    const i = ROWS[k];
    const j = COLUMNS[k];
    const cell = steps[i] * steps[j];
    const whole = r[0][i] * r[0][j] + r[1][i] * r[1][j] + r[2][i] * r[2][j];
    lines[at + k] = (whole - n[i] * n[j]) / cell;
    lines[at + 6 + k] = (2 * n[i] * n[j] - whole) / cell;
  }
}

type Stencils = Omit<Scheme, 'firstDependant' | 'dependants'>;

/** Calls `link` once for each node and each neighbour that it uses at any α. */
function eachLink(
  { space, lines, first, superbases, creeps }: Stencils,
  link: (node: number, neighbour: number) => void,
): void {
  const [nx, ny, nz] = [space.x.count, crossAxis(space).count, space.z.count];
  const lastUser = new Int32Array(nx * ny * nz).fill(-1);
  for (let node = 0; node < lastUser.length; node++) {
    const iz = node % nz;
    const ix = ((node / nz) | 0) % nx;
    const iy = (node / (nz * nx)) | 0;
    const negligible = negligibleWeight(lines, 12 * node);
    for (const { from } of iz === 0 ? creeps[node / nz] : []) {
      lastUser[from] = node;
      link(node, from);
    }
    for (let interval = first[node]; interval < first[node + 1]; interval++) {
      const superbase = superbases[interval];
      const { offsets } = superbase;
      for (let pair = 0; pair < superbase.pairs; pair++) {
        const size =
          Math.abs(superbase.weight(pair, lines, 12 * node)) +
          Math.abs(superbase.weight(pair, lines, 12 * node + 6));
        for (let side = -1; side <= 1 && size > negligible; side += 2) {
          const x = ix + side * offsets[3 * pair];
          const y = iy + side * offsets[3 * pair + 1];
          const z = iz + side * offsets[3 * pair + 2];
          const neighbour = (y * nx + x) * nz + z;
          if (x < 0 || x >= nx || y < 0 || y >= ny || z < 0 || z >= nz || lastUser[neighbour] === node)
            continue;
          lastUser[neighbour] = node;
          link(node, neighbour);
        }
      }
    }
  }
}

/** Steps in x and y along the top. Each is also taken backwards. */
const CREEPS = [
  [1, 0],
  [0, 1],
  [1, 1],
  [1, -1],
  [2, 1],
  [2, -1],
  [1, 2],
  [1, -2],
];

function creepsOf(space: Space, rockAt: TtiMedium['rockAt'], elliptic: boolean): Scheme['creeps'] {
  const { x, z } = space;
  const y = crossAxis(space);
  const envelope = new Envelope();
  const steps = CREEPS.flatMap(([i, j]) => [
    [i, j],
    [-i, -j],
  ]);
  return Array.from({ length: x.count * y.count }, (_, column) => {
    const [ix, iy] = [column % x.count, Math.floor(column / x.count)];
    const inside = steps.filter(
      ([i, j]) => ix + i >= 0 && ix + i < x.count && iy + j >= 0 && iy + j < y.count,
    );
    return inside.map(([i, j]) => {
      const rock = rockAt({ x: coordinate(x, ix + i / 2), y: coordinate(y, iy + j / 2), z: z.origin });
      const offset = apply(rock.jacobian ?? IDENTITY, [i * x.step, j * y.step, 0]);
      return {
        from: (column + j * x.count + i) * z.count,
        time: envelope.set(rock, elliptic).travel(offset, rock.axis).time,
      };
    });
  });
}

export function cellOf({ x, y, z }: Space): Triple {
  return [x.step, (y ?? x).step, z.step];
}

export function schemeOf(space: Space, rockAt: TtiMedium['rockAt'], elliptic: boolean): Scheme {
  const count = nodeCount(space);
  const stencils: Stencils = {
    space,
    elliptic,
    stiffness: new Float64Array(4 * count),
    lines: new Float64Array(12 * count),
    first: new Int32Array(count + 1),
    ends: [],
    superbases: [],
    creeps: creepsOf(space, rockAt, elliptic),
  };
  const { stiffness, lines, first, ends, superbases } = stencils;
  const envelope = new Envelope();
  const cell = cellOf(space);
  const keep = (superbase: Superbase, end: number): void => {
    superbases.push(superbase);
    ends.push(end);
  };
  for (let node = 0, guess = Superbase.ofAxes(space.y ? 3 : 2); node < count; node++) {
    const rock = rockAt(nodePosition(space, node));
    stiffness.set([rock.c11, rock.c13, rock.c33, rock.c44], 4 * node);
    writeLine(rock, cell, lines, 12 * node);
    sellingIntervals(lines, 12 * node, envelope.set(rock, elliptic), guess, keep);
    first[node + 1] = ends.length;
    guess = superbases[first[node]];
  }

  // Stencils are not mutual, so they are inverted: count, sum, then fill from the back.
  const firstDependant = new Int32Array(count + 1);
  eachLink(stencils, (_, neighbour) => firstDependant[neighbour]++);
  for (let node = 1; node <= count; node++) firstDependant[node] += firstDependant[node - 1];
  const dependants = new Int32Array(firstDependant[count]);
  eachLink(stencils, (node, neighbour) => (dependants[--firstDependant[neighbour]] = node));
  return { ...stencils, firstDependant, dependants };
}
