/** Constant density, A = ∇², by centred second differences. */
import { firstDerivative, secondDerivative, weightedCurvature } from '../stencil/derivatives';
import type { Assignment, AxisName, Kernel } from '../stencil/expression';
import { assign, constant, field, kernel, scalar } from '../stencil/expression';
import { formula } from '../stencil/formula';
import { LAYER_ROWS, layerBindings, layerFields, layerZones, remembered } from './absorbing-layer';
import type { Part, Setting, Term } from './term';
import { AXES, builtOnce, joined, p } from './term';

function memoryKernel(order: number, axis: AxisName): Kernel {
  const psi = field(`${axis}Psi`);
  return builtOnce(['memory', order, axis], () => ({
    ...kernel('layerMemory', assign(psi, remembered(psi, axis, firstDerivative(p, axis, order)))),
    usualRows: axis === 'z' ? LAYER_ROWS : undefined,
  }));
}

export function laplacianTerm({ device, layout, scheme }: Setting): Term {
  const { order } = scheme;
  const remembering = (axis: AxisName): Part[] =>
    layerZones(layout, 0)
      .filter((zone) => zone[axis])
      .map(({ box }) => ({ box, kernel: memoryKernel(order, axis) }));
  return {
    coefficients: layerBindings(device, layout, scheme),
    fields: layerFields(layout),
    preparation: joined(remembering('x')),
    inColumn: joined(remembering('z')),
    mirrors: [],
    action(zone) {
      if (!zone.x && !zone.z)
        return {
          forces: {
            p: weightedCurvature(
              p,
              [
                ['x', constant(1)],
                ['z', scalar('aspect')],
              ],
              order,
            ),
          },
        };
      const updates: Assignment[] = [];
      const [pxx, pzz] = AXES.map((axis) => {
        const plain = secondDerivative(p, axis, order);
        if (!zone[axis]) return plain;
        const stretched = formula`${plain} + ${firstDerivative(field(`${axis}Psi`), axis, order)}`;
        const zeta = remembered(field(`${axis}Zeta`), axis, stretched);
        updates.push(assign(field(`${axis}Zeta`), zeta));
        return formula`${stretched} + ${zeta}`;
      });
      return { forces: { p: formula`${pxx} + ${scalar('aspect')} * ${pzz}` }, updates };
    },
  };
}
