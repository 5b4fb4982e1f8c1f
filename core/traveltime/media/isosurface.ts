/** The surface on which a volume takes a value, by surface nets: a vertex in each cell that it cuts. */
import type { Axis } from '../../data/grid';
import { coordinate } from '../../data/grid';
import type { SceneSurface } from '../../data/scene';
import type { VolumeShape } from '../../data/volume';

/** A larger volume is thinned to about this many nodes a side, which keeps a scene light enough to turn. */
const MOST_NODES_A_SIDE = 44;

/** The indices that are kept of an axis, both ends among them. */
function thinned({ count }: Axis): number[] {
  const kept = Math.min(count, MOST_NODES_A_SIDE);
  return Array.from({ length: kept }, (_, i) => Math.round((i * (count - 1)) / (kept - 1)));
}

/** Cells with a corner that has no finite value are left open. */
export function isosurface(
  shape: VolumeShape,
  values: ArrayLike<number>,
  level: number,
): Pick<SceneSurface, 'vertices' | 'triangles'> {
  const axes = [shape.x, shape.y, shape.z];
  const [xs, ys, zs] = axes.map(thinned);
  const strides = [zs.length, zs.length * xs.length, 1];
  const vertexOf = new Int32Array(xs.length * ys.length * zs.length).fill(-1);
  const vertices: number[] = [];
  const triangles: number[] = [];
  const corners = new Float64Array(8);
  for (let j = 0; j < ys.length - 1; j++) {
    for (let i = 0; i < xs.length - 1; i++) {
      for (let k = 0; k < zs.length - 1; k++) {
        let below = 0;
        for (let corner = 0; corner < 8; corner++) {
          const trace = ys[j + ((corner >> 1) & 1)] * shape.x.count + xs[i + (corner & 1)];
          corners[corner] = values[trace * shape.z.count + zs[k + (corner >> 2)]] - level;
          below += Number(corners[corner] < 0);
        }
        if (below % 8 === 0 || !corners.every(Number.isFinite)) continue;
        const cell = j * strides[1] + i * strides[0] + k;
        vertexOf[cell] = vertices.length / 3;
        const lows = [xs[i], ys[j], zs[k]];
        const highs = [xs[i + 1], ys[j + 1], zs[k + 1]];
        vertices.push(
          ...meanCrossing(corners).map((share, a) =>
            coordinate(axes[a], lows[a] + share * (highs[a] - lows[a])),
          ),
        );
        // Each cut edge at the cell's first corner is ringed by this cell and three earlier ones.
        for (let a = 0; a < 3; a++) {
          const [b, c] = [(a + 1) % 3, (a + 2) % 3];
          if (corners[0] < 0 === corners[1 << a] < 0 || ![i, j, k][b] || ![i, j, k][c]) continue;
          const ring = [0, strides[b], strides[b] + strides[c], strides[c]].map(
            (back) => vertexOf[cell - back],
          );
          if (!ring.includes(-1)) triangles.push(ring[0], ring[1], ring[2], ring[0], ring[2], ring[3]);
        }
      }
    }
  }
  return { vertices, triangles };
}

/** The mean of the zeros on a cell's edges, as shares of its sides. Bit a of a corner's number is its end of axis a. */
function meanCrossing(corners: Float64Array): number[] {
  const sum = [0, 0, 0];
  let count = 0;
  for (let corner = 0; corner < 8; corner++) {
    for (let a = 0; a < 3; a++) {
      const other = corner | (1 << a);
      if (corners[corner] < 0 === corners[other] < 0) continue;
      for (let b = 0; b < 3; b++) sum[b] += (corner >> b) & 1;
      sum[a] += corners[corner] / (corners[corner] - corners[other]);
      count++;
    }
  }
  return sum.map((value) => value / count);
}
