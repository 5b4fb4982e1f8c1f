/** From a job's keys to what a migration needs, with the defaults that depend on the model. */
import type { Warn } from '../../data/errors';
import { InputError } from '../../data/errors';
import type { Axis } from '../../data/grid';
import { axisEnd, clamp, coordinate, distanceAxis } from '../../data/grid';
import { formatNumber } from '../../data/quantities';
import type { GatherPlan } from '../../imaging/angle-gathers';
import { CONDITIONS } from '../../imaging/conditions';
import type { RtmSettings } from '../../imaging/rtm-plan';
import type { Propagation } from '../common/propagation';
import { refuseInVolume } from '../common/volume';
import type { RtmParameters } from './rtm-parameters';

const DEFAULT_GATHERS = 40;
/** Those that look at no neighbouring node. */
const VOLUME_CONDITIONS = ['zlccic', 'snccic', 'eaic', 'seaic', 'lncic', 'elncic'];

function gatherPlan(
  { spacing, maxAngle, angleStep }: NonNullable<RtmParameters['angleGathers']>,
  x: Axis,
): GatherPlan {
  const every = clamp(Math.round(spacing ? spacing / x.step : x.count / DEFAULT_GATHERS), 1, x.count);
  const count = Math.floor((x.count - 1) / every) + 1;
  const first = Math.floor((x.count - 1 - (count - 1) * every) / 2);
  return {
    places: distanceAxis(count, every * x.step, coordinate(x, first)),
    angles: {
      label: 'Angle',
      unit: '°',
      count: Math.floor(maxAngle / angleStep) + 1,
      origin: 0,
      step: angleStep,
    },
  };
}

/** A gain of exp(π f t / Q) over half the record, at the model's mean 1 / Q, sets the ceiling. */
function compensationOf(
  { attenuation: given, conditions, normalise }: RtmParameters,
  { medium, wavelet }: Propagation,
  time: Axis,
  warn: Warn,
): RtmSettings['compensation'] {
  if (!given || !medium.attenuation || given.compensate === 'none') return undefined;
  const dividing = conditions.filter((id) => normalise || !CONDITIONS[id].normalisable);
  if (given.compensate === 'both' && dividing.length) {
    warn(
      `${dividing.join(', ')} divide by the source wavefield, so compensating it dims them with depth. ` +
        'Set attenuation.compensate to receivers for them.',
    );
  }
  const { values } = medium.attenuation.quality;
  const loss = values.reduce((sum, quality) => sum + 1 / quality, 0) / values.length;
  const limit = (given.maxGain * Math.LN10) / 20 / ((Math.PI * loss * axisEnd(time)) / 2);
  if (limit < wavelet.peakFrequency) {
    warn(
      `A gain of ${given.maxGain} dB restores frequencies up to ${formatNumber(limit, 2)} Hz only, below the wavelet's peak. ` +
        'Raise attenuation.maxGain if the data are clean.',
    );
  }
  return {
    fields: given.compensate ?? (dividing.length ? 'receivers' : 'both'),
    ceiling: Math.min(limit, wavelet.maxFrequency),
  };
}

/** With no memory yet for the source wavefield's history. */
export function settingsOf(
  parameters: RtmParameters,
  propagation: Propagation,
  time: Axis,
  warn: Warn,
): RtmSettings {
  const { model, medium, scheme, wavelet } = propagation;
  const { directWave, normalise, noise, window, taper, angleGathers } = parameters;
  refuseInVolume(model, parameters, ['angleGathers']);
  const planar = model.y && parameters.conditions.find((id) => !VOLUME_CONDITIONS.includes(id));
  if (planar) {
    throw new InputError(
      `The model is 3D, and ${planar} works only in 2D. Choose among ${VOLUME_CONDITIONS.join(', ')}.`,
      ['conditions'],
    );
  }
  return {
    medium,
    scheme,
    wavelet,
    time,
    conditions: [...new Set(parameters.conditions)],
    directWave,
    normalise,
    noise,
    window,
    taper,
    aperture: parameters.aperture ?? axisEnd(model.z) - model.z.origin,
    gathers: angleGathers && gatherPlan(angleGathers, model.x),
    compensation: compensationOf(parameters, propagation, time, warn),
    historyBudget: 0,
  };
}
