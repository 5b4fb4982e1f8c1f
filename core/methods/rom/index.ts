import type { Method } from '../method';
import { frequencyRom } from './frequency-rom';
import { romInversion } from './inversion';

export const ROM_METHODS: Method[] = [romInversion, frequencyRom];
