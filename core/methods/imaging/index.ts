import { rtm } from './rtm';

export const IMAGING_METHODS = [rtm];
