import { z } from 'zod';
import { advanced, field, positive, wholeCount } from '../../data/fields';
import { picksSource } from '../../formats/picks-source';
import { surfaceField } from '../common/surface';
import { boundsField, pickErrorField, regulariserField, verticalWeightField } from './picks-input';
import { spaceModelField } from './terrain';

export const tomographyParameters = z.strictObject({
  picks: field(picksSource, {
    title: 'Picks',
    description: 'A .sgt file or a table, such as those that process and traveltime write.',
  }),
  delay: field(z.number().default(0), {
    title: 'Delay of the picks',
    unit: 's',
    description: "Subtracted from every pick: the time from the record's zero to the onset of the source.",
  }),
  model: field(spaceModelField.optional(), {
    title: 'Starting model',
    unit: 'm/s',
    description:
      'By default the velocity gradient that best fits the picks, under a surface through the stations.',
    file: 'grid',
  }),
  surface: surfaceField,
  cellSize: field(positive.optional(), {
    title: 'Cell size',
    unit: 'm',
    description:
      'Without a starting model. By default a third of the receiver spacing, with 200 to 600 along the line.',
  }),
  depth: field(positive.optional(), {
    title: 'Depth',
    unit: 'm',
    description: 'Below the lowest station, without a starting model. By default 0.4 of the longest offset.',
  }),
  error: pickErrorField,
  outliers: field(
    z
      .number()
      .refine((limit) => limit === 0 || limit >= 2, 'Give 0, or at least 2.')
      .default(3),
    {
      title: 'Outlier limit',
      unit: 'deviations',
      description:
        'Where the picks cannot be fitted, those further from the model are listed and the fit starts again. 0 keeps all.',
    },
  ),
  bounds: boundsField,
  regulariser: regulariserField,
  verticalWeight: verticalWeightField,
  smoothing: advanced(positive.optional(), {
    title: 'Smoothing',
    description:
      "Fixes the penalty's weight, as a share of the one that balances the picks. By default it falls at each iteration until they fit.",
  }),
  iterations: field(z.number().int().min(0).max(1000).default(20), { title: 'Most iterations' }),
  innerIterations: advanced(wholeCount.max(1000).default(30), { title: 'Conjugate-gradient steps' }),
});

export type TomographyParameters = z.output<typeof tomographyParameters>;
