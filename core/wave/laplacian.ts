/** Constant density, A = ∇², by centred second differences. */
import type { AxisName, Expression } from '../stencil/expression';
import { constant, scalar } from '../stencil/expression';
import { layerFields } from './absorbing-layer';
import { layeredLaplacian, stretchBindings } from './layered-laplacian';
import type { Setting, Term } from './term';
import { AXES, p } from './term';

const ASPECTS: [AxisName, Expression][] = [
  ['x', constant(1)],
  ['z', scalar('aspect')],
];

export function laplacianTerm({ device, layout, scheme }: Setting): Term {
  return {
    coefficients: Object.assign({}, ...AXES.map((axis) => stretchBindings(device, layout, scheme, axis))),
    fields: layerFields(layout),
    preparation: [],
    mirrors: [],
    action(zone) {
      const damped = AXES.filter((axis) => zone[axis]);
      const { value, updates } = layeredLaplacian(p, ASPECTS, damped, scheme.order);
      return { forces: { p: value }, updates };
    },
  };
}
