import type { Method } from '../method';

export const SCATTERING_METHODS: Method[] = [];
