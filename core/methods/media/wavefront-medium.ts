/** The medium of `wavefronts`: sound speed, flow, reflecting boundaries and internal waves. */
import { z } from 'zod';
import { InputError, inField } from '../../data/errors';
import { advanced, field, positive } from '../../data/fields';
import { axisEnd, transposed } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import { groundAt, surfaceThrough } from '../../data/surface';
import { gridSource, readGrid } from '../../formats/grid-source';
import type { SpaceModel } from '../../formats/space-source';
import { spaceSource } from '../../formats/space-source';
import type { ReadContext } from '../../formats/trace-file';
import { smoothField } from '../../traveltime/media/smooth-field';
import type { Triple } from '../../traveltime/media/vectors';
import { displacement } from '../../traveltime/media/wavefronts/internal-wave';
import type { MovingMedium } from '../../traveltime/media/wavefronts/tracing';
import { crossAxis } from '../../traveltime/space';
import { readModel, requireEverywhere } from './models';

const NAMES = ['x', 'y', 'z'] as const;

const towards = (name: string): z.ZodOptional<typeof spaceSource> =>
  field(spaceSource.optional(), { title: `Towards +${name}`, unit: 'm/s' });
const metres = <Schema extends z.ZodType>(schema: Schema, title: string, description?: string): Schema =>
  field(schema, { title, unit: 'm', description });

const boundary = z.preprocess(
  (given) => (typeof given === 'number' || typeof given === 'string' ? { z: given } : given),
  z.strictObject({
    z: metres(gridSource.optional(), 'z', "A constant, or a map shaped (nx, ny) on a 3D model's columns."),
    points: field(
      z
        .array(z.tuple([z.number(), z.number()]))
        .min(2)
        .optional(),
      {
        title: 'Profile',
        unit: 'm',
        description: 'Pairs of x and z, in place of z. It continues along y.',
        draw: 'line',
      },
    ),
  }),
);

export const mediumFields = {
  flow: field(z.strictObject({ x: towards('x'), y: towards('y'), z: towards('z') }).prefault({}), {
    title: 'Flow',
    description: 'Current or wind. By default none.',
  }),
  top: field(boundary.optional(), { title: 'Reflector above' }),
  bottom: field(boundary.optional(), { title: 'Reflector below' }),
  internalWave: advanced(
    z
      .strictObject({
        x: metres(z.number(), 'x', 'Of the centre of its circular crests.'),
        y: metres(z.number(), 'y'),
        radius: metres(positive, 'Radius', 'Of the leading crest.'),
        length: metres(positive.default(2000), 'Length of the packet'),
        amplitude: metres(
          z.number().default(5),
          'Amplitude',
          "Half the leading wave's lift. Negative for waves of depression.",
        ),
        wavenumber: field(positive.default(0.029), { title: 'Wavenumber', unit: '1/m' }),
        thermocline: metres(z.number(), 'z of the thermocline'),
      })
      .optional(),
    {
      title: 'Internal waves',
      description: "A frozen packet that displaces the sound speed between the model's top and bottom.",
    },
  ),
};

function readBoundary(
  { z: level, points }: z.output<typeof boundary>,
  model: SpaceModel,
  context: ReadContext,
): MovingMedium['top'] {
  if (points && !level) {
    const profile = surfaceThrough(points.map(([x, z]) => ({ x, z })));
    return (x) => groundAt(profile, x);
  }
  if (points || !level) throw new InputError('Give either z or points.');
  const [x, y] = [model.x, crossAxis(model)];
  const map = inField(['z'], () => readGrid(level, context, { x, z: y }));
  if (map.x.count !== x.count || map.z.count !== y.count || !map.values.every(Number.isFinite)) {
    throw new InputError(
      `The map has ${map.x.count} × ${map.z.count} values. Give a finite one for each of the model's ${x.count} × ${y.count} columns.`,
      ['z'],
    );
  }
  const depthAt = smoothField(
    { x, y, z: { ...model.z, count: 1 } },
    transposed(map.values, x.count, y.count),
  );
  return (east, north) => depthAt(east, north, 0);
}

export function readMovingMedium(
  model: SpaceModel,
  given: z.output<z.ZodObject<typeof mediumFields>>,
  context: ReadContext,
): MovingMedium {
  const flows = NAMES.map(
    (name) =>
      readModel(given.flow[name] ?? { value: 0 }, context, {
        key: ['flow', name],
        name: 'The flow',
        like: model,
      }).values,
  );
  const flowAt = (node: number): number =>
    Math.sqrt(flows[0][node] ** 2 + flows[1][node] ** 2 + flows[2][node] ** 2);
  requireEverywhere(model, {
    key: ['flow'],
    holds: (node) => flowAt(node) < model.values[node],
    fault: (node) =>
      `The flow is supersonic: ${formatNumber(flowAt(node))} m/s, where sound goes at ${formatNumber(model.values[node])} m/s,`,
    remedy: 'Give it in m/s, and keep it below the sound speed.',
  });
  const [top, bottom] = (['top', 'bottom'] as const).map((key) => {
    const source = given[key];
    return source && inField([key], () => readBoundary(source, model, context));
  });
  const wave = given.internalWave && { ...given.internalWave, top: model.z.origin, bottom: axisEnd(model.z) };
  if (wave && !(wave.thermocline > wave.top && wave.thermocline < wave.bottom)) {
    throw new InputError(
      `The thermocline at z = ${wave.thermocline} m must lie inside the model, between ${wave.top} and ${wave.bottom} m.`,
      ['internalWave', 'thermocline'],
    );
  }
  const speed = smoothField(model, model.values);
  const [u, v, w] = flows.map((values) => smoothField(model, values));
  const still: Triple = [0, 0, 0];
  return {
    speed: (point) => speed(point[0], point[1], point[2] + (wave ? displacement(wave, point) : 0)),
    flow: NAMES.some((name) => given.flow[name])
      ? (p) => [u(p[0], p[1], p[2]), v(p[0], p[1], p[2]), w(p[0], p[1], p[2])]
      : () => still,
    top,
    bottom,
  };
}
