/** Gently folded beds, 3 km by 1.2 km, for examples that study one effect. */
import type { Grid } from '../data/grid';
import { clamp, depthAxis, distanceAxis, gridFrom } from '../data/grid';

const CELL = 10;
/** The depth of each interface, and the change of velocity across it. */
const INTERFACES = [
  [240, 130],
  [420, -110],
  [620, 170],
  [780, -140],
  [930, 200],
  [1070, -150],
];

export function onBeds(value: (x: number, z: number) => number): Grid {
  return gridFrom({ x: distanceAxis(301, CELL), z: depthAxis(121, CELL) }, value);
}

export function bedsModel(): Grid {
  return onBeds((x, z) =>
    INTERFACES.reduce(
      (velocity, [depth, change]) => {
        const fold = depth < 700 ? 12 * Math.sin(x / 330) : 0;
        return velocity + change * clamp((z - depth - fold) / CELL + 0.5, 0, 1);
      },
      2100 + 0.5 * z,
    ),
  );
}

/** 1 inside an ellipse, fading to 0 over its rim. */
export function lens(
  x: number,
  z: number,
  centre: [x: number, z: number],
  radii: [x: number, z: number],
): number {
  return Math.exp(-(Math.hypot((x - centre[0]) / radii[0], (z - centre[1]) / radii[1]) ** 6));
}
