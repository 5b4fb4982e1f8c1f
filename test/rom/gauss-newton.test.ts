import { expect, it } from 'vitest';
import { gaussNewton } from '../../core/rom/gauss-newton';

it('searches past the damped step, to the foot of a parabola', async () => {
  const reached: number[] = [];
  await gaussNewton(Float64Array.of(0), {
    iterations: 1,
    // The damping is then the one singular value, which halves the step.
    undamped: 1,
    linearise: ([x]) => ({ residual: Float64Array.of(3 * x - 6), jacobian: () => [Float64Array.of(3)] }),
    observe: ([x]) => reached.push(x),
  });
  expect(reached[0]).toBeCloseTo(2, 12);
});
