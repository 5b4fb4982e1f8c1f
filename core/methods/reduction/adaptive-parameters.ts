/** The keys of `adaptive-krylov`. */
import { z } from 'zod';
import { advanced, field, positive, wholeCount } from '../../data/fields';
import type { ShiftRule } from '../../reduction/arnoldi';
import { SHIFT_RULES } from '../../reduction/arnoldi';
import { toleranceField } from './convergence';
import { systemField } from './linear-systems';

export const RULE_NAMES: Record<ShiftRule, string> = {
  real: 'Adaptive, real',
  complex: 'Adaptive, complex',
  zolotarev: 'Zolotarev',
  equidistributed: 'Equidistributed',
  hull: 'On the spectrum’s hull',
  irka: 'IRKA',
  extended: 'Extended Krylov',
  arnoldi: 'Arnoldi',
  inverted: 'Inverted Arnoldi',
};
const rule = z.enum(SHIFT_RULES);
const interval = z.strictObject({
  from: field(positive, { title: 'From' }),
  to: field(positive, { title: 'To' }),
});

export const adaptiveParameters = z.strictObject({
  system: systemField,
  task: field(z.enum(['transfer', 'lyapunov']).default('transfer'), {
    title: 'Compute',
    labels: { transfer: 'Transfer function', lyapunov: 'Low-rank Gramian' },
  }),
  shifts: field(rule.default('real'), {
    title: 'Shifts',
    description: 'Complex ones suit poles near the imaginary axis, and cost more each.',
    labels: RULE_NAMES,
  }),
  order: field(wholeCount.max(1000).default(60), { title: 'Highest order', description: 'Basis vectors.' }),
  tolerance: toleranceField(1e-8),
  compare: field(z.array(rule).default([]), {
    title: 'Compare with',
    description: 'Other shifts, for the convergence plot.',
    labels: RULE_NAMES,
  }),
  band: advanced(interval.optional(), {
    title: 'Band',
    unit: 'rad/s',
    description: 'By default a decade beyond the spectrum each way.',
  }),
  frequencies: advanced(z.number().int().min(2).max(10000).default(400), { title: 'Frequencies' }),
  checks: advanced(z.number().int().min(0).max(1000).default(12), {
    title: 'Direct checks',
    description: 'Frequencies that are also solved directly.',
  }),
  bounds: advanced(interval.optional(), {
    title: 'Spectral bounds',
    unit: '1/s',
    description: 'Rough magnitudes of the extreme eigenvalues. By default estimated.',
  }),
  criterion: advanced(z.enum(['residual', 'backwardError']).default('residual'), {
    title: 'Gramian’s criterion',
    description: 'The backward error is the paper’s, and much laxer.',
    labels: { residual: 'Residual', backwardError: 'Backward error' },
  }),
  solver: advanced(z.enum(['direct', 'cg', 'idr', 'gmres']).default('direct'), {
    title: 'Inner solves',
    description: 'Iterative ones need little memory. Conjugate gradients need a symmetric A.',
    labels: { direct: 'Factorisation', cg: 'Conjugate gradients', idr: 'IDR(4)', gmres: 'GMRES' },
  }),
});

export type AdaptiveParameters = z.output<typeof adaptiveParameters>;
