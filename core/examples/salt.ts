/** A marine section, 6 km by 2.4 km: folded sediments, three normal faults, and a salt dome that drags them up. */
import type { Grid } from '../data/grid';
import { clamp, depthAxis, distanceAxis, gridFrom } from '../data/grid';
import { seededRandom } from '../numerics/random';

const WATER = 1500;
const SALT = 4200;
const DOME = { x: 4150, crest: 820 };
const FAULTS = [
  { x: 700, lean: 0.62, throw: 75 },
  { x: 1650, lean: 0.55, throw: 60 },
  { x: 3150, lean: -0.5, throw: 70 },
];

const bell = (offset: number, width: number): number => Math.exp(-((offset / width) ** 2));

function seabed(x: number): number {
  return 190 + 0.012 * x - 25 * bell(x - DOME.x, 700);
}

/** The depth at which the sediment now at (x, z) was laid down. */
function depositionDepth(x: number, z: number): number {
  const burial = z - seabed(x);
  const maturity = clamp(burial / 900, 0, 1);
  const slip = FAULTS.reduce((sum, fault) => {
    const hanging = (x - fault.x - fault.lean * z) * Math.sign(fault.lean) > 0;
    return sum + (hanging ? fault.throw : 0);
  }, -FAULTS[0].throw);
  const folds = 70 * Math.sin(x / 390 + 0.6) + 25 * Math.sin(x / 170) * bell(x - 1200, 1200);
  const drag = 330 * bell(x - DOME.x, 800);
  return burial + maturity * (folds + drag) - clamp(burial / 250 - 0.4, 0, 1) * slip;
}

function inSalt(x: number, z: number): boolean {
  const height = z - DOME.crest;
  if (height < 0) return false;
  const cap = 400 * Math.sqrt(1 - Math.max(0, 1 - height / 280) ** 2);
  const halfWidth = cap - 110 * bell(height - 680, 260) + 900 * bell(Math.min(0, height - 1500), 330);
  return (
    Math.abs(x - DOME.x - 0.06 * height) < halfWidth &&
    z < 2200 + 0.03 * (x - DOME.x) + 0.00004 * (x - DOME.x) ** 2
  );
}

export function saltModel(): Grid {
  const random = seededRandom(7);
  const beds: { base: number; velocity: number }[] = [];
  for (let base = 0; base < 3000;) {
    base += 70 + 70 * random.uniform() + 0.02 * base;
    beds.push({
      base,
      velocity:
        1620 + 0.78 * base + (beds.length % 2 ? 1 : -1) * (40 + 0.05 * base) * (0.5 + random.uniform()),
    });
  }
  const velocityAt = (x: number, z: number): number => {
    if (z < seabed(x)) return WATER;
    if (inSalt(x, z)) return SALT;
    const depth = depositionDepth(x, z);
    return (beds.find(({ base }) => depth < base) ?? beds[beds.length - 1]).velocity;
  };
  // Averaging over each cell keeps dipping beds from diffracting like stairs.
  const offsets = [
    [-3.75, -1.25],
    [-1.25, 3.75],
    [1.25, -3.75],
    [3.75, 1.25],
  ];
  return gridFrom(
    { x: distanceAxis(601, 10), z: depthAxis(241, 10) },
    (x, z) => offsets.length / offsets.reduce((sum, [dx, dz]) => sum + 1 / velocityAt(x + dx, z + dz), 0),
  );
}
