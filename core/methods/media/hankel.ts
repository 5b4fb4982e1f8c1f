/** Method `hankel-green`: Green's functions at any high frequency from one solve on a coarse grid. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, field, listOf, positive } from '../../data/fields';
import { column, coordinates, nearestIndex } from '../../data/grid';
import type { Output, Overlay, Quantity } from '../../data/outputs';
import { formatNumber } from '../../data/quantities';
import type { Expansion, Ingredients } from '../../traveltime/media/hankel/babich';
import { babichIngredients, greenAt } from '../../traveltime/media/hankel/babich';
import { MARGIN } from '../../traveltime/media/hankel/medium';
import { refined, widened } from '../../traveltime/media/lattice';
import { resampled } from '../../traveltime/media/smooth-field';
import type { Position, Space } from '../../traveltime/space';
import {
  finestStep,
  nodeCount,
  nodePosition,
  positionText,
  separation,
  spaceOf,
} from '../../traveltime/space';
import { defineMethod } from '../method';
import {
  fieldOutput,
  isochrons,
  onModel,
  sectionAt,
  surveyPicture,
  TRAVELTIME,
} from '../traveltime/pictures';
import { gridFact, spaceModelField } from '../traveltime/terrain';
import { HANKEL_EXAMPLES } from './hankel-examples';
import type { Wavefield } from './hankel-direct';
import { directGreen, misfitOf } from './hankel-direct';
import { longestCellTime, readEllipticMedium, tensorField } from './hankel-medium';
import { memoryFor, readVelocityModel } from './models';
import { sourceField, sourceIn, sourceMark } from './point-source';

/** What the waves' grid has in the shortest wavelength, to be drawn and to be solved for directly. */
const POINTS_PER_WAVELENGTH = { drawn: 5, solved: 10 };
/** The direct solve's source is spread over this many cells, which are left out of the comparison. */
const SOURCE_CELLS = 5;

const parameters = z.strictObject({
  model: field(spaceModelField, {
    title: 'Velocity model',
    unit: 'm/s',
    description: 'In 2D or 3D. It must be smooth, and may be coarse.',
  }),
  tensor: tensorField,
  source: sourceField,
  frequencies: field(listOf(positive), { title: 'Frequencies', unit: 'Hz' }),
  terms: field(z.literal([1, 2]).default(2), { title: 'Terms' }),
  compare: field(z.boolean().default(false), {
    title: 'Compare with a direct solve',
    description: 'Also solves the Helmholtz equation by finite differences, which costs far more.',
  }),
  basis: advanced(z.enum(['hankel', 'wkb']).default('hankel'), {
    title: 'Expansion',
    description: 'WKB fails within a wavelength of the source. In 3D the two are the same.',
    labels: { hankel: 'Hankel functions', wkb: 'WKB' },
  }),
  factoring: advanced(z.enum(['multiplicative', 'additive']).default('multiplicative'), {
    title: 'Factoring',
  }),
  radius: advanced(positive.optional(), {
    title: 'Factored within',
    unit: 'm',
    description: 'Of the source. By default everywhere.',
  }),
  refinement: advanced(z.number().int().min(1).max(64).optional(), {
    title: 'Refinement of the waves',
    description:
      "They are written on a grid this many times finer than the model's. By default fine enough for the highest frequency.",
  }),
});

/** Interpolates τ², which unlike τ is smooth at the source. */
function onGrid(found: Ingredients, grid: Space): Ingredients {
  const squares = resampled(
    found,
    found.times.map((time) => time * time),
    grid,
  );
  const times = squares.map((square) => Math.sqrt(Math.max(0, square)));
  return {
    ...found,
    ...spaceOf(grid),
    times,
    amplitudes: found.amplitudes.map((values) => resampled(found, values, grid)),
  };
}

function wavefieldOf({ times, amplitudes: [v0, v1], y }: Ingredients, expansion: Expansion): Wavefield {
  const [re, im] = [times.slice(), times.slice()];
  times.forEach((time, node) => {
    const value = greenAt(time, [v0[node], v1[node]], Boolean(y), expansion);
    re[node] = value.re;
    im[node] = value.im;
  });
  return { re, im };
}

function mapOf(
  space: Space,
  values: Float64Array,
  notes: Parameters<typeof fieldOutput>[1],
  source: Position,
): Output {
  const overlays = [...(notes.overlays ?? []), sourceMark(source)];
  return fieldOutput(
    { ...spaceOf(space), values: Float32Array.from(values) },
    { ...notes, overlays },
    source.y,
  );
}

/** The real parts down a line a quarter of the model aside from the source. */
function profileOf(
  grid: Space,
  source: Position,
  fields: Record<string, Wavefield>,
  named: { name: string; title: string },
  y: Quantity,
): Output {
  const ix = (nearestIndex(grid.x, source.x) + (grid.x.count >> 2)) % grid.x.count;
  const series = Object.entries(fields).map(([name, { re }], k) => ({
    name,
    x: coordinates(grid.z),
    y: Array.from(column(sectionAt({ ...grid, values: Float32Array.from(re) }, source.y), ix)),
    style: k ? ('dashed' as const) : ('line' as const),
  }));
  return {
    kind: 'curves',
    name: named.name,
    title: `${named.title}, x = ${formatNumber(coordinates(grid.x)[ix])} m`,
    x: grid.z,
    y,
    series,
  };
}

