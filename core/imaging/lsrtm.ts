/**
 * Least-squares migration (Nemeth et al., 1999) minimises ½ ‖W (J r − d)‖², where J is Born modelling and W
 * weighs and mutes. These are one shot's terms of the normal equations JᵀW²J r = JᵀW²d.
 */
import type { Gather } from '../data/survey';
import type { Criterion } from '../inversion/comparison';
import { sampleWeights } from '../inversion/comparison';
import type { Passband } from '../inversion/selection';
import { filtered, selectedTraces } from '../inversion/selection';
import { masked } from '../numerics/optimise/problem';
import type { Vector } from '../numerics/optimise/vectors';
import { addScaled, dot } from '../numerics/optimise/vectors';
import { offsetsOf } from '../processing/traces';
import type { Device } from '../stencil/device';
import type { OperatorSettings, Sensitivity } from '../wave/born';
import { shotOperator } from '../wave/born';
import { muteDirectWave } from './direct-wave';
import type { RtmSettings } from './rtm-plan';

export interface LsrtmSettings
  extends
    OperatorSettings,
    Pick<Criterion, 'selection' | 'weights'>,
    Pick<RtmSettings, 'wavelet' | 'directWave'> {
  band: Passband;
}

/** Inner products of weighted traces: observed, modelled in the migration velocity, and left to be imaged. */
export interface Energies {
  observed: number;
  modelled: number;
  cross: number;
  scattered: number;
}

export interface NormalTerm extends Sensitivity {
  energies?: Energies;
}

/** JᵀW²J `direction`; or without one JᵀW²d, with the illumination. Nothing if no trace is selected. */
export function normalTerm(
  device: Device,
  settings: LsrtmSettings,
  recorded: Gather,
  direction?: Vector,
): NormalTerm | undefined {
  const { band, directWave, medium, wavelet } = settings;
  const gather = selectedTraces(recorded, settings.selection);
  if (!gather.receivers.length) return undefined;
  const traces = filtered(device, band, gather.samples, gather.receivers.length);
  const weights = sampleWeights(traces, offsetsOf(gather), band, settings);
  const mute = new Float32Array(weights.length).fill(1);
  if (directWave === 'mute') muteDirectWave({ ...gather, time: band.time, samples: mute }, medium, wavelet);
  const open = masked(weights, mute);
  const operator = shotOperator(device, settings, gather);
  if (direction) {
    return operator.adjoint(({ scattered = [] }) => masked(masked(open, scattered), open), {
      perturbation: direction,
    });
  }

  let energies: Energies | undefined;
  const term = operator.adjoint(
    (pass) => {
      const [observed, modelled] = [traces, pass.traces].map((samples) => masked(weights, samples));
      const fit = {
        observed: dot(observed, observed),
        modelled: dot(modelled, modelled),
        cross: dot(observed, modelled),
      };
      if (directWave === 'subtract') addScaled(observed, -fit.cross / (fit.modelled || 1), modelled);
      const scattered = masked(observed, mute);
      energies = { ...fit, scattered: dot(scattered, scattered) };
      return masked(scattered, open);
    },
    { illumination: true },
  );
  return { ...term, energies };
}
