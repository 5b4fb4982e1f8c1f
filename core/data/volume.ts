import type { Axis, Point } from './grid';
import { coordinate } from './grid';

/**
 * Values on a regular 3D grid: z fastest, then x, then y. The value at (ix, iy, iz) is
 * values[(iy * x.count + ix) * z.count + iz], so `frameOf` gives the section at a y.
 */
export interface Volume {
  x: Axis;
  y: Axis;
  z: Axis;
  values: Float32Array;
}

export type VolumeShape = Pick<Volume, 'x' | 'y' | 'z'>;

export interface Point3 extends Point {
  y: number;
}

export function crosslineAxis(count: number, step: number, origin = 0): Axis {
  return { label: 'y', unit: 'm', count, origin, step };
}

export const isCrossline = ({ label }: Axis): boolean => label === 'y';

export function zeroVolume({ x, y, z }: VolumeShape): Volume {
  return { x, y, z, values: new Float32Array(x.count * y.count * z.count) };
}

/** Evaluates a function of position at every node. */
export function volumeFrom(shape: VolumeShape, valueAt: (x: number, y: number, z: number) => number): Volume {
  const volume = zeroVolume(shape);
  const { x, y, z } = shape;
  let at = 0;
  for (let iy = 0; iy < y.count; iy++) {
    for (let ix = 0; ix < x.count; ix++) {
      for (let iz = 0; iz < z.count; iz++) {
        volume.values[at++] = valueAt(coordinate(x, ix), coordinate(y, iy), coordinate(z, iz));
      }
    }
  }
  return volume;
}
