import type { Method } from '../method';
import { adaptiveKrylov } from './adaptive-krylov';
import { inductionInversion } from './induction-inversion';
import { krylovSweep } from './krylov-sweep';
import { phaseKrylov } from './phase-krylov';
import { radar } from './radar';
import { resistivityInversion } from './resistivity-inversion';
import { resonances } from './resonances';
import { sigmaLog } from './sigma-log';
import { transientEm } from './transient-em';

export const REDUCTION_METHODS: Method[] = [
  krylovSweep,
  resonances,
  phaseKrylov,
  adaptiveKrylov,
  radar,
  transientEm,
  resistivityInversion,
  inductionInversion,
  sigmaLog,
];