export const hankelGreen = defineMethod({
  id: 'hankel-green',
  title: "High-frequency Green's functions",
  summary:
    'The wave from a point source at any high frequency, from one solve on a coarse grid of a smooth, elliptic medium.',
  family: 'Traveltimes',
  parameters,
  examples: HANKEL_EXAMPLES,

  plan(given, planning) {
    const model = readVelocityModel(given.model, planning);
    const medium = readEllipticMedium(model, given.tensor, planning);
    const source = sourceIn(model, given.source);
    if (given.radius !== undefined && given.radius < SOURCE_CELLS * finestStep(model)) {
      throw new InputError(
        `${given.radius} m is under ${SOURCE_CELLS} cells. Give at least ${SOURCE_CELLS * finestStep(model)} m.`,
        ['radius'],
      );
    }
    const points = 1 / (longestCellTime(medium) * Math.max(...given.frequencies));
    const wanted = POINTS_PER_WAVELENGTH[given.compare ? 'solved' : 'drawn'];
    const { refinement = Math.ceil(wanted / points) } = given;
    if (points * refinement < wanted) {
      planning.warn(
        `The waves' grid has ${formatNumber(points * refinement, 2)} points in the shortest wavelength, and should have ${wanted}. Raise refinement.`,
      );
    }
    const grid = refined(model, refinement);
    const solved = nodeCount(widened(model, MARGIN));
    const perFrequency = nodeCount(grid) * (given.compare ? 150e-6 : 3e-6) + 0.4;

    return {
      seconds: solved * 130e-6 + given.frequencies.length * perFrequency,
      memoryBytes: memoryFor(
        400 * solved + (given.compare ? 15e3 : 120) * nodeCount(grid),
        planning,
        'lower the frequency or the refinement',
      ),
      facts: { ...gridFact(model), "Waves' grid": gridFact(grid).Grid },
      chosen: { refinement },
      sketch: () => [surveyPicture({ model }, [{ id: 1, source, receivers: [] }])],
      async run(context) {
        const found = babichIngredients(medium, source, {
          ...given,
          progress: (share) => context.progress(0.6 * share, 'Sweeping'),
        });
        if (found.caustic)
          context.warn(
            `Rays cross at ${positionText(found.caustic)}, and the waves are wrong from there on. Smooth or crop the model.`,
          );
        else if (!found.converged)
          context.warn('The sweeps did not come to rest, so the amplitudes may ripple. Smooth the model.');
        const fronts: Overlay[] = model.y ? [] : [isochrons(onModel(model, found.times))];
        const maps = [
          mapOf(
            model,
            found.times,
            {
              name: 'traveltime',
              title: 'Phase time',
              role: 'model',
              quantity: TRAVELTIME,
              overlays: fronts,
            },
            source,
          ),
          ...found.amplitudes.map((values, k) => {
            const quantity = { label: `v${k}`, unit: (model.y ? ['s/m', '1/(m s)'] : ['', '1/s²'])[k] };
            return mapOf(
              model,
              values,
              {
                name: `amplitude-${k}`,
                title: `${k ? 'Second' : 'Leading'} amplitude`,
                role: k ? 'field' : 'model',
                quantity,
              },
              source,
            );
          }),
        ];
        context.preview(() => maps);
        for (const map of maps) await context.output(map);

        const fine = onGrid(found, grid);
        const quantity = { label: "Green's function", unit: model.y ? '1/m' : '' };
        const misfits: { frequency: number; oneTerm: number; twoTerms: number }[] = [];
        for (const [i, frequency] of given.frequencies.entries()) {
          context.progress(0.6 + (0.4 * i) / given.frequencies.length, `${frequency} Hz`);
          const expansion = { ...given, omega: 2 * Math.PI * frequency };
          const write = (name: string, title: string, values: Float64Array): Promise<void> =>
            context.output(
              mapOf(
                grid,
                values,
                { name, title: `${frequency} Hz, ${title}`, role: 'field', quantity },
                source,
              ),
            );
          const waves = wavefieldOf(fine, expansion);
          await write(`green-${i + 1}-real`, 'real part', waves.re);
          await write(`green-${i + 1}-imaginary`, 'imaginary part', waves.im);
          if (!given.compare) continue;
          const sampled = (values: ArrayLike<number>): Float64Array => resampled(model, values, grid);
          const fineMedium = {
            ...grid,
            velocity: sampled(medium.velocity),
            tensor: medium.tensor.map((row) => row.map(sampled)),
          };
          const direct = directGreen(fineMedium, source, expansion.omega, context);
          const away = (node: number): boolean =>
            separation(nodePosition(grid, node), source) > SOURCE_CELLS * finestStep(grid);
          const [oneTerm, twoTerms] = ([1, 2] as const).map((terms) =>
            misfitOf(wavefieldOf(fine, { ...expansion, terms }), direct, away),
          );
          misfits.push({ frequency, oneTerm, twoTerms });
          await write(`direct-${i + 1}-real`, 'direct solve, real part', direct.re);
          const named = { name: `profile-${i + 1}`, title: `${frequency} Hz, real part` };
          await context.output(
            profileOf(grid, source, { 'Direct solve': direct, Expansion: waves }, named, quantity),
          );
        }
        return { converged: found.converged, caustic: found.caustic, ...(given.compare && { misfits }) };
      },
    };
  },
});
