/** A refraction line of 240 m: soil and weathered rock over bedrock, with a buried channel. Elevation is −z. */
import type { Grid } from '../data/grid';
import { depthAxis, distanceAxis, gridFrom } from '../data/grid';

const elevationAt = (x: number): number => 5 * Math.sin(x / 32 - 0.4) + 2 * Math.cos(x / 13);

/** Pairs of x and elevation. */
export function hillProfile(): number[][] {
  return Array.from({ length: 49 }, (_, i) => [5 * i, Number(elevationAt(5 * i).toFixed(2))]);
}

export function hillModel(): Grid {
  return gridFrom({ x: distanceAxis(241, 1), z: depthAxis(71, 1, -10) }, (x, z) => {
    const depth = Math.max(0, z + elevationAt(x));
    const bedrock = 12 + 13 * Math.exp(-(((x - 105) / 22) ** 2));
    const rock = 1 / (1 + Math.exp((bedrock - z) / 1.5));
    return (1 - rock) * (600 + 45 * depth) + rock * (2600 + 18 * z);
  });
}
