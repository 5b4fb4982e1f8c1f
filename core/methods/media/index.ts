import type { Method } from '../method';

export const MEDIA_METHODS: Method[] = [];
