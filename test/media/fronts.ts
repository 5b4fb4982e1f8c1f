/** The tests of Carlini, Falcone, Forcadel and Monneau (2007, section 6). */
import type { Point } from '../../core/data/grid';
import { coordinate, distance, distanceAxis } from '../../core/data/grid';
import { contourLines } from '../../core/figure/contours';
import type { Evolution, FrontProblem } from '../../core/traveltime/media/fronts/evolution';
import { GeneralisedMarch } from '../../core/traveltime/media/fronts/generalised-marching';
import { nodePosition } from '../../core/traveltime/space';

export interface Case {
  half: number;
  duration: number;
  /** In cells, as the paper gives it. */
  refresh: number;
  speed(x: number, time: number): number;
  /** The exact signed distance, positive inside, and the exact front for s from −1 to 1. */
  depth(point: Point, time: number): number;
  front(s: number, time: number): Point;
}

function line(speed: Case['speed'], turned: (time: number) => number, refresh: number): Case {
  const slope = (time: number) => Math.sinh(turned(time) + Math.asinh(1.5));
  return {
    // The line comes in through the edges, where a grid that ended at ±1 would hold it back.
    half: 1.4,
    duration: 1,
    refresh,
    speed,
    depth: ({ x, z }, time) => (z + slope(time) * x + 1e-12) / Math.hypot(1, slope(time)),
    front: (s, time) => ({ x: -s / slope(time), z: s }),
  };
}

export function circle(
  speed: Case['speed'],
  shape: (time: number) => number[],
  duration: number,
  refresh: number,
): Case {
  return {
    half: 2,
    duration,
    refresh,
    speed,
    depth: (point, time) => shape(time)[1] - distance(point, { x: shape(time)[0], z: 0 }),
    front: (s, time) => ({
      x: shape(time)[0] + shape(time)[1] * Math.cos(Math.PI * s),
      z: shape(time)[1] * Math.sin(Math.PI * s),
    }),
  };
}

export const ROTATING_LINE = line(
  (x) => x,
  (time) => time,
  Infinity,
);
export const SWINGING_LINE = line(
  (x, time) => Math.sin(2 * Math.PI * time) * x,
  (time) => (1 - Math.cos(2 * Math.PI * time)) / (2 * Math.PI),
  4,
);
export const DRIFTING_CIRCLE = circle(
  (x, time) => 0.1 * time - x,
  (time) => [0.1 * time - 1.1 * Math.sinh(time), 1.1 * Math.cosh(time) - 0.1],
  0.5,
  1,
);
export const GROWING_CIRCLE = circle(
  () => 1,
  (time) => [0, 0.5 + time],
  3,
  Infinity,
);

export function problemOf({ half, speed, depth }: Case, step: number): FrontProblem {
  const side = distanceAxis(Math.round((2 * half) / step) + 1, step, -half);
  const space = { x: side, z: side };
  return {
    ...space,
    phase: new Int8Array(side.count ** 2).map((_, node) =>
      depth(nodePosition(space, node), 0) > 1e-9 ? 1 : -1,
    ),
    speedAt: (node, time) => speed(coordinate(side, Math.floor(node / side.count)), time),
  };
}

/** The Hausdorff distance between the exact front and the zero contour of the phase, and the difference of their areas. */
export function frontErrors(
  test: Case,
  step: number,
  solver = (problem: FrontProblem): Evolution =>
    new GeneralisedMarch(problem, { refresh: test.refresh * step }),
) {
  const problem = problemOf(test, step);
  const evolution = solver(problem);
  evolution.advance(test.duration);
  const segments = contourLines({ ...problem, values: Float32Array.from(evolution.phase) }, [0]);
  const inWindow = ({ x, z }: Point) => Math.max(Math.abs(x), Math.abs(z)) <= Math.floor(test.half) + 1e-9;
  const away = segments
    .flat()
    .filter(inWindow)
    .map((point) => Math.abs(test.depth(point, test.duration)));
  const missed = Array.from({ length: 801 }, (_, i) => {
    const point = test.front(i / 400 - 1, test.duration);
    return Math.min(
      ...segments.map(([a, b]) => {
        const share = Math.min(
          1,
          Math.max(0, ((point.x - a.x) * (b.x - a.x) + (point.z - a.z) * (b.z - a.z)) / distance(a, b) ** 2),
        );
        return distance(point, { x: a.x + share * (b.x - a.x), z: a.z + share * (b.z - a.z) });
      }),
    );
  });
  const excess = evolution.phase.reduce((sum, sign, node) => {
    const point = nodePosition(problem, node);
    const share = Math.min(1, Math.max(0, 0.5 + test.depth(point, test.duration) / step));
    return sum + (inWindow(point) ? Number(sign > 0) - share : 0);
  }, 0);
  return { hausdorff: Math.max(...away, ...missed), area: Math.abs(excess) * step * step };
}

/** The largest error in the time at which the growing circle passes a node. */
export function crossingError(step: number) {
  const problem = problemOf(GROWING_CIRCLE, step);
  let error = 0;
  const crossed = (node: number, time: number) =>
    (error = Math.max(error, Math.abs(time + GROWING_CIRCLE.depth(nodePosition(problem, node), 0))));
  new GeneralisedMarch(problem, { refresh: Infinity }, crossed).advance(3);
  return error;
}
