/** What we are measured beside: a plain C loop, and Devito. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileC } from '../stencil/compiler';
import type { BenchContext } from './benchmark';

/** Runs a peer and gives its seconds, or NaN where the peer is absent. */
export type Peer = () => number;

/** The baseline loop on a grid. */
export function baselinePeer({ baseline, scratch, note }: BenchContext, [nx, nz, steps]: number[]): Peer {
  if (!baseline) {
    note('No baseline was given, so the ratios to it are left out. See --baseline.');
    return () => NaN;
  }
  const program = join(scratch, 'baseline.exe');
  compileC(
    readFileSync(baseline, 'utf8'),
    ['-O3', '-march=native', `-DNX=${nx}`, `-DNZ=${nz}`, `-DNT=${steps}`],
    program,
  );
  return () => parseFloat(spawnSync(program, { encoding: 'utf8' }).stdout);
}

/**
 * Order 8 with a 20-cell damping layer, on one core. Modelling starts from noise, so that the field fills the
 * grid. Migration keeps every 18th level, as we do, with 663 receivers. Compilation is not timed.
 */
const DEVITO_SCRIPT = `
import json, sys, time
import numpy as np
from devito import ConditionalDimension, Eq, Function, Grid, Inc, Operator, SparseTimeFunction, TimeFunction, configuration, solve
configuration['log-level'] = 'ERROR'
case, steps, shape = sys.argv[1], int(sys.argv[2]), tuple(int(n) + 40 for n in sys.argv[3:])
grid = Grid(shape=shape, extent=tuple(6.25 * (n - 1) for n in shape))
m, damp = (Function(name=name, grid=grid) for name in ('m', 'damp'))
m.data[:] = 1 / 3.0 ** 2
damp.data[:] = 0.01
damp.data[(slice(20, -20),) * len(shape)] = 0
dt = grid.stepping_dim.spacing
u, v = (TimeFunction(name=name, grid=grid, time_order=2, space_order=8) for name in 'uv')
forward = [Eq(u.forward, solve(m * u.dt2 - u.laplace + damp * u.dt, u.forward))]
if case == 'model':
    u.data[:] = np.random.default_rng(1).standard_normal(shape, dtype=np.float32)
    operators = [Operator(forward)]
else:
    src, rec = (SparseTimeFunction(name=name, grid=grid, npoint=n, nt=steps + 1) for name, n in (('src', 1), ('rec', shape[0] - 40)))
    src.coordinates.data[:] = (3.125 * shape[0], 137.5)
    rec.coordinates.data[:] = [(125 + 6.25 * i, 137.5) for i in range(shape[0] - 40)]
    src.data[:] = rec.data[:] = np.sin(0.06 * np.arange(steps + 1))[:, None]
    kept = ConditionalDimension('kept', parent=grid.time_dim, factor=18)
    saved = TimeFunction(name='saved', grid=grid, time_dim=kept, save=steps // 18 + 1, space_order=0, time_order=0)
    image = Function(name='image', grid=grid)
    backward = [Eq(v.backward, solve(m * v.dt2 - v.laplace + damp * v.dt.T, v.backward))]
    operators = [Operator(forward + src.inject(u.forward, src * dt ** 2 / m) + [Eq(saved, u)]),
                 Operator(backward + rec.inject(v.backward, rec * dt ** 2 / m) + [Inc(image, saved * v)])]
def run(last):
    return sum(entry.time for operator in operators for entry in operator.apply(time_m=1, time_M=last, dt=0.5).values())
run(2)
print(json.dumps(min(run(steps - 1) for _ in range(2))))
`;

/** Devito on a case, where the Python named by PYTHON, or python3, can import it. */
export function devitoPeer(
  { note }: BenchContext,
  name: 'model' | 'rtm',
  steps: number,
  shape: number[],
): Peer {
  let absent = false;
  return () => {
    if (absent) return NaN;
    const { status, stdout, stderr } = spawnSync(
      process.env.PYTHON ?? 'python3',
      ['-c', DEVITO_SCRIPT, name, ...[steps, ...shape].map(String)],
      { encoding: 'utf8', env: { ...process.env, DEVITO_LANGUAGE: 'C', OMP_NUM_THREADS: '1' } },
    );
    if (status === 0) return parseFloat(stdout);
    absent = true;
    note(
      `Devito did not run (${stderr?.trim().split('\n').pop() || 'no Python'}), so the ratios to it are left out.`,
    );
    return NaN;
  };
}

/** The figure of our speed beside Devito's, where it ran. */
export function reportBesideDevito({ report }: BenchContext, ours: number, devito: number): void {
  if (!devito) return;
  report({
    title: 'Speed beside Devito',
    value: devito / ours,
    unit: 'times',
    seconds: devito,
    target: { atLeast: 2 },
  });
}
