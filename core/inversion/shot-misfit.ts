/** One shot's share of the misfit and of its derivatives, in a section or a volume. */
import type { Grid } from '../data/grid';
import { countingAxis } from '../data/grid';
import type { Gather, Samples } from '../data/survey';
import type { Vector } from '../numerics/optimise/vectors';
import { dot, norm, plusScaled } from '../numerics/optimise/vectors';
import { offsetsOf } from '../processing/traces';
import type { Device } from '../stencil/device';
import { nodePosition, separation } from '../traveltime/space';
import { onGrid } from '../wave/medium';
import type { OperatorSettings, Sensitivity } from '../wave/born';
import { shotOperator } from '../wave/born';
import { cropToWindow } from '../wave/volume/window';
import type { Criterion } from './comparison';
import { comparisonWith, skippedTraces } from './comparison';
import type { Passband } from './selection';
import { filtered, selectedTraces } from './selection';
import type { Request, ShownShot } from './waveform-problem';

export interface ShotSettings extends OperatorSettings {
  band: Passband;
  criterion: Criterion;
}

export interface ShotMisfit {
  value: number;
  traces: number;
  skipped: number;
  sensitivity?: Sensitivity;
  /** The gradient times the root of the distance from the source. */
  steered?: Samples;
  curvature?: number;
  shown?: ShownShot;
}

const INTERLEAVED_GROUPS = 12;
/** The relative change of the traces over which a misfit's second derivative is taken. */
const PROBE = 1e-4;

function interleave(observed: Vector, matched: Vector, { time }: Passband): Grid {
  const traces = observed.length / time.count;
  const group = Math.ceil(traces / INTERLEAVED_GROUPS) * time.count;
  const values = new Float32Array(observed);
  for (let at = group; at < values.length; at += 2 * group) values.set(matched.subarray(at, at + group), at);
  return { x: countingAxis('Trace', traces), z: time, values };
}

function waveletInBand(device: Device, { timing }: OperatorSettings): Vector {
  const signal = new Float64Array(timing.clock.count);
  signal.set(timing.source);
  return filtered(device, { matrix: timing.sampling }, signal, 1);
}

export interface ShotWork extends Omit<Request, 'shots'> {
  /** Whether to return its gathers and wavelet. */
  shown?: boolean;
}

export function shotMisfit(
  device: Device,
  settings: ShotSettings,
  recorded: Gather,
  work: ShotWork,
): ShotMisfit {
  const { band, criterion } = settings;
  const gather = selectedTraces(recorded, criterion.selection);
  const traces = gather.receivers.length;
  const result: ShotMisfit = { value: 0, traces, skipped: 0 };
  if (!traces) return result;
  const operator = shotOperator(device, settings, gather);
  const { observed, measure } = comparisonWith(
    filtered(device, band, gather.samples, traces),
    offsetsOf(gather),
    band,
    criterion,
  );

  function compare(modelled: Samples): Vector {
    const { value, adjointSource, matched, reshape } = measure(modelled);
    result.value = value;
    result.skipped = skippedTraces(matched, observed, band.time.count);
    if (work.shown) {
      const given = reshape && waveletInBand(device, settings);
      const wavelets = given && { given, estimated: reshape(given) };
      result.shown = { id: gather.id, interleaved: interleave(observed, matched, band), wavelets };
    }
    return adjointSource;
  }

  if (work.along) {
    // Gauss and Newton's second derivative. For least squares it is ‖G d‖² of the paper's equation C-8.
    const { traces: modelled, scattered } = operator.born(work.along);
    const step = (PROBE * norm(modelled)) / (norm(scattered) || 1);
    const nudged = measure(plusScaled(modelled, step, scattered)).adjointSource;
    result.curvature = dot(plusScaled(nudged, -1, compare(modelled)), scattered) / step;
  } else if (work.gradient) {
    result.sensitivity = operator.adjoint((pass) => compare(pass.traces), {
      illumination: work.illumination,
    });
  } else {
    compare(operator.forward());
  }
  if (work.steered && result.sensitivity) {
    const { velocity } = cropToWindow(settings.medium, result.sensitivity);
    const source = onGrid(settings.medium, gather.source);
    // The paper's equation 6 divides by this root, though its text asks for gain with distance.
    const gain = (node: number): number => Math.sqrt(separation(nodePosition(velocity, node), source));
    result.steered = result.sensitivity.gradient.map((value, node) => value * gain(node));
  }
  return result;
}
