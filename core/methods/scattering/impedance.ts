/** Method `impedance-1d`: impedance against time, straight from a trace or from resonances (Borcea et al., 2018). */
import { z } from 'zod';
import { InputError, inField } from '../../data/errors';
import { advanced, field, positive } from '../../data/fields';
import type { Grid } from '../../data/grid';
import { column, coordinates, zeroGrid } from '../../data/grid';
import type { CurvesOutput, GridOutput, Output, Series } from '../../data/outputs';
import { AMPLITUDE } from '../../data/outputs';
import { counted, formatDuration, formatNumber } from '../../data/quantities';
import { spectrumOf } from '../../data/wavelet';
import type { TableSource } from '../../formats/table-source';
import { readColumns, tableSource, TIME_COLUMN } from '../../formats/table-source';
import type { ReadContext } from '../../formats/trace-file';
import { smoothed } from '../../processing/smoothing';
import type { Profile } from '../../rom/direct/embedding';
import { impedanceOnGrid, interleaved, uniformLadder, valueAlong } from '../../rom/direct/embedding';
import { ladderOf } from '../../rom/direct/ladder';
import { missingMode, traveltimeOfModes } from '../../rom/direct/resonances';
import type { TraceSettings } from '../../rom/direct/trace';
import { traceImpedance } from '../../rom/direct/trace';
import { PROCESS_BYTES } from '../common/budget';
import { waveletCurves } from '../common/sketch';
import { waveletField, waveletOf } from '../common/wavelet';
import type { Plan, PlanContext } from '../method';
import { defineMethod } from '../method';
import { algebraCost, bornFields, spectrumCurves, warnOfLoading } from './born-fields';
import { layeredImpedance } from './direct-examples';
import { chosenInput, missingModeWarning, modesField, readModes, staggeredSeries } from './modes';
import {
  echoesOf,
  planeWaveFields,
  planeWaveTransformer,
  readTraces,
  traceSettings,
  tracesSource,
} from './plane-waves';

const parameters = z.strictObject({
  traces: field(tracesSource.optional(), {
    title: 'Traces',
    file: 'other',
    description: 'Normal-incidence responses: a table of time and amplitude, or a file of traces.',
  }),
  wavelet: field(waveletField.optional(), { title: 'Wavelet' }),
  ...planeWaveFields,
  surfaceImpedance: field(positive.default(1), {
    title: 'Impedance at the surface',
    description: 'The result has its unit.',
  }),
  background: field(tableSource.optional(), {
    title: 'Background impedance',
    file: 'table',
    description: 'Two-way time and impedance. It gives the trend that the wavelet has no frequencies for.',
  }),
  modes: advanced(modesField, {
    title: 'Modes',
    file: 'table',
    description:
      'In place of traces: the frequency in Hz and residue of the lowest resonances of a closed medium.',
  }),
  ...bornFields,
});

type Parameters = z.output<typeof parameters>;

const IMPEDANCE = { label: 'Impedance', unit: '' };
const TWO_WAY_TIME = { label: 'Two-way time', unit: 's' };

function impedanceCurves(series: Series[]): CurvesOutput {
  return { kind: 'curves', name: 'impedance', title: 'Impedance', x: TWO_WAY_TIME, y: IMPEDANCE, series };
}

function planModes(source: TableSource, planning: PlanContext): Plan {
  const modes = inField(['modes'], () => readModes(source, planning));
  if (modes.some(({ pole }) => pole.re))
    throw new InputError('These modes decay. Invert them with rom-embedding.', ['modes']);
  const gap = missingMode(modes);
  if (gap) planning.warn(missingModeWarning(gap));
  const traveltime = traveltimeOfModes(modes);
  return {
    seconds: 1e-7 * modes.length ** 3,
    memoryBytes: PROCESS_BYTES,
    facts: { Modes: String(modes.length), 'Two-way time to the bottom': formatDuration(2 * traveltime) },
    async run(context) {
      const series = staggeredSeries(
        impedanceOnGrid(ladderOf(modes), uniformLadder(modes.length, traveltime)),
      );
      await context.output(
        impedanceCurves(series.map((one) => ({ ...one, x: one.x.map((time) => 2 * time) }))),
      );
      return { modes: modes.length, traveltime };
    },
  };
}

function readBackground(source: TableSource, context: ReadContext): Profile {
  const { time, impedance, lines } = readColumns(source, context, {
    time: TIME_COLUMN,
    impedance: { names: /^(impedance|ai|z|ip)$/ },
  });
  const bad = time.findIndex((t, i) => !(impedance[i] > 0) || t < time[i - 1]);
  if (bad >= 0)
    throw new InputError(
      `At line ${lines[bad]} of ${source.file} the time falls, or the impedance is not positive. Mend that line.`,
    );
  return { position: time, value: impedance };
}

/** Below this frequency the wavelet is too weak to measure the impedance by; 0 if it is not. */
function lowestFrequency({ wavelet, waterLevel }: TraceSettings): number {
  const { frequency, amplitude } = spectrumOf(wavelet.samples, wavelet.time.step);
  return frequency.step * amplitude.findIndex((level) => level >= Math.min(0.5, 10 * waterLevel));
}

