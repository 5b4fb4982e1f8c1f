import { z } from 'zod';
import { advanced, field, positive } from '../../data/fields';
import { tableSource } from '../../formats/table-source';
import { SCHEMES } from '../../rom/direct/pade';

export const gridParameters = z.strictObject({
  sounding: field(tableSource.optional(), {
    title: 'Sounding',
    file: 'table',
    description: 'To invert: spacing and apparent resistivity, or λ and the response f(λ).',
  }),
  readings: field(z.enum(['schlumberger', 'wenner', 'kernel']).default('schlumberger'), {
    title: 'The readings are',
    labels: {
      schlumberger: 'Schlumberger, against AB/2',
      wenner: 'Wenner, against a',
      kernel: 'f(λ), against λ in 1/m²',
    },
  }),
  noise: field(z.number().min(0).max(0.3).optional(), {
    title: 'Relative noise',
    description:
      'It limits the nodes. By default 0.02 for apparent resistivities, and for f(λ) what the fit leaves.',
  }),
  profile: field(tableSource.optional(), {
    title: 'Known earth',
    file: 'table',
    description:
      "To design a grid for: each layer's top depth and conductivity, and optionally its beta and eta.",
  }),
  depth: field(positive.optional(), {
    title: 'Depth of a perfect conductor',
    unit: 'm',
    description: 'Needed for a design. For f(λ), by default there is none.',
  }),
  wavenumbers: field(z.array(positive).length(2).optional(), {
    title: 'Wavenumbers of a design',
    unit: '1/m',
    description: 'The least and greatest √λ.',
  }),
  nodes: field(z.number().int().min(1).max(60).optional(), {
    title: 'Nodes',
    description: 'By default as many as the noise allows, or 8 in a design.',
  }),
  scheme: advanced(z.enum(SCHEMES).default('multipoint'), {
    title: 'Approximant',
    labels: { multipoint: 'Multipoint Padé', 'one-point': 'One-point Padé', chebyshev: 'Padé-Chebyshev' },
  }),
  placement: advanced(z.enum(['integrals', 'points']).default('integrals'), {
    title: 'Nodes of a design',
    labels: { integrals: 'From integrals of the conductivity', points: 'From its values, for smooth media' },
  }),
  grid: advanced(z.enum(['optimal', 'equidistant']).default('optimal'), {
    title: 'Grid of an inversion',
    description: 'The equidistant one shows how the primary and dual estimates then part.',
    labels: { optimal: 'Optimal', equidistant: 'Equidistant' },
  }),
});

export type GridParameters = z.output<typeof gridParameters>;
