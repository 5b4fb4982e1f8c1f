import type { Method } from '../method';
import { fwi } from './fwi';
import { lsrtm } from './lsrtm';
import { misfitMap } from './misfit-map';

export const INVERSION_METHODS: Method[] = [fwi, lsrtm, misfitMap];
