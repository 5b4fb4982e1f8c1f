/** Reverse time migration of one shot: one forward and one backward pass, shared by all imaging conditions. */
import { distance, valueAt } from '../data/grid';
import { largestMagnitude, median } from '../data/statistics';
import type { Gather } from '../data/survey';
import { trace } from '../data/survey';
import { addNoise } from '../processing/noise';
import type { Device } from '../stencil/device';
import type { View } from '../stencil/view';
import { afdmTimes } from '../traveltime/afdm';
import type { Columns } from '../wave/aperture';
import { apertureOf } from '../wave/aperture';
import { cropMedium } from '../wave/medium';
import type { Stage, Wavefield } from '../wave/propagator';
import type { Shot } from '../wave/shot';
import { modellingTiming, openShot } from '../wave/shot';
import { everyInterval, sourceHistory } from '../wave/source-history';
import { samplingMatrix, solverWavelet, transposedMatrix } from '../wave/time-transfer';
import { CONDITIONS } from './conditions';
import type { ImagingShot, Observer, SamplingName, Shared } from './conditions/condition';
import { normalised, sourceIllumination } from './conditions/correlation';
import { muteDirectWave, subtractDirectWave } from './direct-wave';
import type { RtmSettings, RtmTimes } from './rtm-plan';
import { rtmStorage, rtmTimes } from './rtm-plan';

/** One shot's images, on the columns of its aperture, in the order of the settings' conditions. */
export interface ShotImages extends Columns {
  images: Float32Array[];
  /** All that the shot held on the device at once. */
  deviceBytes: number;
}

/** Migrates a gather, which it alters. `index` is its place in the survey. */
export type Migrator = (gather: Gather, index: number, advance?: (steps: number) => void) => ShotImages;

type Observers = Record<SamplingName, Observer[]>;

/** The conditions' view of a shot, and what they register with it. */
interface Registrations {
  imaging: ImagingShot;
  turn: (() => void)[];
  forwardStages(field: Wavefield): Stage[];
  backwardStages(field: Wavefield): Stage[];
}

function imagingShot(
  shot: Shot,
  settings: RtmSettings,
  times: RtmTimes,
  arrivals: () => Float64Array,
): Registrations {
  const { device, layout } = shot.propagator;
  const { x, z } = layout.model;
  const forward: Observers = { nyquist: [], fine: [] };
  const backward: Observers = { nyquist: [], fine: [] };
  const turn: (() => void)[] = [];
  const made = new Map<Shared<unknown>, unknown>();
  const arrivalField: Shared<View> = () => {
    const lead = settings.wavelet.delay - times.clock.origin;
    return device.upload(
      arrivals().map((time) => time + lead),
      x.count,
      z.count,
    );
  };
  const imaging: ImagingShot = {
    device,
    box: layout.modelBox,
    sampling: times.sampling,
    period: 1 / settings.wavelet.peakFrequency,
    halfWindow: times.halfWindow,
    field: () => device.field(x.count, z.count),
    firstArrivals: () => imaging.shared(arrivalField),
    onForward: (sampling, observe) => forward[sampling].push(observe),
    onBackward: (sampling, observe) => backward[sampling].push(observe),
    onTurn: (work) => turn.push(work),
    shared<T>(work: Shared<T>): T {
      if (!made.has(work)) made.set(work, work(imaging));
      return made.get(work) as T;
    },
  };
  const stages = (observers: Observers, field: Wavefield): Stage[] =>
    (['nyquist', 'fine'] as const)
      .filter((name) => observers[name].length)
      .map((name) =>
        everyInterval(layout, field, times.sampling[name].interval, (sample, pressure, region) => {
          for (const observe of observers[name]) observe(sample, pressure, region);
        }),
      );
  return {
    imaging,
    turn,
    forwardStages: (field: Wavefield) => stages(forward, field),
    backwardStages: (field: Wavefield) => stages(backward, field),
  };
}

/**
 * A line of point sources radiates the time integral of its signal, times v / 2 per unit length. So the
 * traces' derivative in reversed time, times 2 / v and the spacing, rebuilds the recorded wave with its own
 * phase and amplitude, as imposing the traces on the boundary would. The line's ends fade, since a sharp end
 * images as an arc. Returns the factor by which the traces were then divided, which keeps data of any units
 * within the range of single precision.
 */
