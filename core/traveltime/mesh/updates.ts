/**
 * The time at a node D of a plane wave that crosses a cell from the opposite edge or face (Lelièvre, Farquharson and
 * Hurich, 2011, equations 2 to 27). Nodes are indices into `times`. Infinity means that no such ray lies in the cell.
 */

/** (P − O) · (Q − O). */
function product(points: Float64Array, origin: number, p: number, q: number): number {
  const o = 3 * origin;
  const i = 3 * p;
  const j = 3 * q;
  return (
    (points[i] - points[o]) * (points[j] - points[o]) +
    (points[i + 1] - points[o + 1]) * (points[j + 1] - points[o + 1]) +
    (points[i + 2] - points[o + 2]) * (points[j + 2] - points[o + 2])
  );
}

export class CellUpdates {
  constructor(
    private readonly points: Float64Array,
    private readonly times: Float64Array,
  ) {}

  /** Straight from A. */
  fromNode(s: number, d: number, a: number): number {
    return this.times[a] + s * Math.sqrt(product(this.points, a, d, d));
  }

  /** From a point A + ξ (B − A) within the edge. */
  fromEdge(s: number, d: number, a: number, b: number): number {
    const { points, times } = this;
    const u = times[b] - times[a];
    const c2 = product(points, a, b, b);
    const w2 = s * s * c2 - u * u;
    if (!(w2 > 0)) return Infinity;
    const foot = product(points, a, b, d) / c2;
    // The height of D above the edge, over the edge's length and w.
    const lean = Math.sqrt(Math.max(0, product(points, a, d, d) / c2 - foot * foot) / w2);
    const xi = foot - u * lean;
    return xi > 0 && xi < 1 ? times[a] + u * foot + w2 * lean : Infinity;
  }

  /** From a point A + ξ (B − A) + ζ (C − A) within the face. β and γ keep their signs, which equation 22 drops. */
  fromFace(s: number, d: number, a: number, b: number, c: number): number {
    const { points, times } = this;
    const u = times[b] - times[a];
    const v = times[c] - times[a];
    const c2 = product(points, a, b, b);
    const b2 = product(points, a, c, c);
    const d2 = product(points, a, b, c);
    const phi2 = b2 * c2 - d2 * d2;
    const beta = u * b2 - v * d2;
    const gamma = v * c2 - u * d2;
    const w2 = s * s * phi2 - u * beta - v * gamma;
    if (!(w2 > 0)) return Infinity;
    const alongB = product(points, a, b, d);
    const alongC = product(points, a, c, d);
    const footXi = (b2 * alongB - d2 * alongC) / phi2;
    const footZeta = (c2 * alongC - d2 * alongB) / phi2;
    const height2 = product(points, a, d, d) - footXi * alongB - footZeta * alongC;
    const lean = Math.sqrt(Math.max(0, height2) / (phi2 * w2));
    const xi = footXi - beta * lean;
    const zeta = footZeta - gamma * lean;
    return xi > 0 && zeta > 0 && xi + zeta < 1 ? times[a] + u * footXi + v * footZeta + w2 * lean : Infinity;
  }
}
