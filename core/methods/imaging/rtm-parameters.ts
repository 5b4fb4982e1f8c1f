import { z } from 'zod';
import { advanced, field, listOf, positive } from '../../data/fields';
import { CONDITION_IDS, CONDITIONS } from '../../imaging/conditions';
import { mediumFields, shotsField, solverFields } from '../common/propagation';
import { anisotropyField, attenuationFields } from '../common/rock';
import { spaceModelField } from '../common/volume';
import { waveletField } from '../common/wavelet';

export const rtmParameters = z.strictObject({
  model: spaceModelField,
  shots: shotsField,
  wavelet: waveletField,
  conditions: field(listOf(z.enum(CONDITION_IDS)).prefault(['snccic']), {
    title: 'Imaging conditions',
    description: 'All of them share one forward and one backward propagation per shot.',
    labels: Object.fromEntries(CONDITION_IDS.map((id) => [id, CONDITIONS[id].title])),
  }),
  directWave: field(z.enum(['mute', 'subtract', 'keep']).default('mute'), {
    title: 'Direct wave',
    description: 'Subtraction models it in the migration velocity, so it needs the true wavelet.',
    labels: { mute: 'Mute', subtract: 'Subtract', keep: 'Keep' },
  }),
  filter: field(z.enum(['laplacian', 'none']).default('laplacian'), {
    title: 'Image filter',
    description: 'The Laplacian removes smooth backscatter.',
    labels: { laplacian: 'Laplacian', none: 'None' },
  }),
  angleGathers: field(
    z
      .strictObject({
        spacing: field(positive.optional(), {
          title: 'Spacing',
          unit: 'm',
          description: 'By default about 40 gathers cover the line.',
        }),
        maxAngle: field(z.number().min(10).max(90).default(60), { title: 'Largest angle', unit: '°' }),
        angleStep: field(z.number().min(0.5).max(10).default(3), { title: 'Angle step', unit: '°' }),
      })
      .optional(),
    {
      title: 'Angle gathers',
      description: 'Events are flat where the velocity is right, and curve up where it is too low.',
    },
  ),
  ...mediumFields,
  anisotropy: anisotropyField,
  attenuation: advanced(
    z
      .strictObject({
        ...attenuationFields,
        compensate: field(z.enum(['both', 'receivers', 'none']).optional(), {
          title: 'Compensate',
          description:
            'By default both, or the receivers alone where an image is divided by the source wavefield.',
          labels: { both: 'Both wavefields', receivers: 'Receiver wavefield', none: 'Phase only' },
        }),
        maxGain: field(z.number().min(6).max(80).default(40), {
          title: 'Largest gain',
          unit: 'dB',
          description: 'Of one wavefield, on the way to the deepest reflector. It keeps noise in bounds.',
        }),
      })
      .optional(),
    { title: 'Attenuation' },
  ),
  normalise: advanced(z.boolean().default(false), {
    title: 'Normalise by illumination',
    description: "Divides zlccic, lncic and elncic by each shot's source illumination.",
  }),
  noise: advanced(
    z
      .strictObject({
        snr: field(z.number(), { title: 'Signal to noise', unit: 'dB' }),
        seed: field(z.number().int().nonnegative().default(1), { title: 'Seed' }),
      })
      .optional(),
    {
      title: 'Added noise',
      description: 'White and Gaussian, measured against each gather after its direct wave is removed.',
    },
  ),
  window: advanced(positive.max(50).default(3), {
    title: 'Local window',
    unit: 'periods',
    description: 'Of lncic and elncic.',
  }),
  aperture: advanced(z.number().nonnegative().optional(), {
    title: 'Aperture',
    unit: 'm',
    description: "How far beyond its stations a shot is migrated. By default the model's depth.",
  }),
  taper: advanced(z.number().min(0).max(0.5).default(0.05), {
    title: 'Edge taper',
    description: 'The share of the receiver line that fades out at each end, against edge artefacts.',
  }),
  ...solverFields,
});

export type RtmParameters = z.output<typeof rtmParameters>;
