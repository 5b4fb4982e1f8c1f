/** Constant-density acoustics, p_tt / v² − ∇²p = f, by leapfrog in time and centred differences in space. */
import { firstDerivative, secondDerivative } from '../stencil/derivatives';
import type { Device } from '../stencil/device';
import type { Assignment, AxisName, Expression, Kernel } from '../stencil/expression';
import { assign, field, kernel, profile, scalar } from '../stencil/expression';
import { formula } from '../stencil/formula';
import type { Zone } from './absorbing-layer';
import { layerCoefficients, layerZones } from './absorbing-layer';
import { mirrorStage } from './free-surface';
import { extendedField, layoutOf, solverField } from './layout';
import type { Medium, Scheme } from './medium';
import type { Propagator, Stage, Wavefield } from './propagator';
import { stationsAt } from './stations';

const AXES = ['x', 'z'] as const;
const p = field('p');
/** Holds the previous level, and receives the next. */
const other = field('other');

function remembered(memory: Expression, axis: AxisName, derivative: Expression): Expression {
  const along = axis === 'x' ? profile : field;
  return formula`flush(${along(`${axis}Decay`)} * ${memory} + ${along(`${axis}Gain`)} * ${derivative})`;
}

/** The layer's memory of the first derivative. */
function memoryKernel(order: number, axis: AxisName): Kernel {
  const psi = field(`${axis}Psi`);
  return kernel('acousticMemory', assign(psi, remembered(psi, axis, firstDerivative(p, axis, order))));
}

function stepKernel(order: number, zone: Zone): Kernel {
  const memories: Assignment[] = [];
  const [pxx, pzz] = AXES.map((axis) => {
    const plain = secondDerivative(p, axis, order);
    if (!zone[axis]) return plain;
    const stretched = formula`${plain} + ${firstDerivative(field(`${axis}Psi`), axis, order)}`;
    const zeta = remembered(field(`${axis}Zeta`), axis, stretched);
    memories.push(assign(field(`${axis}Zeta`), zeta));
    return formula`${stretched} + ${zeta}`;
  });
  const next = formula`2 * ${p} - ${other} + ${field('courant')} * (${pxx} + ${scalar('aspect')} * ${pzz})`;
  return kernel('acousticStep', assign(other, formula`flush(${next})`), ...memories);
}

export function acousticPropagator(device: Device, medium: Medium, scheme: Scheme): Propagator {
  const layout = layoutOf(medium, scheme);
  const { x, z } = layout.model;
  const courant = extendedField(
    device,
    layout,
    medium.velocity.values,
    (v) => ((v * scheme.timeStep) / x.step) ** 2,
  );
  const [alongX, alongZ] = AXES.map((axis) => layerCoefficients(device, layout, scheme, axis));
  const coefficients = {
    courant,
    aspect: (x.step / z.step) ** 2,
    xDecay: alongX.decay,
    xGain: alongX.gain,
    zDecay: alongZ.decay,
    zGain: alongZ.gain,
  };
  const steps = layerZones(layout, layout.radius).map((zone) => ({
    ...zone,
    kernel: stepKernel(scheme.order, zone),
  }));
  const memories = AXES.flatMap((axis) => {
    const remember = memoryKernel(scheme.order, axis);
    return layerZones(layout, 0)
      .filter((zone) => zone[axis])
      .map(({ box }) => ({ box, axis, kernel: remember }));
  });

  function wavefield(): Wavefield {
    const [even, odd, xPsi, xZeta, zPsi, zZeta] = Array.from({ length: 6 }, () =>
      solverField(device, layout),
    );
    const levels = [even, odd];
    const bindings = { ...coefficients, xPsi, xZeta, zPsi, zZeta };
    const stage = (parts: { box: Zone['box']; kernel: Kernel }[]): Stage => {
      const calls = [0, 1].map((n) =>
        parts.map((part) => device.bind(part.kernel, { ...bindings, p: levels[n], other: levels[1 - n] })),
      );
      return {
        reach: layout.radius,
        enqueue(n, region) {
          for (let i = 0; i < parts.length; i++) device.enqueue(calls[n & 1][i], parts[i].box, region);
        },
      };
    };
    return {
      pressure: (n) => levels[n & 1],
      stages: [
        ...(layout.freeTop ? [mirrorStage(device, layout, levels)] : []),
        stage(memories),
        stage(steps),
      ],
      state: [
        ...levels.map((view) => ({ view, box: layout.box })),
        ...memories.flatMap(({ box, axis }) =>
          (axis === 'x' ? [xPsi, xZeta] : [zPsi, zZeta]).map((view) => ({ view, box })),
        ),
      ],
    };
  }

  // A point source is a delta function, 1 / (dx dz), which the step multiplies by (v dt)².
  const sourceGain = extendedField(
    device,
    layout,
    medium.velocity.values,
    (v) => (v * scheme.timeStep) ** 2 / (x.step * z.step),
  );
  return {
    device,
    layout,
    wavefield,
    sourceGain,
    sources: (points) =>
      stationsAt(device, layout, points, (node) => sourceGain.values[sourceGain.origin + node]),
    receivers: (points) => stationsAt(device, layout, points, () => 1),
  };
}
