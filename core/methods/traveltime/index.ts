import type { Method } from '../method';
import { dampedTraveltime } from './damped-traveltime';
import { jointFwi } from './joint-fwi';
import { kirchhoff } from './kirchhoff';
import { meshTraveltime } from './mesh-traveltime';
import { tomography } from './tomography';
import { traveltime } from './traveltime';

export const TRAVELTIME_METHODS: Method[] = [
  traveltime,
  dampedTraveltime,
  meshTraveltime,
  kirchhoff,
  tomography,
  jointFwi,
];
