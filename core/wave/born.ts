/**
 * One shot as an operator from the medium to its traces, with its derivative and that derivative's exact
 * adjoint (Tarantola, 1984; Gauthier et al., 1986). Every equation here is m p_tt − A p = f with A symmetric and
 * m proportional to 1 / v². A perturbation is the relative change r = δm / m = −2 δv / v, and it scatters
 *
 *   m δp_tt − A δp = −r m p_tt.
 *
 * The two time derivatives are taken of the traces instead of the field, which gives the same numbers.
 * The model's outermost nodes continue into the absorbing layer, and a perturbation there does not.
 */
import { largestMagnitude } from '../data/statistics';
import type { Samples, Spread } from '../data/survey';
import { ADD_PRODUCT } from '../stencil/common-kernels';
import type { Device } from '../stencil/device';
import type { View } from '../stencil/view';
import { boundaryHistory } from './born-boundaries';
import type { BornTiming } from './born-timing';
import { onModel } from './layout';
import type { Medium, Scheme } from './medium';
import type { Stage } from './propagator';
import type { DrivenField, Shot, ShotOptions } from './shot';
import { openShot } from './shot';
import { resampleSignals, uploadSignals } from './signals';
import type { SourceHistory } from './source-history';
import { everyInterval, planHistory, sourceHistory } from './source-history';
import { downloadModel, uploadModel } from './volume/layout';
import type { Window } from './volume/window';
import { cropToWindow, windowOf, withinWindow } from './volume/window';

export interface OperatorSettings extends Pick<ShotOptions, 'everywhere'> {
  medium: Medium;
  scheme: Scheme;
  timing: BornTiming;
  /** How far beyond its stations a shot is computed, in metres; by default over the whole model. */
  aperture?: number;
  /** The bytes for snapshots or checkpoints of the source wavefield, by default any; or in 2D its boundaries alone. */
  history?: number | 'boundaries';
}

/** Traces are packed receiver after receiver. */
export interface Modelled {
  traces: Samples;
  /** Their first-order change, where a perturbation was given. */
  scattered?: Samples;
}

export interface AdjointOptions {
  /** Is Born-modelled along with the source field, as the normal equations need. */
  perturbation?: Samples;
  illumination?: boolean;
}

/** On the nodes of the shot's aperture. */
export interface Sensitivity extends Window {
  /** The derivative of ⟨adjoint source, traces⟩ by r at each node. */
  gradient: Samples;
  /** The sum of the source field's squares over time, if asked for. */
  illumination?: Samples;
}

export interface ShotOperator {
  forward(): Samples;
  /** `perturbation` is r on the whole medium's nodes. */
  born(perturbation: Samples): Required<Modelled>;
  /** `adjointSource` is called between the passes. For a gradient it returns the misfit's derivative by the traces. */
  adjoint(adjointSource: (modelled: Modelled) => Samples, options?: AdjointOptions): Sensitivity;
}

/** Stages that run beside the source field, and what they have recorded afterwards. */
interface Watch {
  stages: Stage[];
  traces(): Samples;
}

function scatteredField(shot: Shot, source: DrivenField, timing: BornTiming, perturbation: Samples): Watch {
  const { device, layout } = shot.propagator;
  const { interval } = timing;
  const unit = largestMagnitude(perturbation) || 1;
  const strengths = perturbation.map((r) => (-interval * r) / unit);
  const strength = uploadModel(device, layout, strengths);
  const field = shot.propagator.wavefield();
  const scatter = everyInterval(layout, source, interval, (sample, pressure, region) => {
    const to = onModel(layout, field.pressure(sample * interval + 1));
    device.run(ADD_PRODUCT, region, { to, a: strength, b: pressure });
  });
  const recorder = shot.recorder(field, timing.scattering);
  return {
    stages: [recorder.stage, ...field.stages, scatter],
    traces: () => recorder.traces().map((value) => value * unit),
  };
}

function historyOf(shot: Shot, source: DrivenField, settings: OperatorSettings): SourceHistory {
  const { history = Infinity, timing } = settings;
  if (history === 'boundaries') return boundaryHistory(shot, source, timing.interval);
  const plan = planHistory(shot.propagator.layout, timing.clock.count, timing.interval, history);
  return sourceHistory(shot, source, plan);
}

export function shotOperator(
  device: Device,
  settings: OperatorSettings,
  spread: Spread,
  advance?: ShotOptions['advance'],
): ShotOperator {
  const { scheme, timing, everywhere, aperture = Infinity } = settings;
  const window = windowOf(settings.medium.velocity, spread, aperture);
  const medium = cropToWindow(settings.medium, window);

  function begin(perturbation?: Samples): {
    shot: Shot;
    source: DrivenField;
    stages: Stage[];
    modelled(): Modelled;
  } {
    const shot = openShot(device, { medium, scheme, clock: timing.clock, spread, everywhere, advance });
    const source = shot.sourceField(timing.source);
    const recorder = shot.recorder(source, timing.sampling);
    const within = perturbation && withinWindow(settings.medium.velocity, window, perturbation);
    const scattered = within && scatteredField(shot, source, timing, within);
    return {
      shot,
      source,
      stages: [recorder.stage, ...(scattered?.stages ?? [])],
      modelled: () => ({ traces: recorder.traces(), scattered: scattered?.traces() }),
    };
  }

  const model = (perturbation?: Samples): Modelled =>
    device.scoped(() => {
      const { source, stages, modelled } = begin(perturbation);
      source.run(stages);
      return modelled();
    });

  const adjoint: ShotOperator['adjoint'] = (adjointSource, options = {}) =>
    device.scoped(() => {
      const { shot, source, stages, modelled } = begin(options.perturbation);
      const { layout, sourceGain } = shot.propagator;
      const history = historyOf(shot, source, settings);
      const [correlation, energy] = [0, 1].map(() =>
        device.field(layout.model.x.count, layout.model.z.count),
      );
      const light = everyInterval(layout, source, timing.interval, (_, p, region) =>
        device.run(ADD_PRODUCT, region, { to: energy, a: p, b: p }),
      );
      history.forward(options.illumination ? [light, ...stages] : stages);

      const residual = adjointSource(modelled());
      // Data of any units then stay within the range of single precision.
      const unit = largestMagnitude(residual) || 1;
      const signals = uploadSignals(device, residual, spread.receivers.length, 1 / unit);
      const field = shot.receiverField(resampleSignals(device, timing.injection, signals));
      const correlate = everyInterval(layout, field, timing.interval, (sample, pressure, region) =>
        device.run(ADD_PRODUCT, region, { to: correlation, a: history.snapshot(sample), b: pressure }),
      );
      history.backward(field, [correlate]);

      const download = (view: View): Samples => downloadModel(device, layout, view);
      const [sums, gains] = [download(correlation), download(onModel(layout, sourceGain))];
      const gradient = new Float64Array(sums.length);
      // A node of no gain is air, where no wave goes.
      for (let i = 0; i < sums.length; i++)
        gradient[i] = gains[i] && (-timing.interval * unit * sums[i]) / gains[i];
      return { ...window, gradient, illumination: options.illumination ? download(energy) : undefined };
    });

  return {
    forward: () => model().traces,
    born: (perturbation) => model(perturbation) as Required<Modelled>,
    adjoint,
  };
}
