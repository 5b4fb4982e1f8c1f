/** Method `front-evolution`: the edge of a body moves along its normal at a speed of either sign. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, field, positive } from '../../data/fields';
import type { Axis } from '../../data/grid';
import { coordinate, coordinates, timeAxis } from '../../data/grid';
import type { Output, Overlay, Quantity } from '../../data/outputs';
import { formatDuration } from '../../data/quantities';
import type { Shape } from '../../data/scene';
import { sceneBox } from '../../data/scene';
import { contourLines } from '../../figure/contours';
import { csvOf } from '../../formats/csv';
import type { Crossing, Evolution } from '../../traveltime/media/fronts/evolution';
import { GeneralisedMarch } from '../../traveltime/media/fronts/generalised-marching';
import { levelSet, levelSetStep } from '../../traveltime/media/fronts/level-set';
import { isosurface } from '../../traveltime/media/isosurface';
import { axesOf, rangesOf } from '../../traveltime/media/lattice';
import type { Space } from '../../traveltime/space';
import { finestStep, spaceOf } from '../../traveltime/space';
import { defineMethod } from '../method';
import { fieldOutput, RAY_COLOUR, thinned } from '../traveltime/pictures';
import { gridFact } from '../traveltime/terrain';
import { FRONT_EXAMPLES } from './front-examples';
import type { FrontInputs } from './front-inputs';
import { frontFields, readFront } from './front-inputs';
import { memoryFor } from './models';

const LEAST_REFRESHES = 100;
const MOST_REFRESHES = 1e6;
const DRAWN_FRONTS = 7;
const PHASE: Quantity = { label: 'Inside (1) or outside (−1)', unit: '' };

const parameters = z.strictObject({
  ...frontFields,
  duration: field(positive, { title: 'Duration', unit: 's' }),
  frames: field(z.number().int().min(1).max(1000).default(30), { title: 'Frames' }),
  algorithm: advanced(z.enum(['marching', 'every-step', 'level-set']).default('marching'), {
    title: 'Algorithm',
    labels: {
      marching: 'Generalised marching',
      'every-step': 'Generalised marching, reading the speed at every step',
      'level-set': 'Upwind level set',
    },
  }),
  refresh: advanced(positive.optional(), {
    title: 'Read the speed every',
    unit: 's',
    description: `Where it changes. By default the least time to cross a cell, and at most 1/${LEAST_REFRESHES} of the duration.`,
  }),
});

function mapOf(
  space: Space,
  values: Float32Array,
  notes: Omit<Parameters<typeof fieldOutput>[1], 'role'>,
  role: 'model' | 'field' = 'model',
): Output {
  return fieldOutput({ ...spaceOf(space), values }, { ...notes, role });
}

/** The starting speed, under the given fronts of a 2D grid. */
function frontsOnSpeed(problem: FrontInputs, phases: Int8Array[]): Output {
  const overlays = (problem.y ? [] : thinned(phases, DRAWN_FRONTS)).map((phase, i, all): Overlay => {
    const last = i > 0 && i === all.length - 1;
    const lines = contourLines({ ...problem, values: Float32Array.from(phase) }, [0]);
    return {
      kind: 'lines',
      label: i ? (last ? 'End' : 'Between') : 'Start',
      lines,
      colour: i ? (last ? RAY_COLOUR : '#b8bcc4') : '#000000',
    };
  });
  const speeds = Float32Array.from(problem.phase, (_, node) => problem.speedAt(node, 0));
  const title = overlays.length ? 'Fronts, on the speed at the start' : 'Speed at the start';
  return mapOf(
    problem,
    speeds,
    { name: 'fronts', title, quantity: { label: 'Speed', unit: 'm/s' }, overlays },
    'field',
  );
}

function movieOf({ x, y, z }: Space, along: Axis, phases: Int8Array[]): Output {
  const named = { name: 'evolution', title: 'Body', along };
  if (y) {
    const frames = phases.map((phase): Shape[] => [
      { kind: 'triangles', label: 'Front', ...isosurface({ x, y, z }, phase, 0) },
    ]);
    return { kind: 'scene', ...named, box: sceneBox(rangesOf({ x, y, z })), fixed: [], frames };
  }
  const values = new Float32Array(phases.length * x.count * z.count);
  phases.forEach((phase, i) => values.set(phase, i * phase.length));
  return { kind: 'frames', ...named, role: 'model', quantity: PHASE, limits: [-1, 1], x, z, values };
}

function contourTable(space: Space, along: Axis, phases: Int8Array[]): string {
  const columns = [
    { label: 'Time', unit: 's' },
    ...['x1', 'z1', 'x2', 'z2'].map((label) => ({ label, unit: 'm' })),
  ];
  const rows = phases.flatMap((phase, i) =>
    contourLines({ ...space, values: Float32Array.from(phase) }, [0]).map(([a, b]) => [
      coordinate(along, i),
      a.x,
      a.z,
      b.x,
      b.z,
    ]),
  );
  return csvOf({ columns, rows });
}

