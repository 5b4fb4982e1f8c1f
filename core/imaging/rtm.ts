/** Reverse time migration of one shot: one forward and one backward pass, shared by all imaging conditions. */
import { largestMagnitude } from '../data/statistics';
import type { Gather } from '../data/survey';
import { trace } from '../data/survey';
import { addNoise } from '../processing/noise';
import type { Device } from '../stencil/device';
import type { View } from '../stencil/view';
import type { Compensation } from '../wave/compensation';
import { compensated, compensationFor } from '../wave/compensation';
import { buoyancyAt, propertyAt } from '../wave/medium';
import type { DrivenField, Shot, ShotOptions } from '../wave/shot';
import { modellingTiming, modelShot, openShot } from '../wave/shot';
import { sourceHistory } from '../wave/source-history';
import { samplingMatrix, solverWavelet, transposedMatrix } from '../wave/time-transfer';
import { downloadModel } from '../wave/volume/layout';
import type { Window } from '../wave/volume/window';
import { cropToWindow, windowOf } from '../wave/volume/window';
import type { GatherShare } from './angle-gathers';
import { startGathers } from './angle-gathers';
import { angleMeter } from './angles';
import { CONDITIONS } from './conditions';
import type { ImagingShot } from './conditions/condition';
import { normalised, sourceIllumination } from './conditions/correlation';
import { muteDirectWave, subtractDirectWave } from './direct-wave';
import { imagingShot } from './imaging-shot';
import { receiverAreas, receiverLengths } from './receiver-patch';
import type { RtmSettings } from './rtm-plan';
import { needsAngles, rtmStorage, rtmTimes } from './rtm-plan';

/** One shot's images, on the nodes of its aperture, in the order of the settings' conditions. */
export interface ShotImages extends Window {
  images: Float32Array[];
  gathers: GatherShare[];
  /** All that the shot held on the device at once. */
  deviceBytes: number;
}

/** Migrates a gather, which it alters. `index` is its place in the survey. */
export type Migrator = (gather: Gather, index: number, advance?: (steps: number) => void) => ShotImages;

/**
 * A line of point sources radiates the time integral of its signal, times v / 2 per unit length, and so does a plane. So the
 * traces' derivative in reversed time, times 2 / v and the spacing, rebuilds the recorded wave with its own
 * phase and amplitude, as imposing the traces on the boundary would. The line's ends fade, since a sharp end
 * images as an arc. Returns the factor by which the traces were then divided, which keeps data of any units
 * within the range of single precision.
 */
function weighAsSources(gather: Gather, { medium, scheme, taper }: RtmSettings): number {
  const { receivers, time } = gather;
  const shares = (medium.velocity.y ? receiverAreas : receiverLengths)(
    receivers,
    taper,
    medium.velocity.x.step,
  );
  const unit = largestMagnitude(gather.samples) || 1;
  receivers.forEach((receiver, r) => {
    const velocity = propertyAt(medium, medium.velocity, receiver);
    const weight = (2 * shares[r] * time.step) / (velocity * scheme.timeStep * unit);
    const scale = weight * buoyancyAt(medium, receiver);
    const samples = trace(gather, r);
    for (let i = 0; i < samples.length; i++) samples[i] *= scale;
  });
  return unit;
}

/** A shot whose fields regain what its medium would take. */
function compensatingShot(device: Device, options: ShotOptions, plan: Compensation): Shot {
  const { attenuation, ...lossless } = options.medium;
  const shot = openShot(device, { ...options, medium: lossless, everywhere: true });
  const gaining = (field: DrivenField): DrivenField =>
    attenuation ? compensated(shot, field, attenuation, plan) : field;
  return {
    ...shot,
    sourceField: (wavelet) => gaining(shot.sourceField(wavelet)),
    receiverField: (signals) => gaining(shot.receiverField(signals)),
  };
}

