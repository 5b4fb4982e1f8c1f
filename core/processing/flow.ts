/** The steps that prepare a shot for imaging or inversion, in the order in which they run. */
import type { Axis } from '../data/grid';
import { largestMagnitude } from '../data/statistics';
import type { Gather } from '../data/survey';
import { gatherGrid, trace } from '../data/survey';
import { automaticGain } from '../figure/display';
import type { PickOptions } from './first-breaks';
import { pickFirstBreaks } from './first-breaks';
import type { Band } from './spectra';
import { bandPass, filterGather, meanSpectrum } from './spectra';
import { fade, interpolated, offsetsOf, weighted, withReceivers } from './traces';

/** Before resampling, the band from this share of the new Nyquist frequency up to all of it fades out. */
export const UNALIASED_SHARE = 0.8;

export interface TraceChoice {
  minOffset?: number;
  maxOffset?: number;
  /** Keeps every so-many-th trace of a shot. */
  every?: number;
  /** Places in each shot, from 1. */
  drop?: number[];
}

/** Silences what lies on one side of the line t = time + offset / velocity. */
export interface Mute {
  side: 'above' | 'below';
  time: number;
  velocity?: number;
  /** Seconds beyond the line over which the amplitude returns. */
  taper: number;
}

export interface Gain {
  power?: number;
  agc?: number;
  balance?: boolean;
}

export type Spreading = { delay: number } & ({ waves: 'direct' } | { waves: 'reflected'; velocity: number });

export interface Flow {
  select?: TraceChoice;
  bandPass?: Band;
  picking?: PickOptions;
  lineSource?: Spreading;
  mutes?: Mute[];
  gain?: Gain;
  time: Axis;
}

export interface Processed {
  gather: Gather;
  /** A time for each of its receivers, or NaN. */
  picks?: number[];
  /** Its mean amplitude spectrum before any gain, on the input's sampling. */
  amplitude: Float64Array;
}

export function chosenReceivers(
  offsets: number[],
  { minOffset = 0, maxOffset = Infinity, every = 1, drop = [] }: TraceChoice = {},
): number[] {
  return offsets.flatMap((offset, r) =>
    offset >= minOffset && offset <= maxOffset && r % every === 0 && !drop.includes(r + 1) ? [r] : [],
  );
}

/**
 * Turns a point source's record into a line source's, in the far field: a convolution with 1 / √t, then a factor
 * √(2 r v), with the path r = v t for reflections and the velocity v = r / t for direct waves.
 */
function toLineSource(gather: Gather, spreading: Spreading): Gather {
  const integrated = filterGather(gather, (frequency) => {
    const part = frequency && 0.5 / Math.sqrt(frequency);
    return [part, -part];
  });
  return weighted(integrated, (offset) => (time) => {
    const t = time - spreading.delay;
    if (t < gather.time.step / 2) return 0;
    return spreading.waves === 'direct' ? offset * Math.sqrt(2 / t) : spreading.velocity * Math.sqrt(2 * t);
  });
}

function muted(gather: Gather, { side, time, velocity = Infinity, taper }: Mute): Gather {
  return weighted(gather, (offset) => (t) => {
    const beyond = (side === 'above' ? 1 : -1) * (t - time - offset / velocity);
    return beyond > 0 ? fade(beyond / taper) : 0;
  });
}

function gained(gather: Gather, { power, agc, balance }: Gain): Gather {
  const result = weighted(gather, () => (t) => (power ? Math.max(0, t) ** power : 1));
  if (agc) result.samples = automaticGain(gatherGrid(result), agc).values;
  for (let r = 0; balance && r < result.receivers.length; r++) {
    const values = trace(result, r);
    const peak = largestMagnitude(values) || 1;
    values.forEach((value, i) => (values[i] = value / peak));
  }
  return result;
}

function resampled(gather: Gather, time: Axis): Gather {
  const nyquist = 0.5 / time.step;
  const coarser = time.step > gather.time.step * (1 + 1e-9);
  const unaliased = coarser
    ? filterGather(gather, (frequency) => [fade((1 - frequency / nyquist) / (1 - UNALIASED_SHARE)), 0])
    : gather;
  return interpolated(unaliased, time);
}

/** The shot must keep at least one trace. */
export function processShot(input: Gather, flow: Flow): Processed {
  let gather = withReceivers(input, chosenReceivers(offsetsOf(input), flow.select));
  if (flow.bandPass) gather = filterGather(gather, bandPass(flow.bandPass));
  const picks = flow.picking && pickFirstBreaks(gather, flow.picking);
  if (flow.lineSource) gather = toLineSource(gather, flow.lineSource);
  for (const mute of flow.mutes ?? []) gather = muted(gather, mute);
  const { amplitude } = meanSpectrum(gather);
  if (flow.gain) gather = gained(gather, flow.gain);
  return { gather: resampled(gather, flow.time), picks, amplitude };
}
