/**
 * Variable density, A = ∇ · (∇ / ρ), on a staggered grid. The divergence is minus the transpose of the gradient,
 * so the operator is symmetric and stable at any contrast. A flux at index i lies at i + ½.
 */
import type { Grid } from '../data/grid';
import { clamp } from '../data/grid';
import { staggeredWeights } from '../numerics/differences';
import type { Assignment, AxisName, Expression, Kernel } from '../stencil/expression';
import { assign, field, kernel, scalar, shifted, sum } from '../stencil/expression';
import { formula } from '../stencil/formula';
import type { Zone } from './absorbing-layer';
import { layerBindings, layerFields, layerZones, remembered } from './absorbing-layer';
import { computedField, extendedField } from './layout';
import type { Setting, Term } from './term';
import { AXES, builtOnce, p } from './term';

/** The derivative half a node after u's own. */
function forwardDerivative(u: Expression, axis: AxisName, order: number): Expression {
  return sum(
    staggeredWeights(order).map(
      (weight, k) => formula`${weight} * (${shifted(u, axis, k + 1)} - ${shifted(u, axis, -k)})`,
    ),
  );
}

function fluxKernel(order: number, zone: Zone): Kernel {
  const assignments = AXES.flatMap((axis) => {
    const flux = (gradient: Expression): Assignment =>
      assign(field(`${axis}Flux`), formula`flush(${field(`${axis}Buoyancy`)} * ${gradient})`);
    const plain = forwardDerivative(p, axis, order);
    if (!zone[axis]) return [flux(plain)];
    const psi = remembered(field(`${axis}Psi`), axis, plain, 'Half');
    return [flux(formula`${plain} + ${psi}`), assign(field(`${axis}Psi`), psi)];
  });
  return kernel('densityFlux', ...assignments);
}

export function densityTerm({ device, layout, scheme }: Setting, density: Grid): Term {
  const { order } = scheme;
  const { x1, z1 } = layout.box;
  const { values, origin, stride } = extendedField(device, layout, density.values, (value) => value);
  const at = (x: number, z: number): number =>
    values[origin + Math.min(x, x1 - 1) * stride + Math.min(z, z1 - 1)];
  return {
    coefficients: {
      ...layerBindings(device, layout, scheme),
      ...layerBindings(device, layout, scheme, 'Half'),
      xBuoyancy: computedField(device, layout, (x, z) => 2 / (at(x, z) + at(x + 1, z))),
      zBuoyancy: computedField(device, layout, (x, z) => 2 / (at(x, z) + at(x, z + 1))),
    },
    fields: { ...layerFields(layout), xFlux: [layout.box], zFlux: [layout.box] },
    preparation: layerZones(layout, layout.radius).map((zone) => ({
      ...zone,
      kernel: builtOnce(['flux', order, zone.x, zone.z], () => fluxKernel(order, zone)),
    })),
    mirrors: [{ name: 'zFlux', parity: -layout.parity, staggered: true }],
    action(zone) {
      const updates: Assignment[] = [];
      const [alongX, alongZ] = AXES.map((axis) => {
        const plain = forwardDerivative(shifted(field(`${axis}Flux`), axis, -1), axis, order);
        if (!zone[axis]) return plain;
        const zeta = remembered(field(`${axis}Zeta`), axis, plain);
        updates.push(assign(field(`${axis}Zeta`), zeta));
        return formula`${plain} + ${zeta}`;
      });
      return { forces: { p: formula`${alongX} + ${scalar('aspect')} * ${alongZ}` }, updates };
    },
  };
}

/** How far contrasts can raise the largest eigenvalue of √ρ A √ρ, by Gershgorin's bound. It is 1 without them. */
export function contrastFactor({ x, z, values }: Grid, order: number): number {
  const sizes = staggeredWeights(order).map(Math.abs);
  const total = 2 * sizes.reduce((a, b) => a + b);
  const roots = values.map(Math.sqrt);
  const rowSums = new Float64Array(values.length);
  const radius = sizes.length;

  function addLine(start: number, stride: number, count: number, share: number): void {
    const node = (i: number): number => start + clamp(i, 0, count - 1) * stride;
    const fluxes = new Float64Array(count + 2 * radius);
    for (let i = -radius; i < count + radius; i++) {
      let gradient = 0;
      for (let k = 0; k < radius; k++) gradient += sizes[k] * (roots[node(i + k + 1)] + roots[node(i - k)]);
      fluxes[i + radius] = (2 * gradient) / (values[node(i)] + values[node(i + 1)]);
    }
    for (let i = 0; i < count; i++) {
      let divergence = 0;
      for (let k = 0; k < radius; k++)
        divergence += sizes[k] * (fluxes[i + radius + k] + fluxes[i + radius - k - 1]);
      rowSums[node(i)] += (share * roots[node(i)] * divergence) / total ** 2;
    }
  }
  const shareOfX = x.step ** -2 / (x.step ** -2 + z.step ** -2);
  for (let iz = 0; iz < z.count; iz++) addLine(iz, z.count, x.count, shareOfX);
  for (let ix = 0; ix < x.count; ix++) addLine(ix * z.count, 1, z.count, 1 - shareOfX);
  return rowSums.reduce((most, value) => Math.max(most, value));
}
