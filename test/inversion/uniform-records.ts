/** Exact records of four shots in 2000 m/s, and a job for joint-fwi that starts 15% slow. */
import { coordinates, timeAxis } from '../../core/data/grid';
import { scratchFolder } from '../support/scratch';
import { analyticTrace } from '../support/waves';
import { writeShots } from '../traveltime/media';

const record = timeAxis(140, 0.01);

/** With a free top each source has a negative image above it. */
export function uniformJob(changes: { top?: 'free' } & Record<string, unknown>) {
  const folder = scratchFolder();
  const shallowest = changes.top ? 75 : 0;
  const receivers = Array.from({ length: 8 }, (_, i) => ({ x: 220 + 80 * i, z: i % 2 ? 400 : shallowest }));
  const spreads = [0, 1000, 0, 1000].map((x, i) => ({
    id: i + 1,
    source: { x, z: i < 2 ? 50 : 350 },
    receivers,
  }));
  const shots = writeShots(folder, record, spreads, ({ x, z }, receiver) => {
    const from = (depth: number) =>
      analyticTrace({ x, z: depth }, receiver, 2000, 6, 0.35, coordinates(record));
    const ghost = changes.top ? from(-z) : [];
    return from(z).map((u, i) => 50 * (u - (ghost[i] ?? 0)));
  });
  const model = { value: 1700, nx: 41, nz: 17, dx: 25, dz: 25 };
  const schedule = { frequencies: [5], firstIterations: 4, iterations: 2, sweeps: 1 };
  const wavelet = { frequency: 6, delay: 0.35 };
  return [{ method: 'joint-fwi', model, shots, wavelet, ...schedule, ...changes }, folder] as const;
}
