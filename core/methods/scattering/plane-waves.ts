/** Traces that are each the normal-incidence response of a layered earth: their job keys, reading and transform. */
import { z } from 'zod';
import type { Warn } from '../../data/errors';
import { InputError } from '../../data/errors';
import { advanced, field, fileOr, positive } from '../../data/fields';
import type { Axis, Grid } from '../../data/grid';
import { coordinates, countingAxis, indexAt, timeAxis, zeroGrid } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import { firstNonFinite, largestMagnitude } from '../../data/statistics';
import type { Wavelet } from '../../data/wavelet';
import { openDeclared } from '../../formats/declared-file';
import { isText } from '../../formats/open';
import { readColumns, tableFields, TIME_COLUMN } from '../../formats/table-source';
import type { ReadContext } from '../../formats/trace-file';
import { columnOf, transpose } from '../../numerics/dense';
import { sincTaps } from '../../numerics/sinc';
import { matchDirectWave } from '../../rom/born/array';
import type { BornSettings } from '../../rom/born/transform';
import type { TraceSettings, TraceTransform } from '../../rom/direct/trace';
import { pulseWidth, SURFACES, traceTransformer } from '../../rom/direct/trace';
import type { BornParameters } from './born-fields';
import { chooseSampling, sourceStrength } from './born-fields';

/** Snapshots in the standard deviation of the pulse. */
const SNAPSHOTS_PER_WIDTH = 1.5;

export const tracesSource = fileOr(
  z.strictObject({
    ...tableFields,
    sampleInterval: advanced(positive.optional(), {
      title: 'Sample interval',
      unit: 's',
      description: 'Where the file has no times.',
    }),
  }),
).meta({ file: 'other' });

export const planeWaveFields = {
  surface: field(z.enum(SURFACES).default('rigid'), {
    title: 'The traces are',
    labels: {
      rigid: 'Pressure under a rigid top',
      free: 'Particle velocity on a free surface',
      none: 'Reflections without surface multiples',
    },
  }),
  waterLevel: advanced(z.number().min(0.001).max(0.5).default(0.01), {
    title: 'Water level',
    description:
      'Frequencies at which the wavelet is below this share of its peak are not used. Raise it for noisy traces.',
  }),
};

function tabulatedTrace(source: z.output<typeof tracesSource>, context: ReadContext): Grid {
  const { time, amplitude, lines } = readColumns(source, context, {
    time: { ...TIME_COLUMN, optional: true },
    amplitude: { names: /^(amplitude|amp|value|trace|pressure|signal)$/ },
  });
  const own = time && time.length > 1 ? (time[time.length - 1] - time[0]) / (time.length - 1) : 0;
  const uneven = time?.findIndex((t, i) => !(Math.abs(t - time[0] - i * own) < 0.3 * own)) ?? -1;
  if (uneven >= 0)
    throw new InputError(
      `The times of ${source.file} do not rise in even steps, as line ${lines[uneven]} shows. Resample the trace.`,
    );
  const step = source.sampleInterval ?? own;
  return {
    x: countingAxis('Trace', 1),
    z: timeAxis(amplitude.length, step, time ? (time[0] * step) / own : 0),
    values: Float32Array.from(amplitude),
  };
}

/** A table of time and amplitude, or any file of traces. */
export function readTraces(source: z.output<typeof tracesSource>, context: ReadContext): Grid {
  let traces: Grid;
  if (isText(context.input(source.file)) && !/\.rsf$/i.test(source.file))
    traces = tabulatedTrace(source, context);
  else {
    const file = openDeclared(source.file, {}, context);
    if (file.question) throw file.question;
    for (const warning of file.warnings) context.warn(`${source.file}: ${warning}`);
    traces = zeroGrid({
      x: countingAxis('Trace', file.traces),
      z: timeAxis(file.samples, source.sampleInterval ?? file.time?.step ?? 0, file.time?.origin),
    });
    file.read(0, traces.values);
  }
  if (!traces.z.step)
    throw new InputError(`${source.file} gives no times. Set sampleInterval, in seconds.`, [
      'sampleInterval',
    ]);
  const bad = firstNonFinite(traces.values);
  if (bad >= 0)
    throw new InputError(
      `Trace ${Math.floor(bad / traces.z.count) + 1} of ${source.file} is not finite. Mend or remove it.`,
    );
  return traces;
}

