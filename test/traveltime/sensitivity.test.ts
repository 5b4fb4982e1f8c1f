import { describe, expect, test } from 'vitest';
import { depthAxis, distanceAxis } from '../../core/data/grid';
import { dot } from '../../core/data/statistics';
import { seededRandom } from '../../core/numerics/random';
import { fastMarch } from '../../core/traveltime/fast-marching';
import { Sensitivity } from '../../core/traveltime/sensitivity';
import { timeAt } from '../../core/traveltime/table';
import { relativeError } from '../support/waves';
import { mediumOf, square } from './media';

const cube = { x: distanceAxis(21, 20), y: distanceAxis(17, 25), z: depthAxis(19, 15) };

describe.each([
  ['2D', square(41, 10), undefined],
  ['3D', cube, 133],
])('in %s', (_, space, y) => {
  const model = mediumOf(space, (p) =>
    p.z < 20 * Math.sin(p.x / 50) ? NaN : 1000 + 4 * p.z + 200 * Math.sin(p.x / 43 + (p.y ?? 0) / 70),
  );
  const source = { x: 53, y, z: 27 };
  const receivers = [55, 101, 207, 333, 400].map((x) => ({ x, y: y && x, z: 21 + x / 10 }));
  const arrivals = fastMarch(model, source);
  const times = receivers.map((point) => timeAt(arrivals, point));
  const sensitivity = new Sensitivity(arrivals, model.slowness, receivers, 'f64');
  const work = new Float64Array(model.slowness.length);
  const random = seededRandom(3);
  const change = work.map(() => random.normal());

  test('time is of degree one in slowness', () => {
    expect(
      relativeError(
        sensitivity.forward(
          work.map(() => 1),
          work,
        ),
        times,
      ),
    ).toBeLessThan(1e-10);
  });

  test('the transpose passes the dot test', () => {
    const data = receivers.map(() => random.normal());
    const image = new Float64Array(work.length);
    sensitivity.addAdjoint(data, image, work);
    expect(dot(image, change) / dot(sensitivity.forward(change, work), data)).toBeCloseTo(1, 10);
  });

  test('the Taylor remainder is of second order', () => {
    const slope = sensitivity.forward(change, work);
    const [coarse, fine] = [1e-6, 1e-7].map((step) => {
      const moved = fastMarch(
        { ...model, slowness: model.slowness.map((s, i) => s * Math.exp(step * change[i])) },
        source,
      );
      return Math.hypot(...receivers.map((point, r) => timeAt(moved, point) - times[r] - step * slope[r]));
    });
    expect(Math.log10(coarse / fine)).toBeCloseTo(2, 1);
  });

  test('72 bits a node lose little', () => {
    const packed = new Sensitivity(arrivals, model.slowness, receivers);
    expect(relativeError(packed.forward(change, work), sensitivity.forward(change, work))).toBeLessThan(1e-4);
  });
});
