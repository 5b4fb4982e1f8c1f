import type { Method } from '../method';
import { processing } from './process';

export const PROCESSING_METHODS: Method[] = [processing];
