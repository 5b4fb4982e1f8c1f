import type { Condition } from './condition';
import { snccic, zlccic } from './correlation';
import { dic } from './deconvolution';
import { isic, pvic } from './directional';
import { eaic, seaic } from './excitation';
import { elncic, lncic } from './local';

export const CONDITIONS = { zlccic, snccic, eaic, seaic, lncic, elncic, isic, dic, pvic } satisfies Record<
  string,
  Condition
>;

export type ConditionId = keyof typeof CONDITIONS;

export const CONDITION_IDS = Object.keys(CONDITIONS) as [ConditionId, ...ConditionId[]];
