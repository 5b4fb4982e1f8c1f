/** The electromagnetic reductions beside the direct solves that they replace, in processor time on one core. */
import type { Benchmark } from './benchmark';
import { compareCosts } from './reduction';

const DIRECT = { subspace: 'direct' };
/** Small enough for the direct solves, over two decades of time. */
const SMALL_GROUND = {
  conductivity: {
    value: 1,
    nx: 4,
    ny: 4,
    nz: 4,
    dx: 50,
    dy: 50,
    dz: 50,
    origin: { x: -75, y: -75, z: -125 },
  },
  anisotropy: {},
  sources: { type: 'magnetic', x: -50, z: -50 },
  receivers: { type: 'magnetic', x: 50, z: -50 },
  times: { from: 0.005, to: 0.5 },
  padding: 5,
};
const SOLVERS = {
  'rational, factorised': { solver: 'direct' },
  'rational, iterative': { solver: 'iterative' },
};
const SHIFTS = { irka: {}, adaptive: { shifts: 'adaptive' }, zolotarev: { shifts: 'zolotarev' } };
const BASES = { 'real basis': { basis: 'real' }, 'complex basis': { basis: 'complex' } };

const COMPARISONS: Parameters<typeof compareCosts>[0] = [
  {
    example: 'buried-pipes',
    common: { checks: 0, profile: { first: 0.5, step: 0.3, count: 6, z: 0, offset: 0.2 } },
    baseline: DIRECT,
    reductions: { rational: { subspace: 'rational' }, polynomial: { subspace: 'polynomial' } },
  },
  {
    example: 'anisotropic-cube',
    common: { ...SMALL_GROUND, anisotropy: { normal: 0.5 } },
    baseline: DIRECT,
    reductions: { ...SOLVERS, polynomial: { subspace: 'polynomial' } },
  },
  {
    example: 'polarised-body',
    common: { ...SMALL_GROUND, polarisation: [{ chargeability: 0.5, timeConstant: 1 }] },
    baseline: DIRECT,
    reductions: SOLVERS,
  },
  { example: 'layered-decay', common: { nodes: 600 }, baseline: { shifts: 'none' }, reductions: SHIFTS },
  { example: 'tensor-body', common: { compare: false }, baseline: { optimiser: 'full' }, reductions: BASES },
  { example: 'anisotropic-beds', baseline: { optimiser: 'full' }, reductions: BASES },
  { example: 'nine-beds', baseline: { window: 9 }, reductions: { windows: {} } },
];

export const electromagneticBenchmark: Benchmark = {
  id: 'electromagnetic',
  title: 'Reduced electromagnetic models against direct solves',
  run: (context) => compareCosts(COMPARISONS, context),
};
