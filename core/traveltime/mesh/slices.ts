/** What is drawn of a mesh. */
import type { Point } from '../../data/grid';
import type { MeshGeometry } from './mesh';
import { cellCount } from './mesh';

/** Each edge of a triangle mesh, or each line in which a tetrahedron's face meets the plane at `y`, once. */
export function meshLines({ corners, points, cells }: MeshGeometry, y: number): Point[][] {
  const lines = new Map<string, Point[]>();
  const pointOf = (node: number): Point => ({ x: points[3 * node], z: points[3 * node + 2] });
  const beyond = (node: number): boolean => points[3 * node + 1] > y;
  const crossing = (a: number, b: number): Point => {
    const share = (y - points[3 * a + 1]) / (points[3 * b + 1] - points[3 * a + 1]);
    const [from, to] = [pointOf(a), pointOf(b)];
    return { x: from.x + share * (to.x - from.x), z: from.z + share * (to.z - from.z) };
  };
  for (let cell = 0; cell < cellCount({ corners, points, cells }); cell++) {
    let count = 0;
    for (let k = 0; k < corners; k++) count += Number(beyond(cells[corners * cell + k]));
    if (corners === 4 && count % 4 === 0) continue;
    const own = Array.from(cells.slice(corners * cell, corners * (cell + 1)).sort());
    for (let omitted = 0; omitted < corners; omitted++) {
      const side = own.toSpliced(omitted, 1);
      const ends =
        corners === 3
          ? side.map(pointOf)
          : side.flatMap((a, i) =>
              beyond(a) === beyond(side[(i + 1) % 3]) ? [] : [crossing(a, side[(i + 1) % 3])],
            );
      if (ends.length) lines.set(side.join(), ends);
    }
  }
  return [...lines.values()];
}
