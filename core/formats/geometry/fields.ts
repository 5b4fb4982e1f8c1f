/** The job keys that place a survey's stations. */
import { z } from 'zod';
import { advanced, field, series } from '../../data/fields';
import { datumField } from '../picks-source';
import { tableSource } from '../table-source';

const depth = z.number().default(0);

export const geometryFields = {
  elevations: field(z.enum(['elevation', 'depth', 'ignore']).optional(), {
    title: 'Elevation fields hold',
    description: 'By default elevations. Some programs store depths there as positive numbers.',
    labels: { elevation: 'Elevations, up', depth: 'Depths, down', ignore: 'Nothing of use' },
  }),
  datum: datumField,
  topography: advanced(tableSource.optional(), {
    title: 'Topography',
    description: "A table of x and elevation that gives the stations' elevations.",
  }),
  geometry: advanced(tableSource.optional(), {
    title: 'Geometry table',
    description: 'A row for each trace, with source x and receiver x at least. It replaces the headers.',
  }),
  spread: advanced(
    z
      .strictObject({
        sourceX: field(series, { title: 'Source x', unit: 'm' }),
        sourceDepth: field(depth, { title: 'Source depth', unit: 'm' }),
        receiverX: field(series, { title: 'Receiver x', unit: 'm' }),
        receiverDepth: field(depth, { title: 'Receiver depth', unit: 'm' }),
        moving: field(z.boolean().default(false), {
          title: 'Move with the source',
          description: 'Receiver x is then the offset.',
        }),
      })
      .optional(),
    {
      title: 'Regular spread',
      description: 'For traces in order of shot and receiver. It replaces the headers.',
    },
  ),
  lengthUnit: advanced(z.enum(['m', 'ft']).optional(), {
    title: 'Header lengths are in',
    description: 'Overrides what the headers say.',
  }),
  line: advanced(
    z
      .strictObject({
        x: field(z.number(), { title: 'Easting of x = 0', unit: 'm' }),
        y: field(z.number(), { title: 'Northing of x = 0', unit: 'm' }),
        azimuth: field(z.number(), {
          title: 'Azimuth',
          unit: '°',
          description: 'Of growing x, clockwise from north.',
        }),
      })
      .optional(),
    {
      title: 'Line on the map',
      description: "By default the model's line, else the line that fits the stations.",
    },
  ),
};

export type GeometrySource = z.output<z.ZodObject<typeof geometryFields>>;
