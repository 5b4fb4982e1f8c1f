import type { Method } from '../method';

export const PROCESSING_METHODS: Method[] = [];
