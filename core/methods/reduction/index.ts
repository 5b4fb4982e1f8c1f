import type { Method } from '../method';

export const REDUCTION_METHODS: Method[] = [];
