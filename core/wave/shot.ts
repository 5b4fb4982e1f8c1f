/** One shot's forward and adjoint fields, with places for the stages that watch them. */
import type { Axis } from '../data/grid';
import type { Samples, Spread } from '../data/survey';
import type { Wavelet } from '../data/wavelet';
import type { Device } from '../stencil/device';
import type { View } from '../stencil/view';
import { createPropagator } from './acoustic';
import type { Medium, Scheme } from './medium';
import { buoyancyAt, ellipticAround, onGrid } from './medium';
import type { Propagator, Stage, Wavefield } from './propagator';
import { downloadSignals, resampleSignals, uploadSignals } from './signals';
import { gridSpeeds } from './stability';
import { runPass } from './stepping';
import type { BandedMatrix, Clock } from './time-transfer';
import { clockFor, halfLength, recordingBand, samplingMatrix, solverWavelet } from './time-transfer';
import { activityOf } from './volume/activity';

export interface ShotOptions {
  medium: Medium;
  scheme: Scheme;
  clock: Clock;
  spread: Spread;
  /** Computes also the nodes that cannot affect the traces, as movies and exact adjoints need. */
  everywhere?: boolean;
  /** Told now and then how many more steps have run. */
  advance?(steps: number): void;
}

/** A wavefield with its sources. */
export interface DrivenField extends Wavefield {
  direction: 1 | -1;
  /** Adds the sources of level n to the level being made. */
  inject: Stage;
  /** Runs `count` levels from `first`, by default all. Observers see each level before it is stepped from. */
  run(observers: Stage[], first?: number, count?: number): void;
}

export interface Shot {
  propagator: Propagator;
  clock: Clock;
  /** The source's field, which runs forwards. `wavelet` is on the solver's clock. */
  sourceField(wavelet: Samples): DrivenField;
  /** The field of the receivers as sources, which runs backwards. `signals` are on the solver's clock. */
  receiverField(signals: View): DrivenField;
  /** An observer that records a field at the receivers, and a function that gives the traces afterwards. */
  recorder(field: Wavefield, sampling: BandedMatrix): { stage: Stage; traces(): Samples };
  /** Takes traces to the solver's clock, by the transpose of a sampling matrix. */
  signalsOf(traces: Samples, transposedSampling: BandedMatrix): View;
}

/** Allocates on the device, so call it inside `device.scoped`. */
export function openShot(device: Device, options: ShotOptions): Shot {
  const { medium, scheme, clock, spread, advance } = options;
  const { source, receivers } = spread;
  const propagator = createPropagator(device, ellipticAround(medium, source), scheme);
  const activity = options.everywhere
    ? undefined
    : activityOf(propagator.layout, {
        velocity: gridSpeeds(medium),
        sources: [onGrid(medium, source)],
        receivers: receivers.map((receiver) => onGrid(medium, receiver)),
        timeStep: clock.step,
        steps: clock.count,
      });

  function driven(points: Spread['receivers'], signals: View, direction: 1 | -1): DrivenField {
    const field = propagator.wavefield();
    const inject = propagator.sources(points).inject(signals, (n) => field.pressure(n + 1));
    return {
      ...field,
      direction,
      inject,
      run(observers, first = direction > 0 ? 0 : clock.count - 1, count = clock.count) {
        const stages = [...observers, ...field.stages, inject];
        runPass(propagator, { stages, first, count, direction, activity, watched: field.pressure, advance });
      },
    };
  }

  return {
    propagator,
    clock,
    sourceField(wavelet) {
      const signal = device.zeros(clock.count, 1);
      const buoyancy = buoyancyAt(medium, source);
      signal.values.set(Float64Array.from(wavelet, (value) => buoyancy * value));
      return driven([source], signal, 1);
    },
    receiverField: (signals) => driven(receivers, signals, -1),
    recorder(field, sampling) {
      const signals = device.field(clock.count, receivers.length);
      return {
        stage: propagator.receivers(receivers).record(signals, field.pressure),
        traces: () => downloadSignals(device, resampleSignals(device, sampling, signals), receivers.length),
      };
    },
    signalsOf: (traces, matrix) =>
      resampleSignals(device, matrix, uploadSignals(device, traces, receivers.length)),
  };
}

/** What all the shots of a survey share in time. */
export interface Timing {
  clock: Clock;
  /** The wavelet on that clock. */
  source: Float64Array;
  sampling: BandedMatrix;
}

/** The clock runs on past the data's end, for as long as the last sample's filter reaches. */
export function modellingClock(wavelet: Wavelet, data: Axis, timeStep: number): Clock {
  return clockFor(wavelet, data, timeStep, halfLength(recordingBand(wavelet, data, timeStep)));
}

export function modellingTiming(wavelet: Wavelet, data: Axis, timeStep: number): Timing {
  const clock = modellingClock(wavelet, data, timeStep);
  const sampling = samplingMatrix(clock, data, recordingBand(wavelet, data, timeStep));
  return { clock, source: solverWavelet(wavelet, clock), sampling };
}

/** The traces of one shot. */
export function modelShot(device: Device, options: Omit<ShotOptions, 'clock'>, timing: Timing): Samples {
  return device.scoped(() => {
    const shot = openShot(device, { ...options, clock: timing.clock });
    const field = shot.sourceField(timing.source);
    const recorder = shot.recorder(field, timing.sampling);
    field.run([recorder.stage]);
    return recorder.traces();
  });
}
