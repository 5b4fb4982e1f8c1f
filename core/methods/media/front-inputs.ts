/** The body and the speed of `front-evolution`. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { field, positive } from '../../data/fields';
import type { Point } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import { extent, largestMagnitude } from '../../data/statistics';
import { groundAt } from '../../data/surface';
import type { SpaceModel } from '../../formats/space-source';
import { spaceSource } from '../../formats/space-source';
import type { ReadContext } from '../../formats/trace-file';
import type { FrontProblem } from '../../traveltime/media/fronts/evolution';
import { nodePosition, separation, spaceOf } from '../../traveltime/space';
import { readModel } from './models';

const metres = (title: string): z.ZodNumber => field(z.number(), { title, unit: 'm' });
const pairs = z.array(z.tuple([z.number(), z.number()]));

const body = z.discriminatedUnion('from', [
  z.strictObject({
    from: z.literal('model'),
    model: field(spaceSource, { title: 'Model' }),
    atLeast: field(z.number().optional(), { title: 'Values of at least' }),
    atMost: field(z.number().optional(), { title: 'Values of at most' }),
  }),
  z.strictObject({
    from: z.literal('polygon'),
    points: field(pairs.min(3), {
      title: 'Corners',
      unit: 'm',
      description: 'Pairs of x and z. In 3D it continues along y.',
      draw: 'polygon',
    }),
  }),
  z.strictObject({
    from: z.literal('balls'),
    balls: field(
      z
        .array(
          z.strictObject({
            x: metres('x'),
            y: metres('y').optional(),
            z: metres('z'),
            radius: field(positive, { title: 'Radius', unit: 'm' }),
          }),
        )
        .min(1),
      { title: 'Circles or spheres' },
    ),
  }),
]);

/** `from` may be left out. */
function spelledOut(given: unknown): unknown {
  if (!given || typeof given !== 'object') return given;
  return { from: 'points' in given ? 'polygon' : 'balls' in given ? 'balls' : 'model', ...given };
}

export const frontFields = {
  body: field(z.preprocess(spelledOut, body), {
    title: 'Body',
    description: 'What the front encloses at the start.',
    labels: { model: "A range of a model's values", polygon: 'Drawn polygon', balls: 'Circles or spheres' },
  }),
  speed: field(spaceSource, {
    title: 'Speed',
    unit: 'm/s',
    description: 'Outwards; negative where the body shrinks. In 2D or 3D.',
  }),
  changes: field(
    z
      .array(
        z.strictObject({
          speed: field(spaceSource, { title: 'Speed', unit: 'm/s' }),
          factors: field(pairs.min(2), {
            title: 'Factors',
            description: 'Pairs of time and factor. It is linear between them, and level beyond.',
          }),
        }),
      )
      .default([]),
    {
      title: 'Changes of speed',
      description: 'Each is multiplied by its factor at the time, and added to the speed.',
    },
  ),
};

function encloses(corners: number[][], { x, z }: Point): boolean {
  const crossings = corners.filter(([x0, z0], i) => {
    const [x1, z1] = corners[(i + 1) % corners.length];
    return z0 > z !== z1 > z && x < x0 + ((z - z0) * (x1 - x0)) / (z1 - z0);
  });
  return crossings.length % 2 === 1;
}

function membership(given: z.output<typeof body>, model: SpaceModel): (node: number) => boolean {
  if (given.from === 'polygon') return (node) => encloses(given.points, nodePosition(model, node));
  if (given.from === 'balls') {
    if (given.balls.some(({ y }) => (y === undefined) === Boolean(model.y))) {
      throw new InputError(
        model.y ? 'The grid is 3D. Give each sphere its y.' : 'The grid is 2D. Remove y.',
        ['body', 'balls'],
      );
    }
    return (node) => given.balls.some((ball) => separation(ball, nodePosition(model, node)) < ball.radius);
  }
  const { atLeast = -Infinity, atMost = Infinity } = given;
  return (node) => model.values[node] >= atLeast && model.values[node] <= atMost;
}

export interface FrontInputs extends FrontProblem {
  /** The model that the body was taken from. */
  model?: SpaceModel;
  /** No speed is greater in size. */
  fastest: number;
}

export function readFront(
  given: z.output<z.ZodObject<typeof frontFields>>,
  context: ReadContext,
): FrontInputs {
  const model =
    given.body.from === 'model'
      ? readModel(given.body.model, context, { key: ['body', 'model'], name: 'The model', gaps: true })
      : undefined;
  const speed = readModel(given.speed, context, { key: ['speed'], name: 'The speed', like: model });
  const inside = membership(given.body, model ?? speed);
  const phase = new Int8Array(speed.values.length).map((_, node) => (inside(node) ? 1 : -1));
  if (!phase.includes(-phase[0])) {
    const values = model
      ? ` The model's values run from ${extent(model.values)
          .map((value) => formatNumber(value))
          .join(' to ')}.`
      : '';
    throw new InputError(
      `The body holds ${phase[0] > 0 ? 'every' : 'no'} node of the grid, so it has no front.${values} Change its limits.`,
      ['body'],
    );
  }
  const changes = given.changes.map(({ speed: source, factors }, i) => {
    if (factors.some(([time], k) => k > 0 && time <= factors[k - 1][0])) {
      throw new InputError(
        `The times ${factors.map(([time]) => time).join(', ')} s do not rise. List them in order.`,
        ['changes', i, 'factors'],
      );
    }
    const { values } = readModel(source, context, {
      key: ['changes', i, 'speed'],
      name: 'The speed',
      like: speed,
    });
    const history = { points: factors.map(([x, z]) => ({ x, z })) };
    return {
      values,
      history,
      factor: 0,
      most: largestMagnitude(values) * largestMagnitude(factors.map(([, factor]) => factor)),
    };
  });
  let read = NaN;
  return {
    ...spaceOf(speed),
    phase,
    model,
    fastest: changes.reduce((sum, { most }) => sum + most, largestMagnitude(speed.values)),
    speedAt(node, time) {
      let sum = speed.values[node];
      for (const change of changes) {
        if (time !== read) change.factor = groundAt(change.history, time);
        sum += change.factor * change.values[node];
      }
      read = time;
      return sum;
    },
  };
}
