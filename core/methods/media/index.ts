import type { Method } from '../method';
import { attenuatingTraveltime } from './attenuating';
import { complexTraveltime } from './complex';
import { frontEvolution } from './front-evolution';
import { hankelGreen } from './hankel';
import { ttiTraveltime } from './tti';
import { wavefronts } from './wavefronts';

export const MEDIA_METHODS: Method[] = [
  ttiTraveltime,
  attenuatingTraveltime,
  complexTraveltime,
  hankelGreen,
  wavefronts,
  frontEvolution,
];
