/**
 * p_tt / v² − ∇²p = f in three dimensions, with the absorbing layer of the 2D equation along each axis. A kernel
 * works on one section, or on two that share what they load.
 */
import type { Access, Assignment, Expression, Kernel, StencilAxis } from '../../stencil/expression';
import { assign, constant, field, scalar } from '../../stencil/expression';
import { formula } from '../../stencil/formula';
import { LAYER_ROWS } from '../absorbing-layer';
import { layeredLaplacian } from '../layered-laplacian';
import { builtOnce } from '../term';

/** (dx / step)² along each axis. */
const ASPECTS: [StencilAxis, Expression][] = [
  ['x', constant(1)],
  ['y', scalar('yAspect')],
  ['z', scalar('zAspect')],
];

/** A kernel's work on one of its sections. */
interface SectionWork {
  assignments: Assignment[];
  /** Of each field, the furthest node that it reads. */
  leading: Access[];
}

/** `other` holds the previous level, and receives the next. */
function sectionWork(order: number, damped: StencilAxis[], y: number): SectionWork {
  const [p, other, courant] = ['p', 'other', 'courant'].map((name): Access => ({ ...field(name), y }));
  const { value, updates } = layeredLaplacian(p, ASPECTS, damped, order);
  return {
    assignments: [assign(other, formula`flush(2 * ${p} - ${other} + ${courant} * ${value})`), ...updates],
    leading: [{ ...p, y: y + order / 2 }, other, courant, ...updates.map(({ target }) => target)],
  };
}

export function stepKernel(order: number, damped: StencilAxis[], sections: number): Kernel {
  return builtOnce(['volumeStep', order, damped, sections], () => {
    const works = Array.from({ length: sections }, (_, y) => sectionWork(order, damped, y));
    return {
      name: 'volumeStep',
      assignments: works.flatMap(({ assignments }) => assignments),
      usualRows: damped.includes('z') ? LAYER_ROWS : undefined,
      upcoming: works.flatMap(({ leading }) => leading.map((access) => ({ ...access, x: access.x + 1 }))),
    };
  });
}
