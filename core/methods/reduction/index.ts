import type { Method } from '../method';
import { adaptiveKrylov } from './adaptive-krylov';
import { krylovSweep } from './krylov-sweep';
import { phaseKrylov } from './phase-krylov';
import { resonances } from './resonances';

export const REDUCTION_METHODS: Method[] = [krylovSweep, resonances, phaseKrylov, adaptiveKrylov];
