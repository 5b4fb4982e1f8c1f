import type { Method } from '../method';
import { inductionInversion } from './induction-inversion';
import { radar } from './radar';
import { resistivityInversion } from './resistivity-inversion';
import { sigmaLog } from './sigma-log';
import { transientEm } from './transient-em';

export const ELECTROMAGNETIC_METHODS: Method[] = [
  radar,
  transientEm,
  resistivityInversion,
  inductionInversion,
  sigmaLog,
];
