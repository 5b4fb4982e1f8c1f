/** The upwind level-set scheme: slower than marching, and a check on it. */
import type { Space } from '../../space';
import { finestStep } from '../../space';
import { signedDistance } from './bodies';
import type { Crossing, Evolution, FrontProblem } from './evolution';
import { Neighbours } from './evolution';

/** The function starts as the distance from the front, out to this many cells. */
const REACH = 30;

/** The longest stable step, where no speed exceeds `fastest`. */
export function levelSetStep(space: Space, fastest: number): number {
  return finestStep(space) / (fastest * Math.sqrt(space.y ? 3 : 2));
}

export function levelSet(
  problem: FrontProblem,
  longestStep: number,
  crossed: Crossing = () => undefined,
): Evolution {
  const neighbours = new Neighbours(problem);
  const phase = problem.phase.slice();
  let level = signedDistance(problem, phase, REACH * finestStep(problem));
  let next: Float64Array = level.slice();
  let clock = 0;
  const stepBy = (step: number): void => {
    for (let node = 0; node < level.length; node++) {
      const speed = problem.speedAt(node, clock + step / 2);
      const sign = Math.sign(speed);
      let squared = 0;
      for (let side = 0; side < neighbours.sides; side += 2) {
        const before = sign * (level[neighbours.at(node, side)] - level[node]);
        const after = sign * (level[neighbours.at(node, side + 1)] - level[node]);
        squared += (Math.max(0, before, after) / neighbours.steps[side >> 1]) ** 2;
      }
      next[node] = level[node] + step * speed * Math.sqrt(squared);
      if (next[node] * phase[node] >= 0) continue;
      phase[node] = -phase[node];
      const around = Array.from({ length: neighbours.sides }, (_, side) => neighbours.at(node, side));
      const from = around.reduce((a, b) => (sign * level[b] > sign * level[a] ? b : a));
      crossed(node, clock + (step * level[node]) / (level[node] - next[node]), from);
    }
    [level, next] = [next, level];
    clock += step;
  };
  return {
    phase,
    advance(time) {
      for (let left = Math.ceil((time - clock) / longestStep); left > 0; left--)
        stepBy((time - clock) / left);
    },
  };
}
