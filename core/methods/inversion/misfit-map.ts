/** Method `misfit-map`: misfits over one or two parameters of the model, which shows their false minima. */
import { z } from 'zod';
import { inField } from '../../data/errors';
import { advanced, field, listOf } from '../../data/fields';
import type { Axis, Grid } from '../../data/grid';
import { coordinate, coordinates } from '../../data/grid';
import type { Output, TableOutput } from '../../data/outputs';
import { counted } from '../../data/quantities';
import { extent } from '../../data/statistics';
import { surfaceOverlays } from '../../data/surface';
import { figureOf } from '../../figure/figure';
import { openSurvey } from '../../formats/shots-source';
import { checkPositive, checkResolution } from '../../wave/checks';
import { checkStations } from '../../wave/station-checks';
import { layoutOf } from '../../wave/layout';
import { modellingClock, modellingTiming, modelShot } from '../../wave/shot';
import { allowanceFor, passSeconds, wavefieldBytes } from '../common/budget';
import { mediumFields, modelField, planPropagation, shotsField, solverFields } from '../common/propagation';
import { stationsOnModel } from '../common/sketch';
import { waveletField } from '../common/wavelet';
import type { Task } from '../method';
import { defineMethod } from '../method';
import { romMapField } from '../rom/map-misfit';
import { checkSelection, selectionFields, sourceField, weightsField } from './data-fields';
import { mapExamples } from './map-examples';
import { minimaOf } from './map-minima';
import type { MapData } from './map-misfits';
import { MAP_MISFITS } from './map-misfits';
import { modelFamily, varyField } from './model-family';

type Setup = MapData & { misfits: string[] };

const measureModels: Task<Setup, Grid, number[]> = {
  id: 'misfit-map-model',
  async start(setup, tools) {
    const { medium, scheme, wavelet, observed } = setup;
    const device = await tools.device();
    const timing = modellingTiming(wavelet, observed[0].time, scheme.timeStep);
    const measures = setup.misfits.map((id) => MAP_MISFITS[id].start(setup, device));
    return (velocity) => {
      const modelled = observed.map((spread) => ({
        ...spread,
        samples: modelShot(
          device,
          { medium: { ...medium, velocity }, scheme, spread },
          timing,
        ) as Float32Array,
      }));
      return measures.map((measure) => measure(modelled));
    };
  },
};

/** `values` holds each misfit at every model, and NaN where it has none yet. */
function mapsOf([x, z]: Axis[], misfits: string[], values: number[][]): Output[] {
  const quantity = { label: 'Share of the largest', unit: '' };
  const relative = values.map((own) => {
    const largest = extent(own)[1] || 1;
    return own.map((value) => value / largest);
  });
  if (z) {
    return misfits.map((id, m) => {
      const points = minimaOf(values[m], z.count).minima.map((i) => ({
        x: coordinate(x, Math.floor(i / z.count)),
        z: coordinate(z, i % z.count),
      }));
      return {
        kind: 'grid',
        name: id,
        title: `${MAP_MISFITS[id].title}, ${points.length} ${points.length === 1 ? 'minimum' : 'minima'}`,
        role: 'model',
        quantity,
        grid: { x, z, values: Float32Array.from(relative[m]) },
        overlays: [{ kind: 'points', label: 'Minima', marker: 'dot', points }],
      };
    });
  }
  const series = misfits.map((id, m) => {
    const known = (_: number, i: number): boolean => Number.isFinite(relative[m][i]);
    return { name: MAP_MISFITS[id].title, x: coordinates(x).filter(known), y: relative[m].filter(known) };
  });
  return [{ kind: 'curves', name: 'misfits', title: 'Misfits', x, y: quantity, series }];
}

