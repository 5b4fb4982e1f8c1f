/** Data-to-Born for the traces of an array of colocated sources and receivers, whatever the physics. */
import type { Axis } from '../../data/grid';
import { coordinate, sliceAxis } from '../../data/grid';
import type { Wavelet } from '../../data/wavelet';
import { complex } from '../../numerics/complex';
import type { Matrix } from '../../numerics/dense';
import { add, block, hermitianPart, matrixOf, multiply } from '../../numerics/dense';
import { dataDifference } from '../assembly';
import type { PulseSpectrum, Sampling } from './shaping';
import { periodOf, shapingOf } from './shaping';
import type { BornSettings, BornTransform } from './transform';
import { dataToBorn } from './transform';

/** A lower one makes the filter ring beyond the record's end, and what is lost there makes the mass matrix indefinite. */
export const WATER_LEVEL = 0.1;
/** The filter integrates down to this share of the peak frequency. Lower, it would magnify noise. */
const CORNER = 0.4;

/** With m channels, row s m + r holds receiver r's trace of source s. */
export type Responses = Matrix;

export interface ArrayRecords {
  /** The record less the reference medium's, in the reference's units. */
  scattered: Responses;
  time: Axis;
  /** On `referenceAxis`. */
  reference: Responses;
  wavelet: Wavelet;
  /** Geophones record the derivative of what the wave equation is written for. */
  quantity: 'pressure' | 'velocity';
}

/** The record's axis, continued to before the wavelet starts and a little beyond its end. */
export function referenceAxis(record: Axis, wavelet: Wavelet): { time: Axis; first: number } {
  const period = Math.ceil(periodOf(wavelet) / record.step);
  const first = Math.max(0, Math.ceil((record.origin - wavelet.time.origin) / record.step)) + period;
  return { time: sliceAxis(record, -first, first + record.count + 2 * period), first };
}

/** The wavelet's amplitude spectrum with its low frequencies raised, as the source f′ of the theory. */
export function arrayPulse({ wavelet, quantity }: Pick<ArrayRecords, 'wavelet' | 'quantity'>): PulseSpectrum {
  const peak = (2 * Math.PI) / periodOf(wavelet);
  return (omega, level) => {
    const square = (omega / peak) ** 2 + CORNER ** 2;
    return quantity === 'pressure'
      ? complex(0, (level * omega) / peak / square)
      : complex(level / Math.sqrt(square));
  };
}

export interface ArrayTransform extends BornTransform {
  /** The singly scattered traces, on the sampling's output axis. */
  primaries: Responses;
  /** The even data that were transformed. */
  observed: Matrix[];
  reference: Matrix[];
}

/** The even samples of responses, of which only the reciprocal part is kept. */
export function evenData(responses: Responses, toEven: Matrix): Matrix[] {
  const { rows, columns, re } = multiply(responses, toEven, 'NT');
  const width = Math.sqrt(rows);
  return Array.from({ length: columns }, (_, k) =>
    hermitianPart(matrixOf(width, width, (s, r) => re[(s * width + r) * columns + k])),
  );
}

/** Only the change is filtered back and added, so all that the transform leaves alone stays as recorded. */
export function transformArray(
  records: ArrayRecords,
  sampling: Sampling,
  settings: BornSettings,
): ArrayTransform {
  const { wavelet, time } = records;
  const { toEven, fromEven, output } = shapingOf(wavelet, sampling, arrayPulse(records), WATER_LEVEL);
  const reference = evenData(records.reference, toEven(referenceAxis(time, wavelet).time));
  const scattered = evenData(records.scattered, toEven(time));
  const observed = reference.map((sample, k) => add(sample, scattered[k]));
  const transform = dataToBorn(observed, reference, settings);
  const changes = dataDifference(transform.scattered, scattered);
  const { rows } = records.scattered;
  const change = multiply(
    matrixOf(rows, changes.length, (pair, k) => changes[k].re[pair]),
    fromEven,
    'NT',
  );
  return {
    ...transform,
    observed,
    reference,
    primaries: add(block(records.scattered, 0, 0, rows, output.count), change),
  };
}

/** The factor that best fits the reference's direct wave to the record's, and the share of the record's that it leaves. */
export function matchDirectWave(
  recorded: Responses,
  reference: Responses,
  time: Axis,
  wavelet: Wavelet,
): { scale: number; mismatch: number } {
  const end = wavelet.delay + periodOf(wavelet) / 2;
  let product = 0;
  let recordedEnergy = 0;
  let referenceEnergy = 0;
  for (let k = 0; k < time.count && coordinate(time, k) <= end; k++) {
    for (let at = k; at < recorded.re.length; at += time.count) {
      product += recorded.re[at] * reference.re[at];
      recordedEnergy += recorded.re[at] ** 2;
      referenceEnergy += reference.re[at] ** 2;
    }
  }
  const explained = product ** 2 / (recordedEnergy * referenceEnergy) || 0;
  return { scale: product / referenceEnergy, mismatch: Math.sqrt(Math.max(0, 1 - explained)) };
}
