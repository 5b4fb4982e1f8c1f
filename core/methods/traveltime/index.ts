import type { Method } from '../method';
import { dampedTraveltime } from './damped-traveltime';
import { kirchhoff } from './kirchhoff';
import { meshTraveltime } from './mesh-traveltime';
import { traveltime } from './traveltime';

export const TRAVELTIME_METHODS: Method[] = [traveltime, dampedTraveltime, meshTraveltime, kirchhoff];
