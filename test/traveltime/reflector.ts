/** One shot over a flat reflector of coefficient 0.2 at 400 m, and its Kirchhoff image. */
import { expect } from 'vitest';
import type { Grid, Point } from '../../core/data/grid';
import { column, coordinates, nearestIndex, timeAxis } from '../../core/data/grid';
import { rickerAt } from '../../core/data/wavelet';
import { runJob } from '../support/jobs';
import { scratchFolder } from '../support/scratch';
import { writeShots } from './media';

export const time = timeAxis(190, 0.004);
export const model = { value: 2000, nx: 101, nz: 121, dx: 10, dz: 5 };
const wavelet = { frequency: 20, delay: 0.06 };
const source = { x: 500, z: 0 };
export const line = Array.from({ length: 67 }, (_, i) => ({ x: 5 + 15 * i, z: 0 }));
export const fromPoint = (arrival: number) =>
  coordinates(time).map((t) => (0.2 * rickerAt(20, t - 0.06 - arrival)) / (4 * Math.PI * 2000 * arrival));
export const arrivalAt = ({ x, z }: Point) => Math.hypot(x - 500, 800 - z) / 2000;

export async function migrated(
  traceAt: (receiver: Point) => ArrayLike<number>,
  changes: object,
  receivers = line,
) {
  const folder = scratchFolder();
  const shots = writeShots(folder, time, [{ id: 1, source, receivers }], (_, receiver) => traceAt(receiver));
  return runJob(
    { method: 'kirchhoff', model, shots, wavelet, aperture: 600, antiAlias: 0, ...changes },
    folder,
  );
}

export function expectReflector(image: Grid, x: number) {
  const trace = column(image, nearestIndex(image.x, x)).map((value) => value || 0);
  const peak = Math.max(...trace);
  expect(5 * trace.indexOf(peak)).toBe(400);
  expect(Math.abs(peak / 0.2 - 1)).toBeLessThan(0.1);
}
