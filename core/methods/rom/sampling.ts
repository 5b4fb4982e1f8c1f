/** How a survey becomes the data of a ROM: the pulse, the snapshots and the sensors, with the checks on each. */
import type { Warn } from '../../data/errors';
import { InputError } from '../../data/errors';
import type { Grid } from '../../data/grid';
import { axisEnd, distance, sliceAxis, valueAt } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import { median } from '../../data/statistics';
import type { Survey } from '../../data/survey';
import type { Wavelet } from '../../data/wavelet';
import type { SensorArray } from '../../rom/inversion/array';
import { sensorArray } from '../../rom/inversion/array';
import { samplesIn } from '../../rom/inversion/folding';
import type { Band, Pulse } from '../../rom/inversion/pulse';
import { bandOf, naturalInterval, pulseOf } from '../../rom/inversion/pulse';
import { filterReach } from '../../rom/inversion/records';
import type { InversionParameters } from './inversion-parameters';

export type SamplingSettings = Pick<
  InversionParameters,
  'integrations' | 'interval' | 'snapshots' | 'array' | 'maxFrequency'
>;

export interface Sampling {
  band: Band;
  pulse: Pulse;
  /** τ. */
  interval: number;
  /** The ROM has this many blocks, and is made from twice as many data matrices. */
  snapshots: number;
  array: SensorArray;
  /** At the sensors, and there the wavelength of the Nyquist frequency. */
  velocity: number;
  wavelength: number;
}

/** Of the mass matrix. Beyond it a single factorisation takes minutes. */
const LARGEST_ORDER = 6000;

function checkedInterval(
  band: Band,
  { time }: Pick<Survey, 'time'>,
  given: number | undefined,
  warn: Warn,
): number {
  const natural = naturalInterval(band);
  const top = band.top(1e-3);
  if (0.5 / time.step < top) {
    throw new InputError(
      `The traces are sampled every ${time.step} s, which aliases above ${formatNumber(0.5 / time.step, 3)} Hz, and the pulse reaches ` +
        `${formatNumber(top, 3)} Hz. Set maxFrequency to ${formatNumber(0.4 / time.step, 2)} Hz or less, or check the wavelet.`,
      ['maxFrequency'],
    );
  }
  if (given === undefined) return natural;
  const remedy = `Set interval near ${natural} s, or leave it out.`;
  if (given > 1.4 * natural) {
    throw new InputError(
      `Snapshots every ${given} s alias the pulse: they hold up to ${formatNumber(0.5 / given, 3)} Hz, and it is strong up to ` +
        `${formatNumber(0.5 / natural, 3)} Hz. ${remedy} For fewer snapshots, lower maxFrequency.`,
      ['interval'],
    );
  }
  if (given < 0.6 * natural)
    warn(
      `Snapshots every ${given} s nearly repeat each other, and regularisation will discard most of them. ${remedy}`,
    );
  return given;
}

function checkedSnapshots(held: number, interval: number, end: number, given?: number): number {
  if (held < 2) {
    throw new InputError(
      `The traces end at ${formatNumber(end)} s, too soon after the wavelet for two snapshots ${interval} s apart. Give longer records, or raise maxFrequency.`,
      ['shots'],
    );
  }
  if (given === undefined || given <= held) return given ?? held;
  throw new InputError(
    `${given} snapshots ${interval} s apart need traces of ${formatNumber(end + 2 * (given - held) * interval, 3)} s, and these end at ` +
      `${formatNumber(end)} s. Set snapshots to at most ${held}, or leave it out.`,
    ['snapshots'],
  );
}

export interface SamplingInputs {
  survey: Pick<Survey, 'spreads' | 'time'>;
  /** After the low-pass filter. */
  wavelet: Wavelet;
  model: Grid;
  /** The longest time step that the solver may take. */
  timeStep: number;
}

export function planSampling(
  settings: SamplingSettings,
  { survey, wavelet, model, timeStep }: SamplingInputs,
  warn: Warn,
): Sampling {
  const { time, spreads } = survey;
  const band = bandOf(wavelet, settings.integrations);
  const interval = checkedInterval(band, survey, settings.interval, warn);
  const pulse = pulseOf(band, interval, timeStep);
  const filtered = sliceAxis(time, 0, time.count - Math.ceil(filterReach(settings.maxFrequency) / time.step));
  const held = Math.floor(samplesIn(band, pulse, filtered) / 2);
  const snapshots = checkedSnapshots(held, interval, axisEnd(time), settings.snapshots);
  const velocity = median(spreads.map(({ source }) => valueAt(model, source.x, source.z)));
  const wavelength = 2 * velocity * interval;
  const array = sensorArray(spreads, {
    ...settings.array,
    remedy: 'Lower maxFrequency to lengthen the waves, or use fwi, which takes any geometry.',
    wavelength,
    spacing: settings.array.spacing ?? wavelength / 2,
  });
  const { sensors } = array;
  const gap = median(sensors.slice(1).map((sensor, i) => distance(sensor, sensors[i])));
  if (gap > 2 * wavelength) {
    warn(
      `The sensors are ${formatNumber(gap, 3)} m apart, over twice the shortest wavelength of ${formatNumber(wavelength, 3)} m. The array is ` +
        `aliased in space, and the ROM may have false minima as FWI does. Lower maxFrequency to about ${formatNumber((1.5 * velocity) / gap, 2)} Hz.`,
    );
  }
  if (sensors.length * snapshots > LARGEST_ORDER) {
    throw new InputError(
      `${sensors.length} sensors and ${snapshots} snapshots make a ROM of order ${sensors.length * snapshots}, and ${LARGEST_ORDER} is the most. ` +
        `Set maxFrequency to about ${formatNumber(wavelet.maxFrequency * 0.5 * Math.sqrt(1500 / (sensors.length * snapshots)), 2)} Hz, or limit snapshots or array.`,
      ['maxFrequency'],
    );
  }
  return { band, pulse, interval, snapshots, array, velocity, wavelength };
}

/** Each choice with its reason. */
export function samplingFacts(
  { band, interval, snapshots, array, wavelength }: Sampling,
  shots: number,
): Record<string, string> {
  const { sensors, interpolated, leftOut } = array;
  const [first, last] = [sensors[0], sensors[sensors.length - 1]];
  return {
    Pulse:
      `The autocorrelation of the wavelet${['', "'s integral", "'s second integral"][band.integrations]}, ` +
      `strong up to ${formatNumber(band.top(0.3), 3)} Hz`,
    Snapshots: `${snapshots}, every ${formatNumber(1000 * interval)} ms, from the first ${formatNumber(2 * snapshots * interval, 3)} s after the wavelet`,
    Sensors:
      `${sensors.length} of ${shots} shots, from x = ${formatNumber(first.x, 6)} to ${formatNumber(last.x, 6)} m, ` +
      `${formatNumber(distance(first, last) / (sensors.length - 1) / wavelength, 2)} of the shortest wavelength apart` +
      (leftOut ? `; ${leftOut} more would need longer offsets` : ''),
    Responses: interpolated
      ? `${interpolated} of ${sensors.length ** 2} are interpolated between receivers`
      : 'All are recorded, or given by reciprocity',
  };
}
