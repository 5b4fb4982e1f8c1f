/** The first line of `complex-traveltime`, and the times on it. */
import { z } from 'zod';
import { InputError, inField } from '../../data/errors';
import { advanced, field } from '../../data/fields';
import type { Point } from '../../data/grid';
import { axisEnd, coordinate, coordinates, nearestIndex } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import { readColumns, tableSource } from '../../formats/table-source';
import type { ReadContext } from '../../formats/trace-file';
import { complex, scale, sub } from '../../numerics/complex';
import type { LossyModel } from '../../traveltime/media/complex/gradient';
import { fittedGradient, gradientTime } from '../../traveltime/media/complex/gradient';
import { lineOf } from '../../traveltime/media/complex/line';
import type { Course, LineMarch } from '../../traveltime/media/complex/straight-lines';
import { nodePosition } from '../../traveltime/space';

/** The closed form is doubted where the velocity departs from its gradient by more than this share. */
const MOST_MISFIT = 0.005;
const MOST_FITTED_NODES = 20_000;

export const startField = field(
  z
    .strictObject({
      x: field(z.number().optional(), { title: 'x', unit: 'm', description: 'Of a vertical line.' }),
      depth: field(z.number().optional(), {
        title: 'Depth',
        unit: 'm',
        description: 'Of a horizontal line, in place of x.',
      }),
      times: advanced(tableSource.optional(), {
        title: 'Times on the line',
        description:
          'Columns: position, real and imaginary, a row for each node. By default from the closed form for a constant gradient.',
      }),
    })
    .optional(),
  {
    title: 'First line',
    description:
      'The march goes from it away from the source. By default a third of the way to the farther side.',
  },
);

type Start = NonNullable<z.output<typeof startField>>;

function courseOf(model: LossyModel, source: Point, { x, depth }: Start): Course {
  if (x !== undefined && depth !== undefined) throw new InputError('Give either x or depth.');
  const axis = depth === undefined ? 'x' : 'z';
  const along = model[axis];
  const farther = source.x - along.origin > axisEnd(along) - source.x ? along.origin : axisEnd(along);
  const at = depth === undefined ? (x ?? source.x + (farther - source.x) / 3) : along.origin + depth;
  const first = nearestIndex(along, at);
  if (first < 1 || first > along.count - 2 || Math.abs(at - source[axis]) < 2 * along.step) {
    throw new InputError(
      `The first line is at ${axis} = ${formatNumber(at)} m, the source at ${source[axis]} m, and the model runs from ${along.origin} to ` +
        `${axisEnd(along)} m. Put the line inside the model, at least two cells from the source.`,
    );
  }
  return { axis, first, direction: at > source[axis] ? 1 : -1 };
}

function tabulated(
  table: NonNullable<Start['times']>,
  positions: number[],
  context: ReadContext,
): Float64Array {
  const { position, real, imaginary } = readColumns(table, context, {
    position: { names: /^(position|x|z|distance)$/, unit: 'm' },
    real: { names: /^(real|re|time|traveltime)$/, unit: 's' },
    imaginary: { names: /^(imaginary|imaginarytime|im|absorption)$/, unit: 's' },
  });
  const slack = 0.01 * (positions[1] - positions[0]);
  if (
    position.length !== positions.length ||
    position.some((value, i) => Math.abs(value - positions[i]) > slack)
  ) {
    throw new InputError(
      `The table has ${position.length} rows from ${position[0]} to ${position.at(-1)} m. Give one for each of the line's ` +
        `${positions.length} nodes, from ${positions[0]} to ${positions.at(-1)} m.`,
    );
  }
  return lineOf(positions.length, (i) => complex(real[i], imaginary[i]));
}

export function readStart(
  model: LossyModel,
  source: Point,
  given: { start?: Start; beam?: Point },
  context: ReadContext,
): LineMarch {
  const { start = {}, beam } = given;
  const course = inField(['start'], () => courseOf(model, source, start));
  const { axis, first, direction } = course;
  const across = axis === 'x' ? model.z : model.x;
  const positions = coordinates(across);
  const { times } = start;
  if (times && beam)
    throw new InputError('The times on the first line already settle the beam. Remove one or the other.', [
      'beam',
    ]);
  if (times)
    return { ...course, start: inField(['start', 'times'], () => tabulated(times, positions, context)) };
  if (beam && !(direction * beam[axis] > 0)) {
    throw new InputError(
      `The beam must point the way of the march, towards ${direction > 0 ? '+' : '−'}${axis}. Change it, or move the first line.`,
      ['beam'],
    );
  }

  const line = coordinate(model[axis], first);
  const behind = Array.from(model.re, (_, node) => node).filter((node) => {
    const at = nodePosition(model, node)[axis];
    return direction * (at - source[axis]) > -model[axis].step && direction * (line - at) >= 0;
  });
  // Nodes are drawn by the golden ratio, since every nth might all lie at one depth.
  const sample =
    behind.length <= MOST_FITTED_NODES
      ? behind
      : Array.from(
          { length: MOST_FITTED_NODES },
          (_, i) => behind[Math.floor(((i * 0.6180339887) % 1) * behind.length)],
        );
  const velocity = fittedGradient(model, source, sample);
  if (velocity.misfit > MOST_MISFIT) {
    context.warn(
      `Between the source and the first line the velocity departs from a constant gradient by ${formatNumber(100 * velocity.misfit, 2)}%, and so ` +
        'may the times. Move the line nearer, give start.times, or march along wavefronts.',
    );
  }
  const timeAt = (position: number): ReturnType<typeof gradientTime> =>
    gradientTime(velocity, axis === 'x' ? { x: line, z: position } : { x: position, z: line }, beam);
  const nudge = 1e-3 * across.step;
  return {
    ...course,
    start: lineOf(across.count, (i) => timeAt(positions[i])),
    startSlope: lineOf(across.count, (i) =>
      scale(sub(timeAt(positions[i] + nudge), timeAt(positions[i] - nudge)), 0.5 / nudge),
    ),
  };
}
