/** Constant density, A = ∇², by centred second differences. */
import { firstDerivative, secondDerivative } from '../stencil/derivatives';
import type { Assignment } from '../stencil/expression';
import { assign, field, kernel, scalar } from '../stencil/expression';
import { formula } from '../stencil/formula';
import { layerBindings, layerFields, layerZones, remembered } from './absorbing-layer';
import type { Setting, Term } from './term';
import { AXES, builtOnce, p } from './term';

export function laplacianTerm({ device, layout, scheme }: Setting): Term {
  const { order } = scheme;
  return {
    coefficients: layerBindings(device, layout, scheme),
    fields: layerFields(layout),
    preparation: AXES.flatMap((axis) => {
      const psi = field(`${axis}Psi`);
      const remember = builtOnce(['memory', order, axis], () =>
        kernel('layerMemory', assign(psi, remembered(psi, axis, firstDerivative(p, axis, order)))),
      );
      return layerZones(layout, 0)
        .filter((zone) => zone[axis])
        .map(({ box }) => ({ box, kernel: remember }));
    }),
    mirrors: [],
    action(zone) {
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
