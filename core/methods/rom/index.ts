import type { Method } from '../method';
import { romInversion } from './inversion';

export const ROM_METHODS: Method[] = [romInversion];