/** Exchanges the logarithm's frequencies below `corner` for the background's. */
function withTrend(section: Grid, background: Profile, corner: number): Grid {
  const trend = coordinates(section.z).map((t) => valueAlong(background, t));
  const excess = {
    ...section,
    values: section.values.map((value, i) => Math.log(value / trend[i % trend.length])),
  };
  const slow = smoothed(excess, 0, 1 / (2 * Math.PI * corner));
  return { ...section, values: section.values.map((value, i) => value * Math.exp(-slow.values[i])) };
}

function views({ impedance, raw, primaries }: Record<'impedance' | 'raw' | 'primaries', Grid>): Output[] {
  const series = (name: string, grid: Grid): Series => ({
    name,
    x: coordinates(grid.z),
    y: Array.from(grid.values),
  });
  if (raw.x.count === 1) {
    const traces = [series('Recorded echoes', raw), series('Primaries', primaries)];
    return [
      impedanceCurves([series('Impedance', impedance)]),
      {
        kind: 'curves',
        name: 'primaries',
        title: 'With and without multiples',
        x: raw.z,
        y: AMPLITUDE,
        series: traces,
      },
    ];
  }
  const gather = (name: string, title: string, grid: Grid): GridOutput => ({
    kind: 'grid',
    name,
    title,
    role: 'gather',
    quantity: AMPLITUDE,
    grid,
  });
  return [
    {
      kind: 'grid',
      name: 'impedance',
      title: 'Impedance',
      role: 'model',
      quantity: IMPEDANCE,
      grid: impedance,
    },
    gather('echoes', 'Recorded echoes', raw),
    gather('primaries', 'Primaries', primaries),
  ];
}

function planTraces(job: Parameters, source: NonNullable<Parameters['traces']>, planning: PlanContext): Plan {
  if (!job.wavelet) throw new InputError('Traces need the wavelet that they were made with.', ['wavelet']);
  const wavelet = waveletOf(job.wavelet, planning);
  const traces = inField(['traces'], () => readTraces(source, planning));
  const given = { ...job, regularisation: 'loading' as const };
  const settings = traceSettings(given, wavelet, traces.z);
  const { even, output } = settings.sampling;
  echoesOf(column(traces, 0), given, settings, planning.warn);
  const { background: trend } = job;
  const background = trend && inField(['background'], () => readBackground(trend, planning));
  const corner = lowestFrequency(settings);
  if (corner && !background) {
    planning.warn(
      `The wavelet is weak below ${formatNumber(corner, 2)} Hz, so the impedance's steps are right but not its trend over more than ${formatNumber(0.15 / corner, 2)} s. Give background.`,
    );
  }
  if (background && !corner)
    planning.warn('The wavelet reaches down to 0 Hz, so the background is not used.');
  const cost = algebraCost(settings.sampling, 1, planning);
  return {
    seconds: traces.x.count * (cost.seconds + 1e-4 * even.count),
    memoryBytes: PROCESS_BYTES + cost.bytes + 5 * traces.values.byteLength,
    facts: { Data: `${counted(traces.x.count, 'trace')} of ${settings.time.count} samples`, ...cost.facts },
    chosen: { interval: even.step },
    sketch: () => waveletCurves(wavelet),
    async run(context) {
      const transform = planeWaveTransformer(given, settings);
      const twoWay = {
        ...output,
        ...TWO_WAY_TIME,
        origin: 0,
        count: Math.floor((even.count - 1) * (even.step / output.step)),
      };
      const sections = {
        impedance: zeroGrid({ x: traces.x, z: twoWay }),
        raw: zeroGrid({ x: traces.x, z: output }),
        primaries: zeroGrid({ x: traces.x, z: output }),
      };
      // Particle velocity on a free surface measures the admittance.
      const power = job.surface === 'free' ? -1 : 1;
      let loading = 0;
      const spectra: CurvesOutput[] = [];
      for (let i = 0; i < traces.x.count; i++) {
        const { transform: result, raw, primaries } = transform(column(traces, i), `Trace ${i + 1}`);
        const profile = interleaved(traceImpedance(result, even));
        column(sections.impedance, i).set(
          coordinates(twoWay).map((t) => job.surfaceImpedance * valueAlong(profile, t / 2) ** power),
        );
        column(sections.raw, i).set(raw);
        column(sections.primaries, i).set(primaries);
        loading = Math.max(loading, result.loading);
        if (i === 0) spectra.push(spectrumCurves(result));
        context.progress((i + 1) / traces.x.count);
        context.preview(() => views(sections));
      }
      warnOfLoading(loading, context.warn);
      if (background && corner) sections.impedance = withTrend(sections.impedance, background, corner);
      for (const view of [...views(sections), ...spectra]) await context.output(view);
      return { traces: traces.x.count, snapshots: even.count / 2, loading };
    },
  };
}

export const impedance1d = defineMethod({
  id: 'impedance-1d',
  title: 'Direct impedance inversion',
  summary: 'Turns a trace with all its multiples into impedance, without iteration or a starting model.',
  family: 'Data-driven ROMs',
  parameters,
  examples: [layeredImpedance],
  plan(job, planning) {
    chosenInput(job, ['traces', 'modes']);
    return job.traces ? planTraces(job, job.traces, planning) : planModes(job.modes as TableSource, planning);
  },
});
