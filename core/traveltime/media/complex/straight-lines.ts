/**
 * The complex eikonal equation τ_u² + τ_w² = 1/v², marched along u from one grid line to the next (Klimeš,
 * section 2.2). With T = τ_w and p = √(1/v² − T²): τ_u = p, and T_u = (½ (1/v²)_w − T T_w) / p.
 */
import { InputError } from '../../../data/errors';
import { coordinate } from '../../../data/grid';
import { abs, complex, div, mul, scale, sqrt, sub } from '../../../numerics/complex';
import { nodePosition, positionText } from '../../space';
import { smoothField } from '../smooth-field';
import type { LossyModel } from './gradient';
import { entry, instability, lateralDerivative, lineOf, MOST_RIPPLE, rippleAt } from './line';
import { rungeKutta } from './runge-kutta';

/** The axis that is marched along, the index of the first line, and the direction. */
export interface Course {
  axis: 'x' | 'z';
  first: number;
  direction: 1 | -1;
}

export interface LineMarch extends Course {
  /** τ on the first line. */
  start: Float64Array;
  /** T is marched too, and relaxed by this share towards the differences of τ at each line. Without it, τ alone is. */
  relaxation?: number;
  /** T on the first line, where it is known better than by differences. */
  startSlope?: Float64Array;
}

/** NaN where the march has not been. */
export interface ComplexTimes {
  re: Float64Array;
  im: Float64Array;
  /** The largest ripple met, as a share of the slowness. */
  ripple: number;
}

/** A wave whose slowness across the lines is under this share of the whole runs along them. */
const GRAZING = 0.05;

export function marchLines(model: LossyModel, march: LineMarch): ComplexTimes {
  const { axis, first, direction, start, relaxation } = march;
  const [along, across] = axis === 'x' ? [model.x, model.z] : [model.z, model.x];
  const { count, step: spacing } = across;
  const nodeAt = (line: number, i: number): number =>
    axis === 'x' ? line * count + i : i * along.count + line;
  const parts = [model.re, model.im].map((values) => smoothField(model, values));
  const squaredSlowness = (line: number, shift = 0): Float64Array =>
    lineOf(count, (i) => {
      const [u, w] = [coordinate(along, line), coordinate(across, i + shift)];
      const [re, im] = parts.map((part) => (axis === 'x' ? part(u, 0, w) : part(w, 0, u)));
      return div(complex(1), mul(complex(re, im), complex(re, im)));
    });
  const forward = (squared: Float64Array, lateral: Float64Array): Float64Array =>
    lineOf(count, (i) => sqrt(sub(entry(squared, i), mul(entry(lateral, i), entry(lateral, i)))));
  const lateralOf = (state: Float64Array): Float64Array =>
    relaxation === undefined ? lateralDerivative(state, spacing) : state.subarray(2 * count);

  /** The change of τ, and then of T, from one line to the next in the direction of the march. */
  const slope = (marched: number, state: Float64Array): Float64Array => {
    const line = first + direction * marched;
    const lateral = lateralOf(state);
    const p = forward(squaredSlowness(line), lateral);
    const change = new Float64Array(state.length);
    change.set(p);
    if (relaxation !== undefined) {
      const [above, below] = [squaredSlowness(line, -0.01), squaredSlowness(line, 0.01)];
      const curvature = lateralDerivative(lateral, spacing);
      const bend = lineOf(count, (i) => {
        const pull = scale(sub(entry(below, i), entry(above, i)), 1 / (0.04 * spacing));
        return div(sub(pull, mul(entry(lateral, i), entry(curvature, i))), entry(p, i));
      });
      change.set(bend, 2 * count);
    }
    return change.map((value) => value * along.step);
  };

  const [re, im] = [0, 1].map(() => new Float64Array(model.re.length).fill(NaN));
  let ripple = 0;
  const keep = (line: number, state: Float64Array): void => {
    const times = state.subarray(0, 2 * count);
    const [lateral, differenced] = [lateralOf(state), lateralDerivative(times, spacing)];
    const p = forward(squaredSlowness(line), lateral);
    for (let i = 0; i < count; i++) {
      const node = nodeAt(line, i);
      const drift = abs(sub(entry(lateral, i), entry(differenced, i)));
      ripple = Math.max(ripple, model.re[node] * Math.max(drift, rippleAt(times, i) / spacing));
      if (!(p[2 * i] * model.re[node] > GRAZING)) {
        throw new InputError(
          `At ${positionText(nodePosition(model, node))} the wave runs along the marching lines, where the march fails. ` +
            'Start farther from the source, march along the other axis, or march along wavefronts.',
        );
      }
      if (!(ripple <= MOST_RIPPLE)) {
        throw instability(
          nodePosition(model, node),
          `Use a spacing in ${axis === 'x' ? 'z' : 'x'} coarser than ${spacing} m, a smoother model or a shorter march.`,
        );
      }
      re[node] = times[2 * i];
      im[node] = times[2 * i + 1];
    }
  };

  let state: Float64Array =
    relaxation === undefined
      ? start
      : Float64Array.from([...start, ...(march.startSlope ?? lateralDerivative(start, spacing))]);
  const lines = direction > 0 ? along.count - first : first + 1;
  const substeps = Math.ceil(along.step / spacing - 1e-6);
  keep(first, state);
  for (let marched = 1; marched < lines; marched++) {
    for (let k = 0; k < substeps; k++)
      state = rungeKutta(slope, marched - 1 + k / substeps, state, 1 / substeps);
    if (relaxation) {
      const lateral = lateralOf(state);
      lateralDerivative(state.subarray(0, 2 * count), spacing).forEach(
        (value, at) => (lateral[at] += relaxation * (value - lateral[at])),
      );
    }
    keep(first + direction * marched, state);
  }
  return { re, im, ripple };
}
