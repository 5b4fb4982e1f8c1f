/** A land line, 6 km by 2.4 km: two thrust sheets under 330 m of relief. Elevation is −z, and the air is 340 m/s. */
import type { Grid } from '../data/grid';
import { depthAxis, distanceAxis, gridFrom } from '../data/grid';

const [LENGTH, TOP, BOTTOM] = [6000, -450, 1950];
const AIR = 340;
/** The depth of the slip plane, below which the beds lie undisturbed. */
const DETACHMENT = 1300;
const THRUSTS = [
  { x: 1700, lift: 330 },
  { x: 3900, lift: 400 },
];
/** The base of each bed before thrusting, and its velocity. */
const BEDS = [
  [-50, 3100],
  [170, 3450],
  [380, 3250],
  [620, 3900],
  [830, 3600],
  [1080, 4400],
  [1300, 4100],
  [1520, 4900],
  [1720, 4600],
  [Infinity, 5200],
];

const bell = (offset: number, width: number): number => Math.exp(-((offset / width) ** 2));

function elevationAt(x: number): number {
  const ridges = 230 * bell(x - 1900, 520) + 300 * bell(x - 4200, 600) - 30 * bell(x - 3050, 300);
  return 70 + ridges + 20 * Math.sin(x / 170) + 7 * Math.sin(x / 67 + 1);
}

/** The depth at which the rock now at (x, z) was laid down. */
function originalDepth(x: number, z: number): number {
  const height = DETACHMENT + 0.03 * (LENGTH / 2 - x) - z;
  const lifted = THRUSTS.reduce((sum, thrust) => {
    // Each fault ramps up towards +x, and carries a fold on its back.
    const behind = thrust.x - 1200 + 52 * Math.sqrt(Math.max(0, height)) - x;
    const fold = thrust.lift * bell(behind - 350, 650) * Math.min(1, height / 600);
    return sum + (height > 0 && behind > 0 ? fold : 0);
  }, 0);
  return DETACHMENT - height + lifted;
}

/** The ground as a table. */
export function foothillsProfile(): string {
  const rows = Array.from({ length: 401 }, (_, i) => `${15 * i},${elevationAt(15 * i).toFixed(1)}\n`);
  return `x (m),elevation (m)\n${rows.join('')}`;
}

export function foothillsModel(cell = 15): Grid {
  const x = distanceAxis(Math.round(LENGTH / cell) + 1, cell);
  const z = depthAxis(Math.round((BOTTOM - TOP) / cell) + 1, cell, TOP);
  const slowness = (at: number, depth: number): number => {
    const original = originalDepth(at, depth);
    return 1 / BEDS.reduceRight((found, [base, velocity]) => (original < base ? velocity : found), 0);
  };
  // Averaging over each cell keeps dipping beds from diffracting like stairs.
  const offsets = [-3, -1, 1, 3].map((eighths) => (eighths * cell) / 8);
  return gridFrom({ x, z }, (at, depth) =>
    depth < -elevationAt(at)
      ? AIR
      : offsets.length / offsets.reduce((sum, dz) => sum + slowness(at, depth + dz), 0),
  );
}
