/** The array's response in a trial medium, and its gradient, a source at a time. */
import type { Grid, Point } from '../../data/grid';
import { column } from '../../data/grid';
import type { Samples } from '../../data/survey';
import type { Matrix } from '../../numerics/dense';
import { matrixOf } from '../../numerics/dense';
import { ADD_PRODUCT, COPY } from '../../stencil/common-kernels';
import type { Device } from '../../stencil/device';
import type { Kernel } from '../../stencil/expression';
import type { View } from '../../stencil/view';
import { viewFrom, wholeVectors } from '../../stencil/view';
import { modelRegion, onModel } from '../../wave/layout';
import type { Medium, Scheme } from '../../wave/medium';
import type { Stage, Wavefield } from '../../wave/propagator';
import type { Shot } from '../../wave/shot';
import { openShot } from '../../wave/shot';
import { transposedMatrix } from '../../wave/time-transfer';
import { foldingMatrix } from './folding';
import type { Pulse } from './pulse';
import { clockOf, firstDifference, halvesOf, leadSteps, secondDifference, zeroPhaseRoot } from './pulse';

/** All that stays fixed while the velocity changes. Plain data. */
export interface Experiment {
  sensors: Point[];
  pulse: Pulse;
  scheme: Scheme;
  top: Medium['top'];
  /** Of the sides and the bottom. */
  edges: 'absorbing' | 'reflecting';
}

export interface Trial {
  experiment: Experiment;
  velocity: Grid;
  /** How many data matrices are wanted. */
  samples: number;
}

/** Reflecting edges are nodes of zero velocity: the pressure stays zero on them and in the layer beyond. */
export function mediumOf({ top, edges }: Pick<Experiment, 'top' | 'edges'>, given: Grid): Medium {
  if (edges === 'absorbing') return { velocity: given, top };
  const velocity = { ...given, values: given.values.slice() };
  const last = velocity.x.count - 1;
  for (let ix = 0; ix <= last; ix++) column(velocity, ix).fill(0, ix === 0 || ix === last ? 0 : -1);
  return { velocity, top };
}

/** Allocates on the device. Unless the field is wanted `everywhere`, single precision skips nodes that cannot affect the traces. */
export function openSensor(
  device: Device,
  { experiment, velocity, samples }: Trial,
  sensor: number,
  everywhere = true,
): Shot {
  const { sensors, scheme, pulse } = experiment;
  return openShot(device, {
    medium: mediumOf(experiment, velocity),
    scheme,
    clock: clockOf(pulse, samples),
    spread: { id: sensor + 1, source: sensors[sensor], receivers: sensors },
    everywhere: everywhere || device.precision === 'f64',
  });
}

/** Models one source's part of the data, as `dataOf` takes it. */
export function traceModeller(device: Device, trial: Trial): (sensor: number) => Samples {
  const { pulse } = trial.experiment;
  const folding = foldingMatrix(pulse, trial.samples);
  return (sensor) =>
    device.scoped(() => {
      const shot = openSensor(device, trial, sensor, false);
      const field = shot.sourceField(halvesOf(pulse).emitted);
      const recorder = shot.recorder(field, folding);
      field.run([recorder.stage]);
      return recorder.traces();
    });
}

/** A wavefield on the model's nodes at every `every`th level. Each column of the view is one such frame. */
export interface History {
  view: View;
  frames: number;
  every: number;
}

export function allocateHistory(device: Device, { experiment, velocity, samples }: Trial): History {
  const every = experiment.pulse.stepsPerFrame;
  const frames = Math.ceil(clockOf(experiment.pulse, samples).count / every);
  const length = velocity.x.count * wholeVectors(velocity.z.count);
  return { view: device.uninitialised(frames * length, length), frames, every };
}

/** An observer that runs a kernel on the field and each frame of a history, when the field reaches that frame. */
function atFrames(
  { propagator: { device, layout } }: Shot,
  field: Wavefield,
  { view, frames, every }: History,
  operation: { kernel: Kernel; bind(pressure: View, frame: View): Record<string, View> },
): Stage {
  const calls = Array.from({ length: frames }, (_, frame) => {
    const stored = { ...viewFrom(view, frame, 0), stride: layout.modelBox.z1 };
    return device.bind(
      operation.kernel,
      operation.bind(onModel(layout, field.pressure(frame * every)), stored),
    );
  });
  return {
    reach: 0,
    enqueue(n, region) {
      if (n % every === 0) device.enqueue(calls[n / every], modelRegion(layout, region));
    },
  };
}

/** Fills a history with the field of a source signal. */
export function recordHistory(shot: Shot, signal: Float64Array, history: History): void {
  const field = shot.sourceField(signal);
  field.run([atFrames(shot, field, history, { kernel: COPY, bind: (from, to) => ({ from, to }) })]);
}

/** What turns a sum over frames of (p_tt × another field) into a derivative with respect to a node's velocity. */
export function bornFactors({ experiment, velocity }: Trial): Float64Array {
  const factor = 2 * velocity.x.step * velocity.z.step * experiment.pulse.stepsPerFrame;
  return Float64Array.from(velocity.values, (v) => factor / v ** 3);
}

/** Gives the gradient of Σ weights × one source's data, with respect to the velocity of the nodes inside the edges. */
export function gradientModeller(
  device: Device,
  trial: Trial,
): (weights: Float64Array, sensor: number) => Float64Array {
  const { pulse } = trial.experiment;
  const { x, z } = trial.velocity;
  const unfolding = transposedMatrix(foldingMatrix(pulse, trial.samples));
  const factors = bornFactors(trial);
  return (weights, sensor) =>
    device.scoped(() => {
      const shot = openSensor(device, trial, sensor, false);
      const history = allocateHistory(device, trial);
      recordHistory(shot, secondDifference(halvesOf(pulse).emitted, pulse.timeStep), history);
      const adjoint = shot.receiverField(shot.signalsOf(weights, unfolding));
      const to = device.field(x.count, z.count);
      adjoint.run([
        atFrames(shot, adjoint, history, { kernel: ADD_PRODUCT, bind: (a, b) => ({ to, a, b }) }),
      ]);
      const sums = device.download(to, x.count, z.count);
      return factors.map((factor, node) => factor * sums[node]);
    });
}

/**
 * The snapshots u_k = [p(kτ) + p(−kτ)] / v of a source whose pulse has the square root of the probing pulse's spectrum,
 * one in each row. Their Gram matrix is the mass matrix, exactly so for a symmetric root in a closed box.
 */
export function sensorSnapshots(device: Device, trial: Trial, sensor: number): Matrix {
  const { pulse } = trial.experiment;
  const { x, z, values } = trial.velocity;
  const lead = leadSteps(pulse) / pulse.stepsPerFrame;
  const perSample = pulse.stepsPerSample / pulse.stepsPerFrame;
  const weight = Math.sqrt(x.step * z.step);
  return device.scoped(() => {
    const history = allocateHistory(device, trial);
    recordHistory(
      openSensor(device, trial, sensor),
      firstDifference(zeroPhaseRoot(pulse), pulse.timeStep),
      history,
    );
    device.flush();
    const padded = wholeVectors(z.count);
    const at = (frame: number, node: number): number =>
      frame < 0
        ? 0
        : history.view.values[(frame * x.count + Math.floor(node / z.count)) * padded + (node % z.count)];
    return matrixOf(
      trial.samples,
      values.length,
      (k, node) =>
        (weight * (at(lead + k * perSample, node) + at(lead - k * perSample, node))) / values[node],
    );
  });
}
