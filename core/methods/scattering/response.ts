/** Samples of a medium's input impedance f(s), from a table or from a trace. */
import type { z } from 'zod';
import { InputError, inField } from '../../data/errors';
import { axisEnd } from '../../data/grid';
import { counted, formatNumber } from '../../data/quantities';
import { median } from '../../data/statistics';
import type { TableSource } from '../../formats/table-source';
import { readColumns } from '../../formats/table-source';
import type { ReadContext } from '../../formats/trace-file';
import { abs, complex, div, scale } from '../../numerics/complex';
import { waveletTransform } from '../../rom/born/shaping';
import type { ResponseSample } from '../../rom/direct/vector-fit';
import type { waveletField } from '../common/wavelet';
import { waveletOf } from '../common/wavelet';
import { sourceStrength } from './born-fields';
import { FREQUENCY_COLUMN } from './modes';
import type { tracesSource } from './plane-waves';
import { matchWavelet, readTraces } from './plane-waves';

const LEAST_SAMPLES = 24;
const MOST_SAMPLES = 5000;
/** A trace is damped by this many e-folds over its length, so that its end does not matter. */
const RECORD_DECAY = 10;
/** A trace is used where the wavelet has this share of its peak. */
const LEAST_LEVEL = 0.05;

/** Negative frequencies are mirrored. */
export function readResponse(source: TableSource, damping: number, context: ReadContext): ResponseSample[] {
  const { frequency, real, imaginary } = readColumns(source, context, {
    frequency: FREQUENCY_COLUMN,
    real: { names: /^(real|re)$/ },
    imaginary: { names: /^(imaginary|imag|im)$/ },
  });
  if (frequency.length < LEAST_SAMPLES || frequency.length > MOST_SAMPLES) {
    throw new InputError(
      `${source.file} has ${counted(frequency.length, 'frequency sample')}. Give from ${LEAST_SAMPLES} to ${MOST_SAMPLES}.`,
    );
  }
  const samples = frequency.map((f, i) => ({
    s: complex(damping, 2 * Math.PI * Math.abs(f)),
    value: complex(real[i], f < 0 ? -imaginary[i] : imaginary[i]),
    weight: 1,
  }));
  const typical = median(samples.map(({ value }) => abs(value)));
  const active = real.filter((value) => value < -0.1 * typical).length;
  if (!typical || active > 0.1 * real.length) {
    throw new InputError(
      `The real part is negative at ${active} of ${real.length} frequencies, or all is zero, and a medium cannot give out energy. Check the sign and the order of the columns.`,
    );
  }
  // Without these weights the peaks of a lossless medium would rule the fit.
  return samples
    .map((sample) => ({ ...sample, weight: 1 / (typical + abs(sample.value)) }))
    .sort((a, b) => a.s.im - b.s.im);
}

interface TraceJob {
  trace: z.output<typeof tracesSource>;
  wavelet?: z.output<typeof waveletField>;
  surfaceVelocity?: number;
}

/** The trace's Laplace transform over the wavelet's, scaled so that the direct wave is the surface velocity. */
export function responseOfTrace(
  { trace, wavelet: given, surfaceVelocity }: TraceJob,
  context: ReadContext,
): ResponseSample[] {
  if (!given) throw new InputError('A trace needs the wavelet that it was made with.', ['wavelet']);
  if (!surfaceVelocity)
    throw new InputError(
      'A trace gives velocities only as multiples of that at the surface. Give it, in m/s.',
      ['surfaceVelocity'],
    );
  const wavelet = waveletOf(given, context);
  const { x, z: time, values } = inField(['trace'], () => readTraces(trace, context));
  if (x.count > 1) context.warn(`${trace.file} has ${x.count} traces. The first is inverted.`);
  const samples = Float64Array.from(values.subarray(0, time.count));
  const strength = sourceStrength(
    { directWave: 'recorded' },
    () => matchWavelet(samples, time, wavelet),
    context.warn,
  );
  const length = axisEnd(time) - wavelet.delay;
  const count = Math.floor(Math.min(wavelet.maxFrequency, 0.5 / time.step) * length);
  if (count < LEAST_SAMPLES || count > MOST_SAMPLES) {
    throw new InputError(
      `The trace lasts ${count} of the wavelet's shortest periods, and must last from ${LEAST_SAMPLES} to ${MOST_SAMPLES}. Check its length and the wavelet.`,
      ['trace'],
    );
  }
  const points = Array.from({ length: count }, (_, k) =>
    complex(RECORD_DECAY / length, (2 * Math.PI * (k + 0.5)) / length),
  );
  const source = points.map((s) => waveletTransform(wavelet, s));
  const peak = Math.max(...source.map(abs));
  const lowest = source.findIndex((value) => abs(value) >= LEAST_LEVEL * peak);
  if (lowest > 0) {
    throw new InputError(
      `The wavelet is weak below ${formatNumber(lowest / length, 2)} Hz, and this inversion needs every resonance from the lowest up. Use impedance-1d, which takes a background.`,
      ['wavelet'],
    );
  }
  return points
    .slice(0, source.findLastIndex((value) => abs(value) >= LEAST_LEVEL * peak) + 1)
    .map((s, k) => ({
      s,
      value: scale(div(waveletTransform({ time, samples }, s), source[k]), surfaceVelocity / strength),
      weight: abs(source[k]),
    }));
}