function weighAsSources(gather: Gather, { medium, scheme, taper }: RtmSettings): number {
  const { receivers, time } = gather;
  const line = receivers.toSorted((a, b) => a.x - b.x || a.z - b.z);
  const gaps = line.slice(1).map((next, i) => distance(next, line[i]));
  const ends = [line[0], line[line.length - 1]];
  const spacing = median(gaps.filter((gap) => gap > 0)) || medium.velocity.x.step;
  const fade = taper * distance(ends[0], ends[1]) + spacing;
  const unit = largestMagnitude(gather.samples) || 1;
  receivers.forEach((receiver, r) => {
    const inside = Math.min(...ends.map((end) => distance(end, receiver))) + spacing;
    const share = Math.sin((Math.PI / 2) * Math.min(1, inside / fade)) ** 2;
    const velocity = valueAt(medium.velocity, receiver.x, receiver.z);
    const weight = (2 * share * spacing * time.step) / (velocity * scheme.timeStep * unit);
    const samples = trace(gather, r);
    for (let i = 0; i < samples.length; i++) samples[i] *= weight;
  });
  return unit;
}

export function createMigrator(device: Device, settings: RtmSettings): Migrator {
  const { scheme, wavelet, time, directWave, noise } = settings;
  const times = rtmTimes(settings);
  const { clock } = times;
  const waveletUnit = largestMagnitude(wavelet.samples);
  const source = solverWavelet(wavelet, clock).map((value) => value / waveletUnit);
  const recording =
    directWave === 'subtract' ? modellingTiming(wavelet, time, scheme.timeStep).sampling : undefined;
  // The transpose of a derivative is the derivative in reversed time. Its low-pass keeps noise above the
  // wavelet's band from aliasing into the Nyquist samples.
  const stop = Math.min(1.3 * wavelet.maxFrequency, 0.6 / time.step);
  const injection = transposedMatrix(samplingMatrix(clock, time, { pass: 0.6 * stop, stop }, true));

  return (gather, index, advance) =>
    device.scoped(() => {
      const columns = apertureOf(settings.medium.velocity.x, gather, settings.aperture);
      const medium = cropMedium(settings.medium, columns.first, columns.count);
      const shot = openShot(device, { medium, scheme, clock, spread: gather, advance });
      const sourceField = shot.sourceField(source);
      const plan = rtmStorage(settings, times, shot.propagator.layout).history;
      const history = plan && sourceHistory(shot, sourceField, plan);
      const arrivals = (): Float64Array =>
        afdmTimes(medium.velocity, gather.source, 0.02 / wavelet.peakFrequency);
      const { imaging, turn, forwardStages, backwardStages } = imagingShot(shot, settings, times, arrivals);
      imaging.snapshot = history?.snapshot;
      const finishers = settings.conditions.map((id) => {
        const finish = CONDITIONS[id].start(imaging);
        if (!settings.normalise || !CONDITIONS[id].normalisable) return finish;
        const illumination = imaging.shared(sourceIllumination);
        return () => normalised(imaging, finish(), illumination);
      });

      const recorder = recording && shot.recorder(sourceField, recording);
      const watching = [...forwardStages(sourceField), ...(recorder ? [recorder.stage] : [])];
      if (history) history.forward(watching);
      else sourceField.run(watching);
      for (const work of turn) work();

      if (recorder) subtractDirectWave(gather, recorder.traces());
      if (directWave === 'mute') muteDirectWave(gather, medium, wavelet);
      if (noise) addNoise(gather, noise, index);
      const unit = weighAsSources(gather, settings);
      const receiverField = shot.receiverField(shot.signalsOf(gather.samples, injection));
      if (history) history.backward(receiverField, backwardStages(receiverField));
      else receiverField.run(backwardStages(receiverField));

      const images = finishers.map((finish) => {
        const image = new Float32Array(device.download(finish(), columns.count, medium.velocity.z.count));
        for (let i = 0; i < image.length; i++) image[i] *= unit;
        return image;
      });
      return { ...columns, images, deviceBytes: device.allocatedBytes };
    });
}
