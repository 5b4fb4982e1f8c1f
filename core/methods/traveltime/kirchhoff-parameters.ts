import { z } from 'zod';
import { advanced, field, positive, wholeCount } from '../../data/fields';
import { gridSource } from '../../formats/grid-source';
import { SOLVER_IDS, SOLVERS } from '../../traveltime/solvers';
import { modelField, shotsField } from '../common/propagation';
import { surfaceField } from '../common/surface';
import { waveletField } from '../common/wavelet';
import { thomsenFields } from '../media/thomsen';
import { TABLE_SOLVERS } from './kirchhoff-tables';

export const kirchhoffParameters = z.strictObject({
  model: modelField,
  surface: surfaceField,
  shots: shotsField,
  wavelet: waveletField,
  traveltimes: field(z.enum(TABLE_SOLVERS).default('fast-marching'), {
    title: 'Traveltimes',
    description: 'The damped wave brings amplitudes too.',
    labels: {
      ...Object.fromEntries(SOLVER_IDS.map((id) => [id, SOLVERS[id].title])),
      damped: 'Damped wave',
      mesh: 'Triangle mesh',
    },
  }),
  anisotropy: field(z.strictObject(thomsenFields).omit({ azimuth: true }).optional(), {
    title: 'Anisotropy',
    description:
      'The model is then the velocity along the symmetry axis, and the tables are those of tti-traveltime.',
  }),
  attenuation: field(
    z
      .strictObject({
        q: field(gridSource, { title: 'Q' }),
        gainLimit: field(z.number().min(0).max(100).default(30), {
          title: 'Gain limit',
          unit: 'dB',
          description: 'No frequency is amplified by more.',
        }),
      })
      .optional(),
    {
      title: 'Q compensation',
      description: 'Restores the amplitude and phase that were lost along each path.',
    },
  ),
  aperture: field(positive.optional(), {
    title: 'Aperture',
    unit: 'm',
    description: "How far from its midpoint a trace is spread. By default 0.6 of the model's depth.",
  }),
  directWave: field(z.enum(['mute', 'keep']).default('mute'), {
    title: 'Direct wave',
    labels: { mute: 'Mute', keep: 'Keep' },
  }),
  spreading: field(z.enum(['line', 'point']).default('line'), {
    title: 'Sources are',
    description: 'Field records come from points, and 2D modelling from lines. Their phases differ by 45°.',
    labels: { line: 'Lines', point: 'Points' },
  }),
  gathers: field(
    z
      .strictObject({
        offsets: field(wholeCount.min(2).max(200).default(12), { title: 'Offset classes' }),
        spacing: field(positive.optional(), {
          title: 'Spacing',
          unit: 'm',
          description: 'By default 16 gathers span the model.',
        }),
      })
      .optional(),
    { title: 'Offset gathers', description: 'Reflectors are flat in them where the velocity is right.' },
  ),
  weights: advanced(z.enum(['reflectivity', 'none']).default('reflectivity'), {
    title: 'Amplitude weights',
    description: 'With obliquity and spreading, a shot images the reflection coefficient.',
    labels: { reflectivity: 'Obliquity and spreading', none: 'None' },
  }),
  antiAlias: advanced(z.number().min(0).max(4).default(1), {
    title: 'Anti-aliasing',
    description: "The triangle filter's half-length, in moveouts from trace to trace. 0 turns it off.",
  }),
  maxAngle: advanced(z.number().min(1).max(90).default(60), {
    title: 'Largest reflection angle',
    unit: '°',
    description: 'Wider reflections are stretched.',
  }),
  maxDip: advanced(z.number().min(1).max(180).default(85), { title: 'Largest dip', unit: '°' }),
  taper: advanced(z.number().min(0).max(0.5).default(0.05), {
    title: 'Edge taper',
    description: 'The share of the receiver line that fades out at each end.',
  }),
  imageStep: advanced(positive.optional(), {
    title: 'Spacing of summed columns',
    unit: 'm',
    description:
      "The columns between are interpolated. By default a sixth of the peak frequency's shortest wavelength.",
  }),
  tableStep: advanced(positive.optional(), {
    title: 'Table cell size',
    unit: 'm',
    description: 'Rounded to whole cells of the image. By default 0.4 of that wavelength.',
  }),
  tableSpacing: advanced(z.number().nonnegative().optional(), {
    title: 'Table spacing',
    unit: 'm',
    description:
      'Stations between those with tables are interpolated. By default two thirds of that wavelength.',
  }),
});
