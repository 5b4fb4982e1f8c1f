import { describe, expect, it } from 'vitest';
import { depthAxis, distanceAxis, gridFrom } from '../../core/data/grid';
import { resizedBody } from '../../core/traveltime/media/fronts/bodies';
import type { FrontProblem } from '../../core/traveltime/media/fronts/evolution';
import type { Schedule } from '../../core/traveltime/media/fronts/generalised-marching';
import { GeneralisedMarch } from '../../core/traveltime/media/fronts/generalised-marching';
import { levelSet, levelSetStep } from '../../core/traveltime/media/fronts/level-set';
import { isosurface } from '../../core/traveltime/media/isosurface';
import { nodePosition, separation } from '../../core/traveltime/space';
import {
  circle,
  crossingError,
  DRIFTING_CIRCLE,
  frontErrors,
  problemOf,
  ROTATING_LINE,
  SWINGING_LINE,
} from './fronts';

function phaseAt(problem: FrontProblem, time: number, schedule: Schedule) {
  const march = new GeneralisedMarch(problem, schedule);
  march.advance(time);
  return march.phase;
}

describe('generalised fast marching', () => {
  it("is no worse than the paper's Hausdorff errors at a step of 0.01", () => {
    expect(frontErrors(ROTATING_LINE, 0.01).hausdorff).toBeLessThan(0.0135);
    expect(frontErrors(DRIFTING_CIRCLE, 0.01).hausdorff).toBeLessThan(0.0124);
  });

  it('brings a line back, and times a growing circle, within 1.5 times its tables', () => {
    expect(frontErrors(SWINGING_LINE, 0.04).hausdorff).toBeLessThan(1.5 * 0.0521);
    expect(crossingError(0.04)).toBeLessThan(1.5 * 0.039);
  });

  it('lets a circle grow and shrink as its speed falls through zero', () => {
    const test = circle(
      (_, time) => 1 - time,
      (time) => [0, 0.8 + time - time ** 2 / 2],
      2.4,
      1,
    );
    expect(frontErrors(test, 0.02).hausdorff).toBeLessThan(4 * 0.02);
  });

  it('negates its result when phase and speed are negated', () => {
    const problem = problemOf(DRIFTING_CIRCLE, 0.08);
    const negated = {
      ...problem,
      phase: problem.phase.map((sign) => -sign),
      speedAt: (node: number, time: number) => -problem.speedAt(node, time),
    };
    expect(phaseAt(negated, 0.5, { refresh: 0.08 }).map((sign) => -sign)).toEqual(
      phaseAt(problem, 0.5, { refresh: 0.08 }),
    );
  });

  it('gives one result by all three schedules where the speed is static', () => {
    const problem = problemOf(ROTATING_LINE, 0.07);
    const once = phaseAt(problem, 1, { refresh: Infinity });
    expect(once).not.toEqual(problem.phase);
    expect(phaseAt(problem, 1, { refresh: 0.1 })).toEqual(once);
    expect(phaseAt(problem, 1, { refresh: 0.1, everyStep: true })).toEqual(once);
  });

  it.each([Infinity, 0.1])('ends, with nothing moved, where the speed is zero (refresh %d)', (refresh) => {
    const problem = { ...problemOf(ROTATING_LINE, 0.1), speedAt: () => 0 };
    expect(phaseAt(problem, 5, { refresh })).toEqual(problem.phase);
  });

  it('moves a sphere as its centre and radius should, on unequal cells', () => {
    const space = {
      x: distanceAxis(61, 0.05, -1.2),
      y: distanceAxis(41, 0.06, -1.2),
      z: distanceAxis(49, 0.05, -1.2),
    };
    const phase = new Int8Array(61 * 41 * 49).map((_, node) =>
      separation(nodePosition(space, node), { x: 0, z: 0 }) < 0.8 ? 1 : -1,
    );
    const moved = phaseAt({ ...space, phase, speedAt: (node) => nodePosition(space, node).x + 0.1 }, 0.5, {
      refresh: Infinity,
    });
    const centre = 0.8 * Math.sinh(0.5) + 0.1 * (Math.cosh(0.5) - 1);
    const radius = 0.8 * Math.cosh(0.5) + 0.1 * Math.sinh(0.5);
    const { vertices, triangles } = isosurface(space, moved, 0);
    const errors = triangles.map((i) =>
      Math.abs(Math.hypot(vertices[3 * i] - centre, vertices[3 * i + 1], vertices[3 * i + 2]) - radius),
    );
    expect(Math.max(...errors)).toBeLessThan(0.1);
    // Euler's formula for a closed surface with no handles.
    expect(vertices.length / 3 - triangles.length / 6).toBe(2);
  });
});

describe('the level-set scheme', () => {
  it('follows the drifting circle as closely', () => {
    expect(
      frontErrors(DRIFTING_CIRCLE, 0.04, (problem) => levelSet(problem, levelSetStep(problem, 2.1)))
        .hausdorff,
    ).toBeLessThan(0.0442);
  });
});

describe('resizing a body', () => {
  const range = (x: number, z: number) => Math.hypot(x - 500, z - 400);
  const model = gridFrom({ x: distanceAxis(101, 10), z: depthAxis(101, 8) }, (x, z) =>
    range(x, z) < 200 ? 4500 : 2000 + z,
  );

  it.each([120, -90, 0])('moves its edge by %d m, and fills in from the side that advances', (distance) => {
    const { values } = resizedBody(model, (value) => value > 4000, distance);
    values.forEach((value, node) => {
      const { x, z } = nodePosition(model, node);
      const beyond = range(x, z) - 200 - distance;
      if (beyond < -10) expect(value).toBe(4500);
      if (beyond > 10) expect(Math.abs(value - 2000 - z)).toBeLessThanOrEqual(Math.max(0, -distance) * 1.2);
    });
  });
});
