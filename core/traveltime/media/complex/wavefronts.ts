/**
 * The difference Δ of the complex time from the lossless one, marched along the lossless wavefronts (Klimeš,
 * section 2.4). With reference velocity v₀, take-off angle γ and spreading J: 1 + Δ_t = v₀ √(1/v² − Δ_γ²/J²).
 */
import type { Point } from '../../../data/grid';
import { axisEnd, indexAt } from '../../../data/grid';
import { extent } from '../../../data/statistics';
import { complex, div, mul, scale, sqrt, sub } from '../../../numerics/complex';
import { finestStep } from '../../space';
import { smoothField } from '../smooth-field';
import type { LossyModel } from './gradient';
import { entry, instability, lateralDerivative, lineOf, MOST_RIPPLE, rippleAt } from './line';
import { rungeKutta } from './runge-kutta';
import type { ComplexTimes } from './straight-lines';

/** A ray whose tube has shrunk to this share of its widest is ended, short of its caustic. */
const FOCUSED = 0.3;
/** A ray outside the model goes on while one within this many of it is inside. */
const ESCORT = 3;

/** One front: x and z of each ray, and its complex time. */
interface Front {
  places: Float64Array;
  times: Float64Array;
}

/** Gives the nodes in the triangles between two fronts their times, where these are the earliest. */
function paint({ x, z }: LossyModel, before: Front, after: Front, result: ComplexTimes): void {
  const span = (values: number[], count: number): number[] => [
    Math.max(0, Math.ceil(Math.min(...values) - 1e-9)),
    Math.min(count - 1, Math.max(...values) + 1e-9),
  ];
  const triangle = (fronts: Front[], rays: number[]): void => {
    const us = fronts.map(({ places }, i) => indexAt(x, places[2 * rays[i]]));
    const ws = fronts.map(({ places }, i) => indexAt(z, places[2 * rays[i] + 1]));
    const area = (us[1] - us[0]) * (ws[2] - ws[0]) - (us[2] - us[0]) * (ws[1] - ws[0]);
    if (!area) return;
    const [left, right] = span(us, x.count);
    const [top, bottom] = span(ws, z.count);
    for (let ix = left; ix <= right; ix++) {
      for (let iz = top; iz <= bottom; iz++) {
        const shares = [1, 2, 0].map(
          (a) => ((us[a] - ix) * (ws[(a + 1) % 3] - iz) - (us[(a + 1) % 3] - ix) * (ws[a] - iz)) / area,
        );
        const [re, im] = [0, 1].map((k) =>
          fronts.reduce((sum, { times }, i) => sum + shares[i] * times[2 * rays[i] + k], 0),
        );
        const node = ix * z.count + iz;
        if (Math.min(...shares) < -1e-9 || re >= result.re[node] || Number.isNaN(re)) continue;
        result.re[node] = re;
        result.im[node] = im;
      }
    }
  };
  for (let ray = 1; 2 * ray < after.places.length; ray++) {
    if (Number.isNaN(after.places[2 * ray] + after.places[2 * ray - 2])) continue;
    triangle([before, after, after], [ray - 1, ray - 1, ray]);
    triangle([before, before, after], [ray - 1, ray, ray]);
  }
}

/** The state of a march is three lines: x and z; the ray's angle from straight up, and nothing; Δ. */
function split(state: Float64Array): Float64Array[] {
  return [0, 1, 2].map((k) => state.subarray((k * state.length) / 3, ((k + 1) * state.length) / 3));
}

/** J of each ray, where they left the source `turn` apart. */
function spreadings(state: Float64Array, turn: number): Float64Array {
  const [places, angles] = split(state);
  const tangents = lateralDerivative(places, turn);
  return new Float64Array(places.length / 2).map(
    (_, i) => tangents[2 * i] * Math.cos(angles[2 * i]) + tangents[2 * i + 1] * Math.sin(angles[2 * i]),
  );
}

