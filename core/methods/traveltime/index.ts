import type { Method } from '../method';

export const TRAVELTIME_METHODS: Method[] = [];
