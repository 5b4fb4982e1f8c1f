/** The job's `survey`: stations and sampling of shots that are to be modelled. */
import { z } from 'zod';
import { InputError, inField } from '../../data/errors';
import { field, positive, series, valuesOf } from '../../data/fields';
import type { Axis, Point } from '../../data/grid';
import { axisEnd, timeAxis } from '../../data/grid';
import type { Spread, Station } from '../../data/survey';
import type { SpaceModel } from '../../formats/space-source';

const MOST_TRACES = 20e6;
const MOST_SAMPLES = 1e6;

const stations = {
  x: field(series, { title: 'x', unit: 'm' }),
  depth: field(series, { title: 'Depth', unit: 'm', description: 'Below the surface.' }),
};

/** Positions as x and depth. One number serves for all stations. */
export const stationsField = z.strictObject(stations);

const crossline = field(series.optional(), {
  title: 'y',
  unset: '3D only',
  unit: 'm',
  series: true,
  description: 'In 3D: the line of stations is repeated at each y.',
});

export const surveyField = field(
  z.strictObject({
    sources: field(z.strictObject({ ...stations, y: crossline }), { title: 'Sources' }),
    receivers: field(
      z.strictObject({
        ...stations,
        y: crossline,
        moving: field(z.boolean().default(false), {
          title: 'Move with the source',
          description:
            'x and y are then offsets, as on a streamer or split spread. Receivers beyond the model are left out.',
        }),
      }),
      { title: 'Receivers' },
    ),
    duration: field(positive, { title: 'Duration', unit: 's' }),
    sampleInterval: field(positive, { title: 'Sample interval', unit: 's' }),
  }),
  { title: 'Survey', presets: 'survey' },
);

/** The z of the surface at an x. */
export type Ground = (x: number) => number;

export function pointsOf(given: z.output<typeof stationsField>, ground: Ground): Point[] {
  const [xs, depths] = [valuesOf(given.x), valuesOf(given.depth)];
  const count = Math.max(xs.length, depths.length);
  if ([xs, depths].some(({ length }) => length !== 1 && length !== count)) {
    throw new InputError(
      `There are ${xs.length} values of x and ${depths.length} of depth. Give as many of each, or one for all.`,
    );
  }
  return Array.from({ length: count }, (_, i) => {
    const x = xs[i % xs.length];
    return { x, z: ground(x) + depths[i % depths.length] };
  });
}

/** A line of stations, which in a volume is repeated at each y. */
function patchOf(
  { y, ...given }: z.output<typeof surveyField>['sources'],
  model: SpaceModel,
  ground: Ground,
): Station[] {
  const line = pointsOf(given, ground);
  if (y === undefined) {
    if (model.y)
      throw new InputError('The model is 3D, so the stations need a y. Give one, a list or a series.', ['y']);
    return line;
  }
  if (!model.y)
    throw new InputError('The model is 2D, so the stations can have no y. Remove it, or give a volume.', [
      'y',
    ]);
  const ys = valuesOf(y);
  if (ys.length * line.length > MOST_TRACES) {
    throw new InputError(
      `${ys.length} lines of ${line.length} stations is more than ${MOST_TRACES}. Split the survey.`,
      ['y'],
    );
  }
  return ys.flatMap((at) => line.map((point) => ({ ...point, y: at })));
}

export function surveyOf(
  given: z.output<typeof surveyField>,
  model: SpaceModel,
  ground: Ground = () => model.z.origin,
): { spreads: Spread[]; time: Axis } {
  const { moving } = given.receivers;
  const sources = inField(['survey', 'sources'], () => patchOf(given.sources, model, ground));
  const line = inField(['survey', 'receivers'], () =>
    patchOf(given.receivers, model, moving ? () => 0 : ground),
  );
  const time = timeAxis(Math.round(given.duration / given.sampleInterval) + 1, given.sampleInterval);
  if (time.count < 2 || time.count > MOST_SAMPLES) {
    throw new InputError(
      `${given.duration} s every ${given.sampleInterval} s is ${time.count} samples, and a trace may have from 2 to ${MOST_SAMPLES}. Give both in seconds.`,
      ['survey', 'sampleInterval'],
    );
  }
  if (sources.length * line.length > MOST_TRACES) {
    throw new InputError(
      `${sources.length} shots of ${line.length} receivers is more than ${MOST_TRACES} traces. Split the survey.`,
      ['survey'],
    );
  }
  const within = (axis?: Axis, at = 0): boolean => !axis || (at >= axis.origin && at <= axisEnd(axis));
  const around = (source: Station): Station[] =>
    line
      .map(({ x, y, z }): Station => ({
        x: source.x + x,
        z: ground(source.x + x) + z,
        ...(y !== undefined && { y: (source.y ?? 0) + y }),
      }))
      .filter(({ x, y }) => within(model.x, x) && within(model.y, y));
  const spreads = sources.map((source, i) => ({
    id: i + 1,
    source,
    receivers: moving ? around(source) : line,
  }));
  const empty = spreads.find(({ receivers }) => !receivers.length);
  if (empty) {
    throw new InputError(
      `Shot ${empty.id} (x = ${empty.source.x} m) has no receiver inside the model. Move it, or change the offsets.`,
      ['survey', 'receivers'],
    );
  }
  return { spreads, time };
}
