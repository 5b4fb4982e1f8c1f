/** Half the mean square of the picks' residuals, each over its error (Treister and Haber, 2017, equation 2.7). */
import type { Vector } from '../../numerics/optimise/vectors';
import { fastMarch } from '../../traveltime/fast-marching';
import { Sensitivity } from '../../traveltime/sensitivity';
import type { Shot, SlownessModel } from '../../traveltime/space';
import { timeAt } from '../../traveltime/table';
import type { Expansion } from './gauss-newton';

export interface PickedShot extends Shot {
  times: number[];
  errors: number[];
}

export interface PickFit extends Expansion {
  /** For each shot, at its receivers. */
  predicted: number[][];
  /** The root mean square residual, in seconds. */
  rms: number;
  /** The length of all rays that each node answers for, in metres. */
  coverage(): Vector;
}

/** A model's air, with the ground at other slownesses. */
export function withLogSlowness(ground: SlownessModel, logSlowness: Vector): SlownessModel {
  return {
    ...ground,
    slowness: ground.slowness.map((old, i) => (old === Infinity ? old : Math.exp(logSlowness[i]))),
  };
}

export function pickMisfit(ground: SlownessModel, shots: PickedShot[]): (logSlowness: Vector) => PickFit {
  const count = shots.reduce((sum, { times }) => sum + times.length, 0);
  const work = new Float64Array(ground.slowness.length);
  return (logSlowness) => {
    const model = withLogSlowness(ground, logSlowness);
    const solved = shots.map(({ source, receivers }) => {
      const arrivals = fastMarch(model, source);
      const times = receivers.map((receiver) => timeAt(arrivals, receiver));
      return { times, sensitivity: new Sensitivity(arrivals, model.slowness, receivers) };
    });
    const residuals = shots.map(({ times }, k) => times.map((time, r) => solved[k].times[r] - time));
    const weighted = (values: number[], k: number): number[] =>
      values.map((value, r) => value / (count * shots[k].errors[r] ** 2));
    const backProjected = (valuesOf: (k: number) => number[]): Vector => {
      const sum = new Float64Array(work.length);
      solved.forEach(({ sensitivity }, k) => sensitivity.addAdjoint(valuesOf(k), sum, work));
      return sum;
    };
    const flat = residuals.flat();
    return {
      value: residuals.flatMap(weighted).reduce((sum, value, i) => sum + value * flat[i], 0) / 2,
      gradient: () => backProjected((k) => weighted(residuals[k], k)),
      hessian: (change) => backProjected((k) => weighted(solved[k].sensitivity.forward(change, work), k)),
      predicted: solved.map(({ times }) => times),
      rms: Math.sqrt(flat.reduce((sum, value) => sum + value * value, 0) / count),
      coverage: () =>
        backProjected((k) => shots[k].times.map(() => 1)).map((time, i) =>
          Math.max(0, time / model.slowness[i]),
        ),
    };
  };
}
