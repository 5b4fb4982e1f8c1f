import type { Method } from '../method';

export const INVERSION_METHODS: Method[] = [];