export const misfitMap = defineMethod({
  id: 'misfit-map',
  title: 'Misfit map',
  summary:
    'Draws misfits over one or two parameters of a model, to show where an inversion could be trapped.',
  family: 'Velocity inversion',
  parameters: z.strictObject({
    model: modelField,
    ...mediumFields,
    shots: shotsField,
    wavelet: waveletField,
    vary: varyField,
    misfits: field(listOf(z.enum(Object.keys(MAP_MISFITS))).prefault(['l2']), {
      title: 'Misfits',
      description: 'All of them share the modelling.',
      labels: Object.fromEntries(Object.entries(MAP_MISFITS).map(([id, { title }]) => [id, title])),
    }),
    source: sourceField,
    data: advanced(z.strictObject(selectionFields).prefault({}), { title: 'Data compared' }),
    weights: weightsField,
    rom: romMapField,
    ...solverFields,
  }),
  examples: mapExamples,
  tasks: [measureModels],

  plan(parameters, planning) {
    const { source, weights, data: selection, rom } = parameters;
    const misfits = [...new Set(parameters.misfits)];
    const family = modelFamily(parameters.vary, planPropagation(parameters, planning), planning);
    for (const extreme of family.extremes) checkPositive(extreme, 'velocity at an end of the range', 'vary');
    const ranges = family.extremes.map(({ values }) => extent(values));
    const [slowest, fastest] = extent(ranges.flat());
    const propagation = planPropagation(parameters, planning, fastest);
    const { model, medium, scheme, wavelet, surface } = propagation;
    checkResolution(
      family.extremes[ranges.findIndex(([low]) => low === slowest)],
      scheme.order,
      wavelet,
      planning.warn,
    );
    const survey = inField(['shots'], () => openSurvey(parameters.shots, planning, model));
    const { spreads, time } = survey;
    checkStations(medium, spreads, 'shots');
    checkSelection(selection, wavelet, survey, ['data']);
    const shared = { medium, scheme, wavelet, criterion: { selection, weights, source }, rom };
    const costs = misfits.flatMap((id) => MAP_MISFITS[id].plan?.(survey, shared, planning) ?? []);

    const { axes } = family;
    const points = axes.reduce<number[][]>(
      (partial, axis) => partial.flatMap((point) => coordinates(axis).map((value) => [...point, value])),
      [[]],
    );
    const layout = layoutOf(medium, scheme);
    const steps = modellingClock(wavelet, time, scheme.timeStep).count;
    const traces = spreads.map(({ receivers }) => receivers.length);
    const dataBytes = 4 * time.count * traces.reduce((sum, count) => sum + count, 0);
    const shotBytes = costs.reduce(
      (sum, { bytes }) => sum + bytes,
      wavefieldBytes(layout, steps, extent(traces)[1]) + (2 + 4 * misfits.length) * dataBytes,
    );
    const modelSeconds = costs.reduce(
      (sum, { seconds }) => sum + seconds,
      spreads.length * passSeconds(layout, steps, planning),
    );
    const allowance = allowanceFor({ shots: points.length, shotBytes, sharedBytes: dataBytes }, planning);

    return {
      seconds: Math.ceil(points.length / allowance.workers) * modelSeconds,
      memoryBytes: allowance.total(shotBytes),
      facts: {
        Models: `${counted(points.length, 'model')}, ${counted(spreads.length, 'shot')} each`,
        ...survey.facts,
        ...propagation.facts,
        ...Object.fromEntries(costs.flatMap(({ facts }) => Object.entries(facts))),
      },
      chosen: propagation.chosen,
      sketch: () => [stationsOnModel(model, spreads, surfaceOverlays(surface))],
      async run(context) {
        const observed = spreads.map((_, i) => survey.read(i));
        const values = await context.fold({
          task: measureModels,
          setup: { ...shared, observed, misfits },
          count: points.length,
          workers: allowance.workers,
          item: (i) => family.at(points[i]),
          initial: misfits.map(() => points.map(() => NaN)),
          checkpoint: 'map',
          absorb(state, measured, i) {
            measured.forEach((value, m) => (state[m][i] = value));
            context.preview(() => mapsOf(axes, misfits, state));
          },
        });
        const maps = mapsOf(axes, misfits, values);
        const table: TableOutput = {
          kind: 'table',
          name: 'values',
          title: 'Misfit of each model',
          columns: [...axes, ...misfits.map((id) => ({ label: MAP_MISFITS[id].title, unit: '' }))],
          rows: points.map((point, i) => [...point, ...values.map((own) => own[i])]),
        };
        for (const output of [...maps, table]) await context.output(output);
        if (maps.length > 1) await context.figure('comparison', 'Misfits', figureOf(maps));
        function summary(own: number[]): object {
          const { minima, basin } = minimaOf(own, axes[axes.length - 1].count);
          return { best: points[own.indexOf(extent(own)[0])], minima: minima.length, basin };
        }
        return Object.fromEntries(misfits.map((id, m) => [id, summary(values[m])]));
      },
    };
  },
});