function startConditions(imaging: ImagingShot, { conditions, normalise }: RtmSettings): (() => View)[] {
  return conditions.map((id) => {
    const finish = CONDITIONS[id].start(imaging);
    if (!normalise || !CONDITIONS[id].normalisable) return finish;
    const illumination = imaging.shared(sourceIllumination);
    return () => normalised(imaging, finish(), illumination);
  });
}

export function createMigrator(device: Device, settings: RtmSettings): Migrator {
  const { scheme, wavelet, time, directWave, noise, compensation } = settings;
  const times = rtmTimes(settings);
  const { clock } = times;
  const waveletUnit = largestMagnitude(wavelet.samples);
  const source = solverWavelet(wavelet, clock).map((value) => value / waveletUnit);
  const timing = directWave === 'subtract' ? modellingTiming(wavelet, time, scheme.timeStep) : undefined;
  const { attenuation } = settings.medium;
  const gain =
    attenuation &&
    compensation &&
    compensationFor(attenuation, wavelet, scheme.timeStep, compensation.ceiling);
  // The transpose of a derivative is the derivative in reversed time. Its low-pass keeps noise above the
  // wavelet's band from aliasing into the Nyquist samples.
  const stop = Math.min(1.3 * wavelet.maxFrequency, 0.6 / time.step);
  const injection = transposedMatrix(samplingMatrix(clock, time, { pass: 0.6 * stop, stop }, true));

  return (gather, index, advance) =>
    device.scoped(() => {
      const window = windowOf(settings.medium.velocity, gather, settings.aperture);
      const medium = cropToWindow(settings.medium, window);
      const options = { medium, scheme, clock, spread: gather, advance };
      const backward = gain ? compensatingShot(device, options, gain) : openShot(device, options);
      const boosted = gain && compensation.fields === 'both';
      // Snapshots must cover all that the backward pass visits.
      const forward = gain && !boosted ? openShot(device, { ...options, everywhere: true }) : backward;
      const sourceField = forward.sourceField(source);
      const plan = rtmStorage(settings, times, forward.propagator.layout).history;
      const meter = plan && needsAngles(settings) ? angleMeter(forward.propagator, medium, plan) : undefined;
      const history = plan && sourceHistory(forward, sourceField, plan, meter && [meter.keep(sourceField)]);
      const { imaging, turn, forwardStages, backwardStages } = imagingShot(
        forward,
        { medium, wavelet },
        times,
        gather.source,
      );
      imaging.snapshot = history?.snapshot;
      imaging.angle = meter?.angle;
      const finishers = startConditions(imaging, settings);
      const finishGathers = settings.gathers && startGathers(imaging, settings.gathers);

      const recorder = timing && !boosted ? forward.recorder(sourceField, timing.sampling) : undefined;
      const watching = [...forwardStages(sourceField), ...(recorder ? [recorder.stage] : [])];
      if (history) history.forward(watching);
      else sourceField.run(watching);
      for (const work of turn) work();

      if (timing) subtractDirectWave(gather, recorder?.traces() ?? modelShot(device, options, timing));
      if (directWave === 'mute') muteDirectWave(gather, medium, wavelet);
      if (noise) addNoise(gather, noise, index);
      const unit = weighAsSources(gather, settings);
      const receiverField = backward.receiverField(backward.signalsOf(gather.samples, injection));
      const correlating = [
        ...(meter ? [meter.measure(receiverField)] : []),
        ...backwardStages(receiverField),
      ];
      if (history) history.backward(receiverField, correlating);
      else receiverField.run(correlating);

      const inDataUnits = (values: Float32Array): Float32Array => {
        for (let i = 0; i < values.length; i++) values[i] *= unit;
        return values;
      };
      const images = finishers.map((finish) =>
        inDataUnits(new Float32Array(downloadModel(device, forward.propagator.layout, finish()))),
      );
      const gathers = (finishGathers?.() ?? []).map(({ place, values }) => ({
        place,
        values: inDataUnits(values),
      }));
      return { ...window, images, gathers, deviceBytes: device.allocatedBytes };
    });
}
