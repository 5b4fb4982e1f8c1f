/** The benchmarks of Zabotin, Godin, Sava and Zabotina (2014, section 4), with z down. */
import type { Triple } from '../../core/traveltime/media/vectors';
import { inner, length, plus, times, unit } from '../../core/traveltime/media/vectors';
import type { MovingMedium, RayEnd, Tracing } from '../../core/traveltime/media/wavefronts/tracing';
import { traceFronts } from '../../core/traveltime/media/wavefronts/tracing';

export const radians = (degrees: number[]) => degrees.map((angle) => (angle * Math.PI) / 180);
export const fan = (from: number, step: number, count: number) =>
  radians(Array.from({ length: count }, (_, i) => from + i * step));
export const gap = (a: Triple, b: Triple) => length(plus(a, b, -1));

export const LINEAR: MovingMedium = {
  speed: (p) => 0.1 * p[2],
  flow: (p) => [100 * (1 + 5e-5 * p[2]), 0, 0],
};
export const FISH_EYE: MovingMedium = {
  speed: (p) => 1500 * (1 + inner(p, p) / 5000 ** 2),
  flow: () => [0, 0, 0],
};
export const PERIOD = (Math.PI * 5000) / 1500;

/** The fronts after each of some rising numbers of steps. */
export function frontsAfter(
  medium: MovingMedium,
  tracing: Omit<Tracing, 'reach'>,
  ...counts: number[]
): RayEnd[][] {
  const fronts = traceFronts(medium, { ...tracing, reach: 1 }, 1);
  const kept: RayEnd[][] = [];
  for (let step = 0; kept.length < counts.length; step++) {
    const front = fronts.next().value;
    if (counts.includes(step)) kept.push(front as RayEnd[]);
  }
  return kept;
}

/** The ray equations (2) and (3) by the midpoint rule, which shares nothing with the wavefront scheme. */
export function rayEnd(
  { speed, flow }: MovingMedium,
  source: Triple,
  normal: Triple,
  duration: number,
  steps = 2000,
): Triple {
  const slope = ([r, s]: Triple[]): Triple[] => {
    const hamiltonian = (axis: number, shift: number) => {
      const point = r.with(axis, r[axis] + shift) as Triple;
      return length(s) * speed(point) + inner(s, flow(point));
    };
    return [
      plus(flow(r), unit(s), speed(r)),
      [0, 1, 2].map((axis) => hamiltonian(axis, -0.5) - hamiltonian(axis, 0.5)) as Triple,
    ];
  };
  const moved = (state: Triple[], rate: Triple[], time: number) =>
    state.map((part, i) => plus(part, rate[i], time));
  let state = [source, times(normal, 1 / (speed(source) + inner(flow(source), normal)))];
  for (let i = 0; i < steps; i++)
    state = moved(state, slope(moved(state, slope(state), duration / steps / 2)), duration / steps);
  return state[0];
}

/** The largest miss of the closed form's two rays at 6.5 s, in metres. */
export function linearFlowError(step: number) {
  const [[up, down]] = frontsAfter(
    LINEAR,
    { source: [0, 0, 15000], azimuths: radians([40]), dips: radians([-30, 30]), step },
    Math.round(6.5 / step),
  );
  return Math.max(
    gap(down.position, [9144.34, 6675.15, 17106.79]),
    gap(up.position, [5443.65, 3687.16, 9545.59]),
  );
}

/** Misses, in metres, of two spherical fronts, of the focus and of the source. */
export function fishEyeErrors() {
  const tracing = {
    source: [10000, 0, 0] as Triple,
    azimuths: radians([15, 90, 165]),
    dips: radians([-50, 0, 20]),
    step: PERIOD / 10000,
  };
  const [early, late, half, whole] = frontsAfter(FISH_EYE, tracing, 200, 4400, 5000, 10000);
  const miss = (front: RayEnd[], x: number, radius: number) =>
    Math.max(...front.map(({ position }) => Math.abs(gap(position, [x, 0, 0]) - radius)));
  return {
    spheres: Math.max(miss(early, 10201.1, 1598.2), miss(late, -2614.8, 1203.2)),
    focus: miss(half, -2500, 0),
    source: miss(whole, 10000, 0),
  };
}
