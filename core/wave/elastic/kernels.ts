/**
 * Isotropic P-SV waves on a staggered grid, in displacements:
 *
 *   ρ u_tt = ∇·σ + f,   σ = λ (∇·u) I + μ (∇u + ∇uᵀ).
 *
 * The normal stresses lie on the nodes, ux half a cell along x, uz half a cell down, and σxz at both.
 */
import type { Assignment, AxisName, Expression, Kernel } from '../../stencil/expression';
import { assign, field, kernel, profile, scalar } from '../../stencil/expression';
import { formula } from '../../stencil/formula';
import type { Place } from './differences';
import { interiorDerivative, surfaceDerivative } from './differences';

/** The terms that a part of the grid needs: the absorbing layer's along x and z, and the free surface's. */
export interface Terms {
  x: boolean;
  z: boolean;
  surface: boolean;
}

/** The layer's memory of each derivative. */
export const MEMORIES = ['uxx', 'uxz', 'uzx', 'uzz', 'sxxx', 'sxzx', 'sxzz', 'szzz'].map(
  (name) => `${name}Memory`,
);

/** Derivatives in units of dx. Those inside the layer add their memory's update to `updates`. */
function derivatives(
  terms: Terms,
  updates: Assignment[],
): (name: string, axis: AxisName, place: Place) => Expression {
  return (name, axis, place) => {
    const u = field(name);
    let derivative =
      axis === 'z' && terms.surface ? surfaceDerivative(u, place) : interiorDerivative(u, axis, place);
    if (terms[axis]) {
      const along = axis === 'x' ? profile : field;
      const memory = field(`${name}${axis}Memory`);
      const next = formula`flush(${along(`${place}${axis}Decay`)} * ${memory} + ${along(`${place}${axis}Gain`)} * ${derivative})`;
      updates.push(assign(memory, next));
      derivative = formula`${derivative} + ${next}`;
    }
    return axis === 'z' ? formula`${scalar('aspect')} * ${derivative}` : derivative;
  };
}

export function stressKernel(terms: Terms): Kernel {
  const updates: Assignment[] = [];
  const derivative = derivatives(terms, updates);
  const modulus = field('modulus');
  const lambda = field('lambda');
  const exx = derivative('ux', 'x', 'node');
  const ezz = derivative('uz', 'z', 'node');
  const szz = formula`${lambda} * ${exx} + ${modulus} * ${ezz}`;
  const sxz = formula`${field('mu')} * (${derivative('ux', 'z', 'half')} + ${derivative('uz', 'x', 'half')})`;
  return kernel(
    'elasticStress',
    assign(field('sxx'), formula`${modulus} * ${exx} + ${lambda} * ${ezz}`),
    assign(field('szz'), terms.surface ? formula`${field('buried')} * ${szz}` : szz),
    assign(field('sxz'), sxz),
    ...updates,
  );
}

/** `uxOther` and `uzOther` hold the previous level, and receive the next. */
export function motionKernel(terms: Terms): Kernel {
  const updates: Assignment[] = [];
  const derivative = derivatives(terms, updates);
  const step = (axis: AxisName, force: Expression): Assignment => {
    const u = field(`u${axis}`);
    const other = field(`u${axis}Other`);
    let change = formula`${u} - ${other}`;
    if (terms.x) change = formula`${profile('inertia')} * ${change}`;
    return assign(other, formula`flush(${u} + ${change} + ${field(`${axis}Buoyancy`)} * ${force})`);
  };
  return kernel(
    'elasticMotion',
    step('x', formula`${derivative('sxx', 'x', 'half')} + ${derivative('sxz', 'z', 'node')}`),
    step('z', formula`${derivative('sxz', 'x', 'node')} + ${derivative('szz', 'z', 'half')}`),
    ...updates,
  );
}
