/**
 * p_tt / v² − ∇²p = f in three dimensions, with the absorbing layer of the 2D equation along each axis. A kernel
 * sees one section. The sections beside it are bound under names of their own, and the layer's y terms are scalars.
 */
import { firstDerivativeWeights, secondDerivativeWeights } from '../../numerics/differences';
import { firstDerivative } from '../../stencil/derivatives';
import type { Assignment, Expression, Kernel } from '../../stencil/expression';
import { assign, field, kernel, scalar, shifted, sum } from '../../stencil/expression';
import { formula } from '../../stencil/formula';
import { remembered } from '../absorbing-layer';
import { builtOnce } from '../term';
import type { VolumeAxis } from './blocks';
import { VOLUME_AXES } from './blocks';

/** The name under which a field's section, so many further along y, is bound. */
export function besideName(name: string, by: number): string {
  return by ? `${name}${by > 0 ? 'Ahead' : 'Behind'}${Math.abs(by)}` : name;
}

function neighbour(name: string, axis: VolumeAxis, by: number): Expression {
  return axis === 'y' ? field(besideName(name, by)) : shifted(field(name), axis, by);
}

function slope(name: string, axis: VolumeAxis, order: number): Expression {
  if (axis !== 'y') return firstDerivative(field(name), axis, order);
  return sum(
    firstDerivativeWeights(order).map(
      (weight, i) =>
        formula`${weight} * (${neighbour(name, axis, i + 1)} - ${neighbour(name, axis, -i - 1)})`,
    ),
  );
}

function bend(axis: VolumeAxis, order: number): Expression {
  return sum(
    secondDerivativeWeights(order).map((weight, k) =>
      k
        ? formula`${weight} * (${neighbour('p', axis, k)} + ${neighbour('p', axis, -k)})`
        : formula`${weight} * ${field('p')}`,
    ),
  );
}

function memoryUpdate(name: string, axis: VolumeAxis, derivative: Expression): Assignment {
  const memory = field(name);
  if (axis !== 'y') return assign(memory, remembered(memory, axis, derivative));
  return assign(memory, formula`flush(${scalar('yDecay')} * ${memory} + ${scalar('yGain')} * ${derivative})`);
}

/** The layer's memory of the first derivative. */
export function memoryKernel(order: number, axis: VolumeAxis): Kernel {
  return builtOnce(['volumeMemory', order, axis], () =>
    kernel('volumeMemory', memoryUpdate(`${axis}Psi`, axis, slope('p', axis, order))),
  );
}

/** `other` holds the previous level, and receives the next. */
export function stepKernel(order: number, damped: VolumeAxis[]): Kernel {
  return builtOnce(['volumeStep', order, damped], () => {
    const updates: Assignment[] = [];
    const [pxx, pyy, pzz] = VOLUME_AXES.map((axis) => {
      if (!damped.includes(axis)) return bend(axis, order);
      const stretched = formula`${bend(axis, order)} + ${slope(`${axis}Psi`, axis, order)}`;
      const zeta = memoryUpdate(`${axis}Zeta`, axis, stretched);
      updates.push(zeta);
      return formula`${stretched} + ${zeta.value}`;
    });
    const laplacian = formula`${pxx} + ${scalar('yAspect')} * ${pyy} + ${scalar('zAspect')} * ${pzz}`;
    const next = formula`flush(2 * ${field('p')} - ${field('other')} + ${field('courant')} * ${laplacian})`;
    return kernel('volumeStep', assign(field('other'), next), ...updates);
  });
}
