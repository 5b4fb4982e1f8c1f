/** One time step of each wave equation, in steps of the Cartesian constant-density one of the same order. */
import type { Grid } from '../data/grid';
import { depthAxis, distanceAxis, gridFrom, timeAxis } from '../data/grid';
import { openDevice } from '../stencil/device';
import type { Medium } from '../wave/medium';
import { openShot } from '../wave/shot';
import type { Benchmark } from './benchmark';
import { leastSeconds } from './benchmark';

const SHAPE = { x: distanceAxis(801, 25), z: depthAxis(331, 25) };
const STEPS = 192;

const filled = (value: number): Grid => gridFrom(SHAPE, () => value);

export const equationsBenchmark: Benchmark = {
  id: 'equations',
  title: 'A time step with topography, density, anisotropy or attenuation',
  async run({ backend, report }) {
    const device = await openDevice({ backend });
    const clock = { ...timeAxis(STEPS, 0.001), anchor: 0 };
    const spread = { id: 1, source: { x: 10_000, z: 4000 }, receivers: [] };

    function compare(
      order: number,
      top: Medium['top'],
      cases: Record<string, Partial<Medium>>,
      atMost?: number,
    ): void {
      const scheme = { order, timeStep: clock.step, absorbing: { cells: 20, velocity: 4000, frequency: 10 } };
      const [plain, ...others] = device.scoped(() =>
        leastSeconds(
          [{}, ...Object.values(cases)].map((properties) => {
            const medium = { velocity: filled(4000), top, ...properties };
            const shot = openShot(device, { medium, scheme, clock, spread, everywhere: true });
            const field = shot.sourceField(Float64Array.of(1));
            return () => field.run([]);
          }),
        ),
      );
      Object.keys(cases).forEach((name, i) =>
        report({
          title: `${name}, order ${order}, ${top} top`,
          value: others[i] / plain,
          unit: 'Cartesian steps',
          seconds: others[i] / STEPS,
          ...(atMost && { target: { atMost } }),
        }),
      );
    }

    const ground = Float64Array.from({ length: SHAPE.x.count }, (_, ix) => 300 * Math.sin(ix / 30));
    const mapped = { 'Mapped grid': { topography: { ground, grid: 'mapped' } } } as const;
    for (const order of [2, 4, 8]) compare(order, 'free', mapped, 2.5);
    compare(8, 'absorbing', mapped, 2.5);
    compare(8, 'absorbing', {
      'Variable density': { density: filled(2000) },
      'Constant Q': { attenuation: { quality: filled(50), frequency: 10, band: [2.5, 28] } },
      TTI: { anisotropy: { epsilon: filled(0.2), delta: filled(0.1), tilt: filled(30) } },
    });
  },
};
