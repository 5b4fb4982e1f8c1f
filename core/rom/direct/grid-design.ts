/** Staggered grids of a few nodes whose surface response is a ladder's (Borcea and Druskin, 2002, sections 1, 2 and 5). */
import type { Ladder } from './ladder';
import { nodesOf } from './ladder';
import type { Layer } from './layers';

/** A layer of (α v′)′ = (λ β + η) v. */
export interface GeneralLayer {
  thickness: number;
  alpha: number;
  beta: number;
  eta: number;
}

/** Within a layer that has η, the conductivity is held over steps in which its logarithm changes by this much. */
const REACTION_STEP = 0.005;

/**
 * The stack (σ u′)′ = λ σ u with the same response, and how deep each of its boundaries lies in the given one.
 * Its depth is ∫ √(β/α) dx, and σ = √(αβ) g², where g is the solution at λ = 0 that leaves the surface level.
 */
export function standardForm(given: GeneralLayer[]): { layers: Layer[]; trueDepths: number[] } {
  const layers: Layer[] = [];
  const steps: number[] = [];
  let g = 1;
  let flux = 0;
  for (const { thickness, alpha, beta, eta } of given) {
    const rate = Math.sqrt(eta / alpha);
    const count = Math.max(
      1,
      Math.min(400, Math.ceil((thickness * Math.max(rate, flux / alpha / g)) / REACTION_STEP)),
    );
    const step = thickness / count;
    const cosh = Math.cosh(rate * step);
    const sinh = rate ? Math.sinh(rate * step) / rate : step;
    for (let i = 0; i < count; i++) {
      const next = g * cosh + (flux * sinh) / alpha;
      flux = flux * cosh + g * eta * sinh;
      layers.push({
        thickness: step * Math.sqrt(beta / alpha),
        conductivity: Math.sqrt(alpha * beta) * g * next,
      });
      steps.push(step);
      g = next;
    }
  }
  return { layers, trueDepths: nodesOf(steps) };
}

/** ∫ σ^power dz from the surface. The last layer goes on for ever. */
function integralTo(layers: Layer[], power: 1 | -1, depth: number): number {
  let left = depth;
  return layers.reduce((sum, { thickness, conductivity }, i) => {
    const inside = i < layers.length - 1 ? Math.min(left, thickness) : left;
    left -= inside;
    return sum + inside * conductivity ** power;
  }, 0);
}

/** The depth at which that integral reaches a value. */
function depthOf(layers: Layer[], power: 1 | -1, integral: number): number {
  const stretched = layers.map(({ thickness, conductivity }) => ({
    thickness: thickness * conductivity ** power,
    conductivity,
  }));
  return integralTo(stretched, power > 0 ? -1 : 1, integral);
}

const stepsOf = (nodes: number[]): number[] => nodes.slice(1).map((node, j) => node - nodes[j]);

/** The steps whose cells hold the ladder's weights as integrals of 1/σ and σ: the paper's Algorithm 2. */
export function gridByIntegrals({ primary, dual }: Ladder, layers: Layer[]): Ladder {
  return {
    primary: stepsOf(nodesOf(primary).map((sum) => depthOf(layers, -1, sum))),
    dual: stepsOf(nodesOf(dual).map((sum) => depthOf(layers, 1, sum))),
  };
}

/** The steps that give the weights with σ taken at the nodes, for smooth media: the paper's Algorithm 1. */
export function gridByPoints({ primary, dual }: Ladder, layers: Layer[]): Ladder {
  const bottoms = nodesOf(layers.map(({ thickness }) => thickness)).slice(1, -1);
  const at = (depth: number): number =>
    layers[bottoms.filter((bottom) => bottom <= depth).length].conductivity;
  const grid: Ladder = { primary: [], dual: [] };
  let node = 0;
  let dualNode = 0;
  primary.forEach((weight, j) => {
    grid.dual.push(dual[j] / at(node));
    dualNode += grid.dual[j];
    grid.primary.push(weight * at(dualNode));
    node += grid.primary[j];
  });
  return grid;
}

/** The three-point scheme of a medium on any grid, by the means of 1/σ and σ over its cells. */
export function ladderOnGrid({ primary, dual }: Ladder, layers: Layer[]): Ladder {
  return {
    primary: stepsOf(nodesOf(primary).map((depth) => integralTo(layers, -1, depth))),
    dual: stepsOf(nodesOf(dual).map((depth) => integralTo(layers, 1, depth))),
  };
}

export function equidistantGrid(nodes: number, depth: number): Ladder {
  const primary = new Array<number>(nodes).fill(depth / nodes);
  return { primary, dual: primary.map((step, j) => (j ? step : step / 2)) };
}

/** (√σ)″ / √σ of the Schrödinger form at each primary node, and NaN at the first and last. */
export function schrodingerPotential(ladder: Ladder, grid: Ladder): number[] {
  const roots = ladder.dual.map((weight, j) => Math.sqrt(grid.dual[j] / weight));
  const flux = (j: number): number => (roots[j + 1] - roots[j]) / ladder.primary[j];
  return roots.map((root, j) => (-root * (flux(j) - flux(j - 1))) / grid.dual[j]);
}
