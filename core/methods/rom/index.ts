import type { Method } from '../method';

export const ROM_METHODS: Method[] = [];
