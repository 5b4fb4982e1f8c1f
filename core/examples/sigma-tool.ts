/** A synthetic neutron tool. Its tables have plausible shapes, and describe no real instrument. */
import type { Detector, SensedCell } from '../em/sigma/tables';

export const INCH = 0.0254;
/** Thermal neutrons decay at this rate, in 1/s, for each capture unit. */
const CAPTURE_RATE = 220;
const SIGMAS = [5, 15, 25, 45];
const RINGS = [0, 1.3, 2.7, 4.5, 6.6, 9, 13, 18].map((inches) => inches * INCH);
const SECTORS = 20;
/** Nineteen bins from 40 to 405 µs. */
const TIMES = Array.from({ length: 19 }, (_, bin) =>
  Number((40e-6 * (405 / 40) ** (bin / 18)).toPrecision(4)),
);

/** Near, middle and far: the counts of a bin at time zero, and how deep and how long each senses, in inches. */
const DETECTORS = [
  { counts: 20000, depth: 2.2, length: 4 },
  { counts: 12000, depth: 4.5, length: 6 },
  { counts: 6000, depth: 8, length: 8 },
];

export function syntheticTool(): Detector[] {
  return DETECTORS.map(({ counts, depth, length }) => {
    const cells: SensedCell[] = RINGS.slice(1).flatMap((outer, ring) =>
      [-2, -1, 0, 1, 2].flatMap((step) =>
        Array.from({ length: SECTORS }, (_, k) => ({
          inner: RINGS[ring],
          outer,
          along: step * length * INCH,
          azimuth: (2 * Math.PI * k) / SECTORS,
        })),
      ),
    );
    const sensitivities = SIGMAS.map((sigma) => {
      const reach = depth * INCH * (20 / sigma) ** 0.1;
      const shape = cells.map(
        ({ inner, outer, along, azimuth }) =>
          (Math.exp(-inner / reach) - Math.exp(-outer / reach)) *
          Math.exp(Math.cos(azimuth) - 0.5 * (along / (length * INCH)) ** 2),
      );
      const total = shape.reduce((sum, value) => sum + value);
      return shape.map((value) => (-CAPTURE_RATE * sigma * 150e-6 * value) / total);
    });
    const logCounts = SIGMAS.map((sigma) =>
      TIMES.map((time) => Math.log(counts) - (CAPTURE_RATE * sigma + 600) * time),
    );
    return { sigmas: SIGMAS, times: TIMES, logCounts, cells, sensitivities };
  });
}
