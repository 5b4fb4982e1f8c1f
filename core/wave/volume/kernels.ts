/**
 * p_tt / v² − ∇²p = f in three dimensions, with the absorbing layer of the 2D equation along each axis. A kernel
 * works on one section, or on two that share what they load.
 */
import { firstDerivative, secondDerivative, weightedCurvature } from '../../stencil/derivatives';
import type { Access, Assignment, Expression, Kernel, StencilAxis } from '../../stencil/expression';
import { assign, constant, field, profile, scalar, shifted, sum } from '../../stencil/expression';
import { formula } from '../../stencil/formula';
import { LAYER_ROWS, remembered } from '../absorbing-layer';
import { builtOnce } from '../term';
import { VOLUME_AXES } from './blocks';

/** (dx / step)² along each axis. */
const ASPECTS = { x: constant(1), y: scalar('yAspect'), z: scalar('zAspect') };

/** A kernel's work on one of its sections. */
interface SectionWork {
  assignments: Assignment[];
  /** Of each field, the furthest node that it reads. */
  leading: Access[];
}

function fieldIn(name: string, y: number): Access {
  return { ...field(name), y };
}

function leadOf(access: Access, axis: StencilAxis, order: number): Access {
  return axis === 'z' ? access : { ...access, [axis]: access[axis] + order / 2 };
}

function memoryUpdate(memory: Access, axis: StencilAxis, derivative: Expression): Assignment {
  if (axis !== 'y') return assign(memory, remembered(memory, axis, derivative));
  const [decay, gain] = ['yDecay', 'yGain'].map((name) => shifted(profile(name), 'y', memory.y));
  return assign(memory, formula`flush(${decay} * ${memory} + ${gain} * ${derivative})`);
}

function overSections(
  name: string,
  sections: number,
  shallow: boolean,
  work: (y: number) => SectionWork,
): Kernel {
  const works = Array.from({ length: sections }, (_, y) => work(y));
  return {
    name,
    assignments: works.flatMap(({ assignments }) => assignments),
    usualRows: shallow ? LAYER_ROWS : undefined,
    upcoming: works.flatMap(({ leading }) => leading.map((access) => ({ ...access, x: access.x + 1 }))),
  };
}

/** The layer's memory of the first derivative. */
export function memoryKernel(order: number, axis: StencilAxis, sections: number): Kernel {
  return builtOnce(['volumeMemory', order, axis, sections], () =>
    overSections('volumeMemory', sections, axis === 'z', (y) => {
      const [p, psi] = [fieldIn('p', y), fieldIn(`${axis}Psi`, y)];
      return {
        assignments: [memoryUpdate(psi, axis, firstDerivative(p, axis, order))],
        leading: [leadOf(p, axis, order), psi],
      };
    }),
  );
}

/** `other` holds the previous level, and receives the next. */
export function stepKernel(order: number, damped: StencilAxis[], sections: number): Kernel {
  return builtOnce(['volumeStep', order, damped, sections], () =>
    overSections('volumeStep', sections, damped.includes('z'), (y) => {
      const [p, other, courant] = ['p', 'other', 'courant'].map((name) => fieldIn(name, y));
      const leading = [leadOf(p, 'y', order), other, courant];
      const updates: Assignment[] = [];
      const layered = damped.map((axis) => {
        const [psi, zeta] = [fieldIn(`${axis}Psi`, y), fieldIn(`${axis}Zeta`, y)];
        const stretched = formula`${secondDerivative(p, axis, order)} + ${firstDerivative(psi, axis, order)}`;
        const update = memoryUpdate(zeta, axis, stretched);
        updates.push(update);
        leading.push(zeta, ...(axis === 'z' ? [] : [leadOf(psi, axis, order)]));
        return formula`${ASPECTS[axis]} * (${stretched} + ${update.value})`;
      });
      const plain = VOLUME_AXES.filter((axis) => !damped.includes(axis));
      const laplacian = sum([
        ...(plain.length
          ? [
              weightedCurvature(
                p,
                plain.map((axis) => [axis, ASPECTS[axis]]),
                order,
              ),
            ]
          : []),
        ...layered,
      ]);
      const next = formula`flush(2 * ${p} - ${other} + ${courant} * ${laplacian})`;
      return { assignments: [assign(other, next), ...updates], leading };
    }),
  );
}