/** Rays go all round from straight up. `focused` counts those that were ended at caustics. */
export function marchWavefronts(
  model: LossyModel,
  source: Point,
  rays: number,
): ComplexTimes & { focused: number } {
  const [real, imaginary] = [model.re, model.im].map((values) => smoothField(model, values));
  const [slowest, fastest] = extent(model.re);
  const cell = finestStep(model);
  const step = cell / fastest;
  const nudge = 0.01 * cell;
  const count = rays + 1;
  const turn = (2 * Math.PI) / rays;
  const slope = (time: number, state: Float64Array): Float64Array => {
    const [places, angles, lags] = split(state);
    const change = new Float64Array(state.length);
    const [moves, bends, gains] = split(change);
    const spreading = spreadings(state, turn);
    const lateral = lateralDerivative(lags, turn);
    for (let i = 0; i < count; i++) {
      const x = places[2 * i];
      const z = places[2 * i + 1];
      if (Number.isNaN(x)) continue;
      const sin = Math.sin(angles[2 * i]);
      const cos = Math.cos(angles[2 * i]);
      const v = complex(real(x, 0, z), imaginary(x, 0, z));
      moves[2 * i] = v.re * sin;
      moves[2 * i + 1] = -v.re * cos;
      bends[2 * i] =
        (real(x - nudge * cos, 0, z - nudge * sin) - real(x + nudge * cos, 0, z + nudge * sin)) / (2 * nudge);
      const aside = time > 0 ? scale(entry(lateral, i), 1 / spreading[i]) : complex(0);
      const p = sqrt(sub(div(complex(1), mul(v, v)), mul(aside, aside)));
      gains[2 * i] = v.re * p.re - 1;
      gains[2 * i + 1] = v.re * p.im;
    }
    return change;
  };
  const holds = (axis: LossyModel['x'], value: number): boolean =>
    value >= axis.origin - axis.step && value <= axisEnd(axis) + axis.step;

  const [re, im] = [0, 1].map(() => new Float64Array(model.re.length).fill(NaN));
  const result = { re, im, ripple: 0, focused: 0 };
  const widest = new Float64Array(count);
  let state: Float64Array = new Float64Array(6 * count);
  state.set([
    ...lineOf(count, () => complex(source.x, source.z)),
    ...lineOf(count, (i) => complex(i * turn)),
  ]);
  let before: Front = { places: split(state)[0], times: split(state)[2] };
  const latest = (axisEnd(model.x) - model.x.origin + axisEnd(model.z) - model.z.origin) / slowest;
  for (let n = 1; n * step < latest && !before.places.every(Number.isNaN); n++) {
    state = rungeKutta(slope, (n - 1) * step, state, step);
    const [places, , lags] = split(state);
    const after = { places, times: lags.map((lag, at) => (at % 2 ? lag : lag + n * step)) };
    paint(model, before, after, result);
    const spreading = spreadings(state, turn);
    const inside = Array.from(
      spreading,
      (_, i) => holds(model.x, places[2 * i]) && holds(model.z, places[2 * i + 1]),
    );
    const goesOn = inside.map((isInside, i) => {
      widest[i] = Math.max(widest[i], spreading[i]);
      const open = spreading[i] >= FOCUSED * widest[i];
      if (!isInside) return open && inside.slice(Math.max(0, i - ESCORT), i + ESCORT + 1).includes(true);
      const [x, z] = [places[2 * i], places[2 * i + 1]];
      result.ripple = Math.max(
        result.ripple,
        (real(x, 0, z) * rippleAt(lags, i)) / Math.max(widest[i] * turn, cell) || 0,
      );
      if (result.ripple > MOST_RIPPLE)
        throw instability({ x, z }, `Use fewer than ${rays} rays, or a smoother Q.`);
      if (!open) result.focused++;
      return open;
    });
    for (let i = 0; i < count; i++) {
      // Differences need three rays side by side.
      if ([-2, -1, 0].some((from) => goesOn[i + from] && goesOn[i + from + 1] && goesOn[i + from + 2]))
        continue;
      for (const line of [places, lags]) line.fill(NaN, 2 * i, 2 * i + 2);
    }
    before = after;
  }
  return result;
}
