/** The job keys `sources`, `receivers` and `shots` of the traveltime methods. */
import { z } from 'zod';
import { InputError, inField } from '../../data/errors';
import { field, series, valuesOf } from '../../data/fields';
import { axisEnd, indexAt } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import type { Survey } from '../../data/survey';
import { openSurvey, shotsSource } from '../../formats/shots-source';
import type { ReadContext } from '../../formats/trace-file';
import type { Position, Shot, SlownessModel, Space } from '../../traveltime/space';
import { cornersOf, positionText } from '../../traveltime/space';
import { pointsOf, stationsField } from '../common/survey';

const MOST_STATIONS = 1e6;

const positions = stationsField.extend({
  y: field(series.optional(), { title: 'y', unit: 'm', description: 'In a 3D model.' }),
  patch: field(z.boolean().default(false), {
    title: 'Every x at every y',
    description: 'Otherwise x and y pair off.',
  }),
});

export const stationFields = {
  sources: field(positions.optional(), { title: 'Sources' }),
  receivers: field(positions.optional(), {
    title: 'Receivers',
    description: 'Each gets a predicted arrival and a ray from every source.',
  }),
  shots: field(shotsSource.optional(), {
    title: 'Shots',
    description: 'Stand in for sources and receivers. The predicted arrivals are drawn on them.',
  }),
};

export type StationParameters = z.output<z.ZodObject<typeof stationFields>>;

/** The z of the ground under each position. */
export type Levels = (positions: Position[]) => number[];

/** With z as the depth below the ground. */
function buried(given: z.output<typeof positions>, space: Space): Position[] {
  const line = pointsOf(given, () => 0);
  if (!space.y && given.y === undefined) return line;
  if (!space.y) throw new InputError('The model is 2D. Remove y, or give the model its ny.', ['y']);
  if (given.y === undefined) throw new InputError('The model is 3D. Give y.', ['y']);
  const ys = valuesOf(given.y);
  if (given.patch || line.length === 1 || ys.length === 1) {
    if (line.length * ys.length <= MOST_STATIONS)
      return ys.flatMap((y) => line.map((point) => ({ ...point, y })));
    throw new InputError(
      `${line.length} by ${ys.length} stations is more than ${MOST_STATIONS}. Give fewer.`,
    );
  }
  if (ys.length === line.length) return line.map((point, i) => ({ ...point, y: ys[i] }));
  throw new InputError(
    `There are ${line.length} values of x and ${ys.length} of y. Give as many of each, or set patch to take every pair.`,
  );
}

/** The job's recorded shots, if it has any. */
export function recordedShots(
  { sources, receivers, shots }: StationParameters,
  context: ReadContext,
  model: Space,
): Survey | undefined {
  if (!shots) return undefined;
  if (!sources && !receivers) return inField(['shots'], () => openSurvey(shots, context, model));
  throw new InputError('The shots bring their own stations. Remove sources and receivers, or shots.', [
    'shots',
  ]);
}

/** The job's own sources, each with all of its receivers. */
export function placedShots(parameters: StationParameters, space: Space, levels: Levels): Shot[] {
  if (!parameters.sources) throw new InputError('Give sources, or shots to take them from.', ['sources']);
  const [sources, receivers] = (['sources', 'receivers'] as const).map((key) => {
    const given = parameters[key];
    const points = given ? inField([key], () => buried(given, space)) : [];
    const ground = levels(points);
    return points.map((point, i) => ({ ...point, z: point.z + ground[i] }));
  });
  return sources.map((source, i) => ({ id: i + 1, source, receivers }));
}

/** What is wrong with a position, if anything. */
export function misplacement(model: SlownessModel, point: Position): string | undefined {
  for (const name of ['x', 'y', 'z'] as const) {
    const axis = model[name];
    if (!axis) continue;
    if (point[name] === undefined) return 'has no y, and the model is 3D. Give stations in 3D.';
    const index = indexAt(axis, point[name]);
    if (index > -1e-3 && index < axis.count - 1 + 1e-3) continue;
    const span = `${formatNumber(axis.origin, 7)} to ${formatNumber(axisEnd(axis), 7)} m`;
    return `lies outside the model (${name} = ${span}). Move it, or set model.origin.`;
  }
  const grounded = cornersOf(model, point, (node) => model.slowness[node] < Infinity).nodes.length;
  return grounded ? undefined : 'is in the air. Lower it, or raise the surface.';
}

/** `key` is the job's key that the stations came from, where it is not `sources` and `receivers`. */
export function checkShots(model: SlownessModel, shots: Shot[], key?: string): void {
  const check = (point: Position, name: string, own: string): void => {
    const fault = misplacement(model, point);
    if (fault) throw new InputError(`${name} (${positionText(point)}) ${fault}`, [key ?? own]);
  };
  shots.forEach(({ id, source, receivers }, i) => {
    check(source, `Source ${id}`, 'sources');
    if (receivers === shots[i - 1]?.receivers) return;
    receivers.forEach((receiver, r) => check(receiver, `Receiver ${r + 1} of source ${id}`, 'receivers'));
  });
}