export const frontEvolution = defineMethod({
  id: 'front-evolution',
  title: 'Front evolution',
  summary:
    'Grows and shrinks a body, such as salt, by moving its edge at a speed that may change sign and vary in time.',
  family: 'Traveltimes',
  parameters,
  examples: FRONT_EXAMPLES,

  plan(given, planning) {
    const { duration, algorithm } = given;
    const problem = readFront(given, planning);
    const count = problem.phase.length;
    const along = timeAxis(given.frames + 1, duration / given.frames);
    const stable = algorithm === 'level-set' ? levelSetStep(problem, problem.fastest) : Infinity;
    const wanted =
      given.refresh ?? Math.min(duration / LEAST_REFRESHES, finestStep(problem) / problem.fastest);
    const refresh = Math.min(stable, given.changes.length ? wanted : Infinity);
    if (duration / refresh > MOST_REFRESHES) {
      throw new InputError(
        `${duration} s in steps of ${formatDuration(refresh)} is more than ${MOST_REFRESHES} steps. Shorten it, or lower the speed.`,
        ['duration'],
      );
    }
    const band = count ** (problem.y ? 2 / 3 : 1 / 2);
    const work = {
      marching: 10 * count + (40 * band * duration) / refresh,
      'every-step': 10 * count * band,
      'level-set': (count * duration) / refresh,
    };
    const start = (crossed: Crossing): Evolution =>
      algorithm === 'level-set'
        ? levelSet(problem, Math.min(refresh, duration), crossed)
        : new GeneralisedMarch(problem, { refresh, everyStep: algorithm === 'every-step' }, crossed);

    return {
      seconds: 1 + 1e-7 * work[algorithm],
      memoryBytes: memoryFor(
        count * (100 + (problem.y ? 1 : 6) * along.count),
        planning,
        'ask for fewer frames',
      ),
      facts: {
        ...gridFact(problem),
        Speed: refresh < Infinity ? `updated every ${formatDuration(refresh)}` : 'steady',
      },
      sketch: () => [frontsOnSpeed(problem, [problem.phase])],
      async run(context) {
        const [first, last] = [0, 1].map(() => new Float32Array(count).fill(NaN));
        const crossings = new Float32Array(count);
        const moved = problem.model?.values.slice();
        const evolution = start((node, time, from) => {
          if (crossings[node]++ === 0) first[node] = time;
          last[node] = time;
          // A node that returns to its own side takes its own value back.
          if (moved && problem.model)
            moved[node] = crossings[node] % 2 ? moved[from] : problem.model.values[node];
        });
        const phases: Int8Array[] = [];
        for (const time of coordinates(along)) {
          evolution.advance(time);
          phases.push(evolution.phase.slice());
          context.progress(time / duration, 'Moving the front');
          context.preview(() => [frontsOnSpeed(problem, phases)]);
        }

        const cell = axesOf(problem).reduce((product, [, { step }]) => product * step, 1);
        const sizes = phases.map((phase) => cell * phase.filter((sign) => sign > 0).length);
        const size = problem.y ? { label: 'Volume', unit: 'm³' } : { label: 'Area', unit: 'm²' };
        const quantity = { label: 'Time', unit: 's' };
        const most = crossings.reduce((a, b) => Math.max(a, b));
        const outputs: Output[] = [
          movieOf(problem, along, phases),
          ...(problem.y ? [] : [frontsOnSpeed(problem, phases)]),
          mapOf(problem, Float32Array.from(evolution.phase), {
            name: 'body',
            title: 'Body at the end',
            quantity: PHASE,
            limits: [-1, 1],
          }),
          {
            kind: 'curves',
            name: 'size',
            title: 'Size of the body',
            x: along,
            y: size,
            series: [{ name: size.label, x: coordinates(along), y: sizes }],
          },
        ];
        if (most > 0)
          outputs.push(
            mapOf(problem, first, { name: 'first-crossing', title: 'When the front first passes', quantity }),
          );
        if (most > 1) {
          outputs.push(
            mapOf(problem, last, { name: 'last-crossing', title: 'When the front last passes', quantity }),
          );
          outputs.push(
            mapOf(problem, crossings, {
              name: 'crossings',
              title: 'How often the front passes',
              quantity: { label: 'Crossings', unit: '' },
            }),
          );
        }
        if (moved)
          outputs.push(
            mapOf(problem, moved, {
              name: 'model',
              title: 'Model with the moved body',
              quantity: { label: "In the model's unit", unit: '' },
            }),
          );
        for (const output of outputs) await context.output(output);
        if (!problem.y)
          context.file(
            'contours.csv',
            'Segments of the front at each frame',
            contourTable(problem, along, phases),
          );
        return { startSize: sizes[0], endSize: sizes[given.frames], mostCrossings: most };
      },
    };
  },
});