function waveletOn(time: Axis, wavelet: Wavelet): Float64Array {
  return Float64Array.from(coordinates(time), (t) => {
    const { first, weights } = sincTaps(indexAt(wavelet.time, t));
    const sum = weights.reduce((total, weight, i) => total + weight * (wavelet.samples[first + i] ?? 0), 0);
    return sum / weights.reduce((total, weight) => total + weight);
  });
}

/** How well a multiple of the wavelet explains the start of a trace. */
export function matchWavelet(
  trace: ArrayLike<number>,
  time: Axis,
  wavelet: Wavelet,
): ReturnType<typeof matchDirectWave> {
  const [recorded, direct] = [Float64Array.from(trace), waveletOn(time, wavelet)].map((values) =>
    transpose(columnOf(values)),
  );
  return matchDirectWave(recorded, direct, time, wavelet);
}

export type PlaneWaveParameters = BornParameters &
  BornSettings &
  z.output<z.ZodObject<typeof planeWaveFields>>;

export function traceSettings(
  parameters: PlaneWaveParameters,
  wavelet: Wavelet,
  record: Axis,
): TraceSettings {
  const natural = pulseWidth(wavelet) / SNAPSHOTS_PER_WIDTH;
  const { record: time, ...sampling } = chooseSampling(parameters, { wavelet, record, natural });
  const { surface, waterLevel, regularisation, loading, rank } = parameters;
  return { wavelet, time, sampling, surface, waterLevel, regularisation, loading, rank };
}

/** A trace less its direct wave, over the source's strength. */
export function echoesOf(
  trace: Float32Array,
  parameters: PlaneWaveParameters,
  { wavelet, time, surface }: TraceSettings,
  warn: Warn,
): { echoes: Float64Array; strength: number } {
  const used = trace.subarray(0, time.count);
  const directWave = surface === 'none' ? 'removed' : parameters.directWave;
  const strength = sourceStrength(
    { ...parameters, directWave },
    () => matchWavelet(used, time, wavelet),
    warn,
  );
  const direct = waveletOn(time, wavelet);
  const echoes = direct.map((value, i) => used[i] / strength - (directWave === 'recorded' ? value : 0));
  const reflection =
    largestMagnitude(echoes) / largestMagnitude(wavelet.samples) / (surface === 'none' ? 1 : 2);
  if (directWave === 'removed' && (reflection > 1.5 || (reflection > 0 && reflection < 1e-3))) {
    const message = `The strongest echo stands for a reflection coefficient of ${formatNumber(reflection, 2)}. Set scale to ${formatNumber((strength * reflection) / 0.2, 2)} if it is 0.2, and likewise for another.`;
    if (reflection > 1) throw new InputError(message, ['scale']);
    warn(message);
  }
  return { echoes, strength };
}

export interface PlaneWaveResult {
  transform: TraceTransform;
  /** The echoes before and after, in the trace's units and on the output axis. */
  raw: Float64Array;
  primaries: Float64Array;
}

/** `name` is how a fault in that trace is reported. The plan has already warned of the first trace's. */
export function planeWaveTransformer(
  parameters: PlaneWaveParameters,
  settings: TraceSettings,
): (trace: Float32Array, name: string) => PlaneWaveResult {
  const transformEchoes = traceTransformer(settings);
  return (trace, name) => {
    try {
      const { echoes, strength } = echoesOf(trace, parameters, settings, () => undefined);
      const transform = transformEchoes(echoes);
      const [raw, primaries] = [echoes, transform.primaries].map((values) =>
        values.slice(0, settings.sampling.output.count).map((value) => strength * value),
      );
      return { transform, raw, primaries };
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${name}: ${error.message}`, error.field) : error;
    }
  };
}
