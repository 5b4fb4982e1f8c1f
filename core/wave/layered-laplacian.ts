/**
 * The Laplacian with the absorbing layer's terms, in two or three dimensions and in one pass over the grid.
 *
 * Along a damped axis it is (1/s) [D₂ − Fᵀ (1/s − 1) F] p, for the stretch s. F is the one-sided difference for which
 * −FᵀF is the second difference of order 4, or of order 2 in a scheme of that order. So the bracket is symmetric and
 * negative at every order, which keeps adjoints exact and the layer stable. And since F looks only ahead, Fᵀ looks only
 * behind, at memories that the same pass has just renewed.
 */
import type { Bindings, Device } from '../stencil/device';
import { secondDerivative, weightedCurvature } from '../stencil/derivatives';
import type { Access, Assignment, AxisName, Expression, StencilAxis } from '../stencil/expression';
import { above, assign, field, profile, shifted, sum } from '../stencil/expression';
import { formula } from '../stencil/formula';
import { layerCoefficients } from './absorbing-layer';
import type { Layout } from './layout';
import type { Scheme } from './medium';

/** F p = (1 − b)(p₁ − p₀) + b (p₂ − p₁), which is centred at ½ + b. This is b. */
function farWeight(order: number): number {
  return order === 2 ? 0 : 0.5 - Math.sqrt(1 / 3);
}

/** How many nodes beyond the damped ones the layer's terms reach. */
export function layerReach(order: number): number {
  return Math.min(2, order / 2);
}

/** The coefficients along one axis of a section's layout, under the names of the axis `as`. */
export function stretchBindings(
  device: Device,
  layout: Layout,
  scheme: Scheme,
  axis: AxisName,
  as: StencilAxis = axis,
): Bindings {
  const far = farWeight(scheme.order);
  const [zeta, psi] = [0, 0.5 + far].map((shift) => layerCoefficients(device, layout, scheme, axis, shift));
  // The kernels leave the factor 1 − b out of F and of its transpose.
  psi.gain.values.forEach((gain, i, gains) => (gains[i] = gain * (1 - far) ** 2));
  const views = { ZetaDecay: zeta.decay, ZetaGain: zeta.gain, PsiDecay: psi.decay, PsiGain: psi.gain };
  const across = as === 'y' ? { stride: 0, sectionStride: 1 } : {};
  return Object.fromEntries(Object.entries(views).map(([name, view]) => [as + name, { ...view, ...across }]));
}

/** The next value of a memory, in the section that it is seen in. */
function renewed(memory: Access, axis: StencilAxis, derivative: Expression): Expression {
  const [decay, gain] = ['Decay', 'Gain'].map((name) =>
    shifted((axis === 'z' ? field : profile)(memory.name + name), 'y', axis === 'y' ? memory.y : 0),
  );
  return formula`flush(${gain} * ${derivative} + ${decay} * ${memory})`;
}

export interface LayeredLaplacian {
  value: Expression;
  /** Of the layer's memories. */
  updates: Assignment[];
}

function stretchedCurvature(p: Access, axis: StencilAxis, order: number): LayeredLaplacian {
  const far = farWeight(order);
  /** F, or minus its transpose, of the values at 0, 1 and 2 nodes' distance. */
  function difference(at: (distance: number) => Expression, sign: 1 | -1): Expression {
    const [near, next] = [0, 1].map((k) =>
      sign > 0 ? formula`${at(k + 1)} - ${at(k)}` : formula`${at(k)} - ${at(k + 1)}`,
    );
    return far ? formula`${near} + ${far / (1 - far)} * ${next}` : near;
  }
  const [psi, zeta] = ['Psi', 'Zeta'].map((name): Access => ({ ...field(axis + name), y: p.y }));
  const slope = difference((k) => shifted(p, axis, k), 1);
  const next = renewed(psi, axis, slope);
  function behind(k: number): Expression {
    if (axis === 'z') return k ? above(next, k) : next;
    const isRenewedHere = k <= (axis === 'y' ? p.y : 0);
    return shifted(isRenewedHere ? next : psi, axis, -k);
  }
  const stretched = formula`${secondDerivative(p, axis, order)} + ${difference(behind, -1)}`;
  const second = renewed(zeta, axis, stretched);
  return { value: formula`${stretched} + ${second}`, updates: [assign(psi, next), assign(zeta, second)] };
}

/** `factors` weigh each axis's second difference. Sections before that of `p`, down to 0, are the same kernel's. */
export function layeredLaplacian(
  p: Access,
  factors: [StencilAxis, Expression][],
  damped: StencilAxis[],
  order: number,
): LayeredLaplacian {
  const plain = factors.filter(([axis]) => !damped.includes(axis));
  const layered = factors
    .filter(([axis]) => damped.includes(axis))
    .map(([axis, factor]) => ({ factor, ...stretchedCurvature(p, axis, order) }));
  return {
    value: sum([
      ...(plain.length ? [weightedCurvature(p, plain, order)] : []),
      ...layered.map(({ factor, value }) => formula`${factor} * ${value}`),
    ]),
    updates: layered.flatMap(({ updates }) => updates),
  };
}
